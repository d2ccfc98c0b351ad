// Tables from a source with one random slip, against what the judge says is wrong with them.
#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <regex>

#include "trials/plain_rates.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin::test {
namespace {

/// With ten digits, or with this relative error.
CheckReport checked(const std::vector<Statement>& source, bool has_correction, int rows,
                    double noise, Random& random) {
  std::string text =
      noise > 0 ? "sqrt_s cos_theta dsigma_dcos error\n" : "sqrt_s cos_theta dsigma_dcos\n";
  for (int row = 0; row < rows; ++row) {
    const double energy = std::round(360 * std::pow(5, (row + random.uniform(0, 1)) / rows));
    // Never zero, by which a slip could divide.
    const double cosine = std::round(random.uniform(1, 95)) / (random.below(2) == 0 ? 100 : -100);
    const auto rate = static_cast<double>(rate_from(source, energy, cosine));
    text += fmt::format("{} {} {:.9e}", energy, cosine, rate * (1 + noise * random.normal()));
    text += noise > 0 ? fmt::format(" {:.3e}\n", std::abs(noise * rate)) : "\n";
  }
  return check_text(
      text,
      {{"alpha_inverse", "128"}, {"alpha_s", "0.118"}, {"order", has_correction ? "nlo" : "lo"}});
}

/// The alternatives that an explanation offers.
std::vector<std::string> readings_of(const Explanation& explanation) {
  static const std::regex between(R"(^it would pass |, or (?=with)| \(rows .*)");
  if (!explanation.text.starts_with("it would pass")) return {};
  std::vector<std::string> all(
      std::sregex_token_iterator(explanation.text.begin(), explanation.text.end(), between, -1),
      {});
  std::erase(all, "");
  return all;
}

class SlipTrials {
 public:
  void run(std::uint64_t seed) {
    Random random(seed);
    const bool has_correction = seed % 3 != 0;
    std::vector<Statement> source = plain_source(has_correction);
    wrong_failures_ += checked(source, has_correction, 10, 0, random).passed() ? 0 : 1;
    const Mutation mutation = mutate(source, random);
    const CheckReport report = checked(source, has_correction, 10, 0, random);
    // Some slips change nothing, or no digit that is printed.
    if (!report.disagrees()) return;

    // What also holds in thirty other rows is the slip itself under another name, as g_44 for F.
    std::vector<std::string> confirmed;
    for (const Explanation& explanation :
         checked(source, has_correction, 30, 0, random).explanations)
      std::ranges::copy(readings_of(explanation), std::back_inserter(confirmed));
    const auto is_true = [&](const Explanation& explanation) {
      return std::ranges::any_of(readings_of(explanation), [&](const std::string& reading) {
        return reading.find(mutation.label) != std::string::npos ||
               std::ranges::count(confirmed, reading) > 0;
      });
    };
    ++exact_;
    const auto first_three =
        std::span(report.explanations).first(std::min<std::size_t>(3, report.explanations.size()));
    if (std::ranges::none_of(first_three, is_true)) {
      const bool is_described = std::ranges::any_of(report.explanations, [](const Explanation& e) {
        return e.text.find("yours - ours") != std::string::npos;
      });
      ++unexplained_;
      undescribed_ += is_described ? 0 : 1;
      fmt::print("seed {}: {}\n  {}\n", seed, mutation.shown, report.explanations.at(0).text);
    }

    const CheckReport noisy =
        checked(source, has_correction, 10, random.log_uniform(1e-5, 1e-2), random);
    noisy_failures_ += noisy.disagrees() ? 1 : 0;
    if (noisy.explanations.empty() || readings_of(noisy.explanations[0]).empty()) return;
    ++noisy_explained_;
    noisy_false_ += is_true(noisy.explanations[0]) ? 0 : 1;
  }

  [[nodiscard]] bool report() const {
    // As many as one miss in ten gives in all but one run of a thousand.
    const double allowed = quantile(boost::math::binomial(exact_, 0.1), 0.999);
    fmt::print("{:13} of {:6}  slips with no true explanation among the first three\n",
               unexplained_, exact_);
    fmt::print("{:13} of {:6}  of those without a description\n", undescribed_, unexplained_);
    fmt::print("{:13} of {:6}  slips that fail with errors get an explanation\n", noisy_explained_,
               noisy_failures_);
    fmt::print("{:13} of {:6}  of those have a false one first\n", noisy_false_, noisy_explained_);
    fmt::print("{:13}            tables without a slip do not pass\n", wrong_failures_);
    return exact_ > 0 && unexplained_ <= allowed && undescribed_ == 0 && wrong_failures_ == 0;
  }

 private:
  int exact_ = 0;
  int unexplained_ = 0;
  int undescribed_ = 0;
  int noisy_failures_ = 0;
  int noisy_explained_ = 0;
  int noisy_false_ = 0;
  int wrong_failures_ = 0;
};

}  // namespace

bool explains_slips_well(std::uint64_t count, std::uint64_t first_seed) {
  SlipTrials trials;
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) trials.run(seed);
  return trials.report();
}

}  // namespace ttspin::test
