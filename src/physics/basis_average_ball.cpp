// Gauss-Legendre quadrature in theta with a proven error: if the integrand is analytic and at most
// M on the Bernstein ellipse of parameter rho around [-1, 1], n nodes err by at most
// 64 M / (15 (rho - 1) rho^(2n - 1)). Arb's own integrator takes one function at a time, which
// would cost 30 times as much here.
#include <deque>
#include <map>

#include "numeric/complex_ball.hpp"
#include "ttspin/physics/bases.hpp"

namespace ttspin::detail {
namespace {

/// About 1000 digits. Beyond them, computing the nodes alone takes too long.
constexpr long most_bits = 3600;
/// Evaluations times (their bits + 400): a few seconds of work.
constexpr long work_limit = 60'000'000;

/// The leading matrix, then its correction.
using Entries = std::array<Ball, 2 * spin_entry_count>;

struct Panel {
  Ball centre;
  Ball half_width;
  /// 0 for a panel so narrow that a bound is enough.
  long nodes = 0;
  Ball error{};
};

class Quadrature {
 public:
  Quadrature(const RotatedMatrix<Ball>& matrix, const Ball& from, const Ball& to)
      : real_(matrix),
        complex_(matrix.converted([](const Ball& x) { return ComplexBall(x); })),
        whole_{(from + to) / 2, (to - from) / 2} {
    // The axes are unit vectors and the angular functions are below 1.
    const auto add_sizes = [&](const Ball& part) { return real_bound_ += part.magnitude_bound(); };
    (void)matrix.converted(add_sizes);
  }

  /// Panels for this absolute error each, or nothing if they would be too much work.
  [[nodiscard]] std::optional<std::vector<Panel>> plan(const Ball& tolerance) const {
    const long bits = WorkingPrecision::bits();
    // Few different rules, since each has its nodes to compute.
    const long step = 4 + bits / 32;
    long evaluations_left = work_limit / (bits + 400);
    std::vector<Panel> panels;
    for (std::deque<Panel> open = {whole_}; !open.empty(); open.pop_front()) {
      poll_interrupt();
      Panel panel = open.front();
      panel.error = 2 * panel.half_width * real_bound_;
      if (!certainly_less(panel.error, tolerance)) {
        // With rho = 3 the bound is 32 M / (5 x 9^n).
        panel.error = 7 * panel.half_width * bound_on_ellipse(panel);
        for (;
             isfinite(panel.error) && (panel.nodes == 0 || certainly_less(tolerance, panel.error));
             ++panel.nodes)
          panel.error /= 9;
        for (; panel.nodes % step != 0; ++panel.nodes) panel.error /= 9;
      }
      evaluations_left -= 4 + panel.nodes;
      if (evaluations_left < 0) return std::nullopt;
      if (isfinite(panel.error)) {
        panels.push_back(panel);
        continue;
      }
      const Ball quarter = panel.half_width / 2;
      open.push_back({panel.centre - quarter, quarter});
      open.push_back({panel.centre + quarter, quarter});
    }
    return panels;
  }

  [[nodiscard]] Entries integral(const std::vector<Panel>& panels) {
    Entries total;
    for (const Panel& panel : panels) {
      for (const auto& [node, weight] : rule(panel.nodes)) {
        poll_interrupt();
        const Ball theta = panel.centre + panel.half_width * node;
        const Ball sine = sin(theta);
        const Ball factor = weight * panel.half_width * sine;
        const auto [leading, correction] = real_(cos(theta), sine);
        for (std::size_t i = 0; i < spin_entry_count; ++i) {
          total[i] += factor * leading[i];
          if (correction) total[spin_entry_count + i] += factor * (*correction)[i];
        }
      }
    }
    Ball error;
    for (const Panel& panel : panels) error += panel.error;
    // What vanishes exactly at every node vanishes by its structure.
    for (Ball& entry : total) {
      if (!certainly_equal(entry, 0)) entry = widened(entry, error);
    }
    return total;
  }

 private:
  using Rule = std::vector<std::pair<Ball, Ball>>;

  /// Not finite unless the integrand is analytic there. The semi-axes are 5/3 and 4/3.
  [[nodiscard]] Ball bound_on_ellipse(const Panel& panel) const {
    const ComplexBall box(widened(panel.centre, panel.half_width * 5 / 3),
                          widened(0, panel.half_width * 4 / 3));
    const ComplexBall sine = sin(box);
    const auto [leading, correction] = complex_(cos(box), sine, 2 * square(cos(box / 2)));
    Ball bound;
    for (std::size_t i = 0; i < spin_entry_count; ++i) {
      bound += (sine * leading[i]).magnitude_bound();
      if (correction) bound += (sine * (*correction)[i]).magnitude_bound();
    }
    return bound;
  }

  const Rule& rule(long nodes) {
    Rule& known = rules_[nodes];
    for (long i = 0; std::ssize(known) < nodes; ++i) {
      poll_interrupt();
      const auto [node, weight] = gauss_legendre_node(nodes, i);
      known.emplace_back(node, weight);
      if (std::ssize(known) < nodes) known.emplace_back(-node, weight);
    }
    return known;
  }

  const RotatedMatrix<Ball>& real_;
  RotatedMatrix<ComplexBall> complex_;
  Panel whole_;
  Ball real_bound_;
  std::map<long, Rule> rules_;
};

}  // namespace

SpinMatrix<Ball> averaged(const RotatedMatrix<Ball>& matrix, const Ball& cos_min,
                          const Ball& cos_max, long bits) {
  constexpr long fewest_bits = 16;
  Perturbative<SpinMatrix<Ball>> total =
      weighted(matrix.matrix, integrated_weights(cos_min, cos_max));
  Quadrature quadrature(matrix, atan2(sine_from(cos_max), cos_max),
                        atan2(sine_from(cos_min), cos_min));
  // Axes that do not exist at an ordinary angle exist nowhere.
  const Ball probe = trace(matrix(Ball(20) / 29, Ball(21) / 29).leading);
  const bool has_axes = isfinite(probe);

  Entries entries;
  entries.fill(has_axes ? Ball::unknown() : probe);
  for (bits = std::min(bits, most_bits); has_axes && bits >= fewest_bits; bits /= 2) {
    // Where the axes turn quickly, finding them cancels about xi.
    const long turning_bits = std::clamp(-2 * matrix.sqrt_xi.binary_exponent(), 0L, 2 * bits);
    const WorkingPrecision scope(bits + turning_bits + guard_bits);
    const auto panels = quadrature.plan(ldexp(abs(midpoint(total.leading[0])), -bits));
    if (!panels) continue;
    entries = quadrature.integral(*panels);
    break;
  }
  for (std::size_t i = 1; i < spin_entry_count; ++i) {
    total.leading[i] = entries[i];
    if (total.correction) (*total.correction)[i] = entries[spin_entry_count + i];
  }
  return normalised(total);
}

}  // namespace ttspin::detail
