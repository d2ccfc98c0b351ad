// The proof of the error bounds in the kernels' tables (docs/method.md).
#pragma once

#include <string>
#include <vector>

#include "evaluate/table_bounds.hpp"
#include "numeric/double_double.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {

/// What is to be proven: by default the tables in the library.
struct Tables {
  std::array<DoubleTable, family_count> for_double = double_tables;
  std::array<std::array<WidePiece, wide_piece_count>, family_count> wide = wide_tables;
  std::array<LogEntry, 1 << log_table_bits> logarithms = log_table;
};

/// The bounds of one part of a table.
struct ProvenPart {
  std::string kernel;
  std::string part;
  std::size_t bounds = 0;
  /// How many of them could not be proven, and where the first of those stands.
  std::size_t unproven = 0;
  std::string first_unproven{};
};

using TableProof = std::vector<ProvenPart>;

/// The closed forms on the range of one wide piece, as series with proven remainders.
class Stretch {
 public:
  /// 0 is the threshold series, and wide_piece_count - 1 that at high energy.
  explicit Stretch(std::size_t index);

  /// Every bound of both kernels in this range.
  [[nodiscard]] TableProof prove(const Tables& tables) const;

 private:
  using Members = std::array<std::vector<LogSeries>, family_count>;

  [[nodiscard]] bool is_end() const { return index_ == 0 || index_ == wide_piece_count - 1; }
  [[nodiscard]] TableProof prove_piece(const Tables& tables) const;
  [[nodiscard]] TableProof prove_end(const Tables& tables) const;

  std::size_t index_;
  /// A family is empty beyond its table.
  Members members_;
  /// At an end, in the variable of the double kernel's short series.
  Members far_members_;
};

/// The table of logarithms, which the double kernel's series use.
TableProof prove_logarithms(const Tables& tables);

/// All of it, on every core.
TableProof prove_tables(const ProgressReport& progress);

}  // namespace ttspin::detail
