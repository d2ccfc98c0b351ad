#include <fmt/core.h>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::test {
namespace {

const Options madgraph_options = {{"alpha_inverse", "128"}, {"alpha_s", "0.118"}};

/// The first of MadGraph's points, a row at a time.
std::string pasted(const std::string& format, bool swap_beams = false) {
  const auto row = data_rows("madgraph_three_body.csv").at(0);
  std::string text;
  for (std::size_t i = 0; i < 5; ++i) {
    const auto at = [&](std::size_t c) {
      return std::stod(row[2 + 4 * (swap_beams && i < 2 ? 1 - i : i) + c]);
    };
    text += fmt::format(fmt::runtime(format), at(0), at(1), at(2), at(3), i + 1,
                        std::array{11, -11, 6, -6, 21}.at(i));
  }
  return text;
}

double madgraph_value() { return std::stod(data_rows("madgraph_three_body.csv").at(0).at(22)); }

}  // namespace

TEST_CASE("momenta are read as people paste them") {
  for (const std::string& text :
       {pasted("{0} {1} {2} {3}\n"), pasted("{4} {0:.17E} {1:.17E} {2:.17E} {3:.17E} 0.0\r\n"),
        pasted("p{4} = ({0}, {1}, {2}, {3}) GeV\n"), "[" + pasted("[{0}, {1}, {2}, {3}], ") + "]",
        "p = {" + pasted("{{{0}, {1},\n {2}, {3}}},\n") + "};",
        "px,py,pz,E\n" + pasted("{1},{2},{3},{0}\n"),
        "<event>\n5 1 1.0 352 0.0078 0.118\n" + pasted("{5} 1 0 0 0 0 {1} {2} {3} {0} 0 0 9\n") +
            "</event>"}) {
    INFO(text);
    const Answer result =
        answer(Query(Quantities::point, read_point_text(text, madgraph_options).options));
    CHECK(relative(std::stod(result.values[0]), madgraph_value()) < 1e-13);
  }
  const auto refused = [](const std::string& text, const Options& options = {}) {
    return refusal([&] { read_point_text(text, options); });
  };
  CHECK(refused(pasted("{0:.4f} {1:.4f} {2:.4f} {3:.4f}\n")).empty());
  CHECK(contains(refused(pasted("{0:.4f} {1:.4f} {2:.4f} {3:.4f}\n"), {{"mass", "174.59"}}),
                 "implies the mass 174.6 GeV, but mass = 174.59"));
  CHECK(contains(refused(pasted("{0} {1} {2} {3}\n") + "1 0 0 1\n"), "6 rows"));
  CHECK(contains(refused("1 0 0 1\n1 0 0 -1x\n"), "line 2: '-1x' is not a number"));
}

TEST_CASE("a printed result is compared, and a mismatch explained") {
  const auto compared = [](const std::string& momenta, double value) {
    return read_point_text(momenta + fmt::format(" Matrix element = {} GeV^ -2\n", value),
                           madgraph_options, OptionStyle::command_line)
        .comparisons.at(0);
  };
  const std::string full = pasted("{0} {1} {2} {3}\n");
  CHECK(compared(full, madgraph_value()).digits > 13);
  CHECK(compared(pasted("{0:.6e} {1:.6e} {2:.6e} {3:.6e}\n"), madgraph_value()).agrees);
  CHECK(!compared(full, madgraph_value() * (1 + 1e-8)).agrees);
  CHECK(compared(full, madgraph_value() * std::numbers::e).cause.empty());
  CHECK(contains(compared(full, madgraph_value() * 4).cause, "average over the beams' spins"));
  const std::string both = compared(pasted("{0} {1} {2} {3}\n", true), madgraph_value() / 3).cause;
  CHECK((contains(both, "--first-beam positron") && contains(both, "colours")));
}

TEST_CASE("the top's width in the propagators is recognised") {
  // The Dirac spinors' currents, with each diagram's denominator 2 p.k + i m Gamma.
  const double energy = 700;
  const Setup<double> setup{.sqrt_s = energy, .alpha_s = 0.118, .alpha = 1.0 / 128};
  const auto p = three_body_momenta(Kinematics<double>::from_energy(energy, 174.6), 0.1, 0.05, 1.0);
  DensityMatrix<double> rho{};
  for (const auto& polarisation : p.polarisations) {
    Currents<double> sum{};
    for (const bool off_quark : {true, false}) {
      ThreeBodyMomenta<double> alone = p;
      (off_quark ? alone.y : alone.z) = std::numeric_limits<double>::infinity();
      const Complex<double> damping{1,
                                    p.mass * 1.4915 / (energy / 2) / (4 * (off_quark ? p.z : p.y))};
      const Currents<double> currents = emission_currents(alone, polarisation);
      for (std::size_t i = 0; i < sum.size(); ++i)
        sum[i] += 1 / norm(damping) * (conj(damping) * currents[i]);
    }
    detail::add_square(rho, sum, electroweak_couplings(setup), 0.6, 4.0);
  }
  std::string text;
  for (const auto& [e, x, y, z] :
       {FourVector<double>{1, -0.8, 0, 0.6}, {1, 0.8, 0, -0.6}, p.quark, p.antiquark, p.gluon})
    text += fmt::format("{} {} {} {}\n", e * 350, x * 350, y * 350, z * 350);
  const double value = spin_matrix(rho)[0] * std::pow(4 * std::numbers::pi, 3) / (128 * 128) * 4 *
                       0.118 / square(energy);
  CHECK(
      contains(read_point_text(text + fmt::format("Matrix element = {}\n", value), madgraph_options)
                   .comparisons.at(0)
                   .cause,
               "width of 1.4915"));
}

TEST_CASE("MadGraph's tables pass as they are, and not with another coupling") {
  for (const char* name : {"madgraph_two_body.csv", "madgraph_three_body.csv"}) {
    Options options = madgraph_options;
    options["strict"] = "true";
    CHECK(check_table(data_path(name), options).passed());
  }
  const CheckReport other =
      check_table(data_path("madgraph_three_body.csv"), {{"alpha_inverse", "128"}});
  CHECK(contains(other.columns.at(0).cause, "alpha_s=0.118"));
}

TEST_CASE("an audit finds the digits that a function loses in each decade") {
  const MatrixElement<double> element({.alpha_s = 0.1});
  // (p + k)^2 - m^2 in place of 2 p.k, in one factor.
  const auto careless = [&](std::span<const FourVector<double>> p) {
    const auto dot = [](const auto& a, const auto& b) {
      return a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z;
    };
    return element.real(p).value() * 2 * dot(p[2], p[4]) /
           (dot(p[2] + p[4], p[2] + p[4]) - square(174.6));
  };
  const Options soft = {{"region", "soft"}, {"count", "66"}, {"alpha_s", "0.1"}};
  const ColumnReport column = audit_momenta(careless, "real_00", soft).columns.at(0);
  CHECK(column.cause == "cancellation in the soft limit");
  REQUIRE(column.decades.size() == 11);
  // A typical rounding, 2^-54 E^2 with E^2 = q^2 / 4, stands against 2 p.k = x q^2 / 2, where the
  // gluon's share x lies in the middle of its decade.
  for (const DecadeDigits& decade : column.decades)
    CHECK(distance(decade.median, 55 * std::log10(2.0) + decade.decade + 0.5) < 1);

  const MatrixElement<quad> wide({.alpha_s = from_decimal<quad>("0.1")});
  for (const char* region : {"random", "soft", "collinear", "threshold"}) {
    const CheckReport report = audit_momenta<quad>(
        [&](auto p) { return wide.real(p)["tl"]; }, "real_tl",
        {{"region", region}, {"count", "12"}, {"alpha_s", "0.1"}, {"min_digits", "31"}});
    INFO(report.text());
    CHECK(report.passed());
    CHECK(report.columns.at(0).decades.empty() == (std::string(region) == "random"));
  }
}

TEST_CASE("points come through the C interface") {
  const auto row = data_rows("madgraph_two_body.csv").at(1);
  const std::string options = fmt::format("alpha_inverse=128 alpha_s=0.118 pol_e={} pol_p={} mu={}",
                                          row[0], row[1], row[2]);
  std::array<double, 16> momenta{};
  std::string as_options;
  for (std::size_t i = 0; i < momenta.size(); ++i) {
    momenta[i] = std::stod(row[3 + i]);
    as_options += fmt::format(" {}={}", name_of(momentum_input(0, i)), row[3 + i]);
  }
  std::array<double, TTSPIN_POINT_COUNT> results{};
  for (const int part : {TTSPIN_BORN, TTSPIN_FINITE, TTSPIN_POLE}) {
    REQUIRE(ttspin_point(part, 4, momenta.data(), options.c_str(), results.data()) == TTSPIN_OK);
    CHECK(distance(results[7], std::stod(row[19 + 16 * part + 7]), results[0]) < 1e-10);
  }
  std::array<char, 64> text{};
  REQUIRE(ttspin_proven("pole_00", (options + as_options).c_str(), 30, text.data(), text.size()) ==
          TTSPIN_OK);
  CHECK(relative(std::stod(text.data()), std::stod(row[51])) < 1e-10);
  CHECK(ttspin_point(TTSPIN_REAL, 4, momenta.data(), "", results.data()) == TTSPIN_BAD_INPUT);
}

}  // namespace ttspin::test
