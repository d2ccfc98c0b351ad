#include "ttspin/physics/batch.hpp"

#include <algorithm>

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "physics/batch.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t max_lanes = 8;
using Tag = hn::CappedTag<double, max_lanes>;
using Lanes = hn::Vec<Tag>;

HWY_INLINE Lanes combine(const std::array<double, 3>& parts, Lanes first, Lanes second,
                         Lanes third) {
  const Tag tag;
  return hn::Add(
      hn::Add(hn::Mul(hn::Set(tag, parts[0]), first), hn::Mul(hn::Set(tag, parts[1]), second)),
      hn::Mul(hn::Set(tag, parts[2]), third));
}

/// The operations of Production::at() in the same order, so that the results are the same.
/// Returns whether all of them are finite.
bool angle_kernel(const Production<double>& production, std::span<const double> cos_theta,
                  std::span<Observables<double>> results) {
  const Tag tag;
  const auto view = production.detail_view();
  const Lanes one = hn::Set(tag, 1);
  const Lanes half = hn::Set(tag, 1.0 / 2);
  Lanes poison = hn::Zero(tag);
  for (std::size_t start = 0; start < results.size(); start += hn::Lanes(tag)) {
    const std::size_t count = std::min(hn::Lanes(tag), results.size() - start);
    std::array<std::array<double, max_lanes>, spin_entry_count> block;
    block[0].fill(cos_theta[start]);
    std::copy_n(&cos_theta[start], count, block[0].begin());
    const Lanes cosine = hn::LoadU(tag, block[0].data());
    const Lanes sine = hn::Sqrt(hn::Mul(hn::Sub(one, cosine), hn::Add(one, cosine)));
    const Lanes u = hn::Mul(hn::Add(one, hn::Mul(cosine, cosine)), hn::Mul(half, half));
    const Lanes l = hn::Mul(hn::Mul(sine, sine), half);
    const Lanes f = hn::Mul(cosine, half);
    const Lanes i = hn::Mul(hn::Mul(sine, cosine), half);
    const Lanes a = hn::Mul(sine, half);
    const auto entry = [&](const AngularMatrix<double>& matrix, std::size_t index) HWY_ATTR {
      return is_odd_in_sine(index) ? combine(matrix.parts[index], i, a, hn::Zero(tag))
                                   : combine(matrix.parts[index], u, l, f);
    };

    const Lanes rate = entry(view.matrix.leading, 0);
    Lanes sum = hn::Mul(hn::Set(tag, view.femtobarns), combine(view.rate, u, l, f));
    hn::StoreU(sum, tag, block[0].data());
    for (std::size_t index = 1; index < spin_entry_count; ++index) {
      Lanes value = hn::Div(entry(view.matrix.leading, index), rate);
      if (const auto& correction = view.matrix.correction) {
        const Lanes shift =
            hn::Sub(entry(*correction, index), hn::Mul(value, entry(*correction, 0)));
        value = hn::Add(value, hn::Div(shift, rate));
      }
      hn::StoreU(value, tag, block[index].data());
      sum = hn::Add(sum, value);
    }
    poison = hn::Add(poison, hn::Mul(sum, hn::Zero(tag)));

    for (std::size_t lane = 0; lane < count; ++lane) {
      Observables<double>& result = results[start + lane];
      result.cross_section = block[0][lane];
      result.spins[0] = 1;
#pragma GCC unroll 16
      for (std::size_t index = 1; index < spin_entry_count; ++index)
        result.spins[index] = block[index][lane];
    }
  }
  return hn::AllTrue(tag, hn::Eq(poison, hn::Zero(tag)));
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin {
namespace detail {

HWY_EXPORT(angle_kernel);

static bool run_angle_kernel(const Production<double>& production,
                             std::span<const double> cos_theta,
                             std::span<Observables<double>> results) {
  return HWY_DYNAMIC_DISPATCH(angle_kernel)(production, cos_theta, results);
}

// Neither calls a template that does arithmetic: the linker could pick the user's copy of it.
AngularWeights<double> weights_at(const double& cosine) {
  const double sine = std::sqrt((1 - cosine) * (1 + cosine));
  return {(1 + cosine * cosine) / 4, sine * sine / 2, cosine / 2, sine * cosine / 2, sine / 2};
}

Observables<double> compiled_observables(const Production<double>& production,
                                         const Angles<double>& angles) {
  const auto view = production.detail_view();
  const AngularWeights<double>& w = angles.weights();
  const auto even = [&](const std::array<double, 3>& parts) {
    return parts[0] * w.u + parts[1] * w.l + parts[2] * w.f;
  };
  const auto entry = [&](const AngularMatrix<double>& matrix, std::size_t index) {
    const std::array<double, 3>& parts = matrix.parts[index];
    return is_odd_in_sine(index) ? parts[0] * w.i + parts[1] * w.a : even(parts);
  };
  const auto& [leading, correction] = view.matrix;
  const double rate = entry(leading, 0);
  Observables<double> result{view.femtobarns * even(view.rate), {{1}}};
#pragma GCC unroll 16
  for (std::size_t index = 1; index < spin_entry_count; ++index) {
    double& value = result.spins[index] = entry(leading, index) / rate;
    if (correction) value += (entry(*correction, index) - value * entry(*correction, 0)) / rate;
  }
  require_defined(result, production.setup());
  return result;
}

}  // namespace detail

void observables_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                           std::span<Observables<double>> results) {
  detail::require_same_size(cos_theta.size(), results.size());
  for (const double cosine : cos_theta) {
    if (!(std::abs(cosine) <= 1)) detail::require_within_one("cos_theta", cosine);
  }
  if (detail::run_angle_kernel(production, cos_theta, results)) return;
  for (const Observables<double>& result : results)
    detail::require_defined(result, production.setup());
}

}  // namespace ttspin
#endif
