#include <fmt/core.h>

#include "support/support.hpp"

namespace ttspin::test {
namespace {

using Change = std::function<void(Setup<double>&)>;

std::string table_with(const Change& change, const std::vector<double>& energies, int digits = 16,
                       double factor = 1) {
  std::string text = "sqrt_s sigma_fb O_ll\n";
  for (const double energy : energies) {
    Setup<double> setup{.sqrt_s = energy};
    change(setup);
    const Observables<double> result = Production(setup).integrated();
    text += fmt::format("{} {:.{}g} {:.{}g}\n", energy, factor * result.cross_section, digits,
                        result["O_ll"], digits);
  }
  return text;
}

std::string cause_of(const std::string& text, const Options& options = {}) {
  const CheckReport report = check_text(text, options, {OptionStyle::command_line});
  CHECK(report.columns.at(0).verdict == Verdict::failed);
  return report.columns.at(0).cause;
}

const std::vector<double> energies = {380, 500, 1000};

}  // namespace

TEST_CASE("the input that explains a mismatch is named") {
  const std::vector<std::pair<Change, std::string>> cases = {
      {[](auto& s) { s.mass = 174.5; }, "--mass 174.5"},
      {[](auto& s) { s.mass = 160; }, "--mass 160"},
      {[](auto& s) { s.alpha_s = 0.108; }, "--alpha-s 0.108"},
      {[](auto& s) { s.alpha_s_mz = 0.118; }, "--alpha-s-mz 0.118"},
      {[](auto& s) { s.alpha = 1.0 / 128; }, "--alpha-inverse 128"},
      {[](auto& s) { s.sin2w = 0.2223; }, "--sin2w 0.2223"},
      {[](auto& s) { s.mz = 91.188; }, "--mz 91.188"},
      {[](auto& s) { s.gamma_z = 0; }, "--gamma-z 0"},
      {[](auto& s) { s.pol_e = -0.8; }, "--pol-e -0.8"},
      {[](auto& s) { s.pol_e = 0.8, s.pol_p = -0.3; }, "--pol-e 0.8 --pol-p -0.3"}};
  for (const auto& [change, options] : cases) {
    const std::string cause = cause_of(table_with(change, energies));
    INFO(cause);
    CHECK(cause.starts_with("it would pass with " + options));
  }
  // Each beam can stand in for the other.
  CHECK(contains(cause_of(table_with([](auto& s) { s.pol_e = -0.7; }, energies)),
                 "or with --pol-p 0.7"));
  // The commonest slips are tried together with each other hypothesis.
  CHECK(contains(cause_of(table_with([](auto& s) { s.mass = 173, s.order = Order::lo; }, energies)),
                 "(--mass 173 --order lo)"));
  CHECK(cause_of(table_with([](auto& s) { s.mass = 173; }, energies, 5)) ==
        "it would pass with --mass 173");
  CHECK(contains(cause_of(table_with([](auto& s) { s.pol_e = 0.3, s.pol_p = -0.8; }, energies),
                          {{"pol_e", "-0.8"}, {"pol_p", "0.3"}}),
                 "exchanged"));
  CHECK(contains(cause_of("ecm xsec\n500 0.630947709001671"), "in pb"));
}

TEST_CASE("no cause is named that the data do not support") {
  // One value fits any number, unless that is strikingly round.
  CHECK(cause_of("sqrt_s sigma_fb\n500 633.99").empty());
  CHECK(cause_of("sqrt_s sigma_fb\n500 633.99\n500 633.99").empty());
  CHECK(cause_of("sqrt_s sigma_fb\n500 633.9901031045517") == "it would pass with --mass 173");
  // Two inputs differ, and the error falls with the energy as a cancellation's would.
  const Change both = [](auto& s) { s.mass = 174, s.gamma_z = 2; };
  CHECK(cause_of(table_with(both, {352, 360, 400, 1e3, 1e5, 1e8})) ==
        "it would pass with --gamma-z 2 --mass 174");
  CHECK(cause_of(table_with([](auto&) {}, energies, 16, 3.1)) ==
        "it would pass with a constant factor of 3.1 in sigma_fb");
  CHECK(cause_of("sqrt_s x sigma_fb\n500 -80 816.9161570931274\n500 0 630.947709001671\n500 80 "
                 "444.9792609102147",
                 {{"rename", "x=-"}})
            .empty());
  // A slip of the hand in the last row is no trend.
  CHECK(cause_of(table_with([](auto&) {}, {400, 500, 800}) +
                 "1000 187.20883037428666 0.8791292153191074")
            .empty());

  Random random(25);
  for (int i = 0; i < 8; ++i) {
    const auto noise = [&](auto& s) { s.alpha_s = random.uniform(0.09, 0.11); };
    CHECK(cause_of(table_with(noise, {400, 500, 700, 1000})).empty());
  }
}

}  // namespace ttspin::test
