#include "cases.hpp"

namespace ttspin::bench {
namespace {

constexpr std::size_t point_count = 2048;

template <Real T>
void add_type(std::vector<Case>& cases) {
  const std::size_t count = std::floating_point<T> ? point_count : 64;
  const Setup<double> setup{.sqrt_s = 500, .pol_e = -0.8, .pol_p = 0.3, .alpha_s = 0.118};
  const MatrixElement<T> element(setup.as<T>());
  using Momenta = std::vector<FourVector<T>>;
  const auto add = [&](const std::string& method, int particles, const auto& work) {
    std::vector<Momenta> points(count);
    for (std::size_t i = 0; i < count; ++i) {
      for (const auto& [e, x, y, z] : PointSample{.count = count, .particles = particles}[i])
        points[i].push_back({T(e), T(x), T(y), T(z)});
    }
    const auto pass = [=] {
      for (const Momenta& momenta : points) {
        auto result = work(momenta);
        benchmark::DoNotOptimize(result);
      }
    };
    cases.push_back({"point", type_name<T>(), method, "spread", pass, count, {}});
  };
  add("real", 5, [=](const Momenta& p) { return element.real(p); });
  add("born", 4, [=](const Momenta& p) { return element.born(p); });
  add("virtual", 4, [=](const Momenta& p) { return element.virtual_part(p); });
  // It is given its couplings and its variables ready made, and promises nothing.
  const auto k = Kinematics<T>::from_energy(T(500), pole_mass<T>(Fermion::top));
  const Couplings<T> couplings = electroweak_couplings(setup.as<T>());
  add("three-body", 5, [=](const Momenta& p) {
    return three_body_matrix(k, couplings, T(1 - p[2].e / 250), T(1 - p[3].e / 250),
                             T(p[4].z / p[4].e), T(p[4].x / p[4].e));
  });
}

}  // namespace

void add_point_cases(std::vector<Case>& cases) {
  add_type<double>(cases);
  add_type<quad>(cases);
}

}  // namespace ttspin::bench
