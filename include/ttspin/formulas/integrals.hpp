#pragma once

#include <array>
#include <string_view>
#include <tuple>

#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/numeric/dilog.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {

/// The logarithms of Eq. (A1) and the ten integrals of Appendix A at n = 0.
/// L0_x is I^{L0}_x and Lp_x is I^{L+}_x; m and p stand for - and +. L0_tm is the hatted one.
template <Scalar T>
struct BasisIntegrals {
  T l0m, l0p, l1, l2, l3;
  T L0_0, L0_1m, L0_1p, L0_tm, L0_tp;
  T Lp_0, Lp_1m, Lp_1p, Lp_tm, Lp_tp;
  /// The parts of L0_tm = L0_tm_subtracted + I_D - I_L, Eqs. (A2) to (A5).
  T L0_tm_subtracted, I_D, I_L;
};

/// The members of BasisIntegrals, in the order of as_array().
inline constexpr auto basis_integral_names = std::to_array<std::string_view>(
    {"l0m", "l0p", "l1", "l2", "l3", "L0_0", "L0_1m", "L0_1p", "L0_tm", "L0_tp", "Lp_0", "Lp_1m",
     "Lp_1p", "Lp_tm", "Lp_tp", "L0_tm_subtracted", "I_D", "I_L"});

template <Scalar T>
std::array<T, basis_integral_names.size()> as_array(const BasisIntegrals<T>& i) {
  return {i.l0m,   i.l0p,   i.l1,   i.l2,    i.l3,    i.L0_0,  i.L0_1m, i.L0_1p,
          i.L0_tm, i.L0_tp, i.Lp_0, i.Lp_1m, i.Lp_1p, i.Lp_tm, i.Lp_tp, i.L0_tm_subtracted,
          i.I_D,   i.I_L};
}

namespace detail {

template <Scalar T>
BasisIntegrals<T> from_array(const std::array<T, basis_integral_names.size()>& values) {
  return std::apply([](const auto&... x) { return BasisIntegrals<T>{x...}; }, values);
}

}  // namespace detail

/// Appendix A as it stands, for 0 < v < 1, with the caller's dilogarithm.
template <Scalar T, std::invocable<const T&> Dilogarithm>
BasisIntegrals<T> basis_integrals(const Kinematics<T>& k, Dilogarithm dilogarithm) {
  if constexpr (Number<T>) {
    if (k.is_at_threshold()) detail::reject("v", k.v(), "the logarithm l0- diverges at threshold");
  }
  const auto li2 = [&](const T& x) -> T {
    if constexpr (std::same_as<T, Ball>) detail::poll_interrupt();
    return dilogarithm(x);
  };
  const auto ln = [](const T& x) -> T { return detail::portable::log(x); };
  const T& v = k.v();
  const T& s = k.sqrt_xi();
  // A name spells its signs: vm = 1 - v, vpsm = 1 + v - s, and so on.
  const T& vm = k.one_minus_v();
  const T vp = 1 + v;
  const T sp = 1 + s;
  const T vmsm = vm - s;
  const T vmsp = vm + s;
  const T vpsm = vp - s;
  const T vpsp = vp + s;
  const T two_sm = 2 - s;
  const T two_sp = 2 + s;

  BasisIntegrals<T> r;
  r.l0m = ln(4 * k.one_minus_sqrt_xi() / k.xi());
  r.l0p = ln(2 * sp / s);
  r.l1 = ln(s * sp / 2);
  r.l2 = ln(two_sm / s);
  r.l3 = ln(vp / vm);

  // The dilogarithms that an L0 integral shares with its L+ partner.
  const T loop = li2(2 * v / vp) - li2(-2 * v / vm);
  const T at_0 = li2(vm / 2) + li2(vp / 2) - 2 * li2(s / 2);
  const T at_1m = -li2(vmsm / two_sm) + li2(-vmsm / s) + li2(-2 * vmsm / (s * two_sm));
  const T at_1p = -li2(2 * s / two_sp) - li2(T(1) / 2) - li2(two_sp / 4) + li2(vmsp / two_sp) +
                  li2(s / vmsp) + li2(s * two_sp / (2 * vmsp));
  const T at_tm = -li2(-vmsm / vp) + li2(vmsm / vm) + li2(2 * vmsm / square(vm));
  const T at_tp = -loop - li2(4 * v / square(vp)) - li2(-vpsm / vm) + li2(vpsm / vp) +
                  li2(2 * vpsm / square(vp));
  const T log_1p = ln(2 * vp / sp);
  const T log_tp = ln(2 * sp / vp);

  // Eqs. (A2) to (A5).
  r.L0_tm_subtracted = -ln(vm / (2 * sp)) * r.l3 + at_tm;
  r.I_D = 2 * ln(k.one_minus_sqrt_xi() / s) * r.l3 - li2(2 * v / square(vp)) +
          li2(-2 * v / square(vm)) + (li2(-square(T(vm / vp))) - li2(-square(T(vp / vm)))) / 2;
  r.I_L = ln(k.xi() / 4) * r.l3 + loop - square(pi<T>());
  r.L0_tm = r.L0_tm_subtracted + r.I_D - r.I_L;

  // Eq. (A6).
  r.L0_tp = log_tp * r.l3 + at_tp;
  r.L0_1m = at_1m;
  r.L0_1p = log_1p * ln(two_sp / 2) / 2 + square(log_tp) / 4 - square(ln(T(2))) + at_1p;
  r.L0_0 = square(r.l3) / 4 + at_0;
  r.Lp_tm = 2 * li2(-vmsm / vpsp) - 2 * li2(two_sp * vmsm / (vm * vmsp)) + at_tm;
  r.Lp_tp = at_tp - 2 * li2(two_sp * vpsm / (vp * vpsp)) + 2 * li2(2 * two_sp * v / (vp * vpsp)) +
            2 * li2(-vpsm / vmsp) - 2 * li2(-2 * v / vmsp);
  r.Lp_1m = at_1m - 2 * li2(-two_sp * vmsm / (2 * s)) + 2 * li2(vmsm / 2);
  r.Lp_1p = ln(two_sp * square(two_sp) / (8 * square(sp))) * log_1p / 2 + at_1p +
            2 * li2(sp / two_sp) + 2 * li2(s / sp) - 2 * li2(2 * s * sp / (two_sp * vmsp)) -
            2 * li2(vmsp / (2 * sp));
  r.Lp_0 = 4 * li2(s / two_sp) - 2 * li2(vp / two_sp) - 2 * li2(vm / two_sp) + at_0;
  return r;
}

template <Scalar T>
BasisIntegrals<T> basis_integrals(const Kinematics<T>& k) {
  return basis_integrals(k, [](const T& x) -> T { return dilog(x); });
}

}  // namespace ttspin
