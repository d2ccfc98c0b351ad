#include <algorithm>
#include <random>

#include "cases.hpp"

namespace ttspin::bench {
namespace {

struct Arguments {
  std::string name;
  std::vector<double> values;
};

/// Each of the usual branches equally often, and in each regime what the closed forms ask for.
std::vector<Arguments> argument_sets() {
  constexpr auto branches = std::to_array<std::pair<double, double>>({{-1000, -64},
                                                                      {-64, -2},
                                                                      {-2, -1},
                                                                      {-1, 0},
                                                                      {0, 0.5},
                                                                      {0.5, 1},
                                                                      {1, 2},
                                                                      {2, 64},
                                                                      {64, 1000}});
  std::mt19937_64 random(2);
  std::vector<Arguments> sets;
  for (const Regime& regime : regimes()) {
    std::vector<double> values;
    for (std::size_t i = 0; values.size() < points_for<double>; ++i) {
      if (regime.name == "spread") {
        const auto& [low, high] = branches[i % branches.size()];
        values.push_back(std::uniform_real_distribution(low, high)(random));
      } else {
        basis_integrals(regime.points[i].kinematics<double>(),
                        [&](double x) { return values.emplace_back(x); });
      }
    }
    std::ranges::shuffle(values, random);
    sets.push_back({regime.name, values});
  }
  return sets;
}

template <Real T, std::invocable<const T&> Function>
void add(std::vector<Case>& cases, const std::string& method, const Arguments& set,
         Function function) {
  std::mt19937_64 random(3);
  std::vector<T> inputs;
  // Short significands would make multiprecision faster than it is.
  for (std::size_t i = 0; i < points_for<T>; ++i)
    inputs.push_back(set.values[i] * (1 - T(random() >> 11) / 3 / (1ULL << 63) / (1 << 20)));
  const auto digits = [=] {
    double least = std::numeric_limits<double>::infinity();
    const WorkingPrecision scope(3 * precision_bits<T>);
    for (const T& x : std::span(inputs).first(checked_points)) {
      const Ball exact = dilog(to_ball(x));
      const Ball scale = x > 2 ? larger(abs(exact), log(to_ball(x) - 1) / 2) : abs(exact);
      least =
          std::min(least, detail::measured<T>({}, function(x), {exact, midpoint(scale), 0}).digits);
    }
    return least;
  };
  const auto pass = [=] {
    for (const T& x : inputs) benchmark::DoNotOptimize(function(x));
  };
  cases.push_back({"dilog", type_name<T>(), method, set.name, pass, inputs.size(), digits});
}

template <Real T>
void add_type(std::vector<Case>& cases, const Arguments& set) {
  add<T>(cases, "ttspin", set, [](const T& x) { return dilog(x); });
  if constexpr (std::same_as<T, double>) {
    add<T>(cases, "GSL", set, gsl_dilog);
  } else if constexpr (std::same_as<T, quad> || std::same_as<T, mp50>) {
    add<T>(cases, "Arb", set, arb_dilog<T>);
    add<T>(cases, "mpfr_li2", set, [](const T& x) { return mpfr_dilog(x); });
  }
}

}  // namespace

void add_dilog_cases(std::vector<Case>& cases) {
  for (const Arguments& set : argument_sets()) {
    add_type<double>(cases, set);
    add_type<long double>(cases, set);
    add_type<quad>(cases, set);
    add_type<mp50>(cases, set);
  }
}

}  // namespace ttspin::bench
