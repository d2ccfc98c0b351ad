#pragma once

#include <algorithm>

#include "ttspin/physics/production.hpp"

namespace ttspin {

/// Differences that vanish at Born level, in the paper's axes.
template <Scalar T>
struct SmallDifferences {
  T one_minus_trace{};
  /// (O^ab - O^ba) / 2.
  T tn_antisymmetric{};
  T tl_antisymmetric{};
  T nl_antisymmetric{};
};

/// Each from tables of its own, so that it keeps its relative accuracy however small it is.
template <Number T>
SmallDifferences<T> small_differences(const Production<T>& production, const Angles<T>& angles) {
  using detail::asymmetries;
  using detail::trace_deficits;
  if (production.is_born() || certainly_equal(production.kinematics().v(), 0)) return {};
  if constexpr (detail::Widenable<T>) {
    if (detail::is_in_dip(production, angles)) {
      const std::vector<T> values =
          detail::recomputed(production, angles, [](const auto& wide, const auto& at) {
            const auto [trace, tn, tl, nl] = small_differences(wide, at);
            return std::vector{trace, tn, tl, nl};
          });
      return {values[0], values[1], values[2], values[3]};
    }
  }
  const auto view = production.detail_view();
  std::array<T, detail::difference_count> values;
  if (view.given_differences) {
    std::ranges::copy(*view.given_differences, values.begin());
  } else {
    values = detail::stable_values<detail::Family::differences>(production.kinematics());
  }

  // Each difference takes the place of its first coefficient.
  detail::AngularMatrix<T> matrix;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t first = i < trace_deficits.size() ? trace_deficits[i][0]
                                                        : asymmetries[i - trace_deficits.size()][0];
    const auto& [entry, lepton, hadron, angular] = detail::coefficient_roles[first];
    matrix.parts[entry][angular % 3] += production.couplings().g(lepton, hadron) * values[i];
  }
  T factor = production.strength() / view.matrix.leading.entry(0, angles.weights());
  if (view.matrix.correction) factor /= production.kinematics().v();
  const auto part = [&](std::string_view name) -> T {
    return factor * matrix.entry(detail::spin_entry(name), angles.weights());
  };
  return {part("00"), part("tn") / 2, part("tl") / 2, part("nl") / 2};
}

/// (forward - backward) / (forward + backward), within the interval.
template <Number T>
T forward_backward_asymmetry(const Production<T>& production,
                             const Angles<T>& interval = Angles<T>::all()) {
  if (interval.is_point()) {
    detail::reject("cos_theta", interval.cos_min(), "A_FB needs an interval of angles");
  }
  if constexpr (detail::Widenable<T>) {
    if (detail::is_in_dip(production, interval)) {
      return detail::recomputed(production, interval, [](const auto& wide, const auto& at) {
        return std::vector{forward_backward_asymmetry(wide, at)};
      })[0];
    }
  }
  const T zero(0);
  // An end at 0 counts as forward, so that its derivatives are those from above.
  const auto forward = detail::integrated_weights(larger(interval.cos_min(), zero),
                                                  larger(interval.cos_max(), zero));
  const auto mirrored_backward = detail::integrated_weights(larger(zero, T(-interval.cos_max())),
                                                            larger(zero, T(-interval.cos_min())));
  // Subtracting the weights, not the rates, keeps a small asymmetry accurate.
  AngularWeights<T> difference{zero, zero, forward.f + mirrored_backward.f, zero, zero};
  if (!certainly_equal(interval.cos_min(), -interval.cos_max())) {
    difference.u = forward.u - mirrored_backward.u;
    difference.l = forward.l - mirrored_backward.l;
  }
  const auto& [leading, correction] = production.detail_view().matrix;
  const T total = leading.entry(0, interval.weights());
  T asymmetry = leading.entry(0, difference) / total;
  if (correction) {
    asymmetry +=
        (correction->entry(0, difference) - asymmetry * correction->entry(0, interval.weights())) /
        total;
  }
  return asymmetry;
}

}  // namespace ttspin
