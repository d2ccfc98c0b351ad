#pragma once

#include <string>
#include <vector>

#include "check/table.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {

/// Whether the printed inputs are the ones that were used, or roundings of them.
enum class InputRounding { automatic, exact, rounded };

struct CheckSettings {
  /// The inputs that no column and no record holds.
  Options options;
  int min_digits = 10;
  InputRounding rounding = InputRounding::automatic;
  ProgressReport progress{};
};

struct CellVerdict {
  enum class Outcome {
    missing,
    failed,      ///< NaN or the like, where there is a value
    consistent,  ///< off by no more than the rounding of the inputs and of the value
    off,
  };

  Outcome outcome = Outcome::missing;
  /// The digits that agree.
  double digits = 0;
  /// The digits that remain wrong once rounding is allowed for; infinite if consistent.
  double digits_beyond_rounding = 0;
  /// Theirs over ours, and the relative allowance for rounding.
  double ratio = 0;
  double allowance = 0;

  [[nodiscard]] bool passes(int min_digits) const {
    return outcome != Outcome::failed &&
           (outcome != Outcome::off || digits_beyond_rounding >= min_digits);
  }
};

struct ColumnVerdict {
  std::string name;
  std::size_t compared = 0;
  std::size_t failures = 0;
  /// The worst cell, and where it is.
  CellVerdict worst;
  std::size_t line = 0;
  std::string inputs;
  std::string theirs;
  std::string ours;
  /// The likely cause of a failure.
  std::string cause;
};

struct CheckReport {
  std::size_t rows = 0;
  Record fixed_inputs;
  std::vector<ColumnVerdict> columns;
  std::vector<std::string> notes;
};

CheckReport compare(Table table, const CheckSettings& settings);

/// [column][row]
using Verdicts = std::vector<std::vector<CellVerdict>>;

/// Gives each failing column its likely cause. `log_u` is ln(v^2 / xi) for each row.
void name_causes(CheckReport& report, const Table& table, const Options& options,
                 const CheckSettings& settings, const Verdicts& verdicts,
                 const std::vector<double>& log_u);

}  // namespace ttspin::detail
