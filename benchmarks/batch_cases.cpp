// The whole matrix and further angles as a program asks for them, singly and in batches.
#include <memory>

#include "cases.hpp"

namespace ttspin::bench {
namespace {

template <Real T>
using Results = std::shared_ptr<std::vector<Observables<T>>>;

/// Of the first results, against balls.
template <Real T, std::invocable<std::size_t> Exact>
std::function<double()> digits_of(const Results<T>& results, const Exact& exact) {
  return [=] {
    const WorkingPrecision scope(6 * precision_bits<T>);
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < checked_points; ++i) {
      const SpinMatrix<Ball> truth = exact(i);
      for (std::size_t e = 0; e < spin_entry_count; ++e)
        least =
            std::min(least, detail::measured({}, (*results)[i].spins[e], {truth[e], 1, 0}).digits);
    }
    return least;
  };
}

template <Real T>
void add_points(std::vector<Case>& cases, bool nearest = false) {
  std::vector<T> energies;
  std::vector<T> cosines;
  for (std::size_t i = 0; i < points_for<T>; ++i) {
    energies.emplace_back(collisions()[i].sqrt_s);
    cosines.emplace_back(collisions()[i].cos_theta);
  }
  const auto results = std::make_shared<std::vector<Observables<T>>>(energies.size());
  const auto digits = digits_of<T>(results, [=](std::size_t i) {
    return Production(usual_beams.back().setup(to_ball(energies[i]))).at(to_ball(cosines[i])).spins;
  });
  const auto add = [&](const std::string& method, const std::function<void(Setup<T>)>& work) {
    const auto pass = [=] {
      for (const Beams& beams : usual_beams) {
        Setup<T> setup = beams.setup(T(0));
        setup.nearest = nearest;
        work(setup);
      }
    };
    cases.push_back({"matrix", type_name<T>(), (nearest ? "nearest-" : "") + method, "spread", pass,
                     usual_beams.size() * energies.size(), digits});
  };
  add("single", [=](Setup<T> setup) {
    for (std::size_t i = 0; i < energies.size(); ++i) {
      setup.sqrt_s = energies[i];
      (*results)[i] = Production(setup).at(cosines[i]);
    }
  });
  if constexpr (std::same_as<T, double>)
    add("batch",
        [=](const Setup<T>& setup) { observables_at_points(setup, energies, cosines, *results); });
}

void add_angles(std::vector<Case>& cases, const Setup<double>& setup) {
  std::vector<double> cosines;
  for (const Collision& point : std::span(collisions()).first(2048))
    cosines.push_back(point.cos_theta);
  const auto results = std::make_shared<std::vector<Observables<double>>>(cosines.size());
  const auto exact = std::make_shared<std::optional<Production<Ball>>>();
  const auto digits = digits_of<double>(results, [=](std::size_t i) {
    return (*exact ? **exact : exact->emplace(setup.as<Ball>())).at(to_ball(cosines[i])).spins;
  });
  const auto add = [&](const std::string& method, const std::function<void()>& pass) {
    cases.push_back(
        {"angles", "double", method, "spread", pass, cosines.size(), digits,
         to_text(setup.sqrt_s) + "," + to_text(setup.pol_e) + "," + to_text(setup.pol_p)});
  };
  add("batch", [=] { observables_at_angles(Production(setup), cosines, *results); });
  add("single", [=] {
    const Production production(setup);
    for (std::size_t i = 0; i < cosines.size(); ++i) (*results)[i] = production.at(cosines[i]);
  });
}

void add_coefficients(std::vector<Case>& cases, const Regime& regime) {
  const auto points = std::make_shared<std::vector<Kinematics<double>>>();
  const auto results = std::make_shared<std::vector<Coefficients<double>>>(regime.points.size());
  const auto pass = [=] {
    points->clear();
    for (const AuditPoint& point : regime.points) {
      points->push_back(point.is_xi ? Kinematics<double>::from_xi(point.input)
                                    : Kinematics<double>::from_velocity(point.input));
    }
    nlo_coefficients<double>(*points, *results);
  };
  cases.push_back({"coefficients", "double", "batch", regime.name, pass, results->size(), {}});
}

}  // namespace

void add_batch_cases(std::vector<Case>& cases) {
  for (const Regime& regime : regimes()) add_coefficients(cases, regime);
  add_points<double>(cases);
  add_points<double>(cases, true);
  add_points<quad>(cases);
  for (const double sqrt_s : {365, 500, 1000, 3000}) {
    for (const Beams& beams : usual_beams) add_angles(cases, beams.setup(sqrt_s));
  }
}

}  // namespace ttspin::bench
