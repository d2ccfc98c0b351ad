// The form factors A and B from the vertex graph, with a gluon mass and renormalised on shell.
// Of the Feynman parameters x = w (1 - eta) / 2, y = w (1 + eta) / 2 and 1 - w, the integral over w
// is elementary. With D = (eta^2 - v^2) / xi - i0 and r = q^2 / m^2 = 4 / xi it leaves, in units of
// alpha_s CF / (2 pi) and with L = ln(m_gluon^2 / m^2),
//     F2 = int 1 / D
//     F1 - 1 = int [(r - 2) (ln D - L) / 2 + 3 - r] / D - (ln D) / 2 - L - 3
// over eta from 0 to 1. The path passes below the pole at eta = v, which gives the imaginary parts.
#include "ttspin/amplitudes/quadrature.hpp"
#include "verify/checks.hpp"

namespace ttspin::detail {
namespace {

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
