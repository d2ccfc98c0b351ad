// Derivatives at each input where the code could take a shortcut, or has to break a tie. They are
// set against differences of proven values, taken to one side and clear of that input.
#include "support/support.hpp"
#include "ttspin/adapters/autodiff.hpp"

namespace ttspin::test {
namespace {

using boost::math::differentiation::autodiff_fvar;
using boost::math::differentiation::make_fvar;

template <Number T>
T number(double x) {
  if constexpr (std::same_as<T, Ball>) {
    return to_ball(x);
  } else {
    return T(x);
  }
}

/// [order][value], for `side` 1 from above and for -1 from below.
std::vector<std::vector<double>> differences(const detail::BallFunctions& values, double at,
                                             int side, int order) {
  const WorkingPrecision scope(900);
  const Ball step = ldexp(Ball(side), -130);
  std::vector<std::vector<Ball>> table;
  for (int node = 1; node <= order + 1; ++node) table.push_back(values(to_ball(at) + node * step));
  std::vector<std::vector<double>> result(order + 1);
  for (int n = 0; n <= order; ++n) {
    for (std::size_t i = 0; i < table[0].size(); ++i) {
      REQUIRE(table[0][i].radius() < ldexp(Ball(1), -100));
      result[n].push_back(from_ball<double>(table[0][i]));
      for (int node = 0; node + n < order; ++node)
        table[node][i] = (table[node + 1][i] - table[node][i]) / step;
    }
  }
  return result;
}

/// `values` runs on jets and on balls, and must depend on its argument.
template <int order = 2, class Values>
void check_derivatives(double at, const Values& values, int side = 1) {
  const auto jets = values(make_fvar<double, order>(at));
  const auto exact = differences(values, at, side, order);
  for (int n = 0; n <= order; ++n) {
    double size = 0;
    for (const double x : exact[n]) size = std::max(size, std::abs(x));
    if (n == 1) CHECK(size > 1e-12);
    for (std::size_t i = 0; i < jets.size(); ++i) {
      INFO("at " << at << ", derivative " << n << " of value " << i << ": " << jets[i].derivative(n)
                 << " for " << exact[n][i]);
      // What is left of a zero is the error of the differences.
      CHECK(std::abs(jets[i].derivative(n) - exact[n][i]) <= 1e-11 * size + 1e-18);
    }
  }
}

template <Number T>
std::vector<T> all_results(const Setup<T>& setup, const Angles<T>& angles) {
  const Production<T> pairs(setup);
  const Observables<T> result = pairs.observables(angles);
  std::vector<T> values(result.spins.begin(), result.spins.end());
  values.insert(values.end(), {log(result.cross_section), pairs.k_factor(angles),
                               small_differences(pairs, angles).one_minus_trace});
  if (!angles.is_point()) values.push_back(forward_backward_asymmetry(pairs, angles));
  return values;
}

template <Number T>
Setup<T> top_pairs(Order order = Order::nlo) {
  return {.sqrt_s = T(500), .pol_e = T(-3) / 4, .order = order};
}

template <Number T>
Angles<T> some_angle() {
  return Angles<T>::at(T(1) / 4);
}

}  // namespace

TEST_CASE("derivatives by a coupling that is zero") {
  for (const bool expanded : {false, true}) {
    for (const bool runs : {false, true}) {
      check_derivatives(0, [&]<class T>(const T& x) {
        Setup<T> setup = top_pairs<T>();
        setup.expanded = expanded;
        (runs ? setup.alpha_s_mz : setup.alpha_s.emplace()) = x;
        return all_results(setup, some_angle<T>());
      });
    }
  }
  for (const int loops : {1, 2}) {
    for (const int scale : {3, 500}) {
      check_derivatives<4>(0, [&]<class T>(const T& x) {
        return std::vector{
            strong_coupling(Setup<T>{.alpha_s_mz = x, .loops = loops, .scale = T(scale)})};
      });
    }
  }
}

TEST_CASE("derivatives of the running coupling where scales coincide") {
  // The other scales are these, or the pole masses.
  constexpr double mz = 91.25;
  for (const double at : {mz, 1.75, 4.75, 174.5}) {
    const Fermion fermion = at < 2 ? Fermion::charm : at < 5 ? Fermion::bottom : Fermion::top;
    for (const int loops : {1, 2}) {
      for (const std::optional<int> flavours : {std::optional<int>(), std::optional(5)}) {
        INFO(loops << " loops, flavours " << flavours.value_or(0));
        const auto coupling = [&]<class T>(const T& scale, const T& mass, const T& z_mass) {
          return std::vector{strong_coupling(Setup<T>{.fermion = fermion,
                                                      .mass = mass,
                                                      .loops = loops,
                                                      .flavours = flavours,
                                                      .scale = scale,
                                                      .mz = z_mass})};
        };
        check_derivatives(
            at, [&]<class T>(const T& x) { return coupling(x, number<T>(at), number<T>(mz)); });
        check_derivatives(
            at, [&]<class T>(const T& x) { return coupling(x, x, number<T>(mz)); }, -1);
        // The scale counts as the higher of the two.
        check_derivatives(
            at, [&]<class T>(const T& x) { return coupling(number<T>(at), T(200), x); }, -1);
        if (flavours || at > 5) continue;
        check_derivatives(at,
                          [&]<class T>(const T& x) { return coupling(T(1), x, number<T>(mz)); });
      }
    }
  }
}

TEST_CASE("derivatives by a mass at the scale, or at another threshold") {
  const auto coupling = []<class T>(Fermion fermion, const T& mass, int scale) {
    return std::vector{
        strong_coupling(Setup<T>{.fermion = fermion, .mass = mass, .scale = T(scale)})};
  };
  check_derivatives(
      175, [&](const auto& x) { return coupling(Fermion::top, x, 175); }, -1);
  for (const auto& [fermion, other] :
       {std::pair(Fermion::charm, Fermion::bottom), {Fermion::top, Fermion::bottom}}) {
    check_derivatives(pole_mass<double>(other),
                      [&, own = fermion](const auto& x) { return coupling(own, x, 2); });
  }
}

TEST_CASE("derivatives on the Z pole, at full polarisation and without a width") {
  constexpr double mz = 91.25;
  check_derivatives(mz, [&]<class T>(const T& x) {
    const Setup<T> setup{.sqrt_s = x, .fermion = Fermion::bottom, .mz = number<T>(mz)};
    std::vector<T> values = all_results(setup, Angles<T>::all());
    values.push_back(chiral_couplings(setup).f_ll);
    return values;
  });
  for (const double pol_e : {-1.0, 0.0}) {
    check_derivatives(pol_e, []<class T>(const T& x) {
      return all_results(Setup<T>{.sqrt_s = T(500), .pol_e = x, .order = Order::lo},
                         some_angle<T>());
    });
  }
  check_derivatives(0, []<class T>(const T& x) {
    return all_results(Setup<T>{.sqrt_s = T(500), .order = Order::lo, .gamma_z = x},
                       some_angle<T>());
  });
}

TEST_CASE("derivatives by a new coupling that is zero") {
  for (const bool is_contact : {false, true}) {
    check_derivatives(0, [&]<class T>(const T& x) {
      Setup<T> setup = top_pairs<T>();
      (is_contact ? setup.contact_ll : setup.delta_gl) = x;
      return all_results(setup, some_angle<T>());
    });
  }
}

TEST_CASE("derivatives by the ends of an interval of angles") {
  const auto between = []<class T>(const T& low, const T& high) {
    return all_results(top_pairs<T>(Order::lo), Angles<T>::between(low, high));
  };
  // At 0 A_FB has a kink, and between opposite ends a shortcut.
  for (const double end : {-0.5, 0.0}) {
    check_derivatives<5>(end, [&]<class T>(const T& x) { return between(x, T(1) / 2); });
    check_derivatives<5>(-end, [&]<class T>(const T& x) { return between(T(-1) / 2, x); });
  }
  for (const double other : {0.0, 0.25, 1.0}) {
    check_derivatives<1>(-1, [&]<class T>(const T& x) { return between(x, number<T>(other)); });
    check_derivatives<1>(
        1, [&]<class T>(const T& x) { return between(number<T>(-other), x); }, -1);
  }
  check_derivatives<1>(
      1, [&]<class T>(const T& x) { return between(T(-x), x); }, -1);
}

TEST_CASE("derivatives along the beams") {
  for (const int pole : {-1, 1}) {
    check_derivatives(
        pole,
        []<class T>(const T& x) {
          const Observables<T> result = Production<T>(top_pairs<T>(Order::lo)).at(x);
          return std::vector{log(result.cross_section), result["O_ll"], result["O_tt"]};
        },
        -pole);
    check_derivatives(500, [&]<class T>(const T& x) {
      return all_results(Setup<T>{.sqrt_s = x}, Angles<T>::at(T(pole)));
    });
  }
}

TEST_CASE("derivatives of the direction of a polarisation that lies along an axis") {
  for (const int along : {0, 1}) {
    check_derivatives(0, [&]<class T>(const T& x) {
      SpinMatrix<T> spins{};
      spins["t0"] = x + (1 - along);
      spins["n0"] = x / 2;
      spins["l0"] = along - x / 4;
      const PolarisationAngles<T> angles = polarisation_angles(spins);
      return std::vector{angles.theta, angles.chi};
    });
  }
}

TEST_CASE("the velocity keeps its derivatives where it rounds to 1") {
  Random random(81);
  for (int i = 0; i < 20; ++i) {
    const double mass = random.log_uniform(1e-12, 1e-8);
    const auto v =
        Kinematics<autodiff_fvar<double, 1>>::from_energy(2, make_fvar<double, 1>(mass)).v();
    CHECK(relative(v.derivative(1), -mass) < 1e-15);
  }
}

TEST_CASE("mixed derivatives at a shortcut") {
  using Jet = autodiff_fvar<double, 1, 1>;
  const auto value = []<class T>(const T& alpha_s, const T& mass) {
    return Production<T>({.sqrt_s = T(500), .mass = mass, .alpha_s = alpha_s}).integrated()["O_ll"];
  };
  const Jet jet = value(Jet(make_fvar<double, 0, 1>(0)), Jet(make_fvar<double, 1>(173)));
  const auto by_coupling = [&](const Ball& mass) {
    const Ball step = ldexp(Ball(1), -130);
    return std::vector{(value(2 * step, mass) - value(step, mass)) / step};
  };
  const auto exact = differences(by_coupling, 173, 1, 1);
  CHECK(relative(jet.derivative(0, 1), exact[0][0]) < 1e-12);
  CHECK(relative(jet.derivative(1, 1), exact[1][0]) < 1e-11);
}

TEST_CASE("derivatives that do not exist are refused, or are not finite") {
  using Jet = autodiff_fvar<double, 2>;
  const auto at = [](double x) { return make_fvar<double, 2>(x); };
  const auto threshold = Kinematics<Jet>::from_velocity(at(0));
  CHECK(contains(refusal([&] { closed_coefficients(threshold); }), "v = 0: there are no deriv"));
  CHECK(contains(refusal([&] { nlo_coefficients(threshold); }), "v = 0: there are no deriv"));
  CHECK(contains(refusal([&] { dilog(at(1)); }), "x = 1"));
  CHECK(contains(refusal([&] { Angles<Jet>::between(Jet(0), at(1)); }), "cos_max = 1"));
  CHECK(!std::isfinite(Production<Jet>(top_pairs<Jet>(Order::lo)).at(at(1))["O_tl"].derivative(1)));
}

}  // namespace ttspin::test
