// The closed integrals, by quadrature of their definitions: those of Appendix A from Sec. 3.2, and
// the form factors from the vertex graph.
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

// The form factors A and B from the vertex graph, with a gluon mass and renormalised on shell.
// Of the Feynman parameters x = w (1 - eta) / 2, y = w (1 + eta) / 2 and 1 - w, the integral over w
// is elementary. With D = (eta^2 - v^2) / xi - i0 and r = q^2 / m^2 = 4 / xi it leaves, in units of
// alpha_s CF / (2 pi) and with L = ln(m_gluon^2 / m^2),
//     F2 = int 1 / D
//     F1 - 1 = int [(r - 2) (ln D - L) / 2 + 3 - r] / D - (ln D) / 2 - L - 3
// over eta from 0 to 1. The path passes below the pole at eta = v, which gives the imaginary parts.

using Value = Complex<mp50>;
using Integrand = std::function<Value(const Value& inverse, const Value& logarithm)>;

Value along_path(const Kinematics<mp50>& k, const Integrand& integrand) {
  const mp50& v = k.v();
  // As distances from the pole, which keep their digits.
  const std::array<Value, 3> corners = {
      {{-v, 0}, {0, -smaller(v, k.one_minus_v())}, {k.one_minus_v(), 0}}};
  Value total;
  for (const std::size_t end : {0, 2}) {
    const Value step = corners[end] - corners[1];
    const auto at = [&](const mp50& from_corner) {
      const Value offset = corners[1] + from_corner * step;
      const Value d = mp50(1 / k.xi()) * (offset * (offset + Value{2 * v, 0}));
      return step *
             integrand(mp50(1 / norm(d)) * conj(d), {log(norm(d)) / 2, -atan2(abs(d.im), d.re)});
    };
    const auto part = [&](mp50 Value::*member) {
      return integrate_to_the_ends<mp50>(
          [&](const mp50& x, const mp50& /*rest*/) { return at(x).*member; }, 1);
    };
    total += mp50(end == 0 ? -1 : 1) * Value{part(&Value::re), part(&Value::im)};
  }
  return total;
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

void check_form_factors(Ledger& ledger, const Kinematics<mp50>& k) {
  constexpr std::string_view section = "Form factors against the Feynman integral";
  const mp50 r = 4 / k.xi();
  const Value f2 =
      along_path(k, [](const Value& inverse, const Value& /*logarithm*/) { return inverse; });
  const Value f1 = along_path(k, [&](const Value& inverse, const Value& logarithm) {
    return (mp50((r - 2) / 2) * logarithm + Value{3 - r, 0}) * inverse -
           mp50(mp50(1) / 2) * logarithm - Value{3, 0};
  });
  const mp50 unit = 2 * k.v();
  const FormFactors<mp50> paper = loop_form_factors(k);
  ledger.compare(section, "Re A", paper.re_a, unit * (f1.re + f2.re));
  ledger.compare(section, "the pole of Re A", loop_form_factors(k, mp50(1)).re_a - paper.re_a,
                 unit * ((2 - r) / 2 * f2.re - 1));
  ledger.compare(section, "Re B", paper.re_b, unit * f2.re);
  ledger.compare(section, "Im B", paper.im_b, unit * f2.im);
}

}  // namespace ttspin::detail
