#include "check/comparison/spin_prediction.hpp"
#include "check/event_texts.hpp"
#include "formats/text_file.hpp"

namespace ttspin::test {

using Sample = EventGenerator;
using enum Sample::Record;
using Shown = Sample::Shown;

TEST_CASE("the pulls of right samples are standard normal, with weights, radiation and cuts") {
  std::vector<double> pulls;
  double chi_squared = 0;
  constexpr int samples = 40;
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
  REQUIRE(pulls.size() == 600);
  CHECK(std::abs(mean) < 4 / std::sqrt(600));
  CHECK(distance(variance, 1) < 4 * std::sqrt(2.0 / 600));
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
    check(Sample{
        .count = 400, .shown = {Shown::quark, Shown::quark}, .record = record, .radiation = 0.3}
              .text());
  }
  check(Sample{.count = 400,
               .is_positron_first = true,
               .radiation = 0.3,
               .header = "30 = polbeam1\n-80 = polbeam2\n"}
            .text());
  check(gzipped(plain.text()));
  check(replaced(plain.text(), "\n", "\r\n", true));
  const std::string muons = replaced(plain.text(), "11 -11 250", "13 -13 250");
  check(replaced(muons, "11 -1 ", "13 -1 ", true));
  check(replaced(replaced(Sample{.count = 400,
                                 .is_positron_first = true,
                                 .radiation = 0.3,
                                 .header = "30 = polbeam1\n-80 = polbeam2\n"}
                              .text(),
                          "-11 11 250", "-13 13 250"),
                 "11 -1 ", "13 -1 ", true));
  check(replaced(plain.text(), "</header>", "<!-- before:\n80 = polbeam1\n--></header>"));
  check(replaced(plain.text(), "<MGRunCard>", "<MGRunCard><![CDATA[ <!-- ]]>"));
  check(
      replaced(plain.text(), "</event>\n", "<!-- </event> --></event><!--\n<event>\n-->\n", true));
  check(replaced(plain.text(), "</header>",
                 "<initrwgt><weight id='a'>\nBlock mass\n6 100\n</weight></initrwgt></header>"));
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

// The spinors know nothing of the axes, the boosts or the formula for the photon.
TEST_CASE("each event is predicted as its Feynman diagrams are, with a gluon and a photon") {
  const detail::CheckSettings settings({{"pol_e", "-0.8"}, {"pol_p", "0.3"}}, {});
  const detail::SpinPredictor predictor(detail::settled_inputs(detail::EventHeader(), settings), {},
                                        detail::HelicityFrame::lab);
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    Sample sample{.count = 10,
                  .seed = seed,
                  .radiation = 0.3,
                  .has_gluon = (seed & 1) != 0,
                  .has_photon = (seed & 2) != 0,
                  .is_in_lab = true,
                  .records_beams = (seed & 4) != 0};
    sample.setup.sqrt_s = 500 + 50.0 * static_cast<double>(seed);
    sample.shown = {(seed & 8) != 0 ? Shown::helicity : Shown::lepton,
                    (seed & 16) != 0 ? Shown::helicity : Shown::quark};
    sample.for_each([&](const detail::Event& event, double density) {
      detail::TopPair pair;
      REQUIRE(find_top_pair(event, pair).empty());
      const detail::SpinReading reading = predictor(pair);
      // A direction is measured as three times itself, and a helicity as itself.
      double predicted = 1;
      for (long e = 1; e < reading.measured.size(); ++e)
        predicted += reading.predicted[e] * reading.measured[e] * reading.precision[e] /
                     (e / 4 != 0 && e % 4 != 0 ? 9 : 3);
      CHECK(distance(predicted, density) < 1e-9);
    });
  }
}

TEST_CASE("a fault that cancels in the averages fails, and its entry and angles are named") {
  // The top's polarisation along n is all but zero, and the matrix has room for this much.
  Sample sample{.count = 1500, .shown = {Shown::lepton, Shown::nothing}};
  sample.setup.pol_e = sample.setup.pol_p = 0;
  sample.header = "";
  const double forward = Production(sample.setup).at(0.4).spins["O_l0"];
  sample.distort = [=](SpinMatrix<double>& spins) {
    spins["O_n0"] = spins["O_l0"] < forward ? 0.5 : -0.5;
  };
  const EventReport report = check_events_text(sample.text());
  CHECK(report.verdict() == Verdict::failed);
  CHECK(report.chi_squared < 16);
  REQUIRE(report.deviations.size() == 2);
  for (const EventDeviation& deviation : report.deviations) {
    CHECK(deviation.name == "O_n0");
    CHECK(distance(deviation.difference, deviation.cos_min >= 0.2 ? 0.5 : -0.5) <
          4 * deviation.error);
  }
}

TEST_CASE("a pass states a strength that holds") {
  Sample sample{.count = 1000};
  sample.distort = [](SpinMatrix<double>& spins) { spins["O_ll"] -= 0.05; };
  const EventReport report = check_events_text(sample.text());
  REQUIRE(report.passed());
  // An entry of the correlation matrix scatters by about 3 in one event.
  CHECK(report.rules_out > 5 * 2.7 / std::sqrt(1000));
  CHECK(report.rules_out < 9 * 3 / std::sqrt(1000));
  CHECK(report.rules_out_by_angle >= report.rules_out);
}

TEST_CASE("each kind of event adds to the entries that it measures") {
  const auto text = [](int count, Shown top, Shown antitop) {
    return Sample{.count = count, .seed = 7U + count, .shown = {top, antitop}}.text();
  };
  const std::string tops = text(400, Shown::lepton, Shown::nothing);
  const EventReport halves = check_events_text(tops + text(401, Shown::nothing, Shown::quark));
  CHECK((halves.passed() && halves.used == 801 && halves.entries.size() == 6));
  CHECK(halves["O_l0"].measured == check_events_text(tops)["O_l0"].measured);

  const EventReport few = check_events_text(tops + text(20, Shown::lepton, Shown::lepton));
  CHECK((few.used == 420 && few.entries.size() == 3));
  CHECK(contains(few.text(), "O_ll, so these are not judged"));

  const EventReport bosons = check_events_text(text(6000, Shown::w_boson, Shown::w_boson));
  CHECK((bosons.passed() && bosons.entries.size() == 15));
  const double power = (square(174.6) - 2 * square(80.4)) / (square(174.6) + 2 * square(80.4));
  CHECK(relative(bosons["O_n0"].error, std::sqrt(3.0 / 6000) / power) < 0.03);

  const EventReport mixed =
      check_events_text(text(500, Shown::lepton, Shown::helicity), {{"basis", "krn"}});
  CHECK((mixed.passed() && mixed.entries.size() == 7));
  CHECK(mixed["O_rk"].error > 0);

  const EventReport unsure = check_events_text(tops + text(100, Shown::nothing, Shown::nothing));
  CHECK(unsure.verdict() == Verdict::unsure);
  CHECK(contains(unsure.summary(), "20 % of the sample cannot be used"));
  CHECK(!unsure.passed());
}

TEST_CASE("a kind of event with little weight cannot hide behind the others") {
  Sample bosons{.count = 1500, .seed = 2, .shown = {Shown::w_boson, Shown::nothing}};
  const std::string leptons =
      Sample{.count = 3000, .shown = {Shown::lepton, Shown::nothing}}.text();
  CHECK(check_events_text(leptons + bosons.text()).passed());
  bosons.distort = [](SpinMatrix<double>& spins) { spins["O_t0"] = 0; };
  const EventReport report = check_events_text(leptons + bosons.text());
  CHECK(std::abs(report["O_t0"].pull()) < 3);
  CHECK(!report.passed());
  CHECK(contains(report.text(), "the top's undecayed W boson alone, O_t0 has the pull -"));
}

TEST_CASE("recorded helicities are tried in both frames") {
  for (const bool is_in_lab : {false, true}) {
    Sample sample{.count = 1500,
                  .shown = {Shown::helicity, Shown::helicity},
                  .radiation = 0.85,
                  .is_in_lab = is_in_lab};
    sample.setup.sqrt_s = 1000;
    const EventReport report = check_events_text(sample.text());
    CHECK((report.passed() && report.entries.size() == 3));
    CHECK(report.helicity_frame == (is_in_lab ? "lab" : "pair"));
  }
}

TEST_CASE("a rare helicity that is missing from a small sample is no failure") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Sample sample{.count = 150, .seed = seed, .shown = {Shown::helicity, Shown::helicity}};
    sample.setup.sqrt_s = 3000;
    CHECK(check_events_text(sample.text()).passed());
  }
}

TEST_CASE("recorded helicities of the beams are used, and test stated polarisations") {
  Sample sample{.count = 400, .is_in_lab = true, .records_beams = true};
  const EventReport stated = check_events_text(sample.text());
  CHECK((stated.passed() && stated.beam_helicity && stated.tests.size() == 5));
  sample.header = "";
  const EventReport alone = check_events_text(sample.text());
  CHECK((alone.passed() && !alone.beam_helicity));
  CHECK(alone.chi_squared == stated.chi_squared);
}

TEST_CASE("errors are taken over groups, and a weight can be chosen") {
  // The groups hold one event three times, with the weights -1, 2 and 2.
  const EventReport single = check_events_text(Sample{.count = 300}.text());
  const EventReport grouped = check_events_text(Sample{.count = 900, .group_size = 3}.text());
  CHECK(grouped.used == 900);
  CHECK(relative(grouped.effective_events, 300.0) < 1e-12);
  CHECK(relative(grouped["O_ll"].error, single["O_ll"].error) < 1e-12);
  CHECK(relative(grouped.p_value, single.p_value) < 1e-9);
  CHECK(relative(grouped.bins[9].estimates[1].error, single.bins[9].estimates[1].error) < 1e-12);

  const std::string text =
      replaced(Sample{.count = 400, .is_weighted = true}.text(), "</header>",
               "<initrwgt><weight id='b'/><weight id='c'/></initrwgt></header>");
  for (const std::string tags : {"<rwgt>\n<wgt id='b'>0</wgt><wgt id=\"c\">\n2.5D0 </wgt>\n</rwgt>",
                                 "<weights> 0 2.5 </weights>"}) {
    const std::string reweighted = replaced(text, "</event>", tags + "</event>", true);
    CHECK(check_events_text(reweighted, {{"weight", "c"}}).effective_events == 400);
    CHECK(check_events_text(reweighted).effective_events < 300);
    CHECK(contains(refusal([&] {
                     check_events_text(reweighted, {{"weight", "d"}});
                   }),
                   "events have"));
  }
}

TEST_CASE("several files are one sample, if they have the same parameters") {
  const ScratchDirectory scratch;
  const std::string first = Sample{.count = 200, .seed = 1}.text();
  const std::string second = Sample{.count = 200, .seed = 2}.text();
  const EventReport report = check_event_files(
      {scratch.write("a.lhe", first), scratch.write("b.lhe.gz", gzipped(second))});
  CHECK(report.used == 400);
  CHECK(relative(report["O_ll"].measured, (check_events_text(first)["O_ll"].measured +
                                           check_events_text(second)["O_ll"].measured) /
                                              2) < 1e-12);
  CHECK(check_events_text(gzipped(first) + gzipped(second)).json() == report.json());
  CHECK(check_events_text(first.substr(0, first.size() - 1) + second).json() == report.json());
  CHECK(contains(check_events_text(first + first).text(), "the same event"));
  CHECK(contains(refusal([&] { check_events_text(first + replaced(second, "-80 =", "80 =")); }),
                 "pol_e is 0.8 here and -0.8 there"));
}

TEST_CASE("a WHIZARD file without a card points to its preset") {
  const std::string text = Sample{.count = 300}.text();
  const std::string bare =
      "<LesHouchesEvents>\n<header>\n<generator_name>WHIZARD</generator_name>\n</header>\n" +
      text.substr(text.find("<init>"));
  const Options beams = {{"pol_e", "-0.8"}, {"pol_p", "0.3"}};
  CHECK(contains(check_events_text(bare, beams).text(), "preset=whizard gives them"));
  CHECK_FALSE(
      contains(check_events_text(replaced(bare, "WHIZARD", "other"), beams).text(), "gives them"));
  CHECK(
      contains(check_events_text(text, {{"contact_rr", "60"}}).text(), "beyond perturbative size"));
}

TEST_CASE("a record that does not conserve momentum is not used") {
  const std::string text = Sample{.count = 300}.text();
  const std::size_t lepton = text.find("\n-13 1");
  const std::size_t end = text.find('\n', lepton + 1);
  std::vector<std::string> words = detail::words_of(text.substr(lepton + 1, end - lepton - 1));
  for (std::size_t i = 6; i < 10; ++i) words[i] = to_text(1000 * std::stod(words[i]));
  const EventReport report =
      check_events_text(text.substr(0, lepton + 1) + detail::joined(words, " ") + text.substr(end));
  CHECK(report.used == 299);
  CHECK(contains(report.skipped.at(0).first, "do not add up"));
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
  CHECK(contains(refused(text + "<event>\n"), "has no header"));
  CHECK(contains(refused(replaced(text, "</event>", "</event><!--")), "has no end"));
  CHECK(contains(refused(replaced(text, "<event>", "<eventgroup><event>")), "no </eventgroup>"));
  CHECK(contains(refused(replaced(text, "\n12 1 1 ", "\n12 1 1e200 ")), "too few events"));
  CHECK(contains(refused(Sample{.count = 50}.text()), "too few events"));
  CHECK(contains(refused("sqrt_s,O_ll\n"), "not a Les Houches"));
}

}  // namespace ttspin::test
