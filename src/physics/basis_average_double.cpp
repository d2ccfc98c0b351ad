#include <Eigen/Core>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "ttspin/physics/bases.hpp"

namespace ttspin::detail {
namespace {

/// The leading matrix and its correction, side by side.
using Entries = Eigen::Array<double, 2 * spin_entry_count, 1>;

constexpr unsigned kronrod_points = 31;
constexpr int deepest_bisection = 48;

/// Boost's rule and its embedded Gauss rule, for all entries at once, over an interval of theta.
Entries integrate(const std::function<Entries(double)>& f, double middle, double half_width,
                  double tolerance, int& bisections_left, int depth) {
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, kronrod_points>;
  using Gauss = boost::math::quadrature::gauss<double, kronrod_points / 2>;
  Entries fine = Entries::Zero();
  Entries coarse = Entries::Zero();
  for (std::size_t i = 0; i < Kronrod::abscissa().size(); ++i) {
    const double offset = half_width * Kronrod::abscissa()[i];
    const Entries values = i == 0 ? f(middle) : Entries(f(middle - offset) + f(middle + offset));
    fine += Kronrod::weights()[i] * half_width * values;
    if (i % 2 == 0) coarse += Gauss::weights()[i / 2] * half_width * values;
  }
  if (!((fine - coarse).abs().maxCoeff() > tolerance) || depth == deepest_bisection) return fine;
  if (--bisections_left < 0) return Entries::Constant(std::numeric_limits<double>::quiet_NaN());
  const double quarter = half_width / 2;
  const Entries left =
      integrate(f, middle - quarter, quarter, tolerance, bisections_left, depth + 1);
  return left + integrate(f, middle + quarter, quarter, tolerance, bisections_left, depth + 1);
}

}  // namespace

SpinMatrix<double> averaged(const RotatedMatrix<double>& matrix, double cos_min, double cos_max) {
  // In theta the integrand is analytic at the poles. Measuring it from the nearer end keeps a
  // narrow interval accurate.
  const bool forward = cos_max >= -cos_min;
  const double end_cosine = forward ? cos_max : cos_min;
  const double end_sine = sine_from(end_cosine);
  const double arc =
      2 * portable::atan2(cos_max - cos_min, sine_from(cos_min) + sine_from(cos_max));
  const auto integrand = [&](double distance) {
    const double turn = forward ? distance : -distance;
    const double cos_turn = portable::cos(turn);
    const double sin_turn = portable::sin(turn);
    const double sine = end_sine * cos_turn + end_cosine * sin_turn;
    const auto [leading, correction] = matrix(end_cosine * cos_turn - end_sine * sin_turn, sine);
    Entries entries = Entries::Zero();
    std::ranges::copy(leading, entries.data());
    if (correction) std::ranges::copy(*correction, entries.data() + spin_entry_count);
    return Entries(sine * entries);
  };
  // The test bounds the error of the Gauss rule; that of the Kronrod rule is far smaller.
  const double rate = matrix.matrix.leading.entry(0, integrated_weights(cos_min, cos_max));
  const double tolerance = 16 * epsilon<double>() * std::abs(rate);
  int bisections_left = 2000;
  const Entries total = integrate(integrand, arc / 2, arc / 2, tolerance, bisections_left, 0);

  SpinMatrix<double> spins{};
  std::copy_n(total.data(), spin_entry_count, spins.begin());
  normalise(spins, true, [&](std::size_t i) { return total[spin_entry_count + i]; });
  return spins;
}

}  // namespace ttspin::detail
