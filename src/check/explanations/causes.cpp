// Other calculations that the table may have meant.
#include "check/explanations/causes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "check/readers/row_inputs.hpp"
#include "ttspin/verify/printed.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

constexpr std::size_t sample_size = 24;

std::string misprint_cause(const std::string& name) {
  const auto found = std::ranges::find(misprints(), name, &Misprint::coefficient);
  return found == misprints().end()
             ? "the paper's misprints: it matches the formulas as printed (docs/errata.md)"
             : fmt::format(
                   "the paper's misprint in Eq. ({}): it matches the formula as printed "
                   "(docs/errata.md)",
                   found->equation);
}

/// Which columns agree far better with another calculation, in at least this share of wrong rows.
std::vector<bool> explained_by(const Mismatch& mismatch, const Options& changes,
                               InputRounding rounding, double share) {
  constexpr double far_better = 3;
  const std::vector<std::size_t> rows = mismatch.sample_rows(sample_size);
  const Table sample = mismatch.table.subset(rows);
  Options options = changes;
  options.insert(sample.options.begin(), sample.options.end());
  std::vector<int> improved(sample.results.size());
  std::vector<int> wrong(sample.results.size());
  try {
    const Comparison other(sample, options, mismatch.standards.settings.min_digits, rounding);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      // The printed formulas do not exist at v = 0.
      if (std::isinf(other.reference().log_u(row))) continue;
      const std::vector<Finding> cells = other.row(row, true);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const Finding& before = mismatch.verdicts[i][rows[row]];
        if (!is_off(before)) continue;
        ++wrong[i];
        // Something merely small is no match for a zero.
        const bool is_match =
            cells[i].outcome == Outcome::statistical ? !is_off(cells[i])
            : std::isinf(cells[i].ratio)
                ? false
                : (cells[i].outcome == Outcome::passed && !cells[i].needs_guess) ||
                      cells[i].digits >= before.digits + far_better;
        improved[i] += is_match ? 1 : 0;
      }
    }
  } catch (const std::domain_error&) {
    return std::vector<bool>(wrong.size());  // That calculation does not exist for these columns.
  }
  std::vector<bool> explained;
  for (std::size_t i = 0; i < wrong.size(); ++i)
    explained.push_back(improved[i] > 0 && improved[i] >= share * wrong[i]);
  return explained;
}

/// The spacing of the column's distinct values, if it is even.
std::optional<Decimal> even_spacing(const InputColumn& column) {
  std::set<Decimal> values;
  for (const PrintedNumber& cell : column.cells) values.insert(cell.value);
  if (values.size() < 2) return std::nullopt;
  constexpr int digits = 12;
  const WorkingPrecision scope(2L * limb_bits);
  return rounded_midpoint(Ball(*values.rbegin() - *values.begin()) / (values.size() - 1), digits)
      .without_trailing_zeros();
}

/// Columns that mean something else than they were taken for.
std::string other_reading(const Mismatch& mismatch) {
  const CheckSettings& settings = mismatch.standards.settings;
  const Table sample = mismatch.table.subset(mismatch.sample_rows(sample_size));
  const auto holds = [&](const std::function<void(Table&)>& change) {
    for (const Table* table : {&sample, &mismatch.table}) {
      Table other = *table;
      change(other);
      if (!mismatch.passes(other, other.options)) return false;
    }
    return true;
  };
  const auto swap_beams = [](Table& table) {
    for (InputColumn& column : table.inputs) {
      if (column.input == Input::pol_e || column.input == Input::pol_p)
        column.input = column.input == Input::pol_e ? Input::pol_p : Input::pol_e;
    }
    auto electron = table.options.extract("pol_e");
    if (auto positron = table.options.extract("pol_p")) table.options["pol_e"] = positron.mapped();
    if (electron) table.options["pol_p"] = electron.mapped();
  };
  if (holds(swap_beams)) return "matches with the polarisations of the two beams exchanged";

  const Query& query = mismatch.judge.reference().query();
  const char* other_beam = query.is_positron_first ? "electron" : "positron";
  if (query.quantities == Quantities::point &&
      holds([&](Table& table) { table.options["first_beam"] = other_beam; }))
    return "matches with the beams swapped; give " + settings.spelled("first_beam", other_beam);

  const InputColumn* angle = mismatch.table.column_of(Input::cos_theta);
  if (angle == nullptr || angle->conversion != Conversion::none) return "";
  const auto mirror = [](Table& table) {
    for (PrintedNumber& cell :
         std::ranges::find(table.inputs, Input::cos_theta, &InputColumn::input)->cells)
      cell.value = -cell.value;
  };
  if (holds(mirror))
    return "matches with cos_theta reversed; ttspin's angle is the one between the quark and the "
           "electron";
  if (const auto width = even_spacing(*angle);
      width && holds([&](Table& table) { make_bins(table, *width); }))
    return "matches as averages over bins; give " +
           settings.spelled("bin_width", width->short_text());
  return "";
}

}  // namespace

bool is_off(const Finding& cell) {
  constexpr double far_out = 3;
  return cell.outcome == Outcome::failed || (cell.outcome == Outcome::passed && cell.needs_guess) ||
         (cell.outcome == Outcome::statistical && std::abs(cell.pull) > far_out);
}

std::vector<std::size_t> Mismatch::sample_rows(std::size_t count) const {
  const std::size_t rows = table.lines.size();
  std::set<std::size_t> chosen;
  // A step that is no divisor of the size keeps off the pattern of a grid.
  for (std::size_t i = 0; i < std::min(count, rows); ++i)
    chosen.insert(rows <= count ? i : i * (rows - 1) / (count - 1));
  for (std::size_t i = 0; i < verdicts.size() && chosen.size() < 2 * count; ++i) {
    const auto off = std::ranges::find_if(verdicts[i], is_off);
    if (off != verdicts[i].end()) chosen.insert(off - verdicts[i].begin());
  }
  return {chosen.begin(), chosen.end()};
}

bool Mismatch::passes(const Table& other, const Options& options) const try {
  const Comparison other_judge(other, options, standards.settings.min_digits,
                               standards.settings.rounding);
  // Most candidates fail at once.
  if (std::ranges::any_of(other_judge.row(other.lines.size() - 1), &Finding::has_failed))
    return false;
  return std::ranges::all_of(
      compare_rows(other_judge, other), [&](const std::vector<Finding>& cells) {
        ColumnReport report;
        judge_column(cells, standards, report);
        return report.verdict == Verdict::ok || report.verdict == Verdict::empty;
      });
} catch (const std::domain_error&) {
  return false;  // Those inputs are out of range for some row.
}

void name_causes(const Mismatch& mismatch, std::span<ColumnReport> columns) {
  const CheckSettings& settings = mismatch.standards.settings;
  const auto is_open = [](const ColumnReport& column) {
    return column.verdict == Verdict::failed && column.cause.empty();
  };
  const auto explain = [&](const std::function<std::string(std::size_t)>& cause) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (is_open(columns[i])) columns[i].cause = cause(i);
    }
  };
  const auto blame = [&](const Options& changes, InputRounding rounding, double share,
                         const std::function<std::string(std::size_t)>& cause) {
    if (std::ranges::none_of(columns, is_open)) return;
    const std::vector<bool> explained = explained_by(mismatch, changes, rounding, share);
    explain([&](std::size_t i) { return explained[i] ? cause(i) : ""; });
  };
  const InputRounding as_given =
      settings.rounding == InputRounding::automatic ? InputRounding::exact : settings.rounding;
  // Cancellation can hide the match with a formula in most rows.
  constexpr double some = 0.2;
  constexpr double all = 1;
  blame({{"method", "printed"}}, as_given, some, [&](std::size_t i) {
    return mismatch.table.results[i].errors.empty() ? misprint_cause(columns[i].name) : "";
  });
  blame({{"order", "lo"}}, as_given, all, [&](std::size_t) {
    return "it matches the Born term; give " + settings.spelled("order", "lo");
  });
  blame({{"expanded", "true"}}, as_given, all, [&](std::size_t) {
    return "it matches the expanded ratio; give " +
           settings.spelled("expanded",
                            settings.context.style == OptionStyle::keyword ? "true" : "");
  });
  if (std::ranges::none_of(columns, is_open)) return;

  const std::string reading = other_reading(mismatch);
  const FittedCause fitted =
      reading.empty() ? fitted_cause(mismatch) : FittedCause{"it " + reading};
  explain([&](std::size_t i) {
    const std::string factor =
        fitted.text.empty() || fitted.is_normalisation ? constant_factor(mismatch, i) : "";
    if (factor.empty() || fitted.text.empty()) return fitted.text + factor;
    return fitted.is_round ? fitted.text + ", " + factor : factor + "; " + fitted.text;
  });
  explain([&](std::size_t i) { return error_pattern(mismatch, i); });
}

}  // namespace ttspin::detail
