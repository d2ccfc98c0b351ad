#include "ttspin/verify/call_times.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "query/with_precision.hpp"

namespace ttspin {
namespace {

std::string with_unit(double nanoseconds) {
  constexpr double next_unit = 999.5;
  for (const char* unit : {"ns", "us", "ms"}) {
    if (nanoseconds < next_unit) return fmt::format("{:.3g} {}", nanoseconds, unit);
    nanoseconds /= 1000;
  }
  return fmt::format("{:.3g} s", nanoseconds);
}

}  // namespace

std::string CallTimes::text() const {
  return "each call takes " + with_unit(theirs) +
         (ours > 0 ? ", and ttspin's takes " + with_unit(ours) : "");
}

double detail::own_call_time(std::string_view name, const std::vector<AuditSample>& samples,
                             long bits) {
  const bool is_integral = std::ranges::count(basis_integral_names, name) > 0;
  return with_precision(precision_with(bits), [&]<Real T>(std::type_identity<T>) {
    std::vector<Kinematics<T>> inputs;
    for (const AuditSample& sample : samples) inputs.push_back(sample.point.kinematics<T>());
    std::vector<T> kept(inputs.size());
    return time_for_each(inputs.size(), [&](std::size_t i) {
      kept[i] =
          is_integral ? as_array(stable_integrals(inputs[i]))[0] : nlo_coefficients(inputs[i])[0];
    });
  });
}

}  // namespace ttspin
