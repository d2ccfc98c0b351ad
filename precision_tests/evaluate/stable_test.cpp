#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

#include "evaluate/double_kernel.hpp"
#include "evaluate/wide_kernel.hpp"
#include "support/rounding.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

using detail::Family;

/// v from 1e-18 and xi from 1e-36, by each of the three inputs.
template <Real T>
std::vector<Kinematics<T>> sweep_points(int count) {
  Random random(4);
  std::vector points = {Kinematics<T>::from_velocity(1 - epsilon<T>()),
                        Kinematics<T>::from_xi(1 - epsilon<T>())};
  for (int i = 0; i < count; ++i) {
    points.push_back(at_u(random.filled<T>(random.log_uniform(1e-36, 1e36))));
    const T u = random.filled<T>(random.log_uniform(1e-6, precision_bits<T> > 24 ? 1e12 : 1e6));
    points.push_back(Kinematics<T>::from_velocity(sqrt(T(u / (1 + u)))));
    points.push_back(Kinematics<T>::from_xi(1 / (1 + u)));
    points.push_back(Kinematics<T>::from_energy(T(173) * 2 * sqrt(T(1 + u)), T(173)));
  }
  return points;
}

/// Both sides of every boundary between pieces, and between the series.
template <Real T>
std::vector<Kinematics<T>> switch_points(int pieces) {
  std::vector<T> borders = {ldexp(T(1), 2 * detail::far_origin),
                            ldexp(T(1), -2 * detail::far_origin)};
  for (int i = 0; i <= (detail::end_binade - detail::first_binade) * pieces; ++i)
    borders.push_back(ldexp(T(pieces + i % pieces) / pieces, detail::first_binade + i / pieces));
  std::vector<Kinematics<T>> points;
  for (const T& u : borders) {
    for (const int side : {-1, 0, 1}) points.push_back(at_u(T(u * (1 + 16 * side * epsilon<T>()))));
  }
  return points;
}

template <Real T>
double worst_error(const Coefficients<T>& computed, const Kinematics<T>& k) {
  const WorkingPrecision scope(4 * precision_bits<T>);
  const auto exact =
      detail::spread_distinct<Ball>(proven_members(k, Family::nlo, 4 * precision_bits<T>));
  double worst = 0;
  for (std::size_t i = 0; i < coefficient_count; ++i)
    worst = std::max(worst, epsilons(computed[i], exact[i], exact[i]));
  return worst;
}

}  // namespace

TEMPLATE_TEST_CASE("the coefficients are correctly rounded", "", float, double, long double, quad,
                   mp50) {
  constexpr bool is_double = std::is_same_v<TestType, double>;
  check_rounding(sweep_points<TestType>(is_double ? 200 : 40));
  check_rounding(
      switch_points<TestType>(1 << (is_double ? detail::piece_bits : detail::wide_piece_bits)));
}

TEMPLATE_TEST_CASE("so are those of binary types that a user names", "",
                   boost::multiprecision::cpp_bin_float_50, boost::multiprecision::mpfr_float_100) {
  check_rounding(sweep_points<TestType>(4));
}

TEST_CASE("those of a decimal type are within 4 epsilon") {
  for (const auto& k : sweep_points<boost::multiprecision::cpp_dec_float_50>(4))
    CHECK(worst_error(nlo_coefficients(k), k) <= 4);
}

TEMPLATE_TEST_CASE("the differences and the Coulomb remainder are correctly rounded", "", double,
                   quad, mp50) {
  const WorkingPrecision scope(1000);
  for (const auto& k : sweep_points<TestType>(30)) {
    INFO("v = " << to_text(k.v()) << ", xi = " << to_text(k.xi()));
    const auto check = [&](Family family, const auto& members) {
      const std::vector<Ball> proven = proven_members(k, family, 600);
      int wrong = 0;
      for (std::size_t i = 0; i < members.size(); ++i)
        wrong += is_nearest(to_ball(members[i]), proven[i], detail::format_of<TestType>) ? 0 : 1;
      CHECK(wrong == 0);
    };
    check(Family::differences, detail::stable_values<Family::differences>(k));
    if (k.v_squared() < k.xi())
      check(Family::remainder, detail::stable_values<Family::remainder>(k));
  }
}

TEST_CASE("the closed forms lose every digit at both ends") {
  for (const auto& k :
       {Kinematics<double>::from_velocity(0.01), Kinematics<double>::from_xi(1e-14)})
    CHECK(worst_error(closed_coefficients(k), k) > 1 / epsilon<double>());
  const auto k = Kinematics<mp50>::from_velocity(mp50(1e-6));
  CHECK(worst_error(closed_coefficients(k), k) > 1e50);
}

TEMPLATE_TEST_CASE("the stable coefficients match the reference file", "", double, quad, mp50) {
  for (const auto& row : data_rows("coefficients.csv")) {
    const auto x = from_decimal<TestType>(row[1]);
    const auto k =
        row[0] == "v" ? Kinematics<TestType>::from_velocity(x) : Kinematics<TestType>::from_xi(x);
    // The rounding of the input adds up to 4 epsilon, through v^8.
    CHECK(relative(nlo_coefficients(k)[row[2]], from_decimal<TestType>(row[4])) <=
          8 * convert<double>(epsilon<TestType>()));
  }
}

TEMPLATE_TEST_CASE("at threshold they are 2 pi^2 times the Born terms", "", double, quad, mp50) {
  const auto k = Kinematics<TestType>::from_velocity(TestType(0));
  const auto nlo = nlo_coefficients(k);
  const auto born = born_coefficients(k);
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const TestType limit = 2 * square(boost::math::constants::pi<TestType>()) * born[i];
    CHECK(relative(nlo[i], limit) <= 4 * convert<double>(epsilon<TestType>()));
  }
}

TEST_CASE("double stays finite at the ends of its range") {
  constexpr double tiniest = std::numeric_limits<double>::denorm_min();
  for (const auto& k :
       {Kinematics<double>::from_velocity(tiniest), Kinematics<double>::from_xi(tiniest),
        Kinematics<double>::from_energy(1e300, 1e-15)}) {
    const auto values = nlo_coefficients(k);
    CHECK(std::ranges::all_of(values, [](double x) { return std::isfinite(x); }));
    CHECK(relative(values["tt_12L"], static_cast<double>(nlo_coefficients(
                                         k.as<mp50>())["tt_12L"])) < 4 * epsilon<double>());
  }
}

}  // namespace ttspin::test
