// What the difference in one column looks like, when nothing explains it.
#include <fmt/core.h>

#include <algorithm>

#include "check/explanations/hypotheses.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

struct Deviation {
  /// By the table's columns of inputs.
  std::vector<double> inputs;
  double log_u;
  double ours;
  /// Theirs less ours, and how far that may be off.
  double difference;
  double error;

  [[nodiscard]] double share() const { return difference / ours; }
};

using Deviations = std::vector<Deviation>;
using Shape = std::function<double(const Deviation&)>;

Deviations deviations_of(const JudgedTable& judged, std::size_t column, int min_digits) {
  constexpr std::size_t most_rows = 300;
  const Reference& reference = judged.comparison.reference();
  const auto& findings = judged.columns[column].findings;
  Deviations all;
  std::size_t seen = 0;
  for (const auto& [row, cell] : findings) {
    if ((seen++ % (findings.size() / most_rows + 1) != 0 &&
         row != judged.columns[column].worst_row) ||
        cell.outcome < Finding::Outcome::passed)
      continue;
    std::vector<double> inputs;
    for (const InputColumn& input : judged.table.inputs)
      inputs.push_back(supposed<double>(input.converted(input.cells[row].value, min_digits)));
    // Only a few digits are shown, so the last ones are left out.
    const double error =
        cell.rounding + 3 * cell.precision + std::pow(10.0, -std::min(min_digits, 12));
    all.push_back({inputs, reference.log_u(row), cell.size * cell.scale,
                   cell.deviation * cell.scale, error * cell.scale});
  }
  return all;
}

/// Whether one number times the shape gives the difference in each row.
bool follows(const Deviations& rows, const Shape& shape) {
  double low = -std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Deviation& row : rows) {
    const double unit = std::copysign(std::max(std::abs(shape(row)), 1e-300), shape(row));
    low = std::max(low, row.difference / unit - row.error / std::abs(unit));
    high = std::min(high, row.difference / unit + row.error / std::abs(unit));
  }
  return low <= high;
}

double as_sum(const Deviation& /*row*/) { return 1; }
double as_ratio(const Deviation& row) { return row.ours; }

/// The rows that differ in this input alone, if there are at least so many.
std::vector<Deviations> lines_along(const Deviations& rows, std::size_t input, std::size_t least) {
  std::map<std::vector<double>, Deviations> lines;
  std::set<std::vector<double>> seen;
  for (const Deviation& row : rows) {
    std::vector<double> others = row.inputs;
    others[input] = 0;
    if (seen.insert(row.inputs).second) lines[others].push_back(row);
  }
  std::vector<Deviations> found;
  for (const auto& [others, line] : lines) {
    if (line.size() >= least) found.push_back(line);
  }
  return found;
}

bool all_follow(const std::vector<Deviations>& lines, const Shape& shape) {
  return std::ranges::all_of(lines, [&](const Deviations& line) { return follows(line, shape); });
}

std::string dependence(const Deviations& rows, const InputColumn& column, std::size_t input) {
  const std::vector<Deviations> lines = lines_along(rows, input, 2);
  if (lines.empty() || is_momentum(column.input)) return "";
  if (all_follow(lines, as_ratio)) return "the ratio does not depend on " + column.name();
  if (all_follow(lines, as_sum)) return "the difference does not depend on " + column.name();
  const std::array<std::pair<const char*, double (*)(double)>, 6> shapes = {
      {{"sin^2 theta", [](double c) { return 1 - c * c; }},
       {"1 + cos^2 theta", [](double c) { return 1 + c * c; }},
       {"cos theta", [](double c) { return c; }},
       {"cos^2 theta", [](double c) { return c * c; }},
       {"sin theta", [](double c) { return std::sqrt(1 - c * c); }},
       {"sin theta cos theta", [](double c) { return c * std::sqrt(1 - c * c); }}}};
  const std::vector<Deviations> long_lines = lines_along(rows, input, 3);
  for (const auto& shape : shapes) {
    if (column.input == Input::cos_theta && !long_lines.empty() &&
        all_follow(long_lines,
                   [&](const Deviation& row) { return shape.second(row.inputs[input]); }))
      return fmt::format("the difference is proportional to {}", shape.first);
  }
  return "ratio and difference both change with " + column.name();
}

/// Between the two outermost energies, if the other inputs are the same there.
std::string powers(const Deviations& rows, std::size_t energy) {
  const std::vector<Deviations> lines = lines_along(rows, energy, 3);
  if (lines.empty()) return "";
  Deviations line = lines[lines.size() / 2];
  std::ranges::sort(line, {}, &Deviation::log_u);
  std::vector<std::string> ends;
  for (const int end : {-1, 1}) {
    const Deviation& a = end < 0 ? line[0] : line.back();
    const Deviation& b = end < 0 ? line[1] : line[line.size() - 2];
    const auto is_clear = [](const Deviation& row) {
      return std::abs(row.difference) > 30 * row.error;
    };
    // ln v^2 at the lower end, and ln xi at the upper one.
    const auto logarithm = [&](const Deviation& row) {
      return -std::log1p(std::exp(end * row.log_u));
    };
    const double power = std::log(a.share() / b.share()) / (logarithm(a) - logarithm(b));
    // Where v or xi hardly changes, as on the Z pole, a power says nothing.
    if (is_clear(a) && is_clear(b) && std::abs(power) < 6 && end * a.log_u > -3)
      ends.push_back(
          end < 0
              ? fmt::format("v^{:.1f} at the lowest energies", std::round(20 * power) / 10 + 0.0)
              : fmt::format("xi^{:.1f} at the highest", std::round(10 * power) / 10 + 0.0));
  }
  return ends.empty() ? "" : "the relative difference goes as " + joined(ends, ", and as ");
}

std::string size_of(const Deviations& rows, const JudgedTable& judged, const ResultEntry& entry) {
  // alpha_s / pi, give or take a factor of five.
  constexpr double least = 0.007;
  constexpr double most = 0.2;
  const Query& query = judged.comparison.reference().query();
  if (entry.quantities != Quantities::observables || !properties(query.fermion).is_quark())
    return "";
  double largest = 0;
  for (const Deviation& row : rows)
    largest = std::max(
        largest,
        std::abs(entry.digits == ResultEntry::Digits::absolute ? row.difference : row.share()));
  return largest < least  ? "that is smaller than O(alpha_s)"
         : largest > most ? "that is larger than O(alpha_s)"
                          : "that is of the size of O(alpha_s)";
}

}  // namespace

std::string description_of(const JudgedTable& judged, std::size_t column, int min_digits) {
  const Deviations rows = deviations_of(judged, column, min_digits);
  const auto wrong = std::ranges::count_if(
      rows, [](const Deviation& row) { return std::abs(row.difference) > row.error; });
  if (rows.size() < 3) return "";
  const auto [lowest, highest] = std::ranges::minmax(rows, {}, &Deviation::difference);
  const auto [least, most] = std::ranges::minmax(
      rows, {}, [](const Deviation& row) { return row.ours == 0 ? 0 : row.share(); });
  std::vector<std::string> parts = {fmt::format("yours - ours runs from {:.3g} to {:.3g}",
                                                lowest.difference, highest.difference)};
  if (std::isfinite(least.share() + most.share()))
    parts[0] +=
        fmt::format(", and yours / ours - 1 from {:.3g} to {:.3g}", least.share(), most.share());
  parts.push_back(size_of(rows, judged, *judged.table.results[column].entry));
  const bool is_ratio = follows(rows, as_ratio);
  const bool is_sum = follows(rows, as_sum);
  const bool is_scattered = 2 * wrong < std::ssize(rows);
  parts.emplace_back(is_scattered ? "most rows agree by themselves"
                     : is_ratio   ? "the ratio is constant"
                     : is_sum     ? "the difference is constant"
                                  : "neither is constant");
  for (std::size_t i = 0; i < judged.table.inputs.size() && !is_ratio && !is_sum && !is_scattered;
       ++i) {
    const InputColumn& input = judged.table.inputs[i];
    parts.push_back(dependence(rows, input, i));
    if (input.input == Input::sqrt_s || input.input == Input::v || input.input == Input::xi)
      parts.push_back(powers(rows, i));
  }
  std::erase(parts, "");
  return joined(parts, "; ");
}

}  // namespace ttspin::detail
