// The one rule for a pass. It knows no file format: tables, points and events all come to it.
#pragma once

#include <cstddef>
#include <optional>

#include "check/settings.hpp"

namespace ttspin::detail {

/// What a comparison has shown of one result.
struct Evidence {
  /// Of values without errors.
  struct Digits {
    /// Those that agree in the worst value.
    double agreeing = 0;
    /// The significant digits that the printed numbers can show, in the median and the worst value.
    double shown = 0;
    double least_shown = 0;
    /// Some value agrees only if the printed inputs were rounded.
    bool needs_guess = false;
  };

  /// Of values with errors.
  struct Statistics {
    /// At most the chance that right values do as badly.
    double p_value = 1;
    /// The same if the errors and the inputs were rounded in their favour.
    double lenient_p_value = 1;
    /// The chi^2 between the prediction and zero.
    double separation = 0;
    /// The error of all values together and of the worst, in the unit that digits count against.
    /// Events have none, as their entries are judged together.
    std::optional<double> precision{};
    double worst_precision = 0;
    bool predicts_zero = false;
  };

  std::size_t compared = 0;
  /// Values that are wrong by more than anything can explain.
  std::size_t wrong = 0;
  /// Values for which ttspin's own result is not precise enough.
  std::size_t undecided = 0;
  std::optional<Digits> digits{};
  std::optional<Statistics> statistics{};
  /// The share of a sample that could not be compared.
  double unused_share = 0;
  /// Values that are wrong unless an input was off in its last bit, and those that are wrong unless
  /// they were rounded to fewer digits than their neighbours.
  std::size_t need_last_bit = 0;
  std::size_t need_few_digits = 0;
};

struct Standards {
  const CheckSettings& settings;
  /// This result's share of the false-alarm rate.
  double false_alarm;
  /// What could make right values disagree, and how to settle it. Empty if nothing could.
  std::string_view excuse{};
  /// ttspin's own table may hold fewer digits on purpose.
  std::optional<int> proven_digits{};
  /// Something in the file could be a row or a result, and was not read.
  bool has_unread_data = false;
};

struct Ruling {
  Verdict verdict = Verdict::empty;
  /// It fails, or would fail but for a doubt in its favour. Only then is there anything to explain.
  bool disagrees = false;
  /// If it is unsure: why, and how to settle it.
  std::string doubt{};
  /// Only unread data keeps it from passing.
  bool would_pass = false;
};

/// The errors must set the prediction four standard deviations apart from zero.
inline constexpr double least_separation = 16;

/// A fault could hide in a larger share.
inline constexpr double most_unused_share = 0.1;

Ruling ruling_on(const Evidence& evidence, const Standards& standards);

// The tails of distributions.

/// The chance that a standard normal number is at least as large.
double p_of_pull(double pull);
/// That the least of so many independent probabilities is at most this one.
double p_of_least(double p_value, std::size_t count);
/// That a chi^2 with so many degrees of freedom is above this one, and that it is below.
double p_above_chi_squared(double chi_squared, double freedom);
double p_below_chi_squared(double chi_squared, double freedom);
/// That a number from the distribution Beta(a, b) is above x.
double p_above_beta(double x, double a, double b);

}  // namespace ttspin::detail
