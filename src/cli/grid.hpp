// The points of a scan, and its rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "ttspin/query/query.hpp"

namespace ttspin::cli {

/// The values of one input: "a,b,c", "from:to:count" or "from:to:count:log". A range is never
/// stored. Its points are decimals, and those decimals are the inputs.
class Axis {
 public:
  Axis(Input input, std::string_view text);

  [[nodiscard]] Input input() const { return input_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Decimal operator[](std::size_t index) const;
  /// The lowest and the highest value.
  [[nodiscard]] std::array<Decimal, 2> extremes() const;
  /// Text that makes the same axis.
  [[nodiscard]] std::string text() const;

 private:
  void read_range(const std::vector<std::string>& parts, std::string_view text);
  [[nodiscard]] long bits() const;

  Input input_;
  /// The list, or the two ends of the range.
  std::vector<Decimal> values_;
  std::size_t size_ = 0;
  bool is_range_ = false;
  bool is_logarithmic_ = false;
  int digits_ = 0;
  /// The ends, or their logarithms.
  std::array<Ball, 2> ends_;
};

/// All combinations of the axes; the last runs fastest.
class Grid {
 public:
  /// Makes an axis of the kinematic input and of each list or range, and leaves its first value in
  /// the options.
  explicit Grid(Options& options);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The index along each axis.
  [[nodiscard]] std::size_t index_along(std::size_t axis, std::size_t row) const {
    return row / strides_[axis] % axes_[axis].size();
  }

  [[nodiscard]] bool varies(bool (*is_wanted)(Input)) const {
    return std::ranges::any_of(axes_, is_wanted, &Axis::input);
  }

  /// Refuses, before any work, an axis without effect or a corner that is out of range.
  void validate(const Query& query) const;

 private:
  std::vector<Axis> axes_;
  std::vector<std::size_t> strides_;
  std::size_t size_ = 1;
};

/// Some rows of a scan, as text.
struct RowBlock {
  /// The names of the results, without the inputs.
  std::vector<std::string> names;
  std::string text;
  bool needs_resummation = false;
  bool has_large_logarithm = false;
  bool has_strong_contact = false;
  /// Of an integral over the gluon.
  double largest_error = 0;
  std::size_t remark_count = 0;
  std::string first_remark;
};

/// The width of a column of the human table.
std::size_t column_width(const Query& query);

/// The rows first <= row < end. An error names its row.
RowBlock scan_rows(const Query& query, const Grid& grid, Format format, std::size_t first,
                   std::size_t end);

}  // namespace ttspin::cli
