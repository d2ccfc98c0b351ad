#include "numeric/double_double_functions.hpp"

#include <boost/math/special_functions/bernoulli.hpp>

namespace ttspin::detail {

constinit const std::array<double, 10> bernoulli_terms = [] {
  std::array<double, 10> terms{};
  long double factorial = 6;
  for (std::size_t n = 2; n < terms.size() + 2; ++n) {
    factorial *= 2 * n * (2 * n + 1);
    terms[n - 2] =
        static_cast<double>(boost::math::unchecked_bernoulli_b2n<long double>(n) / factorial);
  }
  return terms;
}();

}  // namespace ttspin::detail
