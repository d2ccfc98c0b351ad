// The one quadrature over the gluon's phase space, dy dz, for a window of x = y + z.
//
// An integrand may hold the direction of the quark or of the antiquark, which is singular where
// that particle is at rest. So the region is folded at y = z, and the larger of the two is the
// outer variable. Both are mapped to the paper's t, in which the momenta are rational, and then to
// a logarithm of the distances from its ends, which moves the soft and collinear poles far away.
#pragma once

#include <complex>

#include "ttspin/amplitudes/quadrature.hpp"
#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

/// A Gauss point gains about this many digits, on panels that no singularity comes near.
inline constexpr double digits_per_node = 1.35;

template <Real T>
class DalitzRule {
 public:
  struct Point {
    T larger, smaller, weight;
  };

  /// For 0 <= low < high <= v^2. From low = 0 the integrand must have no soft singularity.
  DalitzRule(const Kinematics<T>& k, const T& low, const T& high)
      : k_(k), low_(low), high_(high), width_((k.v() + k.one_minus_sqrt_xi()) / k.sqrt_xi()) {
    // Where the inner limits change their form.
    std::vector<T> corners = {low / 2,   high / 2,   k.v_squared() / 2,
                              edge(low), edge(high), k.one_minus_sqrt_xi()};
    std::ranges::sort(corners);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      if (corners[i - 1] < corners[i]) add_interval(corners[i - 1], corners[i]);
    }
  }

  /// Calls visit(points) for each line of one `larger`. Each point stands for its mirror image too.
  template <std::invocable<const std::vector<Point>&> Visit>
  void for_each_line(int order, Visit visit) const {
    const std::vector<Node<T>> nodes = gauss_nodes<T>(order);
    std::vector<Point> points;
    for (const Panel& panel : panels_) {
      for (const Node<T>& node : nodes) {
        poll_interrupt();
        const auto [outer, outer_weight] = at(panel, node);
        const auto [from, to] = inner_limits(outer);
        if (!(from < to)) continue;
        points.clear();
        for (const Panel& line : logit_panels(place_of(from), place_of(to), width_)) {
          for (const Node<T>& inner_node : nodes) {
            const auto [inner, weight] = at(line, inner_node);
            points.push_back({outer.y, inner.y, outer_weight * weight});
          }
        }
        visit(points);
      }
    }
  }

 private:
  /// t / t(y = 0) - 1, and what it lacks of width_, where the particle is at rest.
  struct Place {
    T rise, rest;
  };
  struct State {
    T y, momentum;
  };
  enum class Map { rise, rest, logit };
  /// With Map::logit the variable is ln(rise / (pole - rise)).
  struct Panel {
    Map map;
    T start, length, pole;
  };

  /// Singularities then lie at +-i pi, five half-widths off in Bernstein's sense.
  [[nodiscard]] std::vector<Panel> logit_panels(const Place& from, const Place& to,
                                                const T& pole) const {
    const auto logit = [&](const Place& place) {
      return portable::log(T(place.rise / (pole == width_ ? place.rest : T(pole - place.rise))));
    };
    const T start = logit(from);
    const T range = logit(to) - start;
    const int count = static_cast<int>(static_cast<double>(range) / 2.5) + 1;
    std::vector<Panel> panels;
    for (int i = 0; i < count; ++i)
      panels.push_back({Map::logit, start + range * i / count, range / count, pole});
    return panels;
  }

  /// The largest y on the line y + z = x.
  [[nodiscard]] T edge(const T& x) const {
    return smaller(
        T(x * (1 + portable::sqrt(T((k_.v_squared() - x) / (k_.v_squared() - x + k_.xi())))) / 2),
        k_.one_minus_sqrt_xi());
  }

  [[nodiscard]] State state_of(const T& y) const {
    return {
        y, portable::sqrt(T(larger(T(k_.one_minus_sqrt_xi() - y), T(0)) * (1 - y + k_.sqrt_xi())))};
  }

  [[nodiscard]] Place place_of(const T& y) const {
    const T p = state_of(y).momentum;
    const T rise = y * (1 + (2 - y) / (k_.v() + p)) / (1 - y + p);
    return {rise, (p + (k_.one_minus_sqrt_xi() - y)) / k_.sqrt_xi() * (1 + rise)};
  }

  /// With the node's weight in dy.
  [[nodiscard]] std::pair<State, T> at(const Panel& panel, const Node<T>& node) const {
    const T variable = panel.start + panel.length * node.position;
    T weight = panel.length * node.weight;
    Place place = panel.map == Map::rest ? Place{width_ - variable, variable}
                                         : Place{variable, width_ - variable};
    if (panel.map == Map::logit) {
      const T odds = portable::exp(variable);
      const T below_pole = panel.pole / (1 + odds);
      place = {odds * below_pole, (width_ - panel.pole) + below_pole};
      weight *= place.rise / (1 + odds);
    }
    const T unit = k_.sqrt_xi() / (2 * (1 + width_) * (1 + place.rise));
    const State state{unit * place.rise * (width_ * (1 + width_) + place.rest),
                      unit * place.rest * (2 + width_ + place.rise)};
    return {state, weight * state.momentum / (1 + place.rise)};
  }

  [[nodiscard]] std::pair<T, T> inner_limits(const State& outer) const {
    const auto& [y, momentum] = outer;
    const T root = 2 * (1 - y + momentum) - k_.xi();
    T to = smaller(y, T(y * root / (4 * y + k_.xi())));
    if (high_ < k_.v_squared()) to = smaller(to, T(high_ - y));
    return {larger(T(y * k_.xi() / root), T(low_ - y)), to};
  }

  void add_interval(const T& first, const T& last) {
    const T middle = (first + last) / 2;
    const auto [from, to] = inner_limits(state_of(middle));
    if (!(from < to)) return;
    // The integral over the inner variable is singular where a limit reaches 0 or the rest point.
    const T& at_rest = k_.one_minus_sqrt_xi();
    std::vector<T> singular;
    if (2 * middle > k_.v_squared()) singular.push_back(k_.sqrt_xi() * at_rest / (1 + at_rest));
    T pole = width_;
    for (const auto& [x, limit] : {std::pair{high_, to}, {low_, from}}) {
      if (limit != x - middle) continue;
      singular.insert(singular.end(), {x, T(x - at_rest)});
      if (x < at_rest) pole = place_of(x).rise;
    }

    Place start = place_of(first);
    Place end = place_of(last);
    if (start.rise == 0) {
      const T length = smaller(end.rise, T(smaller(width_, T(2)) / 4));
      panels_.push_back({Map::rise, T(0), length, width_});
      start = {length, width_ - length};
    }
    if (end.rest == 0) {
      const T length = smaller(start.rest, T(width_ / 4));
      panels_.push_back({Map::rest, T(0), length, width_});
      if (length == start.rest) return;
      end = {width_ - length, length};
    }
    if (!(start.rise < end.rise)) return;
    for (const Panel& panel : logit_panels(start, end, pole)) add_clear_of(singular, panel);
  }

  /// Halves the panel until those values of y are as far away as the other singularities.
  void add_clear_of(const std::vector<T>& singular, const Panel& panel, int depth = 0) {
    using Value = std::complex<double>;
    const auto is_near = [&](const T& y) {
      const auto rough = [](const T& x) { return static_cast<double>(x); };
      const Value p =
          std::sqrt(Value(rough((k_.one_minus_sqrt_xi() - y) * (1 - y + k_.sqrt_xi()))));
      const Value rise = rough(y) * (1.0 + rough(2 - y) / (rough(k_.v()) + p)) / (rough(1 - y) + p);
      const Value place =
          (std::log(rise / (rough(panel.pole) - rise)) - rough(panel.start)) / rough(panel.length);
      // Inside the ellipse with the ends as its foci.
      return std::abs(place) + std::abs(place - 1.0) < 2.4;
    };
    constexpr int deepest = 12;
    if (depth == deepest || std::ranges::none_of(singular, is_near))
      return panels_.push_back(panel);
    for (const int half : {0, 1})
      add_clear_of(singular,
                   {panel.map, panel.start + half * panel.length / 2, panel.length / 2, panel.pole},
                   depth + 1);
  }

  const Kinematics<T>& k_;
  T low_, high_;
  T width_;
  std::vector<Panel> panels_;
};

}  // namespace ttspin::detail
