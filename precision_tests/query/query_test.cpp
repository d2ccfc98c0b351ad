#include "support/support.hpp"

namespace ttspin::test {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

Options with_card(const std::string& text, Options options = {{"sqrt_s", "500"}}) {
  const ScratchDirectory scratch;
  apply_param_card(scratch.write("card.dat", text), Quantities::observables, options);
  return options;
}

}  // namespace

TEST_CASE("a query's record makes the same query") {
  const Query first(
      Quantities::observables,
      {{"sqrt-s", "5e2"}, {"pol_e", "-80%"}, {"cos_min", "0"}, {"basis", "off-diagonal"}});
  const Record record = first.record();
  const Query second(Quantities::observables, Options(record.begin(), record.end()));
  CHECK(second.record() == record);
  CHECK(second.unused.empty());
  CHECK(second.inputs[Input::pol_e] == Decimal("-0.8"));
  CHECK(Query(Quantities::coefficients, {{"v", "0.5"}, {"mz", "90"}}).unused ==
        std::vector<std::string>{"mz"});
}

TEST_CASE("a card gives MadGraph's parameters") {
  const std::string card = content_of(data_path("param_card.dat"));
  const Options options = with_card(card);
  CHECK(options.at("mass") == "173");
  CHECK(options.at("gamma_z") == "2.441404");
  CHECK(options.at("alpha_s_mz") == "0.118");
  CHECK(relative(from_decimal<double>(options.at("alpha")), 1 / 132.507) < 1e-15);
  // MadGraph derives mW = 80.419002 from these.
  CHECK(distance(91.188 * std::sqrt(1 - from_decimal<double>(options.at("sin2w"))), 80.419002) <
        1e-6);

  CHECK(with_card(replaced(replaced(card, "Block mass", "BLOCK MASS Q= 1.0"), "1.730000e+02",
                           "0.173D+03")) == options);
  CHECK(with_card(card, {{"sqrt_s", "500"}, {"mass", "172.5"}}).at("mass") == "172.5");
  CHECK(with_card(card, {{"sqrt_s", "500"}, {"fermion", "bottom"}}).at("mass") == "4.7");
  CHECK(with_card(card, {{"sqrt_s", "500"}, {"gf", "1.2e-5"}}).at("sin2w") < options.at("sin2w"));
}

TEST_CASE("a card never falls back to a default in silence") {
  const std::string card = content_of(data_path("param_card.dat"));
  const auto refused = [&](std::string_view from, std::string_view to) {
    return refusal([&] { with_card(replaced(card, from, to)); });
  };
  CHECK(contains(refused("2.441404e+00", "Auto"), "line 16: DECAY 23 is Auto"));
  CHECK(contains(refused("    6 1.730000e+02", ""), "MASS 6 is missing"));
  CHECK(contains(refused("    2 1.166390e-05", ""), "SMINPUTS 2 is missing"));
  CHECK(contains(refused("1.730000e+02", "173 GeV"), "line 4"));
  CHECK(contains(refused("    5 4.7", "    6 4.7"), "twice"));
  CHECK(contains(refused("1.166390e-05", "1e-7"), "no real W mass"));
  CHECK(contains(refusal([&] {
                   with_card(card, {{"sqrt_s", "500"}, {"fermion", "muon"}});
                 }),
                 "MASS 13: mass = 0"));
  CHECK(with_card(replaced(card, "2.441404e+00", "Auto"), {{"sqrt_s", "500"}, {"gamma_z", "2.5"}})
            .at("gamma_z") == "2.5");
}

}  // namespace ttspin::test
