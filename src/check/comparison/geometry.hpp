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

// Tables of momenta: which limits they run into, and the digits on the way.

struct Limit {
  /// Region::random for the rows that run into no limit.
  Region region;
  /// As in "cancellation in the soft limit".
  std::string_view name;
  std::string_view measure;
  std::vector<std::size_t> rows{};
};

/// Empty unless the rows come close to a limit. If there is only one it has all rows; otherwise
/// each row is in the one that it is closest to.
std::vector<Limit> limits_of(const std::vector<RowGeometry>& rows);

/// From the farthest decade to the nearest. The lists have a number for each row of the table.
std::vector<DecadeDigits> digits_by_decade(const Limit& limit, const std::vector<RowGeometry>& rows,
                                           const std::vector<double>& digits,
                                           const std::vector<double>& determined);

/// The power of ten below which the digits fall further than the momenta make them. `usual` are
/// the digits far from all limits, if they are known.
std::optional<int> start_of_fall(const std::vector<DecadeDigits>& decades, double usual = 0);

/// Whether good digits far from the limit fall, over several decades, to bad ones near it.
bool digits_fall(const std::vector<DecadeDigits>& decades, int min_digits);

}  // namespace ttspin::detail
