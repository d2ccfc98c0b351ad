#include "check/event_samples.hpp"

namespace ttspin::test {
namespace {

using enum Sample::Record;

std::string replaced(std::string text, const std::string& from, const std::string& to,
                     bool everywhere = false) {
  std::size_t place = text.find(from);
  REQUIRE(place != std::string::npos);
  for (; place != std::string::npos;
       place = everywhere ? text.find(from, place + to.size()) : std::string::npos)
    text.replace(place, from.size(), to);
  return text;
}

}  // namespace

TEST_CASE("the pulls of right samples are standard normal, with weights, radiation and cuts") {
  std::vector<double> pulls;
  double chi_squared = 0;
  constexpr int samples = 60;
  for (int seed = 0; seed < samples; ++seed) {
    const Sample sample{.count = 700,
                        .seed = 100U + seed,
                        .radiation = seed % 2 * 0.45,
                        .cos_min = seed % 3 == 0 ? 0.2 : -1,
                        .is_weighted = seed % 4 < 2};
    const EventReport report = check_events_text(sample.text());
    for (const EventEstimate& entry : report.entries) pulls.push_back(entry.pull());
    chi_squared += report.chi_squared / samples;
  }
  double mean = 0;
  double variance = 0;
  for (const double pull : pulls) {
    mean += pull / std::ssize(pulls);
    variance += square(pull) / std::ssize(pulls);
  }
  // Each within four standard deviations.
  REQUIRE(pulls.size() == 900);
  CHECK(std::abs(mean) < 4 / std::sqrt(900));
  CHECK(distance(variance, 1) < 4 * std::sqrt(2.0 / 900));
  CHECK(distance(chi_squared, 15) < 4 * std::sqrt(30.0 / samples));
}

TEST_CASE("however the same events are recorded, they give the same result") {
  const Sample plain{.count = 400, .radiation = 0.3};
  const EventReport expected = check_events_text(plain.text());
  const auto check = [&](const std::string& text) {
    const EventReport report = check_events_text(text);
    CHECK(report.used == 400);
    CHECK(relative(report.chi_squared, expected.chi_squared) < 1e-6);
  };
  for (const auto record : {without_tops, final_only}) {
    check(Sample{.count = 400, .record = record, .radiation = 0.3}.text());
    check(Sample{.count = 400, .record = record, .is_hadronic = true, .radiation = 0.3}.text());
  }
  check(Sample{.count = 400,
               .is_positron_first = true,
               .radiation = 0.3,
               .header = "30 = polbeam1\n-80 = polbeam2\n"}
            .text());
  check(gzipped(plain.text()));
  check(replaced(plain.text(), "\n", "\r\n", true));
  check(replaced(plain.text(), "e+0", "D+0", true));
  check(replaced(plain.text(), "\n</event>\n<event>\n", "</event><event id='1'>", true));
  check(replaced(plain.text(), "</event>",
                 "# note\n<rwgt>\n<wgt id='a'> 2 </wgt>\n</rwgt>\n</event>", true));
}

TEST_CASE("the prediction is that of the sample's own angles, in any basis") {
  const Sample sample{.count = 6000, .cos_min = 0};
  for (const Basis basis :
       {Basis::tnl, Basis::krn, Basis::kpn, Basis::beamline, Basis::off_diagonal}) {
    const EventReport report =
        check_events_text(sample.text(), {{"basis", std::string(properties(basis).name)}});
    const auto exact =
        observables_in(basis, Production(sample.setup), Angles<double>::between(0, 1)).spins;
    CHECK(report.passed());
    // A spread of at most 1 between angles, over the root of the count.
    for (std::size_t e = 1; e < spin_entry_count; ++e)
      CHECK(distance(report.entries.at(e - 1).predicted, exact[e]) < 0.013);
    if (basis != Basis::kpn) CHECK(distance(report["D"].predicted, 1.0 / 3) < 1e-12);
  }
}

TEST_CASE("a wrong sample fails, and its cause is named") {
  const auto cause = [](const Sample& sample, const Options& options = {}) {
    const EventReport report = check_events_text(sample.text(), options);
    CHECK(!report.passed());
    for (Explanation explanation : report.explanations) {
      if (explanation.options.empty()) continue;
      explanation.options.insert(options.begin(), options.end());
      CHECK(check_events_text(sample.text(), explanation.options).passed());
    }
    return report.cause;
  };
  CHECK(contains(cause({.has_spin = false}), "switched off"));
  CHECK(contains(cause({}, {{"pol_e", "0.3"}, {"pol_p", "-0.8"}}), "exchanged"));
  CHECK(contains(cause({.setup = {.sqrt_s = 500, .order = Order::lo}}), "unpolarised beams"));
  // More events than stay in memory.
  CHECK(
      contains(cause({.count = 17000, .record = undecayed, .header = ""}), "pol_e=-0.8 pol_p=0.3"));
  CHECK(contains(cause({.header = ""}), "pol_e=-0.8 pol_p=0.3"));
}

TEST_CASE("undecayed tops are judged by their helicities") {
  const EventReport report = check_events_text(Sample{.record = undecayed}.text());
  CHECK(report.passed());
  CHECK(report.entries.size() == 3);
  CHECK(!check_events_text(Sample{.record = undecayed, .has_spin = false}.text()).passed());
}

TEST_CASE("skipped events are counted, and a broken file gets no verdict") {
  const std::string text = Sample{.count = 300}.text();
  const EventReport report = check_events_text(replaced(text, "\n-13 1", "\n22 1"));
  CHECK(report.used == 299);
  CHECK(contains(report.summary(), "299 of 300"));

  const auto refused = [](const std::string& broken) {
    return refusal([&] { check_events_text(broken); });
  };
  CHECK(contains(refused(replaced(text, "11 -11 250", "2212 2212 250")),
                 "line 9: the beams are the particles 2212"));
  CHECK(contains(refused(text.substr(0, text.rfind("</Les"))), "cut off"));
  CHECK(contains(refused(text.substr(0, text.size() / 2)), "line "));
  CHECK(contains(refused(gzipped(text).substr(0, 9000)), "cut off"));
  CHECK(contains(refused(replaced(text, "\n12 1 1 ", "\n12 1 nan ")),
                 "line 13: a broken record: the weight"));
  CHECK(contains(refused(replaced(text, "\n12 1 1 ", "\n13 1 1 ")), "12 of its 13"));
  CHECK(contains(refused(replaced(text, "\n12 1 1 ", "\n11 1 1 ")), "more than its 11"));
  CHECK(contains(refused(replaced(text, "\n12 1 1 ", "\n99999 1 1 ")), "limits"));
  CHECK(contains(refused(replaced(text, "<event>\n", "")), "has no <event>"));
  CHECK(contains(refused(replaced(text, "</event>\n", "")), "has no </event>"));
  CHECK(contains(refused(text + text), "give each alone"));
  CHECK(contains(refused(Sample{.count = 50}.text()), "too few events"));
  CHECK(contains(refused("sqrt_s,O_ll\n"), "not a Les Houches"));
}

}  // namespace ttspin::test
