#include <memory>

#include "cases.hpp"

namespace ttspin::bench {
namespace {

template <Real T, std::size_t particles>
using Points = std::vector<std::array<FourVector<T>, particles>>;

/// All of phase space at each energy. Every other point is boosted along the beams.
template <Real T, std::size_t particles>
Points<T, particles> sample() {
  const std::size_t count = std::floating_point<T> ? 2048 : 16;
  Points<T, particles> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double rapidity = i % 2 == 0 ? 0 : collisions()[i].cos_theta;
    std::ranges::transform(
        PointSample{.count = count, .particles = particles, .sqrt_s = collisions()[i].sqrt_s}[i],
        points[i].begin(), [&](const FourVector<double>& p) -> FourVector<T> {
          return {T(std::cosh(rapidity) * p.e + std::sinh(rapidity) * p.z), T(p.x), T(p.y),
                  T(std::sinh(rapidity) * p.e + std::cosh(rapidity) * p.z)};
        });
  }
  return points;
}

/// work(element, point) and work(element, points, results), for each of the usual beams.
template <Real T, std::size_t particles, std::copy_constructible Work>
void add_part(std::vector<Case>& cases, const std::string& name, const Points<T, particles>& points,
              bool nearest, Work work) {
  std::vector<MatrixElement<T>> elements;
  for (const Beams& beams : usual_beams) {
    Setup<T> setup = beams.setup(T(0));
    setup.nearest = nearest;
    elements.emplace_back(setup);
  }
  using Result = decltype(work(elements[0], points[0]));
  const auto results = std::make_shared<std::vector<Result>>(points.size());
  const auto add = [&](const std::string& method, const auto& for_beams) {
    cases.push_back({"point",
                     type_name<T>(),
                     (nearest ? "nearest-" : "") + method,
                     "spread",
                     [=] { std::ranges::for_each(elements, for_beams); },
                     elements.size() * points.size(),
                     {}});
  };
  add(name, [=](const MatrixElement<T>& element) {
    for (std::size_t i = 0; i < points.size(); ++i) (*results)[i] = work(element, points[i]);
  });
  if constexpr (std::same_as<T, double>)
    add(name + "-batch", [=](const MatrixElement<T>& element) { work(element, points, *results); });
}

template <Real T>
void add_type(std::vector<Case>& cases, bool nearest = false) {
  const Points<T, 4> pairs = sample<T, 4>();
  add_part(cases, "born", pairs, nearest,
           [](const auto& element, auto&... p) { return element.born(p...); });
  add_part(cases, "virtual", pairs, nearest,
           [](const auto& element, auto&... p) { return element.virtual_part(p...); });
  add_part(cases, "real", sample<T, 5>(), nearest,
           [](const auto& element, auto&... p) { return element.real(p...); });
}

}  // namespace

void add_point_cases(std::vector<Case>& cases) {
  add_type<double>(cases);
  add_type<double>(cases, true);
  add_type<quad>(cases);
}

}  // namespace ttspin::bench
