#include <map>

#include "numeric/complex_ball.hpp"
#include "ttspin/physics/bases.hpp"

namespace ttspin::detail {
namespace {

/// Arb's quadrature needs a number of nodes, and of bits in each, that grow with the precision.
constexpr long most_quadrature_bits = 3600;

/// Arb integrates one function at a time, and asks each entry for the same points.
class SharedIntegrand {
 public:
  explicit SharedIntegrand(const RotatedMatrix<Ball>& matrix)
      : matrix_(matrix.converted([](const Ball& x) { return ComplexBall(x); })) {}

  Ball integral(std::size_t entry, bool of_correction, const ComplexBall& from,
                const ComplexBall& to, const Ball& tolerance) {
    entry_ = entry;
    of_correction_ = of_correction;
    const long bits = WorkingPrecision::bits();
    mag_struct bound{};
    arb_get_mag(&bound, raw(tolerance));
    ComplexBall result;
    acb_calc_integrate(result.raw(), evaluate, this, from.raw(), to.raw(), bits, &bound, nullptr,
                       bits);
    mag_clear(&bound);
    return result.real();
  }

 private:
  struct Sample {
    ComplexBall theta;
    ComplexBall sine;
    Perturbative<SpinMatrix<ComplexBall>> value;
  };

  static int evaluate(acb_ptr out, const acb_struct* point, void* self, slong /*order*/,
                      slong /*bits*/) {
    auto& integrand = *static_cast<SharedIntegrand*>(self);
    ComplexBall theta;
    acb_set(theta.raw(), point);
    const auto& [at, sine, value] = integrand.sample(theta);
    const auto& matrix =
        integrand.of_correction_ && value.correction ? *value.correction : value.leading;
    acb_set(out, (sine * matrix[integrand.entry_]).raw());
    return 0;
  }

  const Sample& sample(const ComplexBall& theta) {
    const double key = midpoint_as_double(theta.real());
    for (auto [known, end] = samples_.equal_range(key); known != end; ++known) {
      if (acb_equal(known->second.theta.raw(), theta.raw()) != 0) return known->second;
    }
    const ComplexBall sine = sin(theta);
    return samples_.emplace(key, Sample{theta, sine, matrix_(cos(theta), sine)})->second;
  }

  RotatedMatrix<ComplexBall> matrix_;
  std::multimap<double, Sample> samples_;
  std::size_t entry_ = 0;
  bool of_correction_ = false;
};

}  // namespace

SpinMatrix<Ball> averaged(const RotatedMatrix<Ball>& matrix, const Ball& cos_min,
                          const Ball& cos_max) {
  const auto weights = integrated_weights(cos_min, cos_max);
  Perturbative<SpinMatrix<Ball>> total = weighted(matrix.matrix, weights);
  const ComplexBall from(atan2(sine_from(cos_max), cos_max));
  const ComplexBall to(atan2(sine_from(cos_min), cos_min));
  if (!isfinite(total.leading[0])) return total.leading;

  // The integrand is only as accurate as its coefficients.
  const long known_bits = std::max<long>(total.leading[0].accurate_bits(), limb_bits);
  const WorkingPrecision scope(
      std::min({WorkingPrecision::bits(), known_bits, most_quadrature_bits}));
  const Ball tolerance = ldexp(total.leading[0], -WorkingPrecision::bits());
  SharedIntegrand integrand(matrix);
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    total.leading[entry] = integrand.integral(entry, false, from, to, tolerance);
    if (total.correction)
      (*total.correction)[entry] = integrand.integral(entry, true, from, to, tolerance);
  }
  return normalised(total);
}

}  // namespace ttspin::detail
