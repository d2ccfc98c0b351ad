#include "trials/event_trials.hpp"

#include <boost/math/distributions/binomial.hpp>

#include "check/verdict/spin_tests.hpp"
#include "trials/event_generator.hpp"

namespace ttspin::test {
namespace {

using Shown = EventGenerator::Shown;

/// The probability that the verdict goes by. It skips the text and the search for explanations.
double p_value_of(const EventGenerator& sample, const Setup<double>& beams) {
  const detail::CheckSettings settings(
      {{"pol_e", to_text(beams.pol_e)}, {"pol_p", to_text(beams.pol_p)}}, {});
  detail::SpinTally tally(detail::SpinPredictor(
      detail::settled_inputs(detail::EventHeader(), settings), {},
      sample.is_in_lab ? detail::HelicityFrame::lab : detail::HelicityFrame::pair));
  std::size_t group = 0;
  sample.for_each([&](const detail::Event& event, double /*density*/) {
    detail::TopPair pair;
    if (!find_top_pair(event, pair).empty()) throw std::domain_error("an event was skipped");
    pair.weight = event.weight;
    pair.group = group += event.joins_group ? 0 : 1;
    tally.add(pair);
  });
  tally.close_group();
  return detail::SpinTests(tally).p_value;
}

/// Each property is drawn on its own, so that they meet in all combinations.
EventGenerator right_sample(std::uint64_t seed) {
  Random random(seed);
  const auto one_in = [&](std::size_t count) { return random.below(count) == 0; };
  EventGenerator sample{.count = 6 * static_cast<int>(random.log_uniform(150, 500)), .seed = ~seed};
  sample.setup.sqrt_s = random.log_uniform(480, 3000);
  if (one_in(2)) sample.setup.pol_e = sample.setup.pol_p = 0;
  const auto kind = [&] { return static_cast<Shown>(random.below(4)); };
  if (one_in(2)) sample.shown = {kind(), one_in(5) ? Shown::nothing : kind()};
  if (one_in(8)) sample.shown = {Shown::helicity, Shown::helicity};
  sample.radiation = one_in(2) ? 0.4 : 0;
  sample.has_gluon = one_in(6);
  sample.has_photon = one_in(6);
  sample.records_beams = one_in(6);
  sample.is_in_lab = sample.has_gluon || sample.has_photon || sample.records_beams;
  sample.cos_min = one_in(4) ? random.uniform(-1, 0.8) : -1;
  sample.is_weighted = one_in(2);
  sample.group_size = one_in(6) ? 3 : 1;
  return sample;
}

struct Fault {
  std::string_view name;
  /// Words that its explanation has; empty if it is in no list.
  std::string_view explanation;
  std::function<void(EventGenerator&)> apply;
};

void scale_entries(EventGenerator& sample, double factor, bool (*is_meant)(std::size_t)) {
  sample.distort = [=](SpinMatrix<double>& spins) {
    for (std::size_t entry = 1; entry < spin_entry_count; ++entry)
      spins[entry] *= is_meant(entry) ? factor : 1;
  };
}

/// All have beams of -80 % and +30 % at 500 GeV, and two leptons.
const std::vector<Fault>& faults() {
  using G = EventGenerator;
  static const std::vector<Fault> all = {
      {"no spins", "as if they had no spin",
       [](G& g) { scale_entries(g, 0, [](std::size_t) { return true; }); }},
      {"only the helicities correlated", "except for the helicities",
       [](G& g) { scale_entries(g, 0, [](std::size_t e) { return e / 4 % 3 + e % 4 % 3 != 0; }); }},
      {"one matrix at all angles", "",
       [](G& g) {
         g.distort = [mean = Production(g.setup).integrated().spins](auto& spins) { spins = mean; };
       }},
      {"lepton and neutrino exchanged", "the lepton and the neutrino exchanged",
       [](G& g) { g.fault = G::Fault::neutrino_for_lepton; }},
      {"top and antitop exchanged", "the top and the antitop exchanged",
       [](G& g) { g.fault = G::Fault::tops_exchanged; }},
      {"the beams unpolarised", "unpolarised beams",
       [](G& g) { g.setup.pol_e = g.setup.pol_p = 0; }},
      {"a cut pT > 30 GeV on the leptons",
       "pass with cuts on the decay products, which the events show: pT > 30",
       [](G& g) { g.least_lepton_pt = 30; }},
      {"a mass of 230 GeV", "--mass 230", [](G& g) { g.setup.mass = 230; }},
      {"sin2w = 0.19", "--sin2w 0.", [](G& g) { g.setup.sin2w = 0.19; }},
      {"a cut pT > 10 GeV on the leptons", "", [](G& g) { g.least_lepton_pt = 10; }},
      {"O_ll 15 % low", "",
       [](G& g) {
         scale_entries(g, 0.85, [](std::size_t e) { return e == spin_entry_count - 1; });
       }},
      {"all entries 5 % low", "",
       [](G& g) { scale_entries(g, 0.95, [](std::size_t) { return true; }); }},
      {"the positrons unpolarised", "", [](G& g) { g.setup.pol_p = 0; }},
      {"sin2w = 0.2222", "", [](G& g) { g.setup.sin2w = 0.2222; }},
      {"a mass of 173 GeV", "", [](G& g) { g.setup.mass = 173; }},
  };
  return all;
}

struct Tally {
  std::string name;
  std::size_t cases = 0;
  std::size_t misses = 0;

  void count(bool is_miss) {
    ++cases;
    misses += is_miss ? 1 : 0;
  }

  [[nodiscard]] bool report(double fewest, double most) const {
    const bool is_met =
        fewest <= static_cast<double>(misses) && static_cast<double>(misses) <= most;
    fmt::print("{:7}{:6} of {:6}  {}\n", is_met ? "" : "MISSED", misses, cases, name);
    return is_met;
  }
};

bool has_promised_false_alarms(std::uint64_t count, std::uint64_t first_seed) {
  std::vector<double> p_values;
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    const EventGenerator sample = right_sample(seed);
    p_values.push_back(p_value_of(sample, sample.setup));
  }
  bool is_met = true;
  for (const double rate : {0.003, 0.03, 0.3}) {
    Tally failures{fmt::format("right samples of events that fail with --false-alarm {}", rate)};
    for (const double p_value : p_values) failures.count(!(p_value >= rate));
    // In all but one run of a thousand. The tests overlap, so the rate may be somewhat lower.
    const auto cases = static_cast<double>(count);
    is_met = failures.report(quantile(boost::math::binomial(cases, rate / 2), 0.001),
                             quantile(boost::math::binomial(cases, rate), 0.999)) &&
             is_met;
  }
  return is_met;
}

bool explains_faults(std::uint64_t count, std::uint64_t first_seed) {
  std::vector<Fault> listed = faults();
  std::erase_if(listed, [](const Fault& fault) { return fault.explanation.empty(); });
  Tally missing{"faults of events that pass, or whose own explanation is missing"};
  Tally offers{"options offered for events that do not pass"};
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    const Fault& fault = listed[seed % listed.size()];
    EventGenerator sample{.count = 3000, .seed = seed};
    // The weak angle shows soonest with unpolarised beams.
    if (fault.name.starts_with("sin2w"))
      sample = {20000, seed, {.sqrt_s = 500, .order = Order::lo}};
    if (sample.setup.pol_e == 0) sample.header = "";
    fault.apply(sample);
    const std::string text = sample.text();
    const EventReport report = check_events_text(text, {}, {OptionStyle::command_line});
    const bool is_missing = report.cause.find(fault.explanation) == std::string::npos;
    missing.count(is_missing);
    if (is_missing)
      fmt::print("seed {} ({}): {} {}\n", seed, fault.name, report.summary(), report.cause);
    for (const Explanation& explanation : report.explanations) {
      if (!explanation.options.empty())
        offers.count(!check_events_text(text, explanation.options).passed());
    }
  }
  // Under its own explanation a sample is right, and fails as often as any right one.
  const bool is_met = missing.report(0, static_cast<double>(count) / 25);
  return offers.report(0, 0) && is_met;
}

}  // namespace

bool judges_events_well(std::uint64_t count, std::uint64_t first_seed) {
  if (count == 0) return true;
  const bool is_met = has_promised_false_alarms(count, first_seed);
  return explains_faults(count / 20, first_seed) && is_met;
}

void print_power(int samples, int events) {
  const EventGenerator stated;
  for (const Fault& fault : faults()) {
    int failures = 0;
    for (int seed = 0; seed < samples; ++seed) {
      EventGenerator sample{.count = events, .seed = 1000U + seed};
      fault.apply(sample);
      failures += p_value_of(sample, stated.setup) < EventReport().false_alarm ? 1 : 0;
    }
    fmt::print("{:6} of {:6}  {}\n", failures, samples, fault.name);
  }
}

}  // namespace ttspin::test
