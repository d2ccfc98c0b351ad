#include "ttspin/physics/batch.hpp"

#include <algorithm>

#include "physics/dips.hpp"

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
/// Returns whether all of them are finite, and none is in a dip.
bool angle_kernel(const Production<double>& production, std::span<const double> cos_theta,
                  std::span<Observables<double>> results) {
  const Tag tag;
  const auto view = production.detail_view();
  const Lanes one = hn::Set(tag, 1);
  const Lanes half = hn::Set(tag, 1.0 / 2);
  Lanes poison = hn::Zero(tag);
  const bool leads_with_born = production.is_born() || view.matrix.correction;
  const Lanes rate_floor = hn::Set(tag, view.floors.rate);
  const Lanes leading_floor = hn::Set(tag, leads_with_born ? view.floors.born : 0);
  Lanes margin = hn::Zero(tag);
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
    const Lanes whole_rate = combine(view.rate, u, l, f);
    const Lanes shape = hn::Add(one, hn::Mul(hn::Set(tag, view.floors.slope), hn::Abs(f)));
    margin = hn::Min(margin, hn::Min(hn::Sub(hn::Abs(whole_rate), hn::Mul(rate_floor, shape)),
                                     hn::Sub(hn::Abs(rate), hn::Mul(leading_floor, shape))));
    Lanes sum = hn::Mul(hn::Set(tag, view.femtobarns), whole_rate);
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
  return hn::AllTrue(tag, hn::Eq(hn::Add(poison, margin), hn::Zero(tag)));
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

static double even_entry(const RateParts<double>& parts, const AngularWeights<double>& w) {
  return parts[0] * w.u + parts[1] * w.l + parts[2] * w.f;
}

/// Flattened, so that it cannot be the user's copy either.
[[gnu::flatten]] static bool compiled_dip(const Production<double>& production,
                                          const Angles<double>& angles) {
  return is_in_dip(production, angles);
}

Observables<double> compiled_observables(const Production<double>& production,
                                         const Angles<double>& angles) {
  if (compiled_dip(production, angles)) [[unlikely]] {
    const Observables<double> precise = precise_observables(production, angles);
    require_defined(precise, production.setup());
    return precise;
  }
  const auto view = production.detail_view();
  const AngularWeights<double>& w = angles.weights();
  const auto entry = [&](const AngularMatrix<double>& matrix, std::size_t index) {
    const std::array<double, 3>& parts = matrix.parts[index];
    return is_odd_in_sine(index) ? parts[0] * w.i + parts[1] * w.a : even_entry(parts, w);
  };
  const auto& [leading, correction] = view.matrix;
  const double rate = entry(leading, 0);
  Observables<double> result{view.femtobarns * even_entry(view.rate, w), {{1}}};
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
  std::optional<detail::WideProduction> wide;
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (const auto angle = Angles<double>::at(cos_theta[i]);
        detail::compiled_dip(production, angle)) {
      if (!wide) wide.emplace(production);
      results[i] = wide->observables(angle);
    }
    detail::require_defined(results[i], production.setup());
  }
}

}  // namespace ttspin
#endif
