// Small files of every kind, whose values come from an independent calculation.
#include "check/readers/names.hpp"
#include "formats/text_file.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

CheckReport checked(const std::string& name, Options options = {}) {
  if (!name.ends_with(".csv")) options.emplace("alpha_s", "0.118");
  return check_table(data_path("cases/tables/" + name), options, {OptionStyle::command_line});
}

PointFile pasted(const std::string& name, Options options = {}) {
  options.emplace("alpha_s", "0.118");
  return read_point(data_path("cases/points/" + name), options, OptionStyle::command_line);
}

bool lists(const std::vector<Explanation>& explanations, std::string_view words) {
  return std::ranges::any_of(explanations,
                             [&](const Explanation& e) { return contains(e.text, words); });
}

const Options at_500 = {{"sqrt_s", "500"}};
const Options leading = {{"order", "lo"}};

}  // namespace

TEST_CASE("what the field writes passes") {
  for (const char* name : {"order-column.dat", "two-sided-errors.dat", "momenta-six-digits.csv",
                           "latex.tex", "gnuplot-blocks.dat"}) {
    INFO(name);
    CHECK(checked(name, {{"strict", "true"}}).passed());
  }
  for (const char* name : {"born-virtual-real.dat", "lo-column.dat", "luminosity.dat"}) {
    INFO(name);
    CHECK(checked(name).passed());
    CHECK(!checked(name).not_compared.empty());
  }
  CHECK(checked("lo-column.dat", {{"rename", "LO=sigma_lo"}, {"strict", "true"}}).passed());
  for (const char* name : {"histogram.HwU", "histogram.yoda", "rivet-flat.dat"}) {
    INFO(name);
    CHECK(contains(refusal([&] { checked(name, at_500); }), "--rename value=sigma_pb"));
    CHECK(checked(name, {{"sqrt_s", "500"}, {"rename", "value=sigma_pb"}}).passed());
    CHECK(checked(name, {{"sqrt_s", "500"}, {"columns", "cos_min,cos_max,sigma_pb"}}).passed());
    CHECK(!checked(name, {{"sqrt_s", "510"}, {"rename", "value=sigma_pb"}}).passed());
  }
}

TEST_CASE("one of several histograms is chosen by its name") {
  const std::string right = content_of(data_path("cases/tables/histogram.yoda"));
  const std::string text =
      "BEGIN YODA_COUNTER_V2 /_EVTCOUNT\n1 1 1\nEND YODA_COUNTER_V2\n" + right +
      "BEGIN YODA_ESTIMATE1D_V3 /MC_TT/O_ll\nEdges(A1): [-1.0, 1.0]\n"
      "nan --- ---\n0.6521 -0.0003 0.0003 -0.0004 0.0004\nnan --- ---\nEND YODA_ESTIMATE1D_V3\n"
      "BEGIN YODA_HISTO1D_V3 /RAW/MC_TT/total\nEdges(A1): [-1.0, 1.0]\n"
      "0 0 0 0 0\n647.9 0.25 0 0 1\n7 1 0 0 1\nEND YODA_HISTO1D_V3\n";
  const auto chosen = [&](const char* name, const char* rename) {
    return check_text(
        text, {{"sqrt_s", "500"}, {"alpha_s", "0.118"}, {"histogram", name}, {"rename", rename}});
  };
  CHECK(contains(refusal([&] { check_text(text, at_500); }), "holds 3 histograms"));
  CHECK(contains(refusal([&] { chosen("MC_TT", "value=O_ll"); }), "'/MC_TT/O_ll'"));
  CHECK(chosen("costheta", "sumw=sigma_pb").passed());
  const CheckReport mean = chosen("O_ll", "value=O_ll");
  CHECK(mean.passed());
  CHECK(relative(mean.columns.at(0).statistics.value_or(PullStatistics()).precision, 0.0005) <
        0.01);
  CHECK(contains(chosen("total", "value=sigma").summary(),
                 "passes, within the errors. Not compared: what lies outside"));
  CHECK(contains(refusal([&] { check_text(right.substr(0, 900), at_500); }), "cut off"));
}

TEST_CASE("points without a width hold what they are named") {
  const auto passes = [](const char* value) {
    const std::string text = std::string("BEGIN YODA_SCATTER2D_V2 /a\n500 0 0 ") + value +
                             " 0.001 0.001\nEND YODA_SCATTER2D_V2\n";
    return check_text(text, {{"rename", "xval=sqrt_s,value=sigma_pb"}}).passed();
  };
  CHECK(passes("0.6309"));
  CHECK(!passes("0.6409"));
}

TEST_CASE("a pass needs strength, and no helpful guess") {
  for (const char* name :
       {"delta-is-the-correction.dat", "constant-one.dat", "errors-above-values.dat"}) {
    INFO(name);
    CHECK(checked(name).columns.back().verdict == Verdict::unsure);
  }
  CHECK(checked("delta-is-the-correction.dat", {{"rename", "delta=-"}}).columns.back().verdict ==
        Verdict::failed);
  CHECK(checked("order-column.dat", {{"min_digits", "12"}}).passed());
  CHECK(checked("order-column.dat", {{"min_digits", "7"}, {"strict", "true"}}).passed());
  CHECK(checked("order-column.dat", {{"min_digits", "12"}, {"strict", "true"}})
            .columns.at(0)
            .verdict == Verdict::unsure);
}

TEST_CASE("the true explanation is listed, and each option that is offered makes the table pass") {
  const std::vector<std::tuple<const char*, Options, const char*>> cases = {
      {"delta-is-the-correction.dat", {}, "--alpha-s 0.11"},
      {"cancellation-fixed-format.dat", {}, "cancellation near threshold"},
      {"rounded-hbar-c.dat", {}, "factor of 0.99999904, as from (hbar c)^2 = 0.389379 "},
      {"factor-0.9.dat", {}, "factor of 0.9"},
      {"angular-cut.dat", {}, "|cos theta| < 0.95 "},
      {"offset.dat", at_500, "offset of -0.02"},
      {"weak-angle.dat", {{"order", "lo"}, {"mass", "173"}}, "--sin2w 0.2222"},
      {"antitop-axes.dat", leading, "the antitop's axes reversed"},
      {"b-and-c-names.dat", leading, "the antitop's axes reversed"},
      {"colour-factor.csv", {}, "averaged, not summed, or when the colour factor"},
      {"two-re.csv", {}, "in place of 2 Re"},
      {"mu-is-the-mass.csv", {}, "--mu 174.6"},
      {"regulator.csv", {}, "keeps its sign"},
      {"reversed-bins.dat", at_500, "the angle reversed"},
      {"truncated.dat", {}, "cut off instead of rounded"},
      {"same-seed.dat", {}, "look correlated, as from one random seed: each is 1.2 sigma high"}};
  for (const auto& [name, options, words] : cases) {
    const CheckReport report = checked(name, options);
    INFO(name << '\n' << report.text());
    CHECK(!report.passed());
    CHECK(lists(report.explanations, words));
    for (Explanation explanation : report.explanations) {
      if (explanation.options.empty()) continue;
      explanation.options.insert(options.begin(), options.end());
      CHECK(checked(name, explanation.options).passed());
    }
  }
  CHECK(!lists(checked("cancellation-fixed-format.dat").explanations, "Born"));
  CHECK(!lists(checked("regulator.csv").explanations, "cancellation"));
  CHECK(contains(checked("mu-is-the-mass.csv").json(), "\"--mu\",\n        \"174.6\""));
}

TEST_CASE("nothing in a table is passed over in silence") {
  const std::string text =
      "# mass = 173\nrun 12 of today\nlabel sqrt_s sigma\nmine 500 633.99\nyours 800 274.56\n# 900 "
      "1\n";
  const CheckReport report = check_text(text);
  CHECK(report.columns.at(0).verdict == Verdict::unsure);
  for (const char* words : {"mass = 173", "run 12 of today", "'mine', 'yours'", "900 1"})
    CHECK(std::ranges::any_of(report.leftovers,
                              [&](const std::string& line) { return contains(line, words); }));
  CHECK(report.explanations.at(0).options == Options{{"mass", "173"}});
}

TEST_CASE("a wrong row fails, or is named as not compared, wherever it stands") {
  for (const char* text :
       {"sqrt_s sigma\n400 999.3398 # threshold\n500 630.9477\n",
        "sqrt_s sigma\n500 630.9477\n400,999.3398\n", "400 999.3398\nsqrt_s sigma\n500 630.9477\n",
        "sqrt_s sigma\n500 630.9477\n600-999.1234\n"}) {
    INFO(text);
    CHECK(!check_text(text, {{"strict", "true"}}).passed());
  }
  for (const char* names :
       {"Ecm (GeV)  Cross section (fb)", "# columns: sqrt_s sigma", "#1:sqrt_s 2:sigma",
        "# (1) sqrt_s (2) sigma", "sqrt_s sigma # of today"}) {
    INFO(names);
    CHECK(
        check_text(std::string(names) + "\n500 630.9477 # first\n", {{"strict", "true"}}).passed());
  }
  const std::string blocks = "sqrt_s sigma\n500 630.9477\n# pol_e = -0.8\n500 ";
  CHECK(check_text(blocks + "816.9162").passed());
  CHECK(check_text("sqrt_s sigma\n500 630.9477 # pol_e = 1\n500 630.9477").passed());
  CHECK(!check_text(blocks + "630.9477").passed());
  CHECK(lists(check_text("sqrt_s order sigma\n500 LO 559.1612\n500 NLO 1261.8954\n").explanations,
              "factor of 2 in sigma_fb_nlo"));
}

TEST_CASE("every documented spelling means its own entry") {
  for (const ResultEntry& entry : result_catalogue()) {
    for (const std::string& name : detail::words_of(entry.name + " " + entry.spellings)) {
      INFO(name);
      CHECK(detail::meaning_of(name).result == &entry);
    }
  }
  for (const InputEntry& entry : input_catalogue()) {
    for (const std::string& name :
         detail::words_of(std::string(name_of(entry.input)) + " " + std::string(entry.spellings))) {
      INFO(name);
      CHECK((detail::meaning_of(name).role == detail::Meaning::Role::input &&
             detail::meaning_of(name).input == entry.input));
    }
  }
}

TEST_CASE("a pasted point is judged like a table") {
  for (const char* name :
       {"three-digits.txt", "clhep.txt", "numpy-list.txt", "index-and-pdg.txt"}) {
    INFO(name);
    CHECK(pasted(name, {{"strict", "true"}}).passed);
  }
  for (const char* name : {"msq-wrong.txt", "virtual-wrong.txt", "tree-wrong.txt"}) {
    INFO(name);
    CHECK(pasted(name).comparisons.back().verdict == Verdict::failed);
  }
  CHECK(pasted("madloop-launch.txt", {{"alpha_inverse", "128"}}).passed);
  CHECK(lists(pasted("madloop-result-wrong.dat", {{"alpha_inverse", "128"}}).explanations,
              "factor of 2 "));
  CHECK(!pasted("exact-momenta.txt", {{"mass", "150"}}).passed);
  CHECK(read_point(data_path("cases/points/coupling-in-text.txt"), {{"strict", "true"}}).passed);
  CHECK(contains(refusal([] { pasted("photon.txt"); }), "line 5: this particle is a photon"));
  CHECK(lists(pasted("pair-swapped.txt").explanations, "the beams swapped"));
  CHECK(lists(pasted("pair-swapped.txt").explanations, "antiquark exchanged"));

  const PointFile labelled = pasted("labels.txt");
  CHECK(relative(std::stod(answer(Query(Quantities::point, labelled.options)).values[0]),
                 4.4345643594e-05) < 1e-10);
  CHECK(contains(labelled.notes.back(), "nothing was compared"));
  CHECK(!pasted("labels.txt", {{"strict", "true"}}).passed);

  const std::string momenta = content_of(data_path("cases/points/labels.txt"));
  const auto with = [&](const std::string& lines, Options options = {}) {
    options["alpha_s"] = "0.118";
    return read_point_text(momenta + lines, options);
  };
  CHECK(contains(with("answer = 5e-5").notes.at(1), "'answer'"));
  CHECK(!with("answer = 5.0000e-5", {{"rename", "answer=tree"}}).passed);
  CHECK(with("ME 4.43456e-05 GeV^-2").comparisons.at(0).agrees);
  CHECK(with("ME = 4.43456 x 10^-5").passed);
  CHECK(with("pol_e = 0.12345678901234567891").options.at("pol_e") == "0.12345678901234567891");
  CHECK(contains(refusal([&] { with("ME = 4.43456e-05 * 4"); }), "goes on after"));
  CHECK(!with("ME 4.43456e-05\nME 5.43456e-05").passed);
}

TEST_CASE("MadLoop's check program resets its scale, and a double pole must vanish") {
  std::string text = content_of(data_path("cases/points/madloop-launch.txt"));
  const std::string model =
      "MU_R = 91.188\naEWM1 = 128\nmdl_Gf = 1.16639e-5\naS = 0.118\nmdl_MT = 174.6\nmdl_MZ = "
      "91.1876\nmdl_WZ = 2.4952\n";
  const auto verdicts = [](const std::string& all) { return read_point_text(all).comparisons; };
  CHECK(!read_point_text(model + text).options.contains("mu"));
  CHECK(read_point_text("MU_R = 91.188\n" + text).options.at("mu") == "91.188");
  text.replace(text.rfind("0.0000000000000000e+00"), 1, "1");
  CHECK(verdicts(text).back().verdict == Verdict::failed);
}

}  // namespace ttspin::test
