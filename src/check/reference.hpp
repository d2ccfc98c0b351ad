// Proven values for the rows of a table.
#pragma once

#include <optional>
#include <vector>

#include "check/table.hpp"
#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

class Reference {
 public:
  /// A row's inputs are its columns, then `options`, then the defaults.
  Reference(const Table& table, Options options, long digits);

  /// One ball for each result column; `shift` is added to input column number `shifted`.
  /// Throws std::domain_error if the inputs are out of range.
  [[nodiscard]] std::vector<Ball> values(std::size_t row,
                                         std::optional<std::size_t> shifted = std::nullopt,
                                         const Ball& shift = 0) const;

  /// ln(v^2 / xi), which runs from threshold to high energy.
  [[nodiscard]] double log_u(std::size_t row) const;
  /// The options in effect, other than the columns.
  [[nodiscard]] Record fixed_inputs() const;
  [[nodiscard]] long bits() const { return bits_; }

 private:
  [[nodiscard]] Query query(Quantities kind, std::size_t row) const;
  void fill(Quantities kind, std::size_t row, std::optional<std::size_t> shifted, const Ball& shift,
            std::vector<Ball>& values) const;

  const Table& table_;
  Options options_;
  long bits_;
  /// Those that the columns need.
  std::vector<Quantities> kinds_;
};

/// Whether a result's digits count from its first digit, rather than from the decimal point.
bool is_judged_relatively(const KnownColumn& column);

}  // namespace ttspin::detail
