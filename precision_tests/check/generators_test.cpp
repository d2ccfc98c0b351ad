// The audit of a generator: regions, fast frames, floats, density matrices and dumps.
#include <fmt/core.h>

#include "support/momenta.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

const Options madgraph = {{"preset", "madgraph"}};
const Options photon_to_muons = {
    {"exchange", "photon"}, {"fermion", "muon"}, {"mass", "0"}, {"alpha_inverse", "128"}};

Options with(Options options, const Options& more) {
  for (const auto& [name, value] : more) options[name] = value;
  return options;
}

template <Real T>
T product(const FourVector<T>& a, const FourVector<T>& b) {
  return a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z;
}

/// The textbook's e+ e- -> mu+ mu- gamma, with the photon from the massless muons.
template <Real T>
T radiating_muons(std::span<const FourVector<T>> k) {
  const T charge_squared = 4 * pi<T>() / 128;
  const T sum = square(product(k[0], k[2])) + square(product(k[0], k[3])) +
                square(product(k[1], k[2])) + square(product(k[1], k[3]));
  return 2 * charge_squared * square(charge_squared) * sum /
         (product(k[0], k[1]) * product(k[2], k[4]) * product(k[3], k[4]));
}

bool explains(const CheckReport& report, std::string_view part) {
  return std::ranges::any_of(report.explanations,
                             [&](const Explanation& e) { return contains(e.text, part); });
}

const RegionDigits& region_named(const ColumnReport& column, std::string_view name) {
  const auto found = std::ranges::find(column.regions, name, &RegionDigits::name);
  REQUIRE(found != column.regions.end());
  return *found;
}

/// MadGraph's table, after a change of each matrix.
CheckReport check_density(const std::function<DensityMatrix<double>(DensityMatrix<double>)>& change,
                          const Options& options = madgraph) {
  std::vector<NamedColumn> columns;
  for (std::size_t i = 0; i < 36; ++i)
    columns.emplace_back(
        i < 20 ? std::string(name_of(momentum_input(0, i))) : density_parts[i - 20].name(),
        std::vector<std::string>());
  for (const auto& row : data_rows("madgraph_density_three_body.csv")) {
    DensityMatrix<double> rho{};
    for (std::size_t i = 0; i < 16; ++i) density_parts[i].in(rho) = std::stod(row[20 + i]);
    for (std::size_t i = 0; i < 16; ++i)
      rho[std::max(i / 4, i % 4)][std::min(i / 4, i % 4)] =
          conj(rho[std::min(i / 4, i % 4)][std::max(i / 4, i % 4)]);
    rho = change(rho);
    for (std::size_t i = 0; i < 36; ++i)
      columns[i].cells.push_back(i < 20 ? row[i] : to_text(density_parts[i - 20].in(rho)));
  }
  return check_columns(columns, options);
}

/// `layout` has the point's number, its rows and its result.
std::string dump(std::size_t count, const std::string& layout, std::size_t wrong_point = SIZE_MAX) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    const Momenta p = PointSample{.count = count, .mass = 0}[i];
    std::string rows;
    for (std::size_t j = 0; j < p.size(); ++j)
      rows +=
          fmt::format("  {} {:.15e} {:.15e} {:.15e} {:.15e}\n", j, p[j].e, p[j].x, p[j].y, p[j].z);
    text += fmt::format(fmt::runtime(layout), i, rows,
                        radiating_muons<double>(p) * (i == wrong_point ? 1.001 : 1));
  }
  return text;
}

}  // namespace

TEST_CASE("MadGraph's tables pass, and its loss with tilted beams is named") {
  for (const char* name : {"madgraph_density_two_body.csv", "madgraph_density_three_body.csv"})
    CHECK(check_table(data_path(name), with(madgraph, {{"strict", "true"}, {"min_digits", "12"}}))
              .passed());
  CHECK(check_table(data_path("madgraph_couplings.csv"), {{"mass", "173"},
                                                          {"alpha_inverse", "128"},
                                                          {"gf", "1.16637e-5"},
                                                          {"alpha_s", "0.118"},
                                                          {"min_digits", "12"}})
            .passed());
  const CheckReport tilted = check_table(data_path("madgraph_tilted_beams.csv"), madgraph);
  CHECK(tilted.columns[0].verdict == Verdict::failed);
  CHECK(explains(tilted, "cancellation with slightly tilted beams"));
  CHECK(explains(check_table(data_path("madgraph_density_two_body.csv"), {{"mass", "173"}}),
                 "MadGraph's default inputs"));
}

TEST_CASE("a missing photon or Z is an explanation") {
  Options both = photon_to_muons;
  both.erase("exchange");
  const CheckReport report =
      audit_momenta(radiating_muons<double>, "real_00", with(both, {{"count", "10"}}));
  REQUIRE_FALSE(report.explanations.empty());
  CHECK(report.explanations[0].options == Options{{"exchange", "photon"}});
}

TEST_CASE("each region has its line, and a fault shows in its own region alone") {
  const auto faulty = [](std::span<const FourVector<double>> k) {
    const double tilt = std::hypot(k[0].x, k[0].y) / k[0].e;
    return radiating_muons(k) * (tilt > 0 && tilt < 1e-6 ? 1.001 : 1);
  };
  const CheckReport report = audit_momenta(
      faulty, "real_00", with(photon_to_muons, {{"region", "all"}, {"count", "240"}}));
  const ColumnReport& column = report.columns[0];
  CHECK(column.regions.size() == 6);
  CHECK(region_named(column, "tilted").falls_below == -6);
  // 1 - cos cancels in the product of two massless momenta.
  CHECK(region_named(column, "collinear").failures > 0);
  for (const char* name : {"elsewhere", "soft", "boosted", "forward"}) {
    CAPTURE(name);
    CHECK(region_named(column, name).failures == 0);
    CHECK_FALSE(region_named(column, name).falls_below);
  }
  CHECK(contains(report.plot(), "forward"));
  REQUIRE(report.times);
  CHECK(contains(report.text(), "Time: each call takes"));
}

TEST_CASE("what a fast frame costs is not blamed on the user, and no more is excused") {
  const Options boosted = with(photon_to_muons, {{"region", "boosted"}, {"count", "100"}});
  const auto exact = [](std::span<const FourVector<double>> k) {
    return static_cast<double>(radiating_muons<quad>(as<quad>({k.begin(), k.end()})));
  };
  const CheckReport fair = audit_momenta(exact, "real_00", boosted);
  CHECK(fair.passed());
  CHECK(fair.columns[0].digits < 10);
  CHECK(fair.columns[0].is_limited_by_frame);
  CHECK(fair.columns[0].determined_digits <= fair.columns[0].digits);
  CHECK_FALSE(
      audit_momenta(exact, "real_00", with(boosted, {{"strict", "true"}, {"min_digits", "10"}}))
          .passed());
  const auto lossy = [&](std::span<const FourVector<double>> k) {
    return exact(k) * (1 + 1e-16 * std::pow((k[0].e + k[1].e) / 500, 4));
  };
  CHECK(audit_momenta(lossy, "real_00", boosted).columns[0].verdict == Verdict::failed);
  CHECK_FALSE(
      audit_momenta([&](auto k) { return exact(k) * (1 + 1e-9); }, "real_00", boosted).passed());
}

TEST_CASE("a program in single precision is asked for the digits of a float") {
  const Options tilted = with(photon_to_muons, {{"region", "tilted"}, {"count", "40"}});
  const CheckReport report = audit_momenta<float>(radiating_muons<float>, "real_00", tilted);
  CHECK(report.passed());
  CHECK(report.min_digits == 4);
  CHECK_FALSE(
      audit_momenta<float>(radiating_muons<float>, "real_00", with(tilted, {{"min_digits", "10"}}))
          .passed());
  CHECK_FALSE(
      audit_momenta<float>([](auto k) { return radiating_muons(k) * 1.001F; }, "real_00", tilted)
          .passed());
  // Momenta in double ask for more.
  CHECK_FALSE(audit_momenta([](auto k) { return static_cast<float>(radiating_muons(k)); },
                            "real_00", tilted)
                  .passed());

  for (const char* format : {"{:.8e},", "{:.10g},", "{:.15e},", "{},"}) {
    std::string text =
        "p1_E,p1_x,p1_y,p1_z,p2_E,p2_x,p2_y,p2_z,p3_E,p3_x,p3_y,p3_z,p4_E,p4_x,p4_y,p4_z,p5_E,p5_x,"
        "p5_y,p5_z,ME\n";
    for (std::size_t i = 0; i < 10; ++i) {
      const auto k = as<float>(PointSample{
          .region = Region::tilted, .count = 10, .mass = 0, .is_exact_in_float = true}[i]);
      for (const auto& [e, x, y, z] : k) {
        for (const float component : {e, x, y, z})
          text += fmt::format(fmt::runtime(format), component);
      }
      text += fmt::format("{}\n", radiating_muons<float>(k));
    }
    const CheckReport printed = check_text(text, photon_to_muons);
    CHECK(printed.passed());
    CHECK(printed.min_digits == 4);
  }
}

TEST_CASE("other conventions of a density matrix are explained") {
  const auto permuted = [](std::array<std::size_t, 4> order, bool is_transposed) {
    return [=](const DensityMatrix<double>& rho) {
      DensityMatrix<double> theirs;
      for (std::size_t i = 0; i < 16; ++i)
        theirs[i / 4][i % 4] =
            is_transposed ? rho[order[i % 4]][order[i / 4]] : rho[order[i / 4]][order[i % 4]];
      return theirs;
    };
  };
  CHECK(explains(check_density(permuted({0, 1, 2, 3}, true)),
                 "pass with the transpose of the matrix, or"));
  const CheckReport cycled = check_density(permuted({0, 3, 1, 2}, false));
  REQUIRE(explains(cycled, "pass with the helicities in the order ++, --, +-, -+"));
  CHECK(check_density(permuted({0, 3, 1, 2}, false), with(madgraph, cycled.explanations[0].options))
            .passed());

  const auto turned = [](const DensityMatrix<double>& rho) {
    return density_matrix(
        rotated(spin_matrix(rho), euler_axes(0.3, 0.7, 0.1), euler_axes(1.0, 0.2, 0.0)));
  };
  CHECK(explains(check_density(turned), "other spin axes"));
  const auto scaled = [](const DensityMatrix<double>& rho) {
    SpinMatrix<double> spins = spin_matrix(rho);
    for (double& entry : spins) entry *= 1e-5 * rho[0][0].re;
    return density_matrix(spins);
  };
  CHECK(explains(check_density(scaled), "divided by its trace"));
  const auto diluted = [&](const DensityMatrix<double>& rho) {
    SpinMatrix<double> spins = spin_matrix(rho);
    spins(1, 1) *= 0.999;
    return turned(density_matrix(spins));
  };
  CHECK(check_density(diluted).disagrees());
  CHECK_FALSE(explains(check_density(diluted), "other spin axes"));
}

TEST_CASE("a dump of points is a table with a row for each") {
  for (const char* layout :
       {"Event {0}  Batch 0\n{1}  ME  {2:.15e}\nChanId {0}\n\n", "{1}Point {0}: ME[{0}] = {2}\n",
        "point {0}\n|M|^2 = {2}\n-----\n{1}-----\n",
        " n  E  px  py  pz\r\n{1}Matrix element = {2} GeV^-2\r\n"}) {
    CAPTURE(layout);
    const CheckReport report =
        check_text(dump(30, layout), with(photon_to_muons, {{"strict", "true"}}));
    CHECK(report.passed());
    CHECK(report.columns.at(0).compared == 30);
    for (const std::size_t wrong : {0, 17, 29})
      CHECK(check_text(dump(30, layout, wrong), photon_to_muons).columns[0].failures == 1);
  }
  const auto refused = [](const std::string& text) {
    return refusal([&] { check_text(text, photon_to_muons); });
  };
  const std::string whole = dump(3, "{1}ME = {2}\n");
  CHECK(contains(refused(whole + "1 5 0 0 5\n2 5 0 0 -5\n"), "line 19: only 2 rows"));
  CHECK(contains(refused("ME = 1\n" + whole), "unclear which point"));
  CHECK(contains(refused(dump(3, "{1}result = {2}\n")), "'result'"));
  CHECK(check_text(dump(3, "{1}result = {2}\n"), with(photon_to_muons, {{"rename", "result=tree"}}))
            .passed());
  CHECK(contains(refusal([&] { read_point_text(whole); }), "`check` reads many points"));

  // An input that changes is used for each point.
  Options free_alpha = photon_to_muons;
  free_alpha.erase("alpha_inverse");
  const CheckReport changing = check_text(
      dump(4, "alpha_inverse = 128\n{1}ME = {2}\n") + dump(2, "alpha_inverse = 137\n{1}ME = {2}\n"),
      free_alpha);
  CHECK(changing.columns[0].failures == 2);
  CHECK(contains(refused(whole + dump(1, "pol_e = 0.5\n{1}ME = {2}\n")),
                 "'pol_e' is not given for the point"));
}

TEST_CASE("a dump's parameters and choices hold from the block that changes them") {
  const auto listing = [](const char* inverse) {
    return fmt::format(
        "aEWM1 = {}\nmdl_Gf = 1.16639e-5\nmdl_MZ = 91.188\nmdl_WZ = 2.44\n{{1}}ME = {{2}}\n",
        inverse);
  };
  Options from_file = photon_to_muons;
  from_file.erase("alpha_inverse");
  const CheckReport listed =
      check_text(dump(3, listing("128")) + dump(2, listing("132.507")), from_file);
  REQUIRE(listed.columns.size() == 2);
  CHECK(listed.columns[0].verdict == Verdict::ok);
  CHECK(listed.columns[1].failures == 2);

  from_file.erase("exchange");
  const CheckReport chosen =
      check_text("alpha_inverse = 128\n" + dump(2, "exchange = z\n{1}ME = {2}\n") +
                     dump(3, "exchange = photon\n{1}ME = {2}\n"),
                 from_file);
  REQUIRE(chosen.columns.size() == 2);
  CHECK(chosen.columns[0].failures == 2);
  CHECK(chosen.columns[1].verdict == Verdict::ok);
}

TEST_CASE("a table may give the bosons of each row, and rows without a rate") {
  // The textbook's Born cross section through a photon.
  const Options born = {{"order", "lo"}, {"mass", "173"}, {"alpha_inverse", "128"}};
  CHECK(check_text("sqrt_s exchange sigma\n400 photon 571.99069\n500 photon 475.04919\n", born)
            .passed());
  CHECK(check_text("sqrt_s exchange sigma\n400 photon 571.99069\n500 Z 475.04919\n", born)
            .columns.at(1)
            .failures == 1);
  CHECK(check_text("# exchange = photon\nsqrt_s sigma\n400 571.99069\n", born)
            .explanations.at(0)
            .options == Options{{"exchange", "photon"}});
  CHECK(check_text("delta_gl sigma O_ll\n0.26874 0 nan\n", {{"sqrt_s", "500"},
                                                            {"fermion", "tau"},
                                                            {"exchange", "z"},
                                                            {"delta_gr", "-0.23126"},
                                                            {"inputs", "exact"}})
            .passed());
}

}  // namespace ttspin::test
