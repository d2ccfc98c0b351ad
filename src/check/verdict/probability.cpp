#include "check/verdict/verdict.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace ttspin::detail {
namespace {

using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double p_of_pull(double pull) { return std::erfc(std::abs(pull) / std::numbers::sqrt2); }

double p_of_least(double p_value, std::size_t count) {
  return -std::expm1(static_cast<double>(count) * std::log1p(-p_value));
}

double p_above_chi_squared(double chi_squared, double freedom) {
  return boost::math::gamma_q(freedom / 2, chi_squared / 2, InDouble());
}

double p_below_chi_squared(double chi_squared, double freedom) {
  return boost::math::gamma_p(freedom / 2, chi_squared / 2, InDouble());
}

double p_above_beta(double x, double a, double b) {
  return boost::math::ibetac(a, b, x, InDouble());
}

}  // namespace ttspin::detail
