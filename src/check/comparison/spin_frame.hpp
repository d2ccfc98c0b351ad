// An event in the rest frame of its tops and their gluon, along the axes (t, n, l).
#pragma once

#include "check/readers/top_pair.hpp"

namespace ttspin::detail {

class SpinFrame {
 public:
  explicit SpinFrame(const TopPair& pair);

  [[nodiscard]] Momentum operator()(const Momentum& p) const;
  /// The direction of a momentum in the rest frame of the top (0) or of the antitop (1).
  [[nodiscard]] Direction seen_from(std::size_t side, const Momentum& p) const;

  [[nodiscard]] double sqrt_s() const { return sqrt_s_; }
  [[nodiscard]] double cos_theta() const { return cos_theta_; }

 private:
  BoostInto centre_;
  Triad<double> axes_;
  std::array<BoostInto, 2> tops_;
  double sqrt_s_;
  double cos_theta_;
};

}  // namespace ttspin::detail
