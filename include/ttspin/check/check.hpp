// Someone's table against proven values: what `ttspin check` does (docs/checking.md).
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ttspin/query/catalogue.hpp"
#include "ttspin/query/param_card.hpp"
#include "ttspin/verify/audit.hpp"

namespace ttspin {

enum class Verdict { ok, failed, unsure, empty };

/// "ok", "FAIL", "unsure" or "empty".
std::string_view name_of(Verdict verdict);

/// Of the rows of one column that come with an error.
struct PullStatistics {
  std::size_t count = 0;
  double chi_squared = 0;
  double mean_pull = 0;
  double largest_pull = 0;
  /// At most the chance that a right column does as badly in any of those three.
  double p_value = 1;
  /// The relative error of all rows together, and of the median row.
  double precision = 0;
  double row_precision = 0;
};

/// The rows of a table of momenta that lie between 10^decade and ten times that from a limit.
struct DecadeDigits {
  int decade = 0;
  std::size_t rows = 0;
  double least = 0;
  double median = 0;
  /// The least that the momenta determine.
  double determined = 0;
};

/// The rows of a table of momenta that run into one of several limits, or into none.
struct RegionDigits {
  /// As the option `region` has it, or "elsewhere".
  std::string name;
  /// What the distance from the limit is; empty elsewhere.
  std::string measure;
  /// Their places in ColumnReport::by_row.
  std::vector<std::size_t> rows;
  std::size_t failures = 0;
  /// The digits of the worst row, and the least that the momenta determine.
  double least = 0;
  double determined = 0;
  /// The power of ten of the distance below which the digits fall, if they do.
  std::optional<int> falls_below{};
};

/// Something under which a disagreement would go away, or a pattern that it shows.
struct Explanation {
  std::string text;
  /// Added to the check's own, in place of any of the same name, they make it pass. Empty if no
  /// options can.
  Options options{};
  /// The text shows the best three, and JSON all.
  bool is_shown = true;
};

struct ColumnReport {
  std::string name;
  Verdict verdict = Verdict::empty;
  std::size_t compared = 0;
  std::size_t failures = 0;

  /// The worst row: its digits, its line counted from 1, its inputs, and both values.
  double digits = 0;
  std::size_t line = 0;
  std::string inputs;
  std::string theirs;
  std::string ours;
  /// It passes with fewer digits than were asked for, because no more can be seen.
  bool is_limited_by_rounding = false;
  std::optional<PullStatistics> statistics;
  /// How to settle it, if it is unsure; and the explanations that concern it, if it disagrees.
  std::string cause;

  /// For each row, the input that varies most and the digits, or with `statistics` the pull.
  /// NaN where nothing was compared.
  std::string abscissa_name;
  std::vector<double> abscissa;
  std::vector<double> by_row;
  /// For momenta that run into a limit, whose distance is then the abscissa.
  std::vector<DecadeDigits> decades{};

  /// It fails, or is unsure only because of a doubt in its favour.
  bool disagrees = false;
  /// If it is unsure: why, and how to settle it.
  std::string doubt{};
  /// The strength of a pass: no row is off by more than this, counted as the digits are.
  double rules_out = 0;
  ResultEntry::Digits counted = ResultEntry::Digits::relative;
  /// As many as the rounding of the worst row lets one see.
  double visible_digits = 0;

  /// For momenta: how many digits they determine in each row, and in the worst one.
  std::vector<double> determined_by_row{};
  std::optional<double> determined_digits{};
  /// It passes with fewer digits than were asked for, because the frame moves so fast.
  bool is_limited_by_frame = false;
  /// For momenta that run into several limits. The abscissa is then each row's distance from its
  /// own limit, or its line.
  std::vector<RegionDigits> regions{};
  /// If nothing explains the column: theirs over ours in each row, or NaN.
  std::vector<double> ratios{};
};

struct CheckReport {
  std::size_t rows = 0;
  int min_digits = 10;
  /// The chance that a right table of Monte Carlo results does not pass.
  double false_alarm = 0.003;
  bool is_strict = false;
  /// The options in effect, other than the columns.
  Record inputs;
  /// How each column was taken.
  std::vector<std::string> readings;
  std::vector<ColumnReport> columns;
  std::vector<std::string> not_compared;
  std::vector<std::string> notes;
  /// With gluon cuts or helicities, the right values come from a numerical integration.
  bool is_estimated = false;
  /// What the file holds that was not understood or not used, a sentence each. The notes have them
  /// too.
  std::vector<std::string> leftovers{};
  std::vector<Explanation> explanations{};
  /// Only the audit of a function has them.
  std::optional<CallTimes> times{};

  /// No column fails or is unsure, and if strict, everything was compared.
  [[nodiscard]] bool passed() const;
  /// Whether any column does.
  [[nodiscard]] bool disagrees() const;
  /// The last line of text().
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string json() const;
  /// Digits or pulls against the input that varies, as SVG. Throws if there is no gnuplot.
  [[nodiscard]] std::string plot() const;
};

struct CheckContext {
  OptionStyle style = OptionStyle::keyword;
  /// Called with the steps done and their number.
  std::function<void(std::size_t, std::size_t)> progress{};
};

/// A column as a program holds it. Each number counts as its shortest decimal.
struct NamedColumn {
  NamedColumn(std::string header, const std::vector<double>& values);
  NamedColumn(std::string header, std::vector<std::string> texts)
      : name(std::move(header)), cells(std::move(texts)) {}

  std::string name;
  std::vector<std::string> cells;
};

// `options` are the command's: min_digits, inputs, columns, rename, strict, false_alarm, bin_width,
// histogram, param_card, and the inputs that have no column. A broken or ambiguous table, or one in
// which nothing can be compared, throws std::domain_error.

/// "-" is standard input.
CheckReport check_table(const std::filesystem::path& path, const Options& options = {},
                        const CheckContext& context = {});
CheckReport check_text(const std::string& text, const Options& options = {},
                       const CheckContext& context = {});
CheckReport check_columns(std::vector<NamedColumn> columns, const Options& options = {},
                          const CheckContext& context = {});

/// What is wrong with the formula of a coefficient that was audited by name, as for a table of its
/// values at moderate v. Empty if they have eight digits. It is not in ttspin::core.
std::vector<Explanation> explanations_of(const AuditResult& audited);

}  // namespace ttspin
