#include "support/support.hpp"
#include "ttspin/ttspin.h"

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

struct Applied {
  double sigma;
  std::string notes;
};

Applied born_with(const std::string& path, Options options = {}) {
  options.insert({{"sqrt_s", "500"}, {"order", "lo"}});
  Applied applied{};
  for (const std::string& note :
       apply_param_card(path, Quantities::observables, options, OptionStyle::command_line))
    applied.notes += note + '\n';
  applied.sigma = std::stod(answer(Query(Quantities::observables, options)).values[0]);
  return applied;
}

std::string case_card(const std::string& name) { return data_path("cases/card-" + name); }

}  // namespace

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
  CHECK(contains(refused("1.166390e-05", "x"), "SMINPUTS 2: 'x'"));
  CHECK(contains(refused("1.325070e+02", "80.4"), "unable to tell whether it is mW or 1/alpha"));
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

TEST_CASE("cards in every usual scheme give the cross section of an independent calculation") {
  struct Case {
    std::string card;
    Options options;
    double sigma;
    std::string note;
  };
  for (const auto& [card, options, sigma, note] : std::vector<Case>{
           {"mw-in-slot-1.dat", {}, 549.550634, "from SMINPUTS 1, taken as mW"},
           {"gmu.dat", {}, 548.579037, "gf-mw"},
           {"alpha-mw.dat", {}, 609.676203, "taken as 1/alpha"},
           {"alpha-not-inverse.dat", {}, 567.040552, "taken as alpha"},
           {"all-four.dat", {}, 567.106655, "mW = 80.39 is not used, and contradicts"},
           {"all-four.dat", {{"ew_scheme", "alpha-mw"}}, 587.371206, "mw = 80.39 from MASS 24"},
           {"all-four.dat",
            {{"mw", "80.419"}, {"gf", "1.16639e-5"}},
            548.579037,
            "mw from the option"},
           {"mw-in-slot-1.dat",
            {{"sin2w", to_text(1 - square(80.387 / 91.1876))}},
            549.550634,
            "gf = "},
           {"slha-standard.slha",
            {{"gamma_z", "2.4952"}},
            567.106655,
            "mass = 173 from SMINPUTS 6"}}) {
    INFO(card);
    const Applied applied = born_with(case_card(card), options);
    CHECK(distance(applied.sigma, sigma) < 5e-7);
    CHECK(contains(applied.notes, note));
  }
  CHECK(born_with(data_path("param_card.dat")).notes.find("not used") == std::string::npos);
}

TEST_CASE("a card's notes name what it holds in vain, and its errors all that is missing") {
  const ScratchDirectory scratch;
  const std::string banner = content_of(case_card("banner-polarised.lhe"));
  const Applied plain = born_with(case_card("banner-polarised.lhe"));
  CHECK(contains(plain.notes, "--sqrt-s 500 --pol-e -80% --pol-p 30% would use them"));
  const Applied packed = born_with(scratch.write("packed", gzipped(banner)));
  CHECK((packed.sigma == plain.sigma && packed.notes == plain.notes));
  const std::string swapped = banner + "<init>\n-11 11 250 250 0 0 0 0 3 1\n</init>\n<event>\n";
  CHECK(contains(born_with(scratch.write("swapped", swapped + '\0')).notes,
                 "--pol-e 30% --pol-p -80%"));
  CHECK(born_with(case_card("banner-polarised.lhe"), {{"pol_e", "-0.8"}, {"pol_p", "30%"}})
            .notes.find("beams") == std::string::npos);
  CHECK(contains(born_with(case_card("eft.dat")).notes, "'DIM6'"));

  const auto refused = [&](const std::string& path) { return refusal([&] { born_with(path); }); };
  CHECK(contains(refused(case_card("scan.dat")), "scan --mass 170,173,176"));
  CHECK(refused(case_card("slha-standard.slha")).ends_with("or give --gamma-z"));
  CHECK(contains(refused(scratch.write("bare", "Block mass\n25 125\n")),
                 "give --mass and --mz and --gamma-z and two of --alpha, --gf, --mw"));
  CHECK(contains(refused(scratch.write("run", "250 = ebeam1\n250 = ebeam2 ! GeV\n")), "run card"));
  CHECK(contains(refused(scratch.write("cut", gzipped(banner).substr(0, 90))), "cut off"));
}

TEST_CASE("the couplings of a card follow the proven digits, whenever those are chosen") {
  constexpr int digits = 150;
  const WorkingPrecision scope(1000);
  const auto exact = [](const char* text) { return Ball(Decimal(text)); };
  Setup<Ball> setup{.sqrt_s = 500,
                    .mass = 173,
                    .order = Order::lo,
                    .alpha = 1 / exact("132.507"),
                    .mz = exact("91.188"),
                    .gamma_z = exact("2.441404")};
  setup.sin2w = (1 - sqrt(1 - sqrt(Ball(8)) * Ball::pi() /
                                  (exact("132.507") * exact("1.16639e-5") * square(setup.mz)))) /
                2;
  const Observables<Ball> expected = Production(setup).integrated();

  std::array<char, digits + 16> text{};
  const std::string words = "sqrt_s=500 order=lo param_card=" + data_path("param_card.dat");
  REQUIRE(ttspin_proven("O_ll", words.c_str(), digits, text.data(), text.size()) == TTSPIN_OK);
  CHECK(Decimal(text.data()) == rounded_midpoint(expected["O_ll"], digits));

  Options options =
      with_card(content_of(data_path("param_card.dat")), {{"sqrt_s", "500"}, {"order", "lo"}});
  const Record record = Query(Quantities::observables, options).record();
  for (const Options& given : {options, Options(record.begin(), record.end())}) {
    CHECK(proven_observables(given, digits)["sigma_fb"].value ==
          rounded_midpoint(expected.cross_section, digits));
  }

  // A program may still replace what the card implied.
  options["sin2w"] = "0.25";
  setup.sin2w = exact("0.25");
  CHECK(proven_observables(options, digits)["sigma_fb"].value ==
        rounded_midpoint(Production(setup).integrated().cross_section, digits));
}

}  // namespace ttspin::test
