// Gauss-Legendre quadrature in theta with a proven error: if the integrand is analytic and at most
// M on the Bernstein ellipse of parameter rho around [-1, 1], n nodes err by at most
// 64 M / (15 (rho - 1) rho^(2n - 1)). Arb's own integrator takes one function at a time, which
// would cost 30 times as much here.
#include <deque>
#include <map>

#include "numeric/flint.hpp"
#include "ttspin/physics/bases.hpp"

namespace ttspin::detail {
namespace {

/// About 1000 digits. Beyond them, computing the nodes alone takes too long.
constexpr long most_bits = 3600;
/// Evaluations times (their bits + 400): a few seconds of work.
constexpr long work_limit = 60'000'000;

/// Arb's complex ball as a scalar. Rigorous quadrature bounds its error by evaluating the
/// integrand off the real line.
class ComplexBall {
 public:
  ComplexBall() = default;
  ComplexBall(int value) : parts_{value, 0} {}  // NOLINT(google-explicit-constructor): 1 - x
  explicit ComplexBall(const Ball& real, const Ball& imaginary = 0) : parts_{real, imaginary} {}

  [[nodiscard]] Ball magnitude_bound() const {
    return parts_[0].magnitude_bound() + parts_[1].magnitude_bound();
  }

  ComplexBall& operator+=(const ComplexBall& other) { return *this = *this + other; }
  friend ComplexBall operator-(const ComplexBall& z) { return 0 - z; }
  friend ComplexBall operator+(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_add, a, b);
  }
  friend ComplexBall operator-(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_sub, a, b);
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_mul, a, b);
  }
  friend ComplexBall operator/(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_div, a, b);
  }
  friend ComplexBall sin(const ComplexBall& z) { return of(acb_sin, z); }
  friend ComplexBall cos(const ComplexBall& z) { return of(acb_cos, z); }

  /// Not finite if z touches the branch cut, which tells the integrator to keep away.
  friend ComplexBall sqrt(const ComplexBall& z) {
    return of([](acb_ptr root, acb_srcptr x, long bits) { acb_sqrt_analytic(root, x, 1, bits); },
              z);
  }

 private:
  template <class Function, std::same_as<ComplexBall>... Arguments>
  static ComplexBall of(Function function, const Arguments&... arguments) {
    ComplexBall result;
    function(reinterpret_cast<acb_ptr>(&result), reinterpret_cast<acb_srcptr>(&arguments)...,
             WorkingPrecision::bits());
    return result;
  }

  std::array<Ball, 2> parts_;
};

/// The leading matrix, then its correction.
using Entries = std::array<Ball, 2 * spin_entry_count>;

struct Panel {
  Ball centre;
  Ball half_width;
  /// 0 for a panel so narrow that a bound is enough.
  long nodes = 0;
  Ball error{};
};

/// Not finite unless the integrand is analytic there. The semi-axes are 5/3 and 4/3.
Ball bound_on_ellipse(const RotatedMatrix<ComplexBall>& matrix, const Panel& panel) {
  const ComplexBall box(widened(panel.centre, panel.half_width * 5 / 3),
                        widened(0, panel.half_width * 4 / 3));
  const ComplexBall sine = sin(box);
  const auto [leading, correction] = matrix(cos(box), sine, 2 * square(cos(box / 2)));
  Ball bound;
  for (std::size_t i = 0; i < spin_entry_count; ++i) {
    bound += (sine * leading[i]).magnitude_bound();
    if (correction) bound += (sine * (*correction)[i]).magnitude_bound();
  }
  return bound;
}

/// Panels for this absolute error each, or nothing if they would be too much work.
std::optional<std::vector<Panel>> plan(const RotatedMatrix<Ball>& matrix, const Panel& whole,
                                       const Ball& tolerance) {
  // The axes are unit vectors and the angular functions are below 1.
  Ball real_bound;
  const RotatedMatrix<ComplexBall> continued = matrix.converted([&](const Ball& part) {
    real_bound += part.magnitude_bound();
    return ComplexBall(part);
  });
  const long bits = WorkingPrecision::bits();
  // Few different rules, since each has its nodes to compute.
  const long step = 4 + bits / 32;
  long evaluations_left = work_limit / (bits + 400);
  std::vector<Panel> panels;
  for (std::deque<Panel> open = {whole}; !open.empty(); open.pop_front()) {
    poll_interrupt();
    auto& [centre, half_width, nodes, error] = open.front();
    error = 2 * half_width * real_bound;
    if (!certainly_less(error, tolerance)) {
      // With rho = 3 the bound is 32 M / (5 x 9^n).
      error = 7 * half_width * bound_on_ellipse(continued, open.front());
      for (; isfinite(error) && (nodes == 0 || certainly_less(tolerance, error)); ++nodes)
        error /= 9;
      for (long spare = (step - nodes % step) % step; spare > 0; --spare, ++nodes) error /= 9;
    }
    evaluations_left -= 4 + nodes;
    if (evaluations_left < 0) return std::nullopt;
    if (isfinite(error)) {
      panels.push_back(open.front());
    } else {
      for (const int side : {-1, 1})
        open.push_back({centre + side * half_width / 2, half_width / 2});
    }
  }
  return panels;
}

Entries integral(const RotatedMatrix<Ball>& matrix, const std::vector<Panel>& panels) {
  std::map<long, std::vector<std::pair<Ball, Ball>>> rules;
  Entries total;
  Ball error;
  for (const Panel& panel : panels) {
    error += panel.error;
    if (!rules.contains(panel.nodes)) rules[panel.nodes] = gauss_legendre_rule(panel.nodes);
    for (const auto& [node, weight] : rules[panel.nodes]) {
      poll_interrupt();
      const Ball theta = panel.centre + panel.half_width * node;
      const Ball sine = sin(theta);
      const Ball factor = weight * panel.half_width * sine;
      const auto [leading, correction] = matrix(cos(theta), sine);
      for (std::size_t i = 0; i < spin_entry_count; ++i) {
        total[i] += factor * leading[i];
        if (correction) total[spin_entry_count + i] += factor * (*correction)[i];
      }
    }
  }
  // What vanishes exactly at every node vanishes by its structure.
  for (Ball& entry : total) {
    if (!certainly_equal(entry, 0)) entry = widened(entry, error);
  }
  return total;
}

}  // namespace

SpinMatrix<Ball> averaged(const RotatedMatrix<Ball>& matrix, const Ball& cos_min,
                          const Ball& cos_max, long bits) {
  constexpr long fewest_bits = 16;
  Perturbative<SpinMatrix<Ball>> total =
      weighted(matrix.matrix, integrated_weights(cos_min, cos_max));
  const Ball from = atan2(sine_from(cos_max), cos_max);
  const Ball to = atan2(sine_from(cos_min), cos_min);
  const Panel whole{(from + to) / 2, (to - from) / 2};
  // Axes that do not exist at an ordinary angle exist nowhere.
  const Ball probe = trace(matrix(Ball(20) / 29, Ball(21) / 29).leading);
  const bool has_axes = isfinite(probe);

  Entries entries;
  entries.fill(has_axes ? Ball::unknown() : probe);
  for (bits = std::min(bits, most_bits); has_axes && bits >= fewest_bits; bits /= 2) {
    // Where the axes turn quickly, finding them cancels about xi.
    const long turning_bits = std::clamp(-2 * matrix.sqrt_xi.binary_exponent(), 0L, 2 * bits);
    const WorkingPrecision scope(bits + turning_bits + guard_bits);
    const auto panels = plan(matrix, whole, ldexp(abs(midpoint(total.leading[0])), -bits));
    if (!panels) continue;
    entries = integral(matrix, *panels);
    break;
  }
  for (std::size_t i = 1; i < spin_entry_count; ++i) {
    total.leading[i] = entries[i];
    if (total.correction) (*total.correction)[i] = entries[spin_entry_count + i];
  }
  return normalised(total);
}

}  // namespace ttspin::detail
