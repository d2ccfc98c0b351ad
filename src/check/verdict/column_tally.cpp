// Compares all rows of a table, and gathers the evidence on each column.
#include <tuple>
#include <utility>

#include "check/verdict/column_verdict.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

/// Weighs the findings of a column as they come, so that they need not all be kept.
class ColumnTally {
 public:
  explicit ColumnTally(std::size_t rows)
      : column_{.outcomes = std::vector<Outcome>(rows), .marks = std::vector<double>(rows)} {}

  void add(std::size_t row, const Finding& cell, bool is_kept) {
    if (is_kept) column_.findings[row] = cell;
    RowFinding next{row, cell};
    if (row == 0 || rank(next) < rank(held_)) std::swap(next, held_);
    if (row > 0) weigh(next);
  }

  /// The worst so far, which is reported, and so waits for balls.
  [[nodiscard]] std::size_t held_row() const { return held_.first; }

  JudgedColumn finish(const Finding& proven, const Standards& standards) && {
    weigh({held_row(), proven});
    column_.findings[held_row()] = proven;
    column_.findings[column_.worst_row = worst_.first] = worst_.second;
    Evidence& evidence = column_.evidence;
    evidence.compared = column_.outcomes.size() - column_.count(Outcome::missing);
    evidence.undecided = column_.count(Outcome::undecided);
    weigh_pulls();
    weigh_digits();
    column_.ruling = ruling_on(evidence, standards);
    return std::move(column_);
  }

 private:
  using RowFinding = std::pair<std::size_t, Finding>;

  /// The least is the worst.
  static std::tuple<int, bool, double, std::size_t> rank(const RowFinding& found) {
    constexpr std::array by_outcome = {5, 0, 2, 4, 1, 3};
    const auto& [row, cell] = found;
    return {by_outcome.at(static_cast<std::size_t>(cell.outcome)),
            cell.excuse != Finding::Excuse::none,
            cell.outcome == Outcome::statistical ? -std::abs(cell.pull) : cell.digits, row};
  }

  void weigh(const RowFinding& found) {
    // A right row with an error is hardly ever further out than this.
    constexpr double most_sigmas = 5;
    const auto& [row, cell] = found;
    if (std::exchange(is_first_, false) || rank(found) < rank(worst_)) worst_ = found;
    column_.outcomes[row] = cell.outcome;
    column_.marks[row] = cell.outcome == Outcome::statistical ? cell.pull : cell.digits;
    column_.rules_out = std::max(
        column_.rules_out, std::abs(cell.deviation) + cell.rounding + most_sigmas * cell.precision);
    column_.predicts_only_zeros = column_.predicts_only_zeros && cell.size == 0;
    Evidence& evidence = column_.evidence;
    if (cell.has_failed()) {
      ++(cell.excuse == Finding::Excuse::last_bit     ? evidence.need_last_bit
         : cell.excuse == Finding::Excuse::few_digits ? evidence.need_few_digits
                                                      : evidence.wrong);
    } else if (cell.outcome == Outcome::statistical) {
      lenient_pulls_.push_back(cell.lenient_pull);
      precisions_.push_back(cell.precision);
      separation_ += square(cell.size / cell.precision);
      column_.needs_rounded_inputs |= std::abs(cell.pull) > std::abs(cell.lenient_pull) + 1;
    } else if (cell.outcome == Outcome::passed) {
      ++rows_by_shown_digits_[std::floor(10 * cell.shown_digits) / 10];
      digits_.agreeing = std::min(digits_.agreeing, cell.digits);
      digits_.needs_guess = digits_.needs_guess || cell.needs_guess;
      column_.needs_rounded_inputs |=
          std::abs(cell.deviation) > cell.rounding - cell.leeway && cell.leeway > 1e-14;
    }
  }

  void weigh_pulls() {
    std::vector<double> pulls;
    for (std::size_t row = 0; row < column_.marks.size(); ++row) {
      if (column_.outcomes[row] == Outcome::statistical) pulls.push_back(column_.marks[row]);
    }
    if (pulls.empty()) return;
    PullStatistics& statistics = column_.statistics.emplace(pull_statistics(pulls));
    std::ranges::sort(precisions_);
    double weight = 0;
    for (const double precision : precisions_) weight += square(precisions_.front() / precision);
    statistics.precision = precisions_.front() / std::sqrt(weight);
    statistics.row_precision = precisions_[precisions_.size() / 2];
    column_.evidence.statistics = {.p_value = statistics.p_value,
                                   .lenient_p_value = pull_statistics(lenient_pulls_).p_value,
                                   .separation = separation_,
                                   .precision = statistics.precision,
                                   .worst_precision = precisions_.back(),
                                   .predicts_zero = separation_ == 0};
  }

  void weigh_digits() {
    if (rows_by_shown_digits_.empty()) return;
    digits_.least_shown = rows_by_shown_digits_.begin()->first;
    const std::size_t median = column_.count(Outcome::passed) / 2;
    std::size_t below = 0;
    for (const auto& [shown, rows] : rows_by_shown_digits_) {
      if (below <= median) digits_.shown = shown;
      below += rows;
    }
    column_.evidence.digits = digits_;
  }

  JudgedColumn column_;
  RowFinding held_;
  RowFinding worst_;
  bool is_first_ = true;
  std::vector<double> lenient_pulls_;
  std::vector<double> precisions_;
  double separation_ = 0;
  std::map<double, std::size_t> rows_by_shown_digits_;
  Evidence::Digits digits_{.agreeing = std::numeric_limits<double>::infinity()};
};

}  // namespace

JudgedTable judged_table(const Table& table, const Standards& standards) {
  constexpr std::size_t most_kept_cells = 30'000;
  const CheckSettings& settings = standards.settings;
  JudgedTable judged{table, {table, table.options, settings.min_digits, settings.rounding}};
  const std::size_t rows = table.lines.size();
  const std::size_t stride = rows * table.results.size() / most_kept_cells + 1;
  const std::size_t rows_per_job = std::clamp<std::size_t>(rows / 64, 1, 64);
  std::vector tallies(table.results.size(), ColumnTally(rows));
  run_in_order((rows + rows_per_job - 1) / rows_per_job, 0, settings.context.progress,
               [&](std::size_t job) -> Finish {
                 const std::size_t first = job * rows_per_job;
                 std::vector<std::vector<Finding>> found;
                 for (std::size_t row = first; row < std::min(rows, first + rows_per_job); ++row)
                   found.push_back(judged.comparison.row(row));
                 return [&, first, found = std::move(found)] {
                   for (std::size_t row = first; row < first + found.size(); ++row) {
                     for (std::size_t i = 0; i < tallies.size(); ++i)
                       tallies[i].add(row, found[row - first][i],
                                      row % stride == 0 || row + 1 == rows);
                   }
                 };
               });
  std::map<std::size_t, std::vector<Finding>> worst_rows;
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    const std::size_t worst = tallies[i].held_row();
    if (!worst_rows.contains(worst)) worst_rows[worst] = judged.comparison.row(worst, true);
    judged.columns.push_back(std::move(tallies[i]).finish(worst_rows[worst][i], standards));
  }
  return judged;
}

}  // namespace ttspin::detail
