// The tails of distributions.
#pragma once

#include <cstddef>

namespace ttspin::detail {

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
