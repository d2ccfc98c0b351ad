// Presets and other couplings, as options.
#include "support/support.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::test {
namespace {

Query at_500(Options options) {
  options.emplace("sqrt_s", "500");
  return {Quantities::observables, options};
}

bool has_note(const Options& options, std::string_view part) {
  return std::ranges::any_of(answer(at_500(options)).notes,
                             [&](const std::string& note) { return contains(note, part); });
}

}  // namespace

TEST_CASE("a preset is its program's values, and whatever else is given wins") {
  const Options madgraph = {{"mass", "173"},         {"mz", "91.188"},
                            {"gamma_z", "2.441404"}, {"alpha_inverse", "132.507"},
                            {"gf", "1.16639e-5"},    {"alpha_s_mz", "0.118"}};
  Options whizard = {{"mass", "173.1"}, {"mz", "91.1882"},    {"gamma_z", "2.443"},
                     {"mw", "80.419"},  {"gf", "1.16639e-5"}, {"alpha_s_mz", "0.1178"}};
  CHECK(at_500({{"preset", "madgraph"}}).record() == at_500(madgraph).record());
  CHECK(at_500({{"preset", "whizard"}}).record() == at_500(whizard).record());
  CHECK(at_500({{"preset", "paper"}}).record() == at_500({}).record());
  CHECK(at_500({{"preset", "whizard"}}).unused.empty());
  CHECK(at_500({{"preset", "whizard"}, {"fermion", "bottom"}}).inputs.at(Input::mass) ==
        Decimal("4.2"));
  CHECK(at_500({{"preset", "madgraph"}, {"sin2w", "0.25"}}).inputs.at(Input::sin2w) ==
        Decimal("0.25"));
  CHECK(has_note({{"preset", "madgraph"}, {"fermion", "muon"}}, "has no mass for the muon"));
  CHECK(contains(refusal([] { at_500({{"preset", "sherpa"}}); }), "paper, madgraph, whizard"));

  const ScratchDirectory scratch;
  Options mixed = {{"preset", "whizard"}, {"sqrt_s", "500"}, {"mz", "91"}};
  apply_param_card(scratch.write("card.dat", "BLOCK MASS\n6 172\n23 90\n"), Quantities::observables,
                   mixed);
  whizard["mass"] = "172";
  whizard["mz"] = "91";
  CHECK(at_500(mixed).record() == at_500(whizard).record());
}

TEST_CASE("new couplings leave the record alone unless they are given, and have their notes") {
  for (const auto& [name, value] : at_500({{"exchange", "all"}}).record())
    CHECK_FALSE((name == "exchange" || name.starts_with("delta") || name.starts_with("contact")));
  CHECK(answer(at_500({{"contact_ll", "0"}, {"delta_gr", "0"}})).values ==
        answer(at_500({})).values);
  // 4 pi / (0.5 TeV)^2 = 50.27
  CHECK(has_note({{"contact_rl", "-50.3"}}, "beyond perturbative size"));
  CHECK(has_note({{"contact_rl", "50.3"}, {"digits", "20"}}, "beyond perturbative size"));
  CHECK_FALSE(has_note({{"contact_rl", "50.2"}}, "beyond perturbative size"));
  CHECK(has_note({{"exchange", "photon"}, {"delta_gl", "0.1"}}, "delta_gl has no effect"));
  for (const char* how : {"precision=double", "digits=20"}) {
    Options options = {
        {"fermion", "tau"}, {"exchange", "z"}, {"delta_gl", "0.26874"}, {"delta_gr", "-0.23126"}};
    const std::string_view text = how;
    options.emplace(text.substr(0, text.find('=')), text.substr(text.find('=') + 1));
    CHECK(contains(refusal([&] { answer(at_500(options)); }), "exactly zero"));
  }

  std::array<double, 32> results{};
  const std::array<double, 2> energies = {400, 4000};
  ttspin_handle* handle = nullptr;
  REQUIRE(ttspin_open("contact_ll=1", &handle) == TTSPIN_OK);
  CHECK(ttspin_observables_batch(1, energies.data(), nullptr, handle, results.data(), nullptr) ==
        TTSPIN_OK);
  CHECK_FALSE(contains(ttspin_message(), "perturbative"));
  CHECK(ttspin_observables_batch(2, energies.data(), nullptr, handle, results.data(), nullptr) ==
        TTSPIN_OK);
  CHECK(contains(ttspin_message(), "perturbative"));
  ttspin_close(handle);
}

TEST_CASE("a card of dim6top names the options that would use it") {
  const ScratchDirectory scratch;
  const std::string card = content_of(data_path("param_card.dat")) +
                           "\nBlock DIM6\n 1 2.0e+03 # Lambda\n 4 1.0 # cpQM\n 6 0.0 # cpt\n 10 "
                           "1.0 # ctW\n 27 2.0 # ctl1\n 24 -1.0 # cQe1\n";
  Options options = {{"sqrt_s", "500"}, {"gf", "1.2e-5"}};
  const std::string note =
      apply_param_card(scratch.write("card.dat", card), Quantities::observables, options,
                       OptionStyle::command_line)
          .back();
  // -1 / (sqrt(8) 1.2e-5 2000^2)
  CHECK(contains(note, "--delta-gl -0.0073656956"));
  CHECK(contains(note, "--contact-lr 0.5 --contact-rl -0.25 would use"));
  CHECK(contains(note, "dipole"));
  CHECK_FALSE(options.contains("delta_gl"));
}

TEST_CASE("the C interface gives MadGraph's density matrix") {
  const auto row = data_rows("madgraph_density_three_body.csv").back();
  std::array<double, 20> momenta{};
  for (std::size_t i = 0; i < momenta.size(); ++i) momenta[i] = std::stod(row[i]);
  std::array<double, TTSPIN_POINT_COUNT> single{};
  std::array<double, TTSPIN_POINT_COUNT> batched{};
  REQUIRE(ttspin_point(TTSPIN_DENSITY, 5, momenta.data(), "preset=madgraph", single.data()) ==
          TTSPIN_OK);
  for (std::size_t i = 0; i < 16; ++i) CHECK(distance(single[i], std::stod(row[20 + i])) < 1e-13);
  ttspin_handle* handle = nullptr;
  REQUIRE(ttspin_open("preset=madgraph", &handle) == TTSPIN_OK);
  CHECK(ttspin_point_batch(TTSPIN_DENSITY, 5, 1, momenta.data(), handle, batched.data(), nullptr) ==
        TTSPIN_OK);
  CHECK(batched == single);
  CHECK(ttspin_point_with(TTSPIN_DENSITY, 3, momenta.data(), handle, single.data()) ==
        TTSPIN_BAD_INPUT);
  ttspin_close(handle);
}

}  // namespace ttspin::test
