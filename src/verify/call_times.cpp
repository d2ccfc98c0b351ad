#include "ttspin/verify/call_times.hpp"

#include <algorithm>

#include "ttspin/core_multiprecision.hpp"

namespace ttspin {
namespace {

std::string with_unit(double nanoseconds) {
  constexpr double next_unit = 999.5;
  for (const char* unit : {"ns", "us", "ms"}) {
    if (nanoseconds < next_unit) return detail::significant_text(nanoseconds, 3) + " " + unit;
    nanoseconds /= 1000;
  }
  return detail::significant_text(nanoseconds, 3) + " s";
}

}  // namespace

std::string CallTimes::text() const {
  return "each call takes " + with_unit(theirs) +
         (ours > 0 ? ", and ttspin's takes " + with_unit(ours) : "");
}

double detail::own_call_time(std::string_view name, const std::vector<AuditSample>& samples,
                             long bits) {
  const bool is_integral = std::ranges::count(basis_integral_names, name) > 0;
  const auto time_in = [&]<Real T>(std::type_identity<T>) {
    std::vector<Kinematics<T>> inputs;
    for (const AuditSample& sample : samples) inputs.push_back(sample.point.kinematics<T>());
    std::vector<T> kept(inputs.size());
    return time_for_each(inputs.size(), [&](std::size_t i) {
      kept[i] =
          is_integral ? as_array(stable_integrals(inputs[i]))[0] : nlo_coefficients(inputs[i])[0];
    });
  };
  if (bits <= precision_bits<double>) return time_in(std::type_identity<double>());
  if (bits <= precision_bits<long double>) return time_in(std::type_identity<long double>());
  return bits <= precision_bits<quad> ? time_in(std::type_identity<quad>())
                                      : time_in(std::type_identity<mp50>());
}

}  // namespace ttspin
