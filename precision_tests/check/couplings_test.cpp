// New couplings in users' files: their units, their names, and the cards that hold them.
#include <fmt/core.h>

#include <numbers>

#include "check/event_texts.hpp"

namespace ttspin::test {
namespace {

/// With all four contact terms alike, the photon's textbook formulas hold for another charge.
const Options three_of_four = {
    {"order", "lo"},       {"exchange", "photon"}, {"mass", "150"},      {"alpha_inverse", "128"},
    {"contact_lr", "0.5"}, {"contact_rl", "0.5"},  {"contact_rr", "0.5"}};
constexpr double alpha = 1.0 / 128;
constexpr double e_squared = 4 * std::numbers::pi * alpha;
constexpr double charge = -2.0 / 3 + 0.5 * 0.25 / e_squared;
constexpr double v = 0.8;

const std::string sigma = fmt::format(
    "{:.8g}", 0.389379372e12 * e_squared * alpha * square(charge) / 250000 * v * (3 - v * v) / 2);
const std::string point =
    fmt::format("250 0 0 250\n250 0 0 -250\n250 120 0 160\n250 -120 0 -160\nME = {:.12g} GeV^0\n",
                3 * square(e_squared * charge) * (2 - square(0.6 * v)));

Verdict of_point(const std::string& line) {
  return read_point_text(line + "\n" + point, three_of_four).comparisons.at(0).verdict;
}

bool has_note(const CheckReport& report, std::string_view part) {
  return contains(report.text(), part);
}

}  // namespace

TEST_CASE("a contact term keeps its unit in points, dumps, comments and columns") {
  for (const std::string value :
       {"0.5", "0.5 TeV^-2", "0.5/TeV^2", "0.5 1/TeV^2", "0.5 TeV\u207b\u00b2", "0.5 TeV**-2",
        "0.5 TeV^{-2}", "5e-7 GeV^-2", "5e-7/GeV^2", "5e-7GeV-2"}) {
    INFO(value);
    const std::string line = "contact_ll = " + value;
    CHECK(of_point(line) == Verdict::ok);
    CHECK(check_text(fmt::format("{0}\n{1}{0}\n{1}", line, point), three_of_four).passed());
    CHECK(check_text(fmt::format("# {}\n# sqrt_s = 500\nsigma\n{}\n", line, sigma), three_of_four)
              .passed());
    CHECK(
        check_text(fmt::format("sqrt_s,contact_ll,sigma\n500,{},{}\n", value, sigma), three_of_four)
            .passed());
  }
  for (const char* table :
       {"sqrt_s,contact_ll [GeV^-2],sigma\n", "sqrt_s,contact_ll,sigma\nGeV,GeV^-2,fb\n"})
    CHECK(check_text(fmt::format("{}500,5e-7,{}\n", table, sigma), three_of_four).passed());
  CHECK(of_point("contact_ll = 5e-7 (GeV^ -2)") == Verdict::ok);
  CHECK(read_point_text(replaced(point, "ME", "contact_ll = 5e-7 GeV^-2, ME"), three_of_four)
            .comparisons.at(0)
            .agrees);
  for (const char* line :
       {"contact_ll = 0.5 GeV^-2", "contact_ll [GeV^-2] = 0.5", "contact_ll = 0.5 [1/GeV^2]"})
    CHECK(of_point(line) == Verdict::failed);
}

TEST_CASE("an input that cannot be read is not used, and leaves a disagreement unsure") {
  for (const std::string line : {"contact_ll = 0.5 MeV^-2", "contact_ll [MeV^-2] = 0.5",
                                 "contact_ll = 0.5 GeV", "exchange = gamma"}) {
    INFO(line);
    CHECK(of_point(line) == Verdict::unsure);
  }
  const auto of_table = [](const std::string& comment) {
    return check_text(fmt::format("# {}\nsqrt_s sigma\n500 {}\n", comment, sigma), three_of_four)
        .columns.at(0)
        .verdict;
  };
  CHECK(of_table("contact_ll = 0.5 MeV^-2") == Verdict::unsure);
  CHECK(of_table("exchange = gamma") == Verdict::unsure);
  for (const std::string unit : {" in GeV^-2", " per GeV^2", ", GeV-2", " 1 / GeV^2", " mev^-2"}) {
    INFO(unit);
    CHECK(of_point("contact_ll = 0.5" + unit) == Verdict::unsure);
    CHECK_FALSE(check_text(fmt::format("# sqrt_s sigma\n# contact_ll = 0.5{0}\n500 {1}\n\n# "
                                       "contact_ll = 0.50{0}\n500 {1}\n",
                                       unit, sigma),
                           three_of_four)
                    .passed());
  }
  CHECK(of_table("made on 3 May") == Verdict::failed);

  const CheckReport symbol =
      check_text("sqrt_s,c_LL,sigma\n500,0.5," + sigma + "\n", three_of_four);
  CHECK(symbol.columns.at(1).verdict == Verdict::unsure);
  CHECK(has_note(symbol, "c_LL=contact_ll"));
  CHECK(check_text("sqrt_s,C_ll,sigma\n500,0.5," + sigma + "\n", three_of_four)
            .columns.at(1)
            .verdict == Verdict::failed);
}

TEST_CASE("a report says which bosons a line is for, and what a rate of zero means") {
  const CheckReport mixed = check_text("sqrt_s exchange sigma\n400 all 1.234\n500 z 1.234\n");
  CHECK(mixed.columns.at(0).inputs == "sqrt_s = 400, exchange = all");
  CHECK(mixed.columns.at(1).inputs == "sqrt_s = 500, exchange = z");
  CHECK_FALSE(has_note(mixed, "exchange="));

  const CheckReport none = check_text(
      "sqrt_s sigma err O_ll\n500 0.0003 0.0002 nan\n",
      {{"exchange", "z"}, {"sin2w", "0.375"}, {"delta_gl", "-0.25"}, {"delta_gr", "0.25"}});
  CHECK(has_note(none, "agrees within errors of 0.0002"));
  CHECK_FALSE(has_note(none, "of its value"));
  CHECK(has_note(none, "that is so in O_ll"));
}

TEST_CASE("a card of dim6top is tried as an explanation, for the lepton of the beams") {
  const ScratchDirectory scratch;
  const std::string card =
      content_of(data_path("param_card.dat")) + "\nBlock DIM6\n 1 1e3 # Lambda\n";
  Options options = three_of_four;
  options["param_card"] = scratch.write("e.dat", card + " 21 0.5 # cQlM1\n");
  const CheckReport table = check_text("sqrt_s sigma\n500 " + sigma + "\n", options);
  CHECK(table.explanations.at(0).options == Options{{"contact_ll", "0.5"}});

  for (const std::string line : {"", "contact_ll = 0.5\n"}) {
    const std::vector<std::string> notes = read_point_text(line + point, options).notes;
    const auto is_advice = [](const std::string& note) { return contains(note, "dim6top"); };
    CHECK(std::ranges::any_of(notes, is_advice) == line.empty());
  }

  const std::string electrons = EventGenerator{.count = 300}.text();
  const std::string muons =
      replaced(replaced(electrons, "11 -11 250", "13 -13 250"), "11 -1 ", "13 -1 ", true);
  const Options both = {
      {"param_card", scratch.write("both.dat", card + " 30 1 # cte1\n 31 -2 # cte2\n")}};
  CHECK(
      contains(check_events_text(electrons, both).text(), "contact_rr=1 would use dim6top's cte1"));
  CHECK(contains(check_events_text(muons, both).text(), "contact_rr=-2 would use dim6top's cte2"));
}

}  // namespace ttspin::test
