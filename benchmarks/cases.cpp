#include "cases.hpp"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_dilog.h>

#include <random>

namespace ttspin::bench {

const std::vector<Regime>& regimes() {
  static const std::vector<Regime> all = [] {
    std::mt19937_64 random(1);
    const auto uniform = [&](double low, double high) {
      return std::uniform_real_distribution(low, high)(random);
    };
    const std::array<std::function<AuditPoint()>, 3> draw = {
        [&] {
          return AuditPoint{false, std::pow(10, uniform(-8, -1.3))};
        },
        [&] {
          return AuditPoint{false, uniform(0.3, 0.95)};
        },
        [&] {
          return AuditPoint{true, std::pow(10, uniform(-16, -5.5))};
        }};
    std::vector<Regime> made = {
        {"threshold", {}}, {"middle", {}}, {"high", {}}, {"mixed", {}}, {"spread", {}}};
    for (std::size_t i = 0; i < points_for<double>; ++i) {
      for (std::size_t r = 0; r < draw.size(); ++r) made[r].points.push_back(draw[r]());
      made[3].points.push_back(draw[random() % draw.size()]());
      made[4].points.push_back({false, uniform(0.02, 0.999)});
    }
    return made;
  }();
  return all;
}

const std::vector<Collision>& collisions() {
  static const std::vector<Collision> all = [] {
    std::mt19937_64 random(2);
    std::uniform_real_distribution energy(360.0, 3000.0);
    std::uniform_real_distribution cosine(-1.0, 1.0);
    std::vector<Collision> made(points_for<double>);
    for (Collision& point : made) point = {energy(random), cosine(random)};
    return made;
  }();
  return all;
}

double gsl_dilog(double x) {
  // Far out the closed forms pass it NaN, on which GSL would abort.
  [[maybe_unused]] static const auto* const handler =
      reinterpret_cast<void*>(gsl_set_error_handler_off());
  return gsl_sf_dilog(x);
}

void mpfr_dilog(mpfr_ptr x) { mpfr_li2(x, x, MPFR_RNDN); }

}  // namespace ttspin::bench
