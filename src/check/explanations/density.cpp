#include "check/explanations/hypotheses.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "numeric/symmetric_eigen.hpp"

namespace ttspin::detail {
namespace {

/// For each of their rows, which of ours it is.
using Ordering = std::array<std::size_t, 4>;

const DensityPart* density_part_of(const ResultEntry& entry) {
  const auto* found = std::ranges::find(density_parts, entry.name, &DensityPart::name);
  return found == density_parts.end() ? nullptr : found;
}

Change reordered(const Facts& facts, const Ordering& order, bool is_transposed) {
  Change change;
  for (const Facts::Result& result : facts.results) {
    const DensityPart* part = density_part_of(*result.entry);
    if (part == nullptr) continue;
    const auto [row, column] = std::minmax(order.at(part->row), order.at(part->column));
    const bool is_conjugate = part->is_imaginary && (row != order.at(part->row)) != is_transposed;
    const std::string ours = DensityPart{row, column, part->is_imaginary}.name();
    if (is_conjugate || ours != result.entry->name)
      add_renaming(change, result.header,
                   is_conjugate != result.spelling.starts_with('-') ? negated(ours) : ours);
  }
  return change;
}

/// The eigenvalues, and the lengths of the two polarisations, whichever particle comes first.
/// Only the upper triangle is read.
std::vector<double> invariants_of(DensityMatrix<double> rho) {
  SquareMatrix<double> real(8);
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      if (j < i) rho[i][j] = conj(rho[j][i]);
      real(i, j) = real(i + 4, j + 4) = rho[i][j].re;
      real(i + 4, j) = real(j, i + 4) = rho[i][j].im;
    }
  }
  std::vector<double> invariants = eigenvalues(diagonalise(real, false));
  const SpinMatrix<double> o = spin_matrix(rho);
  const double quark = std::hypot(o(1, 0), o(2, 0), o(3, 0));
  const double antiquark = std::hypot(o(0, 1), o(0, 2), o(0, 3));
  invariants.insert(invariants.end(),
                    {std::min(quark, antiquark) / 2, std::max(quark, antiquark) / 2});
  return invariants;
}

/// Their upper triangles.
struct Matrices {
  DensityMatrix<double> theirs{}, ours{};
  /// The most that a right entry can be off, and the part of that which is due to its printing.
  double error = 0;
  double printing = 0;

  [[nodiscard]] double distance(double their_unit) const {
    double largest = 0;
    for (const DensityPart& part : density_parts)
      largest = std::max(largest, std::abs(part.in(theirs) / their_unit - part.in(ours)));
    return largest;
  }
};

/// Of each row that was compared. Empty unless they all have every entry.
std::vector<Matrices> matrices_of(const JudgedTable& judged, int min_digits) {
  const auto is_density = [](const ResultColumn& column) { return column.entry->is_density; };
  if (std::ranges::count_if(judged.table.results, is_density) != std::ssize(density_parts))
    return {};
  std::vector<Matrices> rows;
  for (std::size_t row = 0; row < judged.table.lines.size(); ++row) {
    const auto is_kept = [&](const JudgedColumn& column) { return column.findings.contains(row); };
    if (judged.comparison.geometry()[row].determines_nothing() ||
        !std::ranges::all_of(judged.columns, is_kept))
      continue;
    Matrices& m = rows.emplace_back();
    for (std::size_t i = 0; i < judged.columns.size(); ++i) {
      const ResultColumn& column = judged.table.results[i];
      const Finding& cell = judged.columns[i].findings.at(row);
      if (!is_density(column)) continue;
      if (cell.outcome != Finding::Outcome::passed && cell.outcome != Finding::Outcome::failed)
        return {};
      const PrintedNumber& theirs = column.cells[row];
      density_part_of(*column.entry)->in(m.ours) = cell.size;
      density_part_of(*column.entry)->in(m.theirs) = supposed<double>(theirs.value);
      m.error = std::max(m.error, cell.rounding + std::pow(10.0, -min_digits));
      m.printing =
          std::max(m.printing, supposed<double>(half_unit(column.format.last_place(theirs))));
    }
  }
  return rows;
}

bool differ_by_axes_alone(const Matrices& m) {
  // An error in each of the 16 numbers moves an invariant by less than six times as much.
  constexpr double finest = 1e-14;
  constexpr double coarsest = 1e-2;
  const double tolerance = 6 * m.error + finest;
  return tolerance < coarsest &&
         std::ranges::equal(invariants_of(m.theirs), invariants_of(m.ours),
                            [&](double a, double b) { return std::abs(a - b) <= tolerance; });
}

}  // namespace

void add_density_hypotheses(const Facts& facts, std::vector<Hypothesis>& all) {
  const auto is_wrong = [](const Facts::Result& r) { return r.disagrees && r.entry->is_density; };
  if (std::ranges::none_of(facts.results, is_wrong)) return;
  constexpr std::array names = {"++", "+-", "-+", "--"};
  Ordering order = {0, 1, 2, 3};
  do {
    std::vector<std::string> listed;
    for (const std::size_t i : order) listed.emplace_back(names.at(i));
    const std::string meaning = "the helicities in the order " + joined(listed, ", ");
    const std::string transposed =
        "the transpose of the matrix" + (std::ranges::is_sorted(order) ? "" : ", and " + meaning);
    for (const bool is_transposed : {false, true}) {
      Change change = reordered(facts, order, is_transposed);
      if (change == Change()) continue;
      all.push_back(fixed(std::move(change), is_transposed ? transposed : meaning));
    }
  } while (std::ranges::next_permutation(order).found);
}

std::vector<Explanation> density_pattern_of(const JudgedTable& judged, int min_digits) {
  const std::vector<Matrices> rows = matrices_of(judged, min_digits);
  // A matrix that is only a little wrong would pass both tests.
  constexpr double far_beyond = 100;
  if (std::ranges::none_of(rows,
                           [](const Matrices& m) { return m.distance(1) > far_beyond * m.error; }))
    return {};
  const auto is_unnormalised = [](const Matrices& m) {
    const double trace = spin_matrix(m.theirs)[0];
    return far_beyond * m.printing < trace && m.distance(trace) <= m.error + 5 * m.printing / trace;
  };
  if (std::ranges::all_of(rows, is_unnormalised))
    return {{"each matrix would agree if it were divided by its trace"}};
  if (!std::ranges::all_of(rows, differ_by_axes_alone)) return {};
  return {
      {"the entries differ, but in every row the eigenvalues and the sizes of both polarisations "
       "agree, as with other spin axes, other phases or another frame"}};
}

}  // namespace ttspin::detail
