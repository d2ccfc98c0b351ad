#include "check/verdict/spin_tests.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "check/verdict/verdict.hpp"
#include "numeric/symmetric_eigen.hpp"

namespace ttspin::detail {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// Against a variance, this is no more than rounding.
constexpr double negligible = 1e-9;

double chi_squared_of(const Vector& values, Matrix covariance) {
  covariance.diagonal() *= 1 + negligible;
  return values.dot(covariance.llt().solve(values));
}

/// A rare helicity that happens to be missing leaves the errors too small. Two thirds of what the
/// prediction has beyond them makes the tails those of a likelihood ratio.
Matrix guard_of(const SpinTally& tally) {
  if (tally.unseen_products.isZero(0)) return tally.unseen_products;
  const long size = tally.unseen_products.rows();
  SquareMatrix<double> unseen(size);
  Matrix::Map(&unseen(0, 0), size, size) = tally.unseen_products.selfadjointView<Eigen::Lower>();
  const Eigensystem<double> system = diagonalise(unseen, true);
  const Eigen::Map<const Matrix> by_rows(system.vectors.data(), size, size);
  const Vector excess = Vector::Map(system.diagonal.data(), size).cwiseMax(0) * 2 / 3;
  return by_rows.transpose().lazyProduct(Matrix(excess.asDiagonal() * by_rows));
}

/// By Gram and Schmidt. A sample with few different angles has fewer moments.
void add_pulls(long entry, long degrees, const Matrix& covariance, double sign,
               std::vector<SpinPull>& pulls) {
  const Eigen::Matrix4d own =
      covariance.block<moment_count, moment_count>(moment_count * entry, moment_count * entry);
  const std::size_t first = pulls.size();
  for (long degree = 0; degree < degrees; ++degree) {
    Eigen::Vector4d combination = sign * Eigen::Vector4d::Unit(degree);
    for (std::size_t i = first; i < pulls.size(); ++i)
      combination -= combination.dot(own * pulls[i].combination) * pulls[i].combination;
    const double variance = combination.dot(own * combination);
    if (!(variance > negligible * own(0, 0))) return;
    pulls.push_back({entry, degree, combination / std::sqrt(variance)});
  }
}

/// Events that were chosen for one helicity say nothing about the header's beams.
bool judges_beams(const SpinTally& tally) {
  const auto [left, right] = tally.census.beam_helicities;
  return tally.total.effective_count()[beam_entry] >= fewest_events &&
         ((left > 0 && right > 0) ||
          tally.predictor.inputs().beams == EventInputs::Source::options) &&
         tally.products(0, 0) > negligible * tally.total.squared_weights()[beam_entry];
}

/// Adds the chi^2 and the largest of the entries' pulls of degree 0, or of all their other pulls.
void add_tests(const SpinTally& tally, const Matrix& covariance, bool is_of_averages,
               SpinTests& tests) {
  std::vector<SpinPull> pulls = tests.pulls;
  std::erase_if(pulls, [&](const SpinPull& pull) {
    return pull.entry == beam_entry || (pull.degree == 0) != is_of_averages;
  });
  if (pulls.empty()) return;
  const long count = std::ssize(pulls);
  Vector values(count);
  Matrix correlation(count, count);
  for (long i = 0; i < count; ++i) {
    values[i] = pulls[i].of(tally.moments);
    for (long j = 0; j < count; ++j) {
      const Eigen::Matrix4d block = covariance.block<moment_count, moment_count>(
          moment_count * pulls[i].entry, moment_count * pulls[j].entry);
      correlation(i, j) = pulls[i].combination.dot(block * pulls[j].combination);
    }
  }
  // The covariance comes from the same events, and is taken about the prediction. Then Hotelling's
  // chi^2 over the number of groups has a beta distribution. A larger number only makes it milder.
  const auto freedom = static_cast<double>(count);
  const double chi_squared = chi_squared_of(values, correlation);
  const double groups =
      (is_of_averages ? tally.average_sizes : tally.angle_sizes).effective_count();
  const double size = std::max({groups * (freedom + 2) / freedom, 3 * freedom, fewest_events});
  const double share = chi_squared < size ? std::max(chi_squared / size, 0.0) : 1;
  tests.tests.push_back({is_of_averages ? "averages" : "angles", chi_squared, pulls.size(),
                         p_above_beta(share, freedom / 2, (size - freedom) / 2)});
  long largest = 0;
  values.cwiseAbs().maxCoeff(&largest);
  tests.tests.push_back({is_of_averages ? "largest_average" : "largest_angle", values[largest],
                         pulls.size(), p_of_least(p_of_pull(values[largest]), pulls.size())});
}

/// A kind of event with little weight could hide its fault among the others. Helicities have much
/// weight, and their errors would need the guard.
void add_test_of_kinds(const SpinTally& tally, SpinTests& tests) {
  if (tally.by_kinds.size() < 2) return;
  std::size_t count = 0;
  for (const auto& [kinds, mean] : tally.by_kinds) {
    if (std::ranges::count(kinds, Analyser::helicity) > 0) continue;
    const Spins events = mean.effective_count();
    const Spins about_mean = mean.difference() / mean.error();
    const Spins pulls = about_mean / (1 + about_mean.square() / events).sqrt();
    for (const long entry : tests.entries) {
      if (events[entry] < fewest_events) continue;
      ++count;
      if (std::abs(pulls[entry]) > std::abs(tests.worst_kind.pull))
        tests.worst_kind = {kinds, entry, pulls[entry]};
    }
  }
  const double pull = tests.worst_kind.pull;
  if (count > 0) tests.tests.push_back({"kinds", pull, count, p_of_least(p_of_pull(pull), count)});
}

/// Of the entries' means, about the means themselves.
Matrix covariance_of_means(const SpinTally& tally, const std::vector<long>& entries,
                           const Matrix& products, const Matrix& guard) {
  constexpr long weights = SpinTally::first_weight;
  const Spins mean = tally.total.difference();
  const Spins units = (tally.total.weights().square() - tally.total.squared_weights()).sqrt() *
                      tally.total.weights().sign();
  Matrix seen = Matrix::Identity(spin_entries, spin_entries);
  Matrix unseen = Matrix::Zero(spin_entries, spin_entries);
  bool is_misleading = false;
  for (const long a : entries) {
    const long i = moment_count * a;
    for (const long b : entries) {
      const long j = moment_count * b;
      seen(a, b) = (products(i, j) - mean[b] * products(i, weights + b) -
                    mean[a] * products(weights + a, j) +
                    mean[a] * mean[b] * products(weights + a, weights + b)) /
                   (units[a] * units[b]);
      unseen(a, b) = guard(i, j) / (units[a] * units[b]);
    }
    is_misleading = is_misleading || unseen(a, a) > seen(a, a);
    if (!(seen(a, a) + unseen(a, a) > negligible * products(i, i) / square(units[a])))
      throw std::domain_error(
          "the events have no spread from which to estimate errors; are they all the same?");
  }
  return is_misleading ? seen + unseen : seen;
}

}  // namespace

std::vector<long> judged_entries(const SpinTally& tally) {
  const Spins counts = tally.total.effective_count();
  std::vector<long> entries;
  for (long entry = 1; entry < spin_entries; ++entry) {
    if (counts[entry] >= fewest_events - 1e-6) entries.push_back(entry);
  }
  return entries;
}

SpinTests::SpinTests(const SpinTally& tally) : entries(judged_entries(tally)) {
  const Matrix products = tally.products.selfadjointView<Eigen::Lower>();
  if (!products.allFinite() || !std::isfinite(tally.angle_sizes.squares))
    throw std::domain_error("the weights differ too much in size for errors to be estimated");
  const Matrix guard = guard_of(tally);
  const Matrix guarded = products.topLeftCorner(guard.rows(), guard.cols()) + guard;
  covariance = covariance_of_means(tally, entries, products, guard);

  Vector difference = Vector::Zero(spin_entries);
  Vector predicted = difference;
  const Spins signs = tally.total.weights().sign();
  if (judges_beams(tally)) add_pulls(beam_entry, 1, guarded, signs[beam_entry], pulls);
  for (const long entry : entries) {
    difference[entry] = tally.total.difference()[entry];
    predicted[entry] = tally.total.predicted()[entry];
    add_pulls(entry, moment_count, guarded, signs[entry], pulls);
  }
  chi_squared = chi_squared_of(difference, covariance);
  separation = chi_squared_of(predicted, covariance);

  for (const SpinPull& pull : pulls) values(pull.degree, pull.entry) = pull.of(tally.moments);
  for (const bool is_of_averages : {true, false}) add_tests(tally, guarded, is_of_averages, *this);
  add_test_of_kinds(tally, *this);
  if (pulls[0].entry == beam_entry)
    tests.push_back(
        {"beam_helicities", values(0, beam_entry), 1, p_of_pull(values(0, beam_entry))});
  p_value = p_of_least(std::ranges::min(tests, {}, &EventTest::p_value).p_value, tests.size());
}

}  // namespace ttspin::detail
