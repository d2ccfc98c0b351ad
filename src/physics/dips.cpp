// What plain arithmetic cannot give: new couplings that cancel, observables in a dip of the rate,
// where its terms cancel, and the nearest numbers. Enclosures come first, and then balls.
#include <algorithm>

#include "ttspin/physics/production.hpp"

extern template class ttspin::Production<ttspin::Ball>;

namespace ttspin::detail {
namespace {

/// The tables are ten times as fast as the closed forms, and mostly have bits enough.
std::shared_ptr<const Production<Ball>> tabulated(const Setup<Ball>& setup,
                                                  const Kinematics<Ball>& k) {
  const std::optional<ExactInput> input = exact_input(k);
  if (!input) return nullptr;
  const WorkingPrecision scope(3L * limb_bits);
  std::array<Unpacked, distinct_count> members;
  wide_table_values(Family::nlo, *input, {widest_table_bits, std::numeric_limits<long>::min() / 2},
                    members);
  std::array<Ball, distinct_count> enclosed;
  std::ranges::transform(members, enclosed.begin(), [](const Unpacked& x) {
    return widened(exact_ball(x), ldexp(exact_ball(x), -widest_table_bits));
  });
  const Coefficients<Ball> nlo = spread_distinct<Ball>(enclosed);
  return std::make_shared<Production<Ball>>(setup, k.as<Ball>(), &nlo);
}

}  // namespace

BeamCouplings<Ball> settled_couplings(const Setup<Ball>& setup, long bits, int side) {
  // What has cancelled further than this is taken for zero.
  const long utmost_bits = 64 * bits;
  for (long working_bits = bits + limb_bits;; working_bits *= 4) {
    const WorkingPrecision scope(working_bits);
    auto both = side == 0 ? couplings_at(setup.sqrt_s, setup)
                          : couplings_with(real_propagator(Ball(side), setup), setup.sqrt_s, setup);
    auto& [left, right] = both;
    const std::array parts = {&left.vector.re,  &left.vector.im,  &left.axial.re,  &left.axial.im,
                              &right.vector.re, &right.vector.im, &right.axial.re, &right.axial.im};
    const auto is_settled = [&](const Ball* x) { return x->accurate_bits() > bits + 2; };
    if (std::ranges::all_of(parts, is_settled)) return both;
    if (working_bits < utmost_bits) continue;
    for (Ball* part : parts) {
      if (isfinite(*part) && part->contains_zero()) *part = 0;
    }
    return both;
  }
}

std::vector<Ball> observable_values(const Production<Ball>& production,
                                    const Angles<Ball>& angles) {
  const auto [cross_section, spins] = production.observables(angles);
  std::vector<Ball> values(spins.begin(), spins.end());
  values[0] = cross_section;
  return values;
}

std::vector<Ball> settled_values(const BallInputs& inputs, const Kept<Production<Ball>>& kept,
                                 const Angles<Ball>& angles, BinaryFormat format, bool nearest,
                                 const BallCalculation& calculation) {
  const long bits = format.bits;
  const auto is_settled = [&](const Ball& x) {
    return x.accurate_bits() > bits || x.is_undefined();
  };
  const Production<Ball>* first = bits + guard_bits < widest_table_bits
                                      ? kept.get([&] { return std::apply(tabulated, inputs()); })
                                      : nullptr;
  if (first != nullptr) {
    const WorkingPrecision scope(3L * limb_bits);
    std::vector<Ball> values = calculation(*first, angles.as<Ball>());
    if (nearest ? round_results(format, values) : std::ranges::all_of(values, is_settled))
      return values;
  }
  const std::pair<Setup<Ball>, Kinematics<Ball>> exact = inputs();
  const Kinematics<Ball>& k = exact.second;
  const auto by_closed_forms = [&] {
    return calculation(Production<Ball>(exact.first, k.as<Ball>()), angles.as<Ball>());
  };
  if (nearest) return nearest_values(format, cancelled_bits(k), by_closed_forms);
  constexpr int attempts = 5;
  std::vector<Ball> values;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const WorkingPrecision scope(((bits + 2L * limb_bits) << attempt) + cancelled_bits(k));
    values = by_closed_forms();
    const auto is_done = [&](const Ball& x) {
      return is_settled(x) || (attempt > 0 && isfinite(x) && x.contains_zero());
    };
    if (std::ranges::all_of(values, is_done)) break;
  }
  for (Ball& value : values) {
    if (isfinite(value) && value.contains_zero()) value = 0;
  }
  return values;
}

}  // namespace ttspin::detail
