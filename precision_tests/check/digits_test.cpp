#include <fmt/core.h>

#include "support/support.hpp"

namespace ttspin::test {
namespace {

using K = Kinematics<double>;

/// A table of one coefficient, with the inputs and the values in these formats.
std::string table_of(const std::string& name, const std::vector<double>& velocities,
                     const std::function<double(const K&)>& formula,
                     const std::string& format = "{} {}") {
  std::string lines = "v " + name;
  for (const double v : velocities)
    lines += '\n' + fmt::format(fmt::runtime(format), v, formula(K::from_velocity(v)));
  return lines;
}

ColumnReport verdict(const std::string& text, const Options& options = {}) {
  return check_text(text, options).columns.at(0);
}

/// Eq. (B10), which is elementary.
double tn_14l(const K& k) { return 4 * std::numbers::pi * k.v() * k.xi(); }

const std::vector<double> round_inputs = {0.3, 0.5, 0.7, 0.9};

}  // namespace

TEST_CASE("the rounding of inputs and values is allowed for, and nothing more") {
  const std::vector<double> awkward = {1 / 30.0, 1 / 7.0, 1 / 3.0, 5 / 7.0};
  for (const char* format : {"{:.6f} {:.16e}", "{:.3g} {:.16e}", "{:.17g} {:.5f}", "{:.6g} {:.6g}",
                             "{:a} {:a}", "{:.18e} {:.18e}"}) {
    INFO(format);
    CHECK(verdict(table_of("tn_14L", awkward, tn_14l, format)).failures == 0);
    CHECK(verdict(table_of(
                      "tn_14L", awkward, [](const K& k) { return tn_14l(k) * 1.02; }, format))
              .failures == 4);
  }
  const auto slightly_off = [](const K& k) { return tn_14l(k) * (1 + 1e-8); };
  for (const char* format : {"{} {}", "{:.6f} {:.15e}"}) {
    const ColumnReport off = verdict(table_of("tn_14L", round_inputs, slightly_off, format));
    CHECK(off.failures == 4);
    CHECK(distance(off.digits, 8) < 0.01);
  }
  // Results far better than their inputs' digits show that the inputs are exact.
  CHECK(verdict(table_of("tn_14L", {0.125, 0.375, 0.625}, slightly_off)).failures == 3);
  CHECK(verdict("v tn_14L\n0.5 4.71238898038469\n0.6 5").failures == 1);
}

TEST_CASE("right results pass however they are printed, from threshold to high energy") {
  Random random(16);
  for (int i = 0; i < 60; ++i) {
    const std::string name(coefficient_names[random.below(coefficient_count)]);
    const double lowest = random.log_uniform(1e-7, 0.5);
    std::vector<double> velocities(12);
    for (double& v : velocities) v = random.log_uniform(lowest, std::min(0.99, 100 * lowest));
    const char notation = "eg"[random.below(2)];
    const std::string format = fmt::format("{{:.{}{}}} {{:.{}{}}}", 3 + random.below(15), notation,
                                           3 + random.below(15), notation);
    INFO(name << " from v = " << lowest << " as " << format);
    const auto right = [&](const K& k) { return nlo_coefficients(k)[name]; };
    CHECK(verdict(table_of(name, velocities, right, format)).failures == 0);
  }
}

TEST_CASE("the likely cause of a mismatch is named") {
  const auto cause = [](const std::string& name, const std::vector<double>& velocities,
                        const std::function<double(const K&)>& formula) {
    return verdict(table_of(name, velocities, formula)).cause;
  };
  const auto closed = [](const K& k) { return closed_coefficients(k)["tt_11U"]; };
  CHECK(contains(cause("tn_14L", round_inputs, [](const K& k) { return -tn_14l(k); }),
                 "flipped sign"));
  CHECK(contains(cause("tn_14L", round_inputs, [](const K& k) { return tn_14l(k) / 4; }),
                 "factor of 0.25"));
  CHECK(contains(
      cause("ll_11L", round_inputs, [](const K& k) { return printed_coefficients(k)["ll_11L"]; }),
      "B36"));
  CHECK(contains(cause("00_11U", round_inputs, [](const K& k) { return born_coefficients(k)[0]; }),
                 "order=lo"));
  CHECK(cause("tt_11U", {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.8}, closed) ==
        "cancellation near threshold");
  const std::vector<double> fast = {0.8, 1 - 0x1p-10, 1 - 0x1p-20, 1 - 0x1p-22};
  const auto deviating = [](double sign) {
    return [sign](const K& k) {
      return nlo_coefficients(k)["tt_11U"] *
             (1 + (k.xi() < 1e-6 ? sign : 1) * 1e-17 / square(k.xi()));
    };
  };
  CHECK(cause("tt_11U", fast, deviating(-1)) == "cancellation at high energy");
  CHECK(contains(cause("tt_11U", fast, deviating(1)), "grows at high energy, but keeps its sign"));

  const ColumnReport stars = verdict("v tn_14L\n0.5 4.71238898038469\n0.6 ******\n0.7 NaN");
  CHECK(stars.failures == 2);
  CHECK(stars.line == 3);
  const auto no_input = check_text("v,tn_14L\n#NUM!,1\n0.5,4.71238898038469");
  CHECK(no_input.columns.at(0).failures == 0);
  CHECK(no_input.columns.at(1).line == 2);
}

TEST_CASE("a pass by a guess needs five digits") {
  const std::vector<double> awkward = {1 / 7.0, 1 / 3.0, 5 / 7.0};
  const std::string rough = table_of("tn_14L", awkward, tn_14l, "{:.3f} {}");
  CHECK(verdict(rough).verdict == Verdict::unsure);
  CHECK(contains(verdict(rough).cause, "inputs=rounded"));
  CHECK(!check_text(rough).passed());
  CHECK(verdict(rough, {{"inputs", "rounded"}}).verdict == Verdict::ok);
  CHECK(verdict(rough, {{"inputs", "exact"}}).verdict == Verdict::failed);
  CHECK(verdict(table_of("tn_14L", awkward, tn_14l, "{:.7f} {}")).verdict == Verdict::ok);
  // Few printed digits of the values are no guess, unless they are too few to show anything.
  CHECK(verdict(table_of("tn_14L", round_inputs, tn_14l, "{} {:.3g}")).verdict == Verdict::ok);
  CHECK(verdict("v tn_14L\n0.5 5").verdict == Verdict::unsure);
}

TEST_CASE("whole numbers are exact, but not where rounding made them") {
  const auto row = [](const std::string& shown, double energy) {
    return fmt::format("{} {}\n", shown,
                       Production(Setup<double>{.sqrt_s = energy}).integrated().cross_section);
  };
  for (const char* shown : {"365", "365.0", "3.65e2", "365.000000"})
    CHECK(verdict("sqrt_s sigma\n" + row(shown, 365 + 2e-7)).verdict == Verdict::failed);
  CHECK(verdict("sqrt_s sigma\n" + row("1.234568e+07", 12345678.9)).verdict == Verdict::ok);
  std::string grid = "sqrt_s sigma\n" + row("412.000", 412.0004);
  for (int i = 1; i < 40; ++i) grid += row(fmt::format("{:.3f}", 412 + i / 41.0), 412 + i / 41.0);
  CHECK(verdict(grid).verdict == Verdict::ok);
}

TEST_CASE("one wrong digit in a long table is found, however small its value") {
  Random random(22);
  for (int i = 0; i < 10; ++i) {
    std::vector<double> velocities(300);
    for (double& v : velocities) v = random.log_uniform(1e-6, 0.999);
    const double victim = velocities[random.below(velocities.size())];
    const auto formula = [&](const K& k) { return tn_14l(k) * (k.v() == victim ? 1 + 3e-10 : 1); };
    const ColumnReport column = verdict(table_of("tn_14L", velocities, formula));
    CHECK(column.failures == 1);
    CHECK(velocities.at(column.line - 2) == victim);
  }
  CHECK(verdict("v 0l_14L\n1e-40 1e-30").verdict == Verdict::failed);
}

TEST_CASE("what was not compared is named, and fails a strict check") {
  const std::string right = "0.5 4.71238898038469";
  const std::string interrupted = "v tn_14L\n" + right + "\nskipped a point here\n" + right;
  for (const std::string& text :
       {"v tn_14L zebra\n" + right + " 1", "v tn_14L xi\n" + right + " 0.1", interrupted,
        std::string("v,tn_14L\n0.5,4.71238898038469\n0.6,")}) {
    INFO(text);
    CHECK(check_text(text).passed());
    CHECK(contains(check_text(text).summary(), "Not compared"));
    CHECK(check_text(text).text().find("nearest") == std::string::npos);
    CHECK(!check_text(text, {{"strict", "true"}}).passed());
  }
  CHECK(check_text("speed tn_14L\n" + right, {{"rename", "Speed=v"}, {"strict", "true"}}).passed());
  CHECK(contains(refusal([&] {
                   check_text("v tn_14L\n" + right, {{"rename", "w=v"}});
                 }),
                 "no column 'w'"));
  CHECK(contains(refusal([] { check_text("sqrt_s O_xx\n500 0.1"); }),
                 "basis=beamline or basis=offdiagonal"));
  CHECK(check_columns({{"v", {0.5, 0.25}},
                       {"tn_14L", {tn_14l(K::from_velocity(0.5)), tn_14l(K::from_velocity(0.25))}}})
            .passed());
}

}  // namespace ttspin::test
