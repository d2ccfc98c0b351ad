#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

#include "evaluate/tables.hpp"
#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

using detail::Family;

/// Proven values of a family, and the scale of the accuracy promise.
class Proven {
 public:
  template <Real T>
  explicit Proven(const Kinematics<T>& point, Family family = Family::nlo)
      : bits_(2 * precision_bits<T> + 100) {
    const WorkingPrecision first_look(bits_);
    const WorkingPrecision scope(bits_ + detail::cancelled_bits(point.template as<Ball>()));
    const Kinematics<Ball> k = point.template as<Ball>();
    const Ball u = k.v_squared() / k.xi();
    values_ = detail::enclosed_values(family, k);
    const auto beside =
        detail::enclosed_values(family, Kinematics<Ball>::from_xi(1 / (1 + u + ldexp(u, -30))));
    for (std::size_t i = 0; i < values_.size(); ++i) {
      scales_.push_back(larger(abs(values_[i]), abs(ldexp(beside[i] - values_[i], 29))));
      REQUIRE(values_[i].radius() < ldexp(scales_[i], -precision_bits<T> - 10));
    }
  }

  template <class Values>
  [[nodiscard]] double worst_error(const Values& members) const {
    const WorkingPrecision scope(bits_);
    double worst = 0;
    for (std::size_t i = 0; i < values_.size(); ++i)
      worst = std::max(worst, epsilons(members[i], values_[i], scales_[i]));
    return worst;
  }

  template <Real T>
  [[nodiscard]] double worst_of_all(const Coefficients<T>& all) const {
    const detail::Duplicates& duplicates = detail::duplicate_formulas();
    std::vector<T> distinct;
    for (const std::size_t i : duplicates.first) distinct.push_back(all[i]);
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      if (all[i] != duplicates.sign[i] * distinct[duplicates.slot[i]])
        return std::numeric_limits<double>::infinity();
    }
    return worst_error(distinct);
  }

 private:
  long bits_;
  std::vector<Ball> values_;
  std::vector<Ball> scales_;
};

template <Real T>
Kinematics<T> at_u(const T& u) {
  return u < 1 ? Kinematics<T>::from_velocity(sqrt(T(u / (1 + u))))
               : Kinematics<T>::from_xi(1 / (1 + u));
}

/// v from 1e-30 and xi from 1e-60, by each of the three inputs.
template <Real T>
std::vector<Kinematics<T>> sweep_points(int count) {
  Random random(4);
  std::vector points = {Kinematics<T>::from_velocity(T(1e-30)), Kinematics<T>::from_xi(T(1e-60)),
                        Kinematics<T>::from_velocity(1 - epsilon<T>()),
                        Kinematics<T>::from_xi(1 - epsilon<T>())};
  for (int i = 0; i < count; ++i) {
    points.push_back(at_u(random.filled<T>(random.log_uniform(1e-60, 1e60))));
    const T u = random.filled<T>(random.log_uniform(1e-5, 1e8));
    points.push_back(Kinematics<T>::from_velocity(sqrt(T(u / (1 + u)))));
    points.push_back(Kinematics<T>::from_xi(1 / (1 + u)));
    points.push_back(Kinematics<T>::from_energy(T(173) * 2 * sqrt(T(1 + u)), T(173)));
  }
  return points;
}

/// Both sides of every boundary between pieces.
template <Real T>
std::vector<Kinematics<T>> switch_points(int pieces) {
  std::vector<Kinematics<T>> points;
  for (int i = 0; i <= (detail::end_binade - detail::first_binade) * pieces; ++i) {
    const T u = ldexp(T(pieces + i % pieces) / pieces, detail::first_binade + i / pieces);
    for (const int side : {-1, 0, 1}) points.push_back(at_u(T(u * (1 + 16 * side * epsilon<T>()))));
  }
  return points;
}

template <Real T>
void check_promise(const std::vector<Kinematics<T>>& points) {
  for (const Kinematics<T>& k : points) {
    INFO("v = " << to_text(k.v()) << ", xi = " << to_text(k.xi()));
    const Proven proven(k);
    const auto check = [&] { CHECK(proven.worst_of_all(nlo_coefficients(k)) <= 4); };
    std::is_same_v<T, double> ? on_every_simd_target(check) : check();
  }
}

}  // namespace

TEMPLATE_TEST_CASE("the stable coefficients are within 4 epsilon", "", double, long double, quad,
                   mp50) {
  constexpr bool is_double = std::is_same_v<TestType, double>;
  check_promise(sweep_points<TestType>(is_double ? 200 : 40));
  check_promise(switch_points<TestType>(is_double ? detail::pieces_per_binade : 1));
}

TEMPLATE_TEST_CASE("so are those of types that a user names", "",
                   boost::multiprecision::cpp_bin_float_50, boost::multiprecision::cpp_dec_float_50,
                   boost::multiprecision::mpfr_float_100) {
  check_promise(sweep_points<TestType>(4));
}

TEMPLATE_TEST_CASE("so are the differences and the Coulomb remainder", "", double, quad, mp50) {
  for (const auto& k : sweep_points<TestType>(30)) {
    INFO("v = " << to_text(k.v()) << ", xi = " << to_text(k.xi()));
    CHECK(
        Proven(k, Family::differences).worst_error(detail::stable_values<Family::differences>(k)) <=
        4);
    if (k.v_squared() >= k.xi()) continue;
    CHECK(Proven(k, Family::remainder).worst_error(detail::stable_values<Family::remainder>(k)) <=
          4);
  }
}

TEST_CASE("the same measure shows the closed forms losing every digit at both ends") {
  for (const auto& k :
       {Kinematics<double>::from_velocity(0.01), Kinematics<double>::from_xi(1e-14)}) {
    CHECK(Proven(k).worst_of_all(closed_coefficients(k)) > 1 / epsilon<double>());
  }
  const auto k = Kinematics<mp50>::from_velocity(mp50(1e-6));
  CHECK(Proven(k).worst_of_all(closed_coefficients(k)) > 1e50);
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
