#include "ttspin/amplitudes/quadrature.hpp"

#include "numeric/flint.hpp"

namespace ttspin::detail {

std::vector<std::pair<Ball, Ball>> enclosed_gauss_nodes(int count) {
  std::vector<std::pair<Ball, Ball>> nodes(count);
  for (int i = 0; i < count; ++i) {
    auto& [position, weight] = nodes[i];
    arb_hypgeom_legendre_p_ui_root(raw(position), raw(weight), count, i, WorkingPrecision::bits());
    position = (1 - position) / 2;
    weight /= 2;
  }
  return nodes;
}

}  // namespace ttspin::detail
