// judge_trials COUNT [FIRST_SEED] measures the judge, and fails if it misses a target.
// judge_trials events COUNT does so for events alone, and judge_trials power COUNT EVENTS prints
// how often each of their faults is found. judge_trials slips COUNT [FIRST_SEED] measures how well
// random slips in a formula are explained.
#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <map>

#include "trials/event_trials.hpp"
#include "trials/plain_rates.hpp"
#include "trials/trial.hpp"

namespace ttspin::test {
namespace {

struct Heard {
  bool passed = false;
  bool disagrees = false;
  /// For each result.
  std::vector<double> strengths{};
  std::vector<Explanation> explanations{};
};

Heard heard(const Trial& trial, Options more = {}) {
  more.insert(trial.file.options.begin(), trial.file.options.end());
  if (trial.is_point) {
    const PointFile file = read_point_text(trial.file.text, more, OptionStyle::command_line);
    Heard result{file.passed, file.disagrees, {}, file.explanations};
    for (const PointComparison& comparison : file.comparisons)
      result.strengths.push_back(comparison.rules_out);
    return result;
  }
  const CheckReport report = check_text(trial.file.text, more, {OptionStyle::command_line});
  Heard result{report.passed(), report.disagrees(), {}, report.explanations};
  for (const ColumnReport& column : report.columns) result.strengths.push_back(column.rules_out);
  return result;
}

struct Rate {
  std::size_t cases = 0;
  std::size_t misses = 0;
};

class Measurement {
 public:
  void run(std::uint64_t seed) {
    seed_ = seed;
    const Trial trial = drawn_trial(seed);
    about_ = trial.file.layout + ", " + trial.fault_name;
    Heard result;
    try {
      result = heard(trial);
    } catch (const std::domain_error& error) {
      about_.append(": ").append(error.what());
    }
    const bool is_read = result.strengths.size() == trial.fault_sizes.size();
    count("files that are refused or misread", !is_read);
    if (!is_read) return;
    if (trial.fault == Trial::Fault::none) {
      count(trial.has_errors ? noisy_failures : "right exact values that fail", result.disagrees);
      if (!result.disagrees) count(too_weak, !result.passed);
    } else if (result.passed) {
      // The right values here are doubles.
      const auto is_within = [](double fault, double strength) {
        return fault <= strength + 1e-14;
      };
      count("passes with a fault beyond their stated strength",
            !std::ranges::equal(trial.fault_sizes, result.strengths, is_within));
    }
    if (trial.fault == Trial::Fault::listed && result.disagrees) {
      const auto is_true = [&](const Explanation& e) { return names(e.text, trial.fault_name); };
      count(unlisted, std::ranges::none_of(result.explanations, is_true));
    }
    for (const Explanation& explanation : result.explanations) {
      if (!explanation.options.empty())
        count("offered options that do not pass", !heard(trial, explanation.options).passed);
    }
  }

  /// Prints the rates, and returns whether all targets are met.
  [[nodiscard]] bool report() const {
    bool is_met = true;
    for (const auto& [name, rate] : rates_) {
      const auto cases = static_cast<double>(rate.cases);
      // As many as the promised rate gives in all but one run of a thousand.
      const double allowed =
          name == noisy_failures
              ? quantile(boost::math::binomial(cases, CheckReport().false_alarm), 0.999)
          : name == unlisted ? cases / 100
          : name == too_weak ? cases
                             : 0;
      const bool is_missed = static_cast<double>(rate.misses) > allowed;
      fmt::print("{:7}{:6} of {:6}  {}\n", is_missed ? "MISSED" : "", rate.misses, rate.cases,
                 name);
      is_met = is_met && !is_missed;
    }
    return is_met && !rates_.empty();
  }

 private:
  static constexpr const char* noisy_failures = "right values with errors that fail";
  static constexpr const char* too_weak = "right files that are unsure, as too weak";
  static constexpr const char* unlisted = "listed faults whose own explanation is missing";

  /// An explanation that leaves the table unsure has "alpha_s = " for "--alpha-s ".
  static bool names(std::string text, const std::string& fault) {
    std::ranges::replace(text, '_', '-');
    for (const std::string_view joint : {"= ", "and "}) {
      for (std::size_t at = 0; (at = text.find(joint)) != std::string::npos;)
        text.replace(at, joint.size(), joint == "= " ? "" : "--");
    }
    return text.find(fault) != std::string::npos;
  }

  void count(const std::string& name, bool is_miss) {
    ++rates_[name].cases;
    if (!is_miss) return;
    ++rates_[name].misses;
    if (name != too_weak) fmt::print("seed {} ({}): {}\n", seed_, about_, name);
  }

  std::map<std::string, Rate> rates_;
  std::uint64_t seed_ = 0;
  std::string about_;
};

}  // namespace
}  // namespace ttspin::test

int main(int argc, char** argv) try {
  const std::string_view mode = argc > 2 ? argv[1] : "";
  if (mode == "events") return ttspin::test::judges_events_well(std::stoull(argv[2]), 0) ? 0 : 1;
  if (mode == "slips")
    return ttspin::test::explains_slips_well(std::stoull(argv[2]),
                                             argc > 3 ? std::stoull(argv[3]) : 0)
               ? 0
               : 1;
  if (mode == "power") {
    ttspin::test::print_power(std::stoi(argv[2]), argc > 3 ? std::stoi(argv[3]) : 10000);
    return 0;
  }
  const std::uint64_t count = argc > 1 ? std::stoull(argv[1]) : 10000;
  const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 0;
  if (count == 1) fmt::print("{}", ttspin::test::drawn_trial(first).file.text);
  ttspin::test::Measurement measurement;
  for (std::uint64_t seed = first; seed < first + count; ++seed) measurement.run(seed);
  const bool is_met = measurement.report();
  return ttspin::test::judges_events_well(count / 2, first) && is_met ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
