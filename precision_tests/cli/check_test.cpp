#include <fmt/core.h>

#include "check/compare.hpp"
#include "cli/shell.hpp"

namespace ttspin::test {
namespace {

using K = Kinematics<double>;

/// A table of one coefficient, with the inputs and the values in these formats.
std::vector<std::string> table_of(const std::string& name, const std::vector<double>& velocities,
                                  const std::function<double(const K&)>& formula,
                                  const std::string& format = "{} {}") {
  std::vector<std::string> lines = {"v " + name};
  for (const double v : velocities)
    lines.push_back(fmt::format(fmt::runtime(format), v, formula(K::from_velocity(v))));
  return lines;
}

detail::ColumnVerdict verdict(const std::vector<std::string>& lines) {
  return detail::compare(detail::read_table(lines), {}).columns.at(0);
}

/// Eq. (B10), which is elementary.
double tn_14l(const K& k) { return 4 * std::numbers::pi * k.v() * k.xi(); }

const std::vector<double> round_inputs = {0.3, 0.5, 0.7, 0.9};

}  // namespace

TEST_CASE("whatever ttspin writes passes its own check") {
  const ScratchDirectory scratch;
  for (const std::string arguments :
       {"eval --sqrt-s 500 --all", "eval --sqrt-s 349.2 --cos-theta 1 --all --pol-e -1",
        "eval --sqrt-s 349.2000001 --expanded --precision quad",
        "eval --v 1e-9 --digits 3 --order lo --all --cos-theta 0",
        "eval --sqrt-s 91.2 --fermion bottom --basis beamline --cos-min 0 --precision mp50",
        "coefficients --v 1e-60", "coefficients --xi 1e-30 --digits 80",
        "coefficients --v 0.05 --method integrate",
        "coefficients --sqrt-s 500 --mass 173 --order lo --precision long-double",
        "coefficients --v 0",
        "scan --sqrt-s 349.2:1e5:9:log --cos-theta -1,0.3 --mass 170,174.6 --basis krn",
        "scan --sqrt-s 500 --pol-e -1,1 --pol-p -1,1",
        "scan --sqrt-s 500 --mw 79,80 --alpha-inverse 128",
        "eval --sqrt-s 500 --alpha-inverse 129 --gf 1.2e-5 --digits 90",
        "scan coefficients --v 1e-9:0.999999:20:log",
        "scan --xi 0.1,0.2 --digits 12 --all --cos-theta 0.5"}) {
    for (const char* format : {" --format csv", " --format json"}) {
      INFO(arguments << format);
      REQUIRE(run(arguments + format + " --out " + scratch / "table").status == 0);
      const Outcome checked = run("check - <" + scratch / "table");
      INFO(checked.out << checked.err);
      CHECK(checked.status == 0);
    }
  }
}

TEST_CASE("stored tables of format 1 open, and those of a later format are refused") {
  for (const char* name : {"format1_scan.csv", "format1_scan.json", "format1_eval.csv",
                           "format1_eval.json", "observables.csv"}) {
    CHECK(run("check --min-digits 13 " + data_path(name)).status == 0);
  }
  CHECK(contains(refusal([] {
                   detail::read_table({"# ttspin 9.0.0", "# format = 2", "v,00_11U", "0.5,1"});
                 }),
                 "newer"));
}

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
    const detail::ColumnVerdict off =
        verdict(table_of("tn_14L", round_inputs, slightly_off, format));
    CHECK(off.failures == 4);
    CHECK(distance(off.worst.digits, 8) < 0.01);
  }
  // Results far better than their inputs' digits show that the inputs are exact.
  CHECK(verdict(table_of("tn_14L", {0.125, 0.375, 0.625}, slightly_off)).failures == 3);
  CHECK(verdict({"v tn_14L", "0.5 4.71238898038469", "0.6 5"}).failures == 1);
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
                 "--order lo"));
  CHECK(cause("tt_11U", {0.001, 0.01, 0.1, 0.8}, closed) == "cancellation near threshold");
  CHECK(cause("tt_11U", {0.8, 1 - 0x1p-10, 1 - 0x1p-20, 1 - 0x1p-22}, [](const K& k) {
          return nlo_coefficients(k)["tt_11U"] * (1 + 1e-17 / square(k.xi()));
        }) == "cancellation at high energy");

  const detail::ColumnVerdict stars =
      verdict({"v tn_14L", "0.5 4.71238898038469", "0.6 ******", "0.7 NaN"});
  CHECK(stars.failures == 2);
  CHECK(stars.line == 3);
  const auto no_input =
      detail::compare(detail::read_table({"v,tn_14L", "#NUM!,1", "0.5,4.71238898038469"}), {});
  CHECK(no_input.columns.at(0).failures == 0);
  CHECK(no_input.columns.at(1).line == 2);
}

TEST_CASE("unknown columns are listed with the nearest name") {
  const ScratchDirectory scratch;
  const Outcome outcome =
      run("check " + scratch.write("t", "v,tn_14L,tt11U\n0.5,4.71238898038469,1\n"));
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "'tt11U' is unknown; the nearest name is tt_11U"));
  CHECK(run("check " + scratch.write("t", "v,tn_14L\n0.5,4.72238898038469\n")).status == 1);
  const Outcome nothing = run("check " + scratch.write("t", "v,tt11U\n0.5,1\n"));
  CHECK(nothing.status == 2);
  CHECK(contains(nothing.err, "nothing was compared"));
}

}  // namespace ttspin::test
