// The integrals of Appendix A, by quadrature of their definitions in Sec. 3.2.
#include <boost/math/special_functions/expm1.hpp>

#include "ttspin/amplitudes/quadrature.hpp"
#include "verify/checks.hpp"

namespace ttspin::detail {
namespace {

/// A point of [t-, 1], with its distances from the places where an integrand is singular.
struct Place {
  mp50 t;
  mp50 above_t_minus;
  mp50 below_one;
  /// |t - t0|
  mp50 from_t0;
};

using OfPlace = std::function<mp50(const Place&)>;

class Definitions {
 public:
  explicit Definitions(const Kinematics<mp50>& k)
      : s_(k.sqrt_xi()), t_minus_(s_ / (1 + k.v())), t_plus_(1 / t_minus_), t0_(s_ / (2 - s_)) {}

  /// Split at t0, where L- has a logarithm.
  [[nodiscard]] mp50 integral(const OfPlace& f) const {
    const auto first = [&](const mp50& from_start, const mp50& to_end) {
      return f({t_minus_ + from_start, from_start, 1 - t0_ + to_end, to_end});
    };
    const auto second = [&](const mp50& from_start, const mp50& to_end) {
      return f({t0_ + from_start, t0_ - t_minus_ + from_start, to_end, from_start});
    };
    return integrate_to_the_ends<mp50>(first, t0_ - t_minus_) +
           integrate_to_the_ends<mp50>(second, 1 - t0_);
  }

  /// L0 for sign 0, otherwise L+ or L-.
  [[nodiscard]] mp50 logarithm(int sign, const Place& p) const {
    mp50 ratio = (2 - s_ * p.t) / (p.t * (2 * p.t - s_));
    if (sign > 0) ratio *= square(mp50(((2 + s_) * p.t - s_) / (2 + s_ - s_ * p.t)));
    if (sign < 0) ratio *= square(mp50((2 - s_) * p.from_t0 / (2 - s_ - s_ * p.t)));
    return log(ratio);
  }

  /// I^L_x(0), with x one of "0", "1m", "1p", "tm", "tp".
  [[nodiscard]] mp50 operator()(int sign, std::string_view x) const {
    return integral([&](const Place& p) -> mp50 {
      const mp50 l = logarithm(sign, p);
      if (x == "0") return l / p.t;
      if (x == "1m") return l / p.below_one;
      if (x == "1p") return l / (1 + p.t);
      return l / (x == "tm" ? p.above_t_minus : mp50(p.t - t_plus_));
    });
  }

  /// Eq. (A2). L0 is 2 l3 at t-.
  [[nodiscard]] mp50 subtracted(const mp50& l3) const {
    return integral([&](const Place& p) -> mp50 {
      return (logarithm(0, p) - 2 * l3) / p.above_t_minus -
             2 * l3 * (1 / (p.t - t_plus_) - 1 / p.t);
    });
  }

 private:
  mp50 s_, t_minus_, t_plus_, t0_;
};

/// I_D(-1, -1) + l3 ln Lambda as Lambda -> 0, with the gluon's velocity b in place of y.
mp50 soft_part(const Kinematics<mp50>& k, const mp50& l3) {
  const mp50& v = k.v();
  const auto integrand = [&](const mp50& b, const mp50& below_one) -> mp50 {
    const mp50 shift = 2 * v * below_one;
    const mp50 excess =
        log1p(mp50(-shift / square(mp50(1 + v)))) - log1p(mp50(shift / square(k.one_minus_v())));
    return excess * b / (below_one * (1 + b));
  };
  return 2 * l3 * log(k.one_minus_sqrt_xi() / k.sqrt_xi()) +
         integrate_to_the_ends<mp50>(integrand, 1);
}

/// Eq. (A4), its two dilogarithms as the integral of w coth(w / 2) from 0 to l3.
mp50 loop_part(const Kinematics<mp50>& k, const mp50& l3) {
  const auto integrand = [](const mp50& w, const mp50& /*to_end*/) -> mp50 {
    return w + 2 * w / boost::math::expm1(w);
  };
  return log(k.xi() / 4) * l3 + integrate_to_the_ends<mp50>(integrand, l3) - square(pi<mp50>());
}

}  // namespace

void check_appendix_a(Ledger& ledger, const Kinematics<mp50>& k, bool printed) {
  const auto compare = [&](std::string_view name, const mp50& claimed, const mp50& independent) {
    ledger.compare("Appendix A against quadrature", name, claimed, independent);
  };
  const BasisIntegrals<mp50> closed = stable_integrals(k);
  const Definitions defined(k);
  compare("L0_0", closed.L0_0, defined(0, "0"));
  compare("L0_1m", closed.L0_1m, defined(0, "1m"));
  compare("L0_1p", closed.L0_1p, defined(0, "1p"));
  compare("L0_tp", closed.L0_tp, defined(0, "tp"));
  compare("Lp_0", closed.Lp_0, defined(1, "0"));
  compare("Lp_1m", closed.Lp_1m, defined(1, "1m"));
  compare("Lp_1p", closed.Lp_1p, defined(1, "1p"));
  compare("Lp_tm", closed.Lp_tm, defined(1, "tm"));
  compare("Lp_tp", closed.Lp_tp, defined(1, "tp"));

  const mp50 l3 = 2 * atanh(k.v());
  const mp50 subtracted = defined.subtracted(l3);
  const mp50 soft = soft_part(k, l3);
  const mp50 loop = loop_part(k, l3);
  compare("L0_tm subtracted (A2)", closed.L0_tm_subtracted, subtracted);
  compare("I_D (A3)", closed.I_D, soft);
  compare("I_L (A4)", closed.I_L, loop);
  compare("L0_tm (A5)", closed.L0_tm, subtracted + soft - loop);

  // The paper prints the right side of the first relation with the opposite sign.
  const int sign = printed ? 1 : -1;
  compare("symmetry (A9), L+", sign * (closed.L0_0 - 2 * closed.L0_1p),
          closed.Lp_tm + closed.Lp_tp - closed.Lp_0);
  compare("symmetry (A9), L-", sign * (closed.L0_0 + 2 * closed.L0_1m),
          defined(-1, "tm") + defined(-1, "tp") - defined(-1, "0"));
  compare("symmetry (A11)", closed.Lp_0 + 2 * closed.Lp_1m,
          defined(-1, "0") - 2 * defined(-1, "1p"));
}

}  // namespace ttspin::detail
