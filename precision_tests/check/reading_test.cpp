// Ordinary files and right numbers. The values come from an independent calculation.
#include <fmt/core.h>

#include <numbers>

#include "check/event_texts.hpp"

namespace ttspin::test {
namespace {

const Options of_histogram = {{"sqrt_s", "500"}, {"rename", "value=sigma_pb"}};

std::string case_text(const std::string& name) {
  return content_of(data_path("cases/reading/" + name));
}

CheckReport report_on(const std::string& text, Options options = {}) {
  if (!options.contains("rename")) options.emplace("alpha_s", "0.118");
  return check_text(text, options, {OptionStyle::command_line});
}

bool passes_whole(const std::string& text, Options options = {}) {
  options["strict"] = "true";
  return report_on(text, options).passed();
}

}  // namespace

TEST_CASE("ordinary layouts pass, and fail with another mass") {
  for (const char* name : {"pandas.json", "pandas-index.dat", "name-equals-value.dat",
                           "transposed.tex", "multirow.tex", "scale-band.tex",
                           "below-threshold.dat", "pdg-hbarc.csv", "hand-typed-digits.dat"}) {
    INFO(name);
    CHECK(passes_whole(case_text(name)));
    CHECK(report_on(case_text(name), {{"mass", "173"}}).columns.at(0).verdict == Verdict::failed);
  }
  CHECK(passes_whole(case_text("coefficients-as-momenta.dat")));
  CHECK(report_on(case_text("complex-density.csv"), {{"strict", "true"}}).columns.size() == 16);
  CHECK(passes_whole(case_text("complex-density.csv")));
  CHECK(!passes_whole(replaced(case_text("complex-density.csv"), "-0.0562870", "+0.0562870")));
  const CheckReport wrapped = report_on(case_text("pandas-wrapped.dat"));
  CHECK(wrapped.summary() == "1 of 16 columns fail.");
  CHECK(wrapped.columns.back().verdict == Verdict::failed);
}

TEST_CASE("each layout gives every row, and a wrong value in it fails") {
  for (
      const std::string text :
      {R"([{"sqrt_s":400,"sigma":830.6198},{"sqrt_s":500,"sigma":647.8901}])",
       R"({"sqrt_s":[400,500],"sigma":[830.6198,647.8901]})",
       R"({"0":{"sqrt_s":400,"sigma":830.6198},"1":{"sqrt_s":500,"sigma":647.8901}})",
       R"({"columns":["sqrt_s","sigma"],"index":[0,1],"data":[[400,830.6198],[500,647.8901]]})",
       R"({"schema":{"fields":[{"name":"sigma"}]},"data":[{"index":0,"sqrt_s":400,"sigma":830.6198},{"index":1,"sqrt_s":500,"sigma":647.8901}]})",
       "   sqrt_s     sigma\n7     400  830.6198\n9     500  647.8901\n\n[2 rows x 2 columns]\n",
       "                 sigma\npol_e sqrt_s          \n0     400     830.6198\n      500     "
       "647.8901\n",
       "mass = 174.6\nsqrt_s = 400\nsigma = 830.6198\n\nsqrt_s = 500\nsigma = 647.8901\n",
       "at ecm: 400 GeV, xsec: 830.6198 fb\nat ecm: 500 GeV, xsec: 647.8901 fb\n",
       ",0,1\nsqrt_s,400,500\nsigma,830.6198,647.8901\n",
       "sqrt_s = [400, 500]\nsigma = [830.6198, 647.8901]\n",
       "sqrt_s O_0n sigma\n 400.0-0.019949 830.6198\n 500.0-0.015885 647.8901\n",
       "sqrt_s sigma\n0.4000E+030.8306198E+03\n0.5000E+03 647.8901\n",
       "sqrt_s sigma\n 400.000 830.620\n 500.000647.8901\n",
       "sqrt_s sigma\n400 (830.6198+0j)\n500 np.float64(647.8901)\n",
       "sqrt_s sigma\n400 830.6198(1) +3.1% -2.6%\n500 647.8901(1) +2.0% -1.9%\n",
       "sqrt_s & sigma \\\\\n400 & $830.6198 \\pm 0.0001^{+25}_{-21}$ \\\\\n500 & "
       "$647.8901_{-2\\%}^{+3\\%}$ \\\\\n",
       "sqrt_s sigma\n400 830.6198 +- 0.0001 +3.1% -2.6%\n500 647.8901 +- 0.0001 +2% -1%\n",
       "sqrt_s sigma\n400 830.6198(1)+-3%\n500 647.8901(1)+-2%\n",
       "{} & sigma \\\\\nsqrt\\_s & \\\\\n400 & 830.6198 \\\\\n500 & 647.8901 \\\\\n",
       "sqrt_s sigma\narray([[400., 830.6198],\n       [500., 647.8901]])\n",
       "sqrt_s = np.array([400, 500])\nsigma = array([830.6198, 647.8901])\n",
       "```json\n{\"sqrt_s\": [400, 500], \"sigma\": [830.6198, 647.8901]}\n```\n",
       "{'sqrt_s': [400, 500], 'sigma': [830.6198, 647.8901]}",
       "mass & sqrt_s & sigma \\\\\n & 400 & 830.6198 \\\\\n\\multirow{-2}{*}{174.6} & 500 & "
       "647.8901 \\\\\n",
       "s sigma\n160000 830.6198\n250000 647.8901\n",
       "s[TeV^2] sigma\n0.16 830.6198\n0.25 647.8901\n"}) {
    INFO(text);
    CHECK(report_on(text).rows == 2);
    CHECK(passes_whole(text));
    CHECK(report_on(replaced(text, "647.8901", "647.9901")).columns.back().verdict ==
          Verdict::failed);
  }
}

TEST_CASE("comments in JSON count as they do in other layouts") {
  const CheckReport report =
      report_on("\n# mass = 173\n{\"sqrt_s\": [400, 500], \"sigma\": [830.6198, 647.8901]}\n");
  CHECK(contains(report.text(), "line 2 says 'mass = 173', which is not used"));
  const std::string first = "# sqrt_s = 400\n{\"sigma\": 830.6198}\n";
  CHECK(passes_whole(first + "# sqrt_s = 500\n{\"sigma\": 647.8901}\n"));
  CHECK(report_on(first + "# sqrt_s = 501\n{\"sigma\": 647.8901}\n", {{"inputs", "exact"}})
            .columns.at(0)
            .line == 4);
}

TEST_CASE("a bare number below named values is refused as what it is") {
  const std::string rows = "sqrt_s = 400 sigma = 830.6198\nsqrt_s = 500 sigma = 647.8901\n";
  for (const std::string number : {"42", "278.8025"})
    CHECK(contains(refusal([&] { report_on(rows + number); }),
                   "line 3: '" + number + "' looks like the lines of results"));
  CHECK(passes_whole(rows + "# 42"));
}

TEST_CASE("a multirow that reaches upwards fills only the cells left empty") {
  const auto table = [](const std::string& first_energy) {
    return "sqrt_s & sigma \\\\\n400 & 830.6198 \\\\\n" + first_energy +
           " & 647.8901 \\\\\n\\multirow{-2}{*}{500} & 647.8901 \\\\\n";
  };
  CHECK(passes_whole(table("")));
  CHECK(report_on(table("400")).columns.back().verdict == Verdict::failed);
  CHECK(report_on(table("450")).columns.back().verdict == Verdict::failed);
}

TEST_CASE("a distribution per solid angle is that in cos theta over 2 pi") {
  const Query query(Quantities::observables,
                    {{"sqrt_s", "500"}, {"cos_theta", "0.5"}, {"alpha_s", "0.118"}});
  const double per_cosine = std::stod(answer(query).values[0]);
  const auto table = [](double x) {
    return fmt::format("sqrt_s cos dsigma/dOmega[fb/sr]\n500 0.5 {}", x);
  };
  CHECK(passes_whole(table(per_cosine / (2 * std::numbers::pi))));
  CHECK(!passes_whole(table(per_cosine)));
}

TEST_CASE("a factor of 2 pi either way is put down to the solid angle") {
  const auto report_with = [](double factor) {
    return report_on(fmt::format("sqrt_s sigma\n400 {:.6g}\n500 {:.6g}\n", 830.6198 * factor,
                                 647.8901 * factor))
        .text();
  };
  const double turn = 2 * std::numbers::pi;
  CHECK_THAT(report_with(turn), Catch::Contains("a cross section that is not per solid angle"));
  CHECK_THAT(report_with(1 / turn), Catch::Contains("a cross section per solid angle"));
}

TEST_CASE("histograms are read as their programs write them") {
  for (const char* name : {"hwu-fortran.HwU", "scatter-12bins.yoda", "rivet4-raw.yoda"}) {
    INFO(name);
    CHECK(passes_whole(case_text(name), of_histogram));
  }
  const std::string sources = case_text("yoda2-total-and-sources.yoda");
  const auto chi_squared = [](const std::string& text) {
    return report_on(text, of_histogram)
        .columns.at(0)
        .statistics.value_or(PullStatistics())
        .chi_squared;
  };
  CHECK(std::abs(chi_squared(sources) - 27) < 0.5);
  CHECK(!report_on(sources, of_histogram).passed());

  const std::string emptied =
      replaced(case_text("rivet4-raw.yoda"), "2.213584e-01", "0.000000e+00");
  CHECK(!report_on(emptied, of_histogram).passed());
  CHECK(report_on(replaced(emptied, "ErrorLabels", "MaskedBins: [2]\nErrorLabels"), of_histogram)
            .passed());
}

TEST_CASE("a first row that is empty or odd is named in the last line") {
  CHECK(
      report_on(case_text("leading-nan.csv")).summary().ends_with("where it is empty, on line 2."));
  CHECK(!passes_whole(case_text("leading-nan.csv")));
  CHECK(report_on(case_text("leading-remark.dat")).summary() ==
        "1 of 1 columns are unsure. Not compared: line 2.");
  CHECK(contains(refusal([] { report_on(case_text("leading-complex.dat")); }),
                 "has an imaginary part"));
}

TEST_CASE("the last bit of an input hides no cancellation") {
  const Options photon = {
      {"mass", "172.6"}, {"alpha_inverse", "128"}, {"exchange", "photon"}, {"order", "lo"}};
  // The textbook's cross section, with the velocity from a difference of squares or from its
  // factors.
  const auto table = [](bool is_factored) {
    constexpr double mass = 172.6;
    constexpr double in_fb = 0.38937937217186e12;
    std::string text = "sqrt_s sigma\n";
    for (int decade = 0; decade < 12; ++decade) {
      const double energy = 2 * mass * (1 + 0.3 * std::pow(10.0, -decade));
      const double s = energy * energy;
      const double v = std::sqrt(is_factored ? (energy - 2 * mass) * (energy + 2 * mass) / s
                                             : 1 - 4 * mass * mass / s);
      text +=
          fmt::format("{} {}\n", energy,
                      in_fb * 16 * std::numbers::pi / (9 * 128 * 128 * s) * v * (3 - v * v) / 2);
    }
    return text;
  };
  for (const char* inputs : {"auto", "exact"}) {
    Options options = photon;
    options["inputs"] = inputs;
    const CheckReport factored = report_on(table(true), options);
    CHECK(factored.summary() == "All columns pass.");
    const CheckReport cancelling = report_on(table(false), options);
    CHECK(cancelling.columns.at(0).verdict == Verdict::unsure);
    CHECK(contains(cancelling.columns.at(0).cause, "cancellation"));
  }
}

TEST_CASE("what is allowed for right numbers is allowed no further") {
  CHECK(!report_on(case_text("pdg-hbarc.csv"), {{"min_digits", "12"}}).passed());
  CHECK(contains(report_on(case_text("pdg-hbarc.csv"), {{"min_digits", "12"}}).text(),
                 "0.3893793721"));
  CHECK(!passes_whole("sqrt_s sigma\n400 830.6197743415066\n500 647.8900741299\n"));
  CHECK(!passes_whole("sqrt_s sigma\n380 823.1\n500 647.8901\n"));
  CHECK(!passes_whole("sqrt_s sigma\n340 0.01\n500 647.8901\n"));
  CHECK(passes_whole("sqrt_s sigma O_ll\n340 0 nan\n345 0 0\n500 647.8901 0.6521\n"));
  CHECK(contains(refusal([] { report_on("sqrt_s sigma\n340 0\n"); }), "below the threshold"));
  CHECK(report_on(case_text("vegas-columns.dat")).columns.at(0).verdict == Verdict::failed);

  const auto at_cosine = [](const std::string& cosine) {
    const Query query(Quantities::observables,
                      {{"sqrt_s", "500"}, {"cos_theta", "1"}, {"alpha_s", "0.118"}});
    return passes_whole("sqrt_s cos dsigma_dcos\n500 " + cosine + " " + answer(query).values[0]);
  };
  CHECK(at_cosine("1.000000000000000222"));
  CHECK(contains(refusal([&] { at_cosine("1.001"); }), "must lie between -1 and 1"));
}

TEST_CASE("rounding and single precision are named, with an option that makes the table pass") {
  for (const auto& [name, words] : {std::pair{"rounded-then-savetxt.dat", "rounded to 6 digits"},
                                    {"fortran-real4.dat", "single precision"},
                                    {"cos-two-decimals.dat", "--inputs rounded"}}) {
    INFO(name);
    const std::string text = case_text(name);
    Options options = text.starts_with("cos") ? Options{{"sqrt_s", "500"}} : Options();
    Explanation first = report_on(text, options).explanations.at(0);
    CHECK(contains(first.text, words));
    options.merge(first.options);
    CHECK(report_on(text, options).passed());
  }
  CHECK(report_on(case_text("name-equals-value.dat")).notes.empty());
}

TEST_CASE("a file that cannot be read is called what it is") {
  const auto as_point = [](const char* name) {
    return refusal([&] { read_point_text(case_text(name)); });
  };
  const auto as_table = [](const char* name) {
    return refusal([&] { check_text(case_text(name)); });
  };
  const auto as_events = [](const char* name) {
    return refusal([&] { check_events_text(case_text(name)); });
  };
  CHECK(contains(as_point("gluon-third.txt"), "particle 3 is massless and particle 5 is not"));
  CHECK(contains(as_point("six-fermion-point.txt"), "one point with 6 outgoing particles"));
  CHECK(contains(as_table("six-fermion-point.txt"), "one point with 6 outgoing particles"));
  CHECK(contains(as_point("order-file.lh"), "Binoth"));
  CHECK(contains(as_table("order-file.lh"), "Binoth"));
  CHECK(contains(as_events("one-event.hepmc3"), "HepMC"));
  CHECK(contains(as_events("eventgroup-no-beams.lhe"), "neither decay nor have their helicities"));
}

TEST_CASE(
    "a header with masses alone takes the defaults, and the last line names the test that fails") {
  const std::string text = EventGenerator{.header = "BLOCK MASS\n6 174.6\n23 91.1876\n"}.text();
  const Options beams = {{"pol_e", "-0.8"}, {"pol_p", "0.3"}};
  const EventReport report = check_events_text(text, beams);
  CHECK(report.passed());
  CHECK(contains(report.text(), "DECAY 23 is missing, so gamma_z is ttspin's default"));
  const EventReport wrong = check_events_text(text, {{"pol_e", "0.8"}, {"pol_p", "-0.3"}});
  CHECK(contains(wrong.summary(), "the test of "));
  CHECK(contains(refusal([&] { check_events_text(replaced(text, "6 174.6", "6 300")); }),
                 "off shell for the mass 300"));
}

TEST_CASE("in a dump, only the note on an input that varies is left out") {
  const std::string point = case_text("point-unread-result.txt");
  const CheckReport report =
      check_text("alpha_s_mz = 0.12\nmz = 91\n" + point + "mz = 92\n" + point);
  const auto has_note = [&](std::string_view start) {
    return std::ranges::any_of(report.notes,
                               [&](const std::string& note) { return note.starts_with(start); });
  };
  CHECK(has_note("alpha_s_mz = 0.12"));
  CHECK(!has_note("mz = 91"));
}

TEST_CASE("one wrong row fails a table whose findings are not all kept") {
  constexpr std::size_t rows = 31'000;
  std::vector<double> velocities(rows, 0.5);
  // The value of tn_14L at this velocity.
  std::vector<double> values(rows, 1.5 * std::numbers::pi);
  CHECK(check_columns({{"v", velocities}, {"tn_14L", values}}).passed());
  values[12'345] *= 1 + 1e-8;
  const ColumnReport column = check_columns({{"v", velocities}, {"tn_14L", values}}).columns.at(0);
  CHECK(column.failures == 1);
  CHECK(column.line == 12'346);
  CHECK(std::abs(column.by_row.at(12'345) - 8) < 0.01);
}

}  // namespace ttspin::test
