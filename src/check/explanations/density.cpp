#include "check/explanations/density.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "numeric/symmetric_eigen.hpp"

namespace ttspin::detail {
namespace {

/// For each of their rows, which of ours it is.
using Ordering = std::array<std::size_t, 4>;

const DensityPart* part_of(const ResultEntry& entry) {
  const auto* found = std::ranges::find(density_parts, entry.name, &DensityPart::name);
  return found == density_parts.end() ? nullptr : found;
}

Change reordered(const Facts& facts, const Ordering& order, bool is_transposed) {
  Change change;
  for (const Facts::Result& result : facts.results) {
    const DensityPart* part = part_of(*result.entry);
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
std::vector<double> invariants_of(const DensityMatrix<double>& rho) {
  SquareMatrix<double> real(8);
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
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

void fill_lower_triangle(DensityMatrix<double>& rho) {
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < i; ++j) rho[i][j] = conj(rho[j][i]);
  }
}

}  // namespace

void add_density_hypotheses(const Facts& facts, std::vector<Hypothesis>& all) {
  const auto is_wrong_entry = [](const Facts::Result& r) {
    return r.disagrees && r.entry->is_density;
  };
  if (std::ranges::none_of(facts.results, is_wrong_entry)) return;
  constexpr std::array names = {"++", "+-", "-+", "--"};
  Ordering order = {0, 1, 2, 3};
  do {
    std::vector<std::string> listed;
    for (const std::size_t i : order) listed.emplace_back(names.at(i));
    const std::string meaning = "the helicities in the order " + joined(listed, ", ");
    const bool is_ours = std::ranges::is_sorted(order);
    for (const bool is_transposed : {false, true}) {
      Change change = reordered(facts, order, is_transposed);
      if (change == Change()) continue;
      all.push_back(fixed(std::move(change), !is_transposed ? meaning
                                             : is_ours
                                                 ? "the transpose of the matrix"
                                                 : "the transpose of the matrix, and " + meaning));
    }
  } while (std::ranges::next_permutation(order).found);
}

bool differ_by_axes_alone(const DensityMatrix<double>& theirs, const DensityMatrix<double>& ours,
                          double error) {
  // An error in each of the 16 numbers moves an invariant by less than six times as much.
  constexpr double finest = 1e-14;
  constexpr double coarsest = 1e-2;
  const double tolerance = 6 * error + finest;
  return tolerance < coarsest &&
         std::ranges::equal(invariants_of(theirs), invariants_of(ours),
                            [&](double a, double b) { return std::abs(a - b) <= tolerance; });
}

std::vector<Explanation> other_axes_in(const JudgedTable& judged, int min_digits) {
  std::vector<std::pair<const DensityPart*, const JudgedColumn*>> columns;
  bool disagrees = false;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const DensityPart* part = part_of(*judged.table.results[i].entry);
    if (part == nullptr) continue;
    columns.emplace_back(part, &judged.columns[i]);
    disagrees = disagrees || judged.columns[i].ruling.disagrees;
  }
  if (!disagrees || columns.size() != density_parts.size()) return {};
  double largest_deviation = 0;
  for (std::size_t row = 0; row < judged.table.lines.size(); ++row) {
    if (judged.comparison.geometry()[row].determines_nothing()) continue;
    DensityMatrix<double> theirs{};
    DensityMatrix<double> ours{};
    double error = 0;
    for (const auto& [part, column] : columns) {
      const Finding& cell = column->findings[row];
      if (cell.outcome != Finding::Outcome::passed && cell.outcome != Finding::Outcome::failed)
        return {};
      part->in(ours) = cell.size;
      part->in(theirs) = cell.size + cell.deviation;
      error = std::max(error, cell.rounding + std::pow(10.0, -min_digits));
    }
    fill_lower_triangle(theirs);
    fill_lower_triangle(ours);
    if (!differ_by_axes_alone(theirs, ours, error)) return {};
    for (const auto& [part, column] : columns)
      largest_deviation =
          std::max(largest_deviation, std::abs(column->findings[row].deviation) / error);
  }
  // A matrix that is only a little wrong has the right invariants too.
  constexpr double far_beyond = 100;
  if (largest_deviation < far_beyond) return {};
  return {
      {"the entries differ, but in every row the eigenvalues and the sizes of both polarisations "
       "agree, "
       "as with other spin axes, other phases or another frame"}};
}

}  // namespace ttspin::detail
