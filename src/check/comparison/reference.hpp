// The right values for the rows of a table.
#pragma once

#include <optional>
#include <vector>

#include "check/readers/table.hpp"
#include "numeric/enclosure.hpp"
#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {

/// A right value, what its digits are counted against, and how far off it may be itself.
template <Scalar T>
struct Expected {
  T value;
  T scale;
  T doubt;
  /// If it is asked for: the value under any slips, without an offset.
  std::function<T(const Slips&)> slipped{};
};

/// Moves one input column off its printed value.
struct Shift {
  std::size_t column;
  Decimal distance;
};

class Reference {
 public:
  /// The table must outlive it. Proven values get `digits` digits.
  Reference(const Table& table, const Options& options, long digits);

  /// One for each result column. Throws std::domain_error if the inputs are out of range.
  [[nodiscard]] std::vector<Expected<Ball>> proven(std::size_t row) const;
  /// The same at the inputs as a binary type of so many bits holds them.
  [[nodiscard]] std::vector<Expected<Ball>> as_held(std::size_t row, long type_bits) const {
    return in_balls(row, std::nullopt, type_bits);
  }
  /// The same from enclosures, if can_sift(): proven too, but to about 18 digits. A value that
  /// needs balls is not finite.
  [[nodiscard]] std::vector<Expected<long double>> quick(
      std::size_t row, const std::optional<Shift>& shift = {}) const;
  template <Number T>
  [[nodiscard]] std::vector<Expected<T>> shifted(std::size_t row, const Shift& shift) const {
    if constexpr (Real<T>) {
      return quick(row, shift);
    } else {
      return in_balls(row, shift, std::nullopt);
    }
  }
  /// The same in double, for fits. The doubt is an estimate.
  [[nodiscard]] std::vector<Expected<double>> rough(std::size_t row,
                                                    bool wants_pieces = false) const;
  /// Whether proven() rests on an integration, whose error is only estimated.
  [[nodiscard]] bool is_estimated() const;
  /// Whether enclosures serve these columns.
  [[nodiscard]] bool can_sift() const;
  [[nodiscard]] InputValues<Decimal> inputs(std::size_t row) const {
    return inputs(groups_.front(), row, std::nullopt);
  }

  /// Every result is then taken as zero.
  [[nodiscard]] bool is_below_threshold(std::size_t row) const;
  /// Whether the momenta, as printed, are exactly on shell and balanced.
  [[nodiscard]] bool has_exact_momenta(std::size_t row) const;

  /// ln(v^2 / xi), which runs from threshold to high energy; 0 for momenta.
  [[nodiscard]] double log_u(std::size_t row) const;
  /// The query that has the most inputs, at the first row.
  [[nodiscard]] const Query& query() const { return groups_.front().query; }
  [[nodiscard]] bool uses(Input input) const;
  /// Its options, other than the columns.
  [[nodiscard]] Record fixed_inputs() const;
  [[nodiscard]] long bits() const;

 private:
  /// The result columns that one query gives.
  struct Group {
    Query query;
    /// The column, and its place among the query's results.
    std::vector<std::pair<std::size_t, std::size_t>> columns;
    /// The query's inputs, unless a column changes the couplings that follow from them.
    std::optional<InputValues<Enclosure>> fixed;
  };

  [[nodiscard]] InputValues<Decimal> inputs(const Group& group, std::size_t row,
                                            const std::optional<Shift>& shift) const;
  [[nodiscard]] InputValues<Enclosure> enclosed(const Group& group,
                                                const InputValues<Decimal>& exact,
                                                bool is_shifted = false) const;
  [[nodiscard]] std::vector<Expected<Ball>> in_balls(std::size_t row,
                                                     const std::optional<Shift>& shift,
                                                     std::optional<long> type_bits) const;
  template <Scalar T>
  void fill(const Group& group, const InputValues<Decimal>& exact, const InputValues<T>& inputs,
            std::vector<Expected<T>>& expected, bool wants_pieces = false) const;

  const Table& table_;
  long digits_;
  std::vector<Group> groups_;
  /// The verdict and the report come back to some rows. Row i is kept in place i % size.
  struct KeptRows;
  std::shared_ptr<KeptRows> kept_;
};

/// Within a few units in the last place of long double, and far faster than from_decimal().
long double approximately(const Decimal& x);

template <Scalar T>
T supposed(const Decimal& x) {
  if constexpr (Real<T>) {
    return static_cast<T>(approximately(x));
  } else if constexpr (std::same_as<T, Enclosure>) {
    return enclosure_of(x);
  } else {
    return Ball(x);
  }
}

/// Whether slips can reach it.
bool has_pieces(const ResultEntry& result, Basis basis, bool is_at_angle);

/// (hbar c)^2 in fb GeV^2, at the working precision.
Ball exact_conversion();

/// Larger for a query that uses more of the inputs.
int richness_of(const Query& query);

}  // namespace ttspin::detail
