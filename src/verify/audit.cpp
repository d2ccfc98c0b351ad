#include "ttspin/verify/audit.hpp"

#include <algorithm>
#include <boost/math/statistics/linear_regression.hpp>
#include <random>
#include <sstream>

#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin {
namespace {

void validate(const AuditOptions& options) {
  constexpr double smallest_end = 1e-100;
  constexpr int densest = 1000;
  for (const auto& [name, end] :
       {std::pair{"min_v", options.min_v}, {"min_sqrt_xi", options.min_sqrt_xi}}) {
    if (!(end >= smallest_end && end < 1))
      detail::reject(name, end, "must be from 1e-100 to below 1");
  }
  if (square(options.min_v) + square(options.min_sqrt_xi) >= 1) {
    detail::reject("min_v", options.min_v,
                   "lies beyond min_sqrt_xi = " + to_text(options.min_sqrt_xi));
  }
  if (options.points_per_decade < 1 || options.points_per_decade > densest) {
    detail::reject<double>("points_per_decade", options.points_per_decade,
                           "must be from 1 to 1000");
  }
}

std::optional<double> loss_per_decade(const std::vector<AuditSample>& samples,
                                      double (AuditPoint::*small)() const) {
  constexpr double asymptotic_below = 0.3;
  constexpr std::size_t fewest_points = 4;
  std::vector<double> decades;
  std::vector<double> digits;
  for (const AuditSample& sample : samples) {
    const double size = (sample.point.*small)();
    if (size >= asymptotic_below || sample.digits < 1) continue;
    decades.push_back(std::log10(size));
    digits.push_back(sample.digits);
  }
  if (decades.size() < fewest_points || decades.front() == decades.back()) return std::nullopt;
  return boost::math::statistics::simple_ordinary_least_squares(decades, digits).second;
}

}  // namespace

std::string AuditPoint::option() const {
  std::ostringstream text;
  text << (is_xi ? "--xi " : "--v ") << std::hexfloat << input;
  return text.str();
}

std::vector<AuditPoint> audit_points(const AuditOptions& options) {
  validate(options);
  const auto decade_of = [](double end) { return std::log10(end / std::sqrt(1 - end * end)); };
  const double first = decade_of(options.min_v);
  const double span = -decade_of(options.min_sqrt_xi) - first;
  const auto steps = static_cast<int>(std::ceil(span * options.points_per_decade));
  std::mt19937_64 random(options.seed);
  std::vector<AuditPoint> points;
  for (int i = 0; i <= steps; ++i) {
    // The standard fixes the generator's output, but not that of its distributions.
    const double jitter = std::ldexp(static_cast<double>(random()), -64) - 1.0 / 2;
    const double u =
        std::pow(100, first + span * (i + (i == 0 || i == steps ? 0 : jitter)) / steps);
    const bool is_xi = options.variable == AuditVariable::automatic
                           ? u > 1
                           : options.variable == AuditVariable::xi;
    const double input = is_xi ? 1 / (1 + u) : std::sqrt(u / (1 + u));
    if (input < 1) points.push_back({is_xi, input});
  }
  if (points.empty()) throw std::domain_error("variable: a double cannot tell these points from 1");
  return points;
}

const AuditSample& AuditResult::worst() const {
  if (samples.empty()) throw std::domain_error("this audit has no samples");
  return *std::ranges::max_element(samples, {}, &AuditSample::error);
}

double AuditResult::rms_error() const {
  double norm = 0;
  for (const AuditSample& sample : samples) norm = std::hypot(norm, sample.error);
  return norm / std::sqrt(static_cast<double>(samples.size()));
}

double AuditResult::worst_condition() const {
  double worst = 0;
  for (const AuditSample& sample : samples) worst = std::max(worst, sample.condition);
  return worst;
}

std::optional<double> AuditResult::loss_at_threshold() const {
  return loss_per_decade(samples, &AuditPoint::v);
}

std::optional<double> AuditResult::loss_at_high_energy() const {
  return loss_per_decade(samples, &AuditPoint::sqrt_xi);
}

std::optional<std::pair<AuditPoint, AuditPoint>> AuditResult::range_with(double digits) const {
  std::optional<std::pair<AuditPoint, AuditPoint>> best;
  std::size_t longest = 0;
  std::size_t run = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    run = samples[i].digits >= digits ? run + 1 : 0;
    if (run <= longest) continue;
    longest = run;
    best = {samples[i + 1 - run].point, samples[i].point};
  }
  return best;
}

AuditReference audit_reference(std::string_view name) {
  const auto* integral = std::ranges::find(basis_integral_names, name);
  if (integral != basis_integral_names.end()) {
    return [i = integral - basis_integral_names.begin()](const Kinematics<Ball>& k) {
      return as_array(basis_integrals(k))[i];
    };
  }
  return [i = coefficient_index(name)](const Kinematics<Ball>& k) {
    return closed_coefficients(k)[i];
  };
}

namespace detail {

std::vector<Truth> truths_at(
    const AuditPoint& point, long bits,
    const std::function<std::vector<Ball>(const Kinematics<Ball>&)>& exact) {
  constexpr long step_bits = 24;
  const WorkingPrecision scope(2 * bits);
  const long loss = cancelled_bits(point.kinematics<Ball>());
  const auto values =
      with_guard_digits(bits + guard_bits, loss, [&] { return exact(point.kinematics<Ball>()); });
  const auto beside = with_guard_digits(2 * step_bits, loss, [&] {
    const Kinematics<Ball> k = point.kinematics<Ball>();
    const Ball u = k.v_squared() / k.xi();
    return exact(Kinematics<Ball>::from_xi(1 / (1 + u + ldexp(u, -step_bits))));
  });
  std::vector<Truth> truths;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!isfinite(values[i]))
      throw std::domain_error("the reference is not finite at " + point.option());
    const Ball size = abs(midpoint(values[i]));
    const Ball slope = abs(midpoint(ldexp(beside[i] - values[i], step_bits)));
    // An exact zero may stay a tiny ball, but anything wider would pass its error on to the
    // verdict.
    if (!certainly_at_most(ldexp(values[i].radius(), bits), larger(size, ldexp(Ball(1), -bits))))
      throw std::domain_error("unable to find the reference precisely enough at " + point.option());
    truths.push_back({values[i], larger(size, slope / 2),
                      certainly_equal(size, 0) ? 0 : from_ball<double>(slope / size)});
  }
  return truths;
}

AuditSample measured(const AuditPoint& point, const Ball& computed, const Truth& truth,
                     const Ball& epsilon, const Ball& smallest_normal) {
  const Ball difference = abs(midpoint(computed - truth.value));
  const Ball scale = larger(truth.scale, smallest_normal / epsilon);
  double error =
      certainly_equal(difference, 0) ? 0 : from_ball<double>(difference / (scale * epsilon));
  if (!isfinite(computed) || std::isnan(error)) error = std::numeric_limits<double>::infinity();
  const double all_digits = from_ball<double>(-log(epsilon) / log(Ball(10)));
  return {point, error, std::clamp(all_digits - std::log10(error), 0.0, all_digits),
          truth.condition, isfinite(computed) ? from_ball<double>(computed) : std::nan("")};
}

}  // namespace detail
}  // namespace ttspin
