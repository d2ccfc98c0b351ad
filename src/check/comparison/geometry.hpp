// What the momenta of a table's rows say by themselves: how close they are to each limit, and how
// many digits their frame costs.
#pragma once

#include "check/comparison/reference.hpp"
#include "ttspin/amplitudes/phase_space.hpp"

namespace ttspin::detail {

struct RowGeometry {
  /// By Region; NaN where there is no such limit.
  std::array<double, static_cast<std::size_t>(Region::all)> distances{};
  /// Rounded momenta are off shell and unbalanced, and a boost to the c.m. frame magnifies that.
  /// Two exact programs can then differ by this share of the 00 entry.
  double frame_loss = 0;
  /// By how much the frame magnifies the rounding of the momenta in print.
  double print_gain = 1;

  [[nodiscard]] double distance(Region region) const {
    return distances.at(static_cast<std::size_t>(region));
  }
  /// Beyond this, an estimate of first order means nothing.
  [[nodiscard]] bool determines_nothing() const { return frame_loss >= 0.1; }
};

/// One for each row; none unless the table has momenta. `epsilon` is that of the program's type.
std::vector<RowGeometry> geometry_of(const Table& table, const Query& query, double epsilon);

}  // namespace ttspin::detail
