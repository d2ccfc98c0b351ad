#include "check/comparison/spin_tally.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/comparison/event_matrix.hpp"
#include "check/comparison/slipped.hpp"

namespace ttspin::detail {
namespace {

/// The row and the column of each number of a triangle.
constexpr auto places = std::to_array<std::pair<long, long>>(
    {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 1}, {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}});

/// As for a table, ten right decimal places always pass.
constexpr double least_allowance = 1e-10;

double distance(const Complex<double>& a, const Complex<double>& b) {
  return std::max(std::abs(a.re - b.re), std::abs(a.im - b.im));
}

/// So that (x, y, z) = (n, k x n, k), with k along the top and n along z x k.
void move_to_pair_frame(std::vector<Momentum>& momenta) {
  const BoostInto boost(momenta[2] + momenta[3]);
  const Direction k = spatial(boost(momenta[2])).unit();
  const Direction n = cross(Direction{0, 0, 1}, k);
  const auto axes = n.is_certainly_zero() ? Triad<double>::around(k)
                                          : Triad<double>{{n.unit(), cross(k, n.unit()), k}};
  for (Momentum& p : momenta) p = along(axes, boost(p));
  // On the axis, a rounding error would choose the phases.
  momenta[2].x = momenta[2].y = momenta[3].x = momenta[3].y = 0;
}

/// The traces of the first four powers, which fix the eigenvalues.
std::array<double, 4> invariants_of(const DensityTriangle& triangle) {
  Eigen::Matrix4cd upper = Eigen::Matrix4cd::Zero();
  for (std::size_t i = 0; i < places.size(); ++i)
    upper(places[i].first, places[i].second) = {triangle[i].re, triangle[i].im};
  const Eigen::Matrix4cd rho = upper.selfadjointView<Eigen::Upper>();
  const Eigen::Matrix4cd squared = rho.lazyProduct(rho);
  return {rho.trace().real(), rho.squaredNorm(), squared.lazyProduct(rho).trace().real(),
          squared.squaredNorm()};
}

bool have_same_eigenvalues(const DensityTriangle& a, const DensityTriangle& b, double allowed) {
  // What 16 entries, each off by as much as is allowed, can do to the fourth power.
  constexpr double growth = 24;
  return std::ranges::equal(invariants_of(a), invariants_of(b), [&](double x, double y) {
    return std::abs(x - y) <= growth * allowed;
  });
}

std::vector<Momentum> momenta_of(const DensityClaim& claim, const ValueMap& map) {
  const TopPair pair = relabelled(claim.pair, map);
  std::vector momenta = {pair.beams[0], pair.beams[1], pair.tops[0].momentum,
                         pair.tops[1].momentum};
  if (pair.partons.e > 0) momenta.push_back(pair.partons);
  return momenta;
}

DensityTriangle as_supposed(DensityTriangle values, const ValueMap& map) {
  const double trace = map.is_unnormalised ? invariants_of(values)[0] : 1;
  for (Complex<double>& value : values) value = 1 / trace * value;
  return values;
}

}  // namespace

DensityTally::DensityTally(const SpinPredictor& spins)
    : setup_(tree_level(spins.setup())), element_(setup_), map_(spins.map()) {}

DensityTriangle DensityTally::matrix_at(std::vector<Momentum> momenta, DensityFrame frame) const {
  for (std::size_t i = 0; i < momenta.size(); ++i)
    momenta[i] =
        on_shell(spatial(momenta[i]), i == 2 || i == 3 ? setup_.mass_of(setup_.fermion) : 0);
  if (frame == DensityFrame::pair) move_to_pair_frame(momenta);
  DensityMatrix<double> rho = element_.detail_density(momenta);
  if (!map_.slips.empty()) {
    const Part part = momenta.size() == most_particles ? Part::real : Part::born;
    const Products<double> at({part, setup_, std::nullopt, momenta});
    rho = generator_density<double>(Slipped<double>(at, map_.slips).matrix(), at, momenta);
  }
  DensityTriangle triangle;
  for (std::size_t i = 0; i < places.size(); ++i)
    triangle[i] = map_.is_transposed ? rho[places[i].second][places[i].first]
                                     : rho[places[i].first][places[i].second];
  return triangle;
}

double DensityTally::sensitivity(const DensityClaim& claim, DensityFrame frame,
                                 const DensityTriangle& exact) const {
  const std::vector<Momentum> momenta = momenta_of(claim, map_);
  std::array<double, places.size()> moves{};
  for (std::size_t particle = 0; particle < momenta.size(); ++particle) {
    for (const auto component : {&Momentum::x, &Momentum::y, &Momentum::z}) {
      // The positron does not define the point, and a zero is a particle on an axis or in a plane.
      if (particle == 1 || momenta[particle].*component == 0) continue;
      std::vector<Momentum> moved = momenta;
      moved[particle].*component += claim.momentum_digits.error_of(momenta[particle].*component);
      const DensityTriangle there = matrix_at(std::move(moved), frame);
      for (std::size_t i = 0; i < moves.size(); ++i) moves[i] += distance(there[i], exact[i]);
    }
  }
  return std::ranges::max(moves);
}

void DensityTally::add_residuals(const DensityClaim& claim, DensityFrame frame,
                                 std::vector<Residual>& residuals) const {
  const DensityTriangle exact = matrix_at(momenta_of(claim, map_), frame);
  const double energy = claim.pair.tops[0].momentum.e;
  // Rough, as the verdict has the last word.
  const double unit = least_allowance + claim.value_digits.error_of(0.5) +
                      10 * claim.momentum_digits.error_of(energy) / energy;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Complex<double> difference = as_supposed(claim.values, map_)[i] - exact[i];
    for (const double part : {difference.re, difference.im})
      residuals.push_back({part, unit, unit, false});
  }
}

const DensityTally::Sums& DensityTally::best() const {
  return *std::ranges::min_element(sums_, {}, [](const Sums& sums) {
    // A frame that was given up has compared fewer lines.
    return std::tuple(-static_cast<long>(sums.shown.compared), sums.shown.wrong, sums.differences);
  });
}

void DensityTally::add(const DensityClaim& claim) {
  // These show the frame, and the other would only cost time.
  constexpr std::size_t deciding_events = 100;
  const Sums* chosen = best().shown.compared < deciding_events ? nullptr : &best();
  for (Sums& sums : sums_) {
    if (chosen == nullptr || chosen == &sums) add_to(sums, claim);
  }
}

void DensityTally::add_to(Sums& sums, const DensityClaim& claim) const {
  const DensityTriangle theirs = as_supposed(claim.values, map_);
  const DensityTriangle exact = matrix_at(momenta_of(claim, map_), sums.frame);
  // The place of the entry that differs most, and by how much.
  std::size_t worst = 0;
  double largest = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    largest = std::max(largest, distance(exact[i], {}));
    if (!(distance(theirs[i], exact[i]) <= distance(theirs[worst], exact[worst]))) worst = i;
  }
  const double difference = distance(theirs[worst], exact[worst]);
  double allowed = least_allowance;
  // Each allowance is added only where it is needed, so that it says how strong the agreement is.
  // A line of zeros or whole numbers shows no format, and was not rounded from the right one.
  constexpr double first_place = 0.05;
  if (difference > allowed) allowed += std::min(claim.value_digits.error_of(largest), first_place);
  // A generator also uses the rounded energies, which ttspin derives.
  const double energy = claim.pair.tops[0].momentum.e;
  if (difference > allowed) allowed += 2 * claim.momentum_digits.error_of(energy) / energy;
  if (difference > allowed) allowed += 2 * sensitivity(claim, sums.frame, exact);

  DensityComparison& shown = sums.shown;
  ++shown.compared;
  sums.differences += difference;
  constexpr double third_place = 1e-3;
  sums.weak += allowed > third_place ? 1 : 0;
  constexpr int most_digits = 16;
  shown.events_by_digits.resize(most_digits + 1);
  const double digits = difference < 1 ? std::min<double>(-std::log10(difference), most_digits) : 0;
  ++shown.events_by_digits.at(static_cast<std::size_t>(digits));
  const bool is_wrong = !(difference <= allowed);
  if (is_wrong && !have_same_eigenvalues(claim.values, exact, allowed)) ++sums.wrong_eigenvalues;
  // A wrong line comes before any that rounding explains.
  const bool is_worst =
      shown.compared == 1 ||
      std::pair(is_wrong, difference) > std::pair(shown.wrong > 0, shown.largest_difference);
  shown.wrong += is_wrong ? 1 : 0;
  if (!is_worst) return;
  shown.frame = sums.frame == DensityFrame::lab ? "lab" : "pair";
  shown.largest_difference = difference;
  shown.worst_event = claim.number;
  shown.worst_entry =
      fmt::format("density_{}{}", places[worst].first + 1, places[worst].second + 1);
  shown.allowed = allowed;
}

}  // namespace ttspin::detail
