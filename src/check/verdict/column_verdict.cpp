#include "check/verdict/column_verdict.hpp"

#include <tuple>
#include <utility>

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
    if (worst_) column_.findings[column_.worst_row = worst_->first] = worst_->second;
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
    if (!worst_ || rank(found) < rank(*worst_)) worst_ = found;
    column_.outcomes[row] = cell.outcome;
    column_.marks[row] = cell.outcome == Outcome::statistical ? cell.pull : cell.digits;
    if (cell.outcome == Outcome::missing) column_.marks[row] = NAN;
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
  std::optional<RowFinding> worst_;
  std::vector<double> lenient_pulls_;
  std::vector<double> precisions_;
  double separation_ = 0;
  std::map<double, std::size_t> rows_by_shown_digits_;
  Evidence::Digits digits_{.agreeing = std::numeric_limits<double>::infinity()};
};

/// Compares all rows, and gathers the evidence on each column. The table must outlive the result.
JudgedTable judged_table(const Table& table, const Standards& standards) {
  constexpr std::size_t most_kept_cells = 30'000;
  const CheckSettings& settings = standards.settings;
  JudgedTable judged{table, {table, table.options, settings.min_digits, settings.rounding}};
  const std::size_t rows = table.lines.size();
  const std::size_t stride = rows * table.results.size() / most_kept_cells + 1;
  const std::size_t rows_per_job = std::clamp<std::size_t>(rows / 64, 1, 64);
  std::vector tallies(table.results.size(), ColumnTally(rows));
  const auto compare = [&](std::size_t job) -> Finish {
    const std::size_t first = job * rows_per_job;
    std::vector<std::vector<Finding>> found;
    for (std::size_t row = first; row < std::min(rows, first + rows_per_job); ++row)
      found.push_back(judged.comparison.row(row));
    return [&, first, found = std::move(found)] {
      for (std::size_t row = first; row < first + found.size(); ++row) {
        const bool is_kept = row % stride == 0 || row + 1 == rows;
        for (std::size_t i = 0; i < tallies.size(); ++i)
          tallies[i].add(row, found[row - first][i], is_kept);
      }
    };
  };
  run_in_order((rows + rows_per_job - 1) / rows_per_job, 0, settings.context.progress, compare);
  std::map<std::size_t, std::vector<Finding>> worst_rows;
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    const std::size_t worst = tallies[i].held_row();
    if (!worst_rows.contains(worst)) worst_rows[worst] = judged.comparison.row(worst, true);
    judged.columns.push_back(std::move(tallies[i]).finish(worst_rows[worst][i], standards));
  }
  return judged;
}

/// The fewest of any cross section that disagrees; nothing if none does.
std::optional<double> digits_of_wrong_rates(const JudgedTable& judged) {
  std::optional<double> least;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const double digits = judged.columns[i].worst().digits;
    if (judged.table.results[i].entry->unit == Unit::femtobarn &&
        judged.columns[i].ruling.disagrees)
      least = std::min(least.value_or(digits), digits);
  }
  return least;
}

/// With the exact (hbar c)^2, or with one to the ten digits of the Review of Particle Physics, if
/// no more are asked for and all cross sections then agree.
JudgedTable with_best_conversion(Table& table, const Standards& standards, Claims& claims) {
  constexpr int tabulated_digits = 10;
  JudgedTable exact = judged_table(table, standards);
  if (standards.settings.min_digits > tabulated_digits ||
      digits_of_wrong_rates(exact).value_or(0) < tabulated_digits - 1.2)
    return exact;
  const Decimal hbar_c("197.3269804");
  for (const auto& [in_fb, name] :
       {std::pair{Decimal("0.3893793721e12"), "(hbar c)^2 = 0.3893793721 mb GeV^2"},
        {(hbar_c * hbar_c).times_power_of_ten(7), "hbar c = 197.3269804 MeV fm"}}) {
    {
      const WorkingPrecision scope(2L * limb_bits);
      table.conversion_ratio =
          rounded_midpoint(Ball(in_fb) / exact_conversion(), 3 * tabulated_digits);
    }
    JudgedTable tabulated = judged_table(table, standards);
    if (digits_of_wrong_rates(tabulated)) continue;
    claims.notes.push_back(std::string("the cross sections are compared for ") + name +
                           ", which has ten of the exact constant's digits");
    return tabulated;
  }
  table.conversion_ratio.reset();
  return exact;
}

}  // namespace

PullStatistics pull_statistics(std::span<const double> pulls) {
  PullStatistics statistics{pulls.size()};
  const auto count = static_cast<double>(pulls.size());
  for (const double pull : pulls) {
    statistics.chi_squared += square(pull);
    statistics.mean_pull += pull / count;
    if (std::abs(pull) > std::abs(statistics.largest_pull)) statistics.largest_pull = pull;
  }
  // Far out the tail is zero in double anyway, and Boost would report an overflow.
  constexpr double far_out = 1e4;
  const double tail = statistics.chi_squared < far_out * count
                          ? p_above_chi_squared(statistics.chi_squared, count)
                          : 0;
  const double smallest = std::min({tail, count * p_of_pull(statistics.largest_pull),
                                    p_of_pull(statistics.mean_pull * std::sqrt(count))});
  // For one row the three tests are the same.
  statistics.p_value = std::min(1.0, (pulls.size() == 1 ? 1 : 3) * smallest);
  return statistics;
}

bool Judgement::disagrees() const {
  return !claims.failed_inputs.empty() ||
         std::ranges::any_of(tables, [](const JudgedTable& judged) {
           return std::ranges::any_of(judged.columns, &Ruling::disagrees, &JudgedColumn::ruling);
         });
}

Judgement::Judgement(Claims read, const CheckSettings& settings) : claims(std::move(read)) {
  std::size_t columns_with_errors = 0;
  for (const Table& table : claims.tables)
    columns_with_errors += std::ranges::count_if(
        table.results, [](const ResultColumn& c) { return !c.errors.empty(); });
  const double false_alarm =
      settings.false_alarm / static_cast<double>(std::max<std::size_t>(columns_with_errors, 1));
  Standards standards{settings, false_alarm};
  if (std::ranges::any_of(claims.leftovers, &Leftover::could_excuse))
    standards.excuse =
        "it disagrees, but the file holds something that was not understood and could be an "
        "error or an input; see the notes";
  standards.has_unread_data = std::ranges::any_of(claims.leftovers, &Leftover::is_unread_data);
  passed = claims.failed_inputs.empty() &&
           (!settings.is_strict ||
            std::ranges::all_of(claims.leftovers, &std::string::empty, &Leftover::name));
  for (Table& table : claims.tables) {
    standards.proven_digits = table.proven_digits;
    tables.push_back(with_best_conversion(table, standards, claims));
    for (const JudgedColumn& column : tables.back().columns) {
      passed &= column.ruling.verdict == Verdict::ok || column.ruling.verdict == Verdict::empty;
      passed &= !settings.is_strict || column.evidence.compared == column.outcomes.size();
    }
  }
}

}  // namespace ttspin::detail
