#include "ttspin/evaluate/expansion.hpp"

#include <set>

#include "evaluate/tables.hpp"
#include "numeric/exact_series.hpp"

namespace ttspin::detail {
namespace {

/// Poles such as 1 / v^4 use up this many orders.
constexpr int orders_lost = 8;

template <Scalar Series>
Kinematics<Series> kinematics_at_end(bool at_threshold, const Series& w) {
  return at_threshold ? Kinematics<Series>::from_velocity(w)
                      : Kinematics<Series>::from_energy(2, w);
}

/// The pairs (k, j) for which no term w^k ln^i w with i >= j is present. With ln w = ln t plus a
/// constant, there is then no term t^k ln^j t either.
using AbsentTerms = std::set<std::pair<int, int>>;

AbsentTerms absent_terms(const ExactSeries& series) {
  AbsentTerms absent;
  for (int power = -orders_lost; power <= highest_leading_power; ++power) {
    for (int j = 0; j < most_logs; ++j) {
      if (series.vanishes(power, j)) absent.emplace(power, j);
    }
  }
  return absent;
}

/// For each member, up to its leading term.
template <bool at_threshold>
const std::vector<AbsentTerms>& absent_terms(Family family) {
  static const auto all = [] {
    const auto k = kinematics_at_end(
        at_threshold, ExactSeries::variable(highest_leading_power + 1 + orders_lost));
    const Coefficients<ExactSeries> nlo = closed_coefficients(k);
    std::array<std::vector<AbsentTerms>, family_count> absent;
    for (std::size_t i = 0; i < family_count; ++i) {
      for (const ExactSeries& member : family_members(families[i], k, nlo))
        absent[i].push_back(absent_terms(member));
    }
    return absent;
  }();
  return all[static_cast<std::size_t>(family)];
}

}  // namespace

Expansion::Expansion(Place place, const Kinematics<LogSeries>& kinematics)
    : place_(place), kinematics_(kinematics), nlo_(closed_coefficients(kinematics)) {}

Expansion Expansion::at_end(bool at_threshold, int order, int origin) {
  const LogSeries w = LogSeries(ldexp(Ball(1), origin)) * LogSeries::variable(order + orders_lost);
  return {at_threshold ? Place::threshold : Place::high_energy, kinematics_at_end(at_threshold, w)};
}

Expansion Expansion::around(const Ball& centre, const Ball& half_width, int order) {
  const LogSeries u = LogSeries(centre) + LogSeries(half_width) * LogSeries::variable(order);
  return {Place::between, Kinematics<LogSeries>::from_xi(1 / (1 + u))};
}

std::vector<LogSeries> Expansion::members(Family family) const {
  std::vector<LogSeries> all = family_members(family, kinematics_, nlo_);
  if (place_ == Place::between) return all;
  const std::vector<AbsentTerms>& absent =
      place_ == Place::threshold ? absent_terms<true>(family) : absent_terms<false>(family);
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = all[i].without([&](int power, int j) { return absent[i].contains({power, j}); });
  return all;
}

}  // namespace ttspin::detail
