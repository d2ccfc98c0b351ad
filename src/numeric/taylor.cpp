#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

// Divided differences over a step so small that they are the Taylor coefficients to every digit.
std::vector<std::vector<Ball>> taylor_coefficients(const BallFunctions& functions, const Ball& x,
                                                   const Ball& reach, int order, long bits) {
  const long step_bits = bits + limb_bits;
  const long below_x = std::max(0L, x.binary_exponent() - reach.binary_exponent());
  const long below_one = std::max(0L, -reach.binary_exponent());
  const WorkingPrecision scope((order + 1) * (step_bits + below_one) + below_x + guard_bits);
  const Ball step = ldexp(Ball(1), reach.binary_exponent() - step_bits);
  std::vector<std::vector<Ball>> table;
  for (int node = 0; node <= order; ++node) table.push_back(functions(x + node * step));
  for (int power = 1; power <= order; ++power) {
    for (int node = order; node >= power; --node) {
      for (std::size_t i = 0; i < table[node].size(); ++i)
        table[node][i] = (table[node][i] - table[node - 1][i]) / (power * step);
    }
  }
  return table;
}

}  // namespace ttspin::detail
