// Correct rounding, judged by the closed forms in balls.
#pragma once

#include "support/support.hpp"

namespace ttspin::test {

/// Whether x is the number of this format that is nearest to all of `exact`.
inline bool is_nearest(const Ball& x, const Ball& exact, detail::BinaryFormat format) {
  const long exponent = std::max(exact.binary_exponent(), format.min_exponent);
  return abs(x - exact) < ldexp(Ball(1), exponent - format.bits - 1);
}

/// A family from the closed forms, with `bits` bits to spare.
template <Real T>
std::vector<Ball> proven_members(const Kinematics<T>& point, detail::Family family, long bits) {
  const WorkingPrecision first_look(bits);
  const WorkingPrecision scope(bits + detail::cancelled_bits(point.template as<Ball>()));
  return detail::enclosed_values(family, point.template as<Ball>());
}

/// How many of the 70 are not the nearest numbers.
template <Real T>
int misrounded(const Coefficients<T>& computed, const std::vector<Ball>& proven) {
  const WorkingPrecision scope(4 * precision_bits<T> + 256);
  const Coefficients<Ball> exact = detail::spread_distinct<Ball>(proven);
  int count = 0;
  for (std::size_t i = 0; i < coefficient_count; ++i)
    count += is_nearest(to_ball(computed[i]), exact[i], detail::format_of<T>) ? 0 : 1;
  return count;
}

template <Real T>
Kinematics<T> at_u(const T& u) {
  return u < 1 ? Kinematics<T>::from_velocity(sqrt(T(u / (1 + u))))
               : Kinematics<T>::from_xi(1 / (1 + u));
}

template <Real T>
void check_rounding(const std::vector<Kinematics<T>>& points, long spare_bits = 200) {
  REQUIRE(!points.empty());
  for (const Kinematics<T>& k : points) {
    INFO("v = " << to_text(k.v()) << ", xi = " << to_text(k.xi())
                << ", sqrt_s = " << to_text(k.sqrt_s()));
    const auto proven = proven_members(k, detail::Family::nlo, 2 * precision_bits<T> + spare_bits);
    on_every_simd_target([&] { CHECK(misrounded(nlo_coefficients(k), proven) == 0); });
  }
}

}  // namespace ttspin::test
