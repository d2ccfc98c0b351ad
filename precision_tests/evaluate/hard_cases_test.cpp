// Where correct rounding is hard: roots, near-ties, underflow, and each hand-over to a wider
// kernel.
#include "evaluate/double_kernel.hpp"
#include "evaluate/wide_kernel.hpp"
#include "support/rounding.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

using detail::Family;
using Members = std::array<detail::Unpacked, detail::distinct_count>;

constexpr std::uint64_t all_open = (std::uint64_t{1} << detail::distinct_count) - 1;

/// Neighbouring numbers on both sides of each sign change, by bisection.
template <Real T>
std::vector<Kinematics<T>> root_points() {
  const auto at = [](const T& xi) {
    return detail::stable_values<Family::nlo>(Kinematics<T>::from_xi(xi));
  };
  std::vector<Kinematics<T>> points;
  for (int step = -24; step < 40; ++step) {
    const std::array ends = {T(1 / (1 + std::exp2((step + 1) / 2.0))),
                             T(1 / (1 + std::exp2(step / 2.0)))};
    const std::array values = {at(ends[0]), at(ends[1])};
    for (std::size_t i = 0; i < detail::distinct_count; ++i) {
      const bool starts_negative = values[0][i] < 0;
      if (starts_negative == (values[1][i] < 0)) continue;
      auto [low, high] = ends;
      for (T middle = (low + high) / 2; middle != low && middle != high; middle = (low + high) / 2)
        ((at(middle)[i] < 0) == starts_negative ? low : high) = middle;
      points.insert(points.end(), {Kinematics<T>::from_xi(low), Kinematics<T>::from_xi(high)});
    }
  }
  return points;
}

}  // namespace

TEMPLATE_TEST_CASE("next to a sign change the coefficients are correctly rounded", "", float,
                   double, long double, quad, mp50) {
  check_rounding(root_points<TestType>());
}

TEST_CASE("so they are at the near-ties that the kernel for double hands over") {
  Random random(31);
  std::vector<Kinematics<double>> points;
  detail::DoubleLanes lanes;
  int tried = 0;
  for (; points.size() < 150; ++tried) {
    const auto k = at_u(random.log_uniform(1e-14, 1e14));
    if (!detail::double_kernel(Family::nlo, k, lanes)) points.push_back(k);
  }
  check_rounding(points);
  // The kernel decides nearly always.
  CHECK(tried > 30 * 150);
}

TEST_CASE("whatever a tier decides is right, also for formats at the edge of its reach") {
  Random random(32);
  const WorkingPrecision scope(1000);
  for (const auto& [tier, bits] : {std::pair{0, 82}, {0, 86}, {1, 130}, {1, 134}, {2, 190}}) {
    const detail::BinaryFormat format{bits, -100000};
    int decided = 0;
    int wrong = 0;
    for (int i = 0; i < 120; ++i) {
      const auto k = at_u(random.filled<mp50>(random.log_uniform(1e-9, 1e11)));
      const std::vector<Ball> proven = proven_members(k, Family::nlo, 400);
      Members members;
      const std::uint64_t open = detail::wide_kernel(
          tier, Family::nlo, detail::exact_input(k).value_or(detail::ExactInput()), format,
          all_open, members);
      for (std::size_t m = 0; m < members.size(); ++m) {
        if ((open >> m & 1) != 0) continue;
        ++decided;
        wrong += is_nearest(detail::exact_ball(members[m]), proven[m], format) ? 0 : 1;
      }
    }
    INFO("tier " << tier << " at " << bits << " bits");
    CHECK(wrong == 0);
    CHECK(decided > 20);
    if (tier < 2) CHECK(decided < 120 * 46);
  }
}

TEST_CASE("balls alone give the same as the kernels, by the closed forms and by the series") {
  Random random(33);
  const WorkingPrecision scope(200);
  for (const double size : {1e-250, 1e-160, 1e-20, 1e-3, 0.5}) {
    const double x = size * random.uniform(1, 2);
    for (const auto& k : {Kinematics<double>::from_velocity(x), Kinematics<double>::from_xi(x)}) {
      const auto by_balls =
          detail::rounded_by_balls(Family::nlo, k.as<Ball>(), detail::format_of<double>);
      const auto by_kernel = detail::stable_values<Family::nlo>(k);
      for (std::size_t i = 0; i < by_kernel.size(); ++i)
        CHECK(by_balls[i] == to_ball(by_kernel[i]));
    }
  }
}

TEST_CASE("subnormal results are correctly rounded") {
  Random random(34);
  std::vector<Kinematics<float>> floats;
  for (int i = 0; i < 40; ++i) {
    floats.push_back(
        Kinematics<float>::from_velocity(static_cast<float>(random.log_uniform(2e-45, 1e-4))));
    floats.push_back(
        Kinematics<float>::from_xi(static_cast<float>(random.log_uniform(2e-45, 1e-30))));
  }
  check_rounding(floats);
  std::vector<Kinematics<double>> doubles;
  // v^8 is subnormal, and then v^4.
  for (const double size : {1e-39, 1e-40, 3e-41, 1e-79})
    doubles.push_back(Kinematics<double>::from_velocity(size));
  doubles.push_back(Kinematics<double>::from_xi(1e-315));
  check_rounding(doubles);
  const auto is_subnormal = [](double x) { return std::fpclassify(x) == FP_SUBNORMAL; };
  CHECK(std::ranges::any_of(nlo_coefficients(doubles[1]), is_subnormal));
}

TEMPLATE_TEST_CASE("the wide types underflow as mp50 predicts", "", long double, quad) {
  using Limits = std::numeric_limits<TestType>;
  const WorkingPrecision scope(600);
  for (const int share : {1, 2, 4, 8}) {
    const TestType v = ldexp(TestType(7) / 9, (Limits::min_exponent - 20) / share);
    const auto k = Kinematics<TestType>::from_velocity(v);
    std::vector<Ball> wider;
    for (const mp50& x : detail::stable_values<Family::nlo>(k.template as<mp50>()))
      wider.push_back(to_ball(x));
    CHECK(misrounded(nlo_coefficients(k), wider) == 0);
  }
}

}  // namespace ttspin::test
