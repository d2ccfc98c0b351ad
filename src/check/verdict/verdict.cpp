#include "check/verdict/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ttspin::detail {
namespace {

constexpr int fewest_digits = 3;
/// Below this, rounded inputs can hide a wrong mass or coupling.
constexpr double digits_to_trust_a_guess = 5;
constexpr double worst_precision = 0.1;

/// The guess without which it would fail; empty if there is none.
std::string helpful_guess(const Evidence& evidence, const Standards& standards) {
  if (evidence.need_last_bit > 0)
    return "it has lost digits, as by a cancellation, unless an input was neither the printed "
           "number nor the double nearest to it; print the inputs in hexadecimal to settle it";
  if (evidence.need_few_digits > 0)
    return "a value has far fewer digits than the others, and is right only to those; print all "
           "alike";
  if (evidence.statistics && evidence.statistics->p_value < standards.false_alarm)
    return "it passes only if its errors or its inputs were rounded; print both with more digits";
  if (!evidence.digits || !evidence.digits->needs_guess ||
      evidence.digits->agreeing >= digits_to_trust_a_guess)
    return "";
  return fmt::format(
      "it passes only if the printed inputs are rounded; print them in full, or give {} or {}",
      standards.settings.spelled("inputs", "rounded"),
      standards.settings.spelled("inputs", "exact"));
}

/// Why the agreement shows too little; empty if it shows enough.
std::string weakness(const Evidence& evidence, const Standards& standards) {
  const CheckSettings& settings = standards.settings;
  if (evidence.undecided > 0)
    return "ttspin is unable to find the right value precisely enough here";
  if (evidence.unused_share > most_unused_share)
    return fmt::format(
        "{:.0f} % of the sample cannot be used, and a pass allows {:.0f} %; see why the events "
        "were skipped",
        std::ceil(100 * evidence.unused_share - 1e-9), 100 * most_unused_share);
  double least_shown = settings.min_digits;
  if (const auto& s = evidence.statistics) {
    const double three_digits = std::pow(10.0, -fewest_digits);
    if (s->precision && !(*s->precision <= worst_precision))
      return "its errors are too large to show anything; run until they are below 10 %";
    // By this much the errors are too large, both to tell the prediction from zero and for digits.
    const double excess = std::min(std::sqrt(least_separation / s->separation),
                                   s->precision.value_or(1) / three_digits);
    if (excess > 1 && !s->predicts_zero)
      return fmt::format(
          "its errors are too large to tell the prediction from zero; they must be {:.2g} times "
          "smaller",
          1.05 * excess);
    least_shown = std::min(least_shown, -std::log10(s->worst_precision));
  }
  if (const auto& digits = evidence.digits) {
    const int needed = std::min(
        {fewest_digits, settings.min_digits, standards.proven_digits.value_or(fewest_digits)});
    if (!evidence.statistics && digits->shown < needed)
      return fmt::format("its numbers have too few digits to show anything; a pass needs {}",
                         needed);
    least_shown = std::min(least_shown, digits->least_shown);
  }
  if (settings.is_strict && settings.is_min_digits_given && least_shown < settings.min_digits)
    return fmt::format("its numbers can show only {:.0f} digits, and {} needs all {}",
                       std::floor(std::max(least_shown, 0.0)), settings.spelled("strict", "true"),
                       settings.min_digits);
  return "";
}

}  // namespace

Ruling ruling_on(const Evidence& evidence, const Standards& standards) {
  if (evidence.compared == 0) return {};
  const auto& s = evidence.statistics;
  const bool is_unlikely =
      s && !(std::fmax(s->p_value, s->lenient_p_value) >= standards.false_alarm);
  if (evidence.wrong > 0 || is_unlikely)
    return {standards.excuse.empty() ? Verdict::failed : Verdict::unsure, true,
            std::string(standards.excuse)};
  if (std::string guess = helpful_guess(evidence, standards); !guess.empty())
    return {Verdict::unsure, true, std::move(guess)};
  std::string weak = weakness(evidence, standards);
  if (weak.empty() && standards.has_unread_data)
    return {Verdict::unsure, false,
            "what was read agrees, but the file holds data that was not read; see the notes", true};
  return {weak.empty() ? Verdict::ok : Verdict::unsure, false, std::move(weak)};
}

}  // namespace ttspin::detail
