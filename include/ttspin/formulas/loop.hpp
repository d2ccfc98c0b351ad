#pragma once

#include "ttspin/formulas/born.hpp"
#include "ttspin/numeric/dilog.hpp"

namespace ttspin {

/// The one-loop invariants of Sec. 3.1, in units of alpha_s CF / (4 pi v). The vector current has
/// F1 + F2 = A and F2 = B, the axial one A - 2B. Im A is a common phase and drops out.
template <Scalar T>
struct FormFactors {
  T re_a;
  T re_b;
  T im_b;
};

namespace detail {

template <Scalar T>
T rapidity_gap(const Kinematics<T>& k) {
  return portable::log1p(T(2 * k.v() / k.one_minus_v()));
}

/// The factor of the pole in A, given l3.
template <Scalar T>
T pole_factor(const Kinematics<T>& k, const T& l3) {
  return (1 + k.v_squared()) * l3 - 2 * k.v();
}

}  // namespace detail

/// A and B, Sec. 3.1, with pole = 1/eps - gamma_E + ln(4 pi mu^2 / m^2), or ln(m_gluon^2 / m^2).
template <Scalar T>
FormFactors<T> loop_form_factors(const Kinematics<T>& k, const T& pole = T(0)) {
  if constexpr (Number<T>) detail::require_finite("pole", pole);
  const T& v = k.v();
  const T l3 = detail::rapidity_gap(k);
  const T dilogs = dilog(T(2 * v / (1 + v))) - dilog(T(-2 * v / k.one_minus_v()));
  const T bracket = -pole * detail::pole_factor(k, l3) +
                    (1 + k.v_squared()) * (dilogs - square(pi<T>())) - 3 * k.v_squared() * l3 +
                    4 * v;
  return {-bracket, -k.xi() * l3, k.xi() * pi<T>()};
}

/// Born times loop, Sec. 3.1, in units of N. The sign of nl_41A and nl_42A is corrected.
template <Scalar T>
Coefficients<T> loop_coefficients(const Kinematics<T>& k, const FormFactors<T>& loop) {
  using detail::operator""_at;
  const auto& [a, b, im_b] = loop;
  const T& v = k.v();
  const T& v2 = k.v_squared();
  const T& xi = k.xi();
  const T& s = k.sqrt_xi();
  Coefficients<T> c{};
  c["00_11U"_at] = 4 * (1 + v2) * a - 8 * v2 * b;
  c["00_11L"_at] = 2 * xi * a + 2 * v2 * b;
  c["00_12U"_at] = 4 * xi * a + 8 * v2 * b;
  c["00_43F"_at] = -8 * v * im_b;
  c["00_44F"_at] = 8 * v * (a - b);
  c["tt_11L"_at] = 2 * (2 * xi * a + 3 * v2 * b);
  c["tt_12L"_at] = 2 * (2 * a - v2 * b);
  c["tn_13L"_at] = 4 * v * (a - b);
  c["tn_14L"_at] = 4 * v * im_b;
  c["tl_11I"_at] = -2 * (2 * xi * a + v2 * b) / s;
  c["tl_43A"_at] = 2 * v * (1 + xi) * im_b / s;
  c["tl_44A"_at] = -2 * v * (2 * xi * a + (1 - 3 * xi) * b) / s;
  c["nn_11L"_at] = -2 * v2 * b;
  c["nn_12L"_at] = -2 * v2 * (2 * a - 3 * b);
  c["nl_13I"_at] = c["tl_44A"_at];
  c["nl_14I"_at] = -c["tl_43A"_at];
  c["nl_41A"_at] = -2 * v2 * im_b / s;
  c["ll_11L"_at] = -c["00_11L"_at];
  detail::apply_two_body_equalities(c);
  return c;
}

}  // namespace ttspin
