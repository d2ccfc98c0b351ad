#include "check/comparison/limits.hpp"

#include <algorithm>

#include "amplitudes/centre_frame.hpp"
#include "numeric/double_double.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin::detail {

std::optional<Limit> limit_of(const Table& table, const Reference& reference) {
  if (reference.query().quantities != Quantities::point) return std::nullopt;
  // At threshold a gluon is soft too, so the order matters.
  std::array<Limit, 3> limits = {{{"at threshold", "v", {}},
                                  {"in the soft limit", "2 E_gluon / sqrt(q^2)", {}},
                                  {"in the collinear limit", "the gluon's angle to a quark", {}}}};
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    InputValues<double> inputs;
    reference.inputs(row).for_each([&](Input input, const Decimal& x) {
      inputs[input] = static_cast<double>(approximately(x));
    });
    const auto frame = centre_frame<DoubleDouble, double>(momenta_from(reference.query(), inputs),
                                                          inputs.at(Input::mass));
    limits[0].distances.push_back(sqrt(1 - square(frame.mass)).high);
    if (particle_count(inputs) != most_particles) continue;
    limits[1].distances.push_back(frame.gluon.length().high);
    const auto angle = [&](std::size_t i) {
      return std::atan2(cross(frame.gluon, frame.momenta[i]).length().high,
                        dot(frame.gluon, frame.momenta[i]).high);
    };
    limits[2].distances.push_back(std::min(angle(0), angle(1)));
  }
  // Among random points, hardly one in a thousand comes this close.
  constexpr double close = 1e-3;
  for (Limit& limit : limits) {
    const auto near = std::ranges::count_if(limit.distances, [](double x) { return x < close; });
    if (near > 0 && 10 * near >= std::ssize(limit.distances)) return std::move(limit);
  }
  return std::nullopt;
}

std::vector<DecadeDigits> digits_by_decade(const std::vector<double>& distances,
                                           const std::vector<double>& digits) {
  std::map<int, std::vector<double>, std::greater<>> sorted;
  for (std::size_t row = 0; row < digits.size(); ++row) {
    if (distances[row] > 0 && std::isfinite(distances[row]) && !std::isnan(digits[row]))
      sorted[static_cast<int>(std::floor(std::log10(distances[row])))].push_back(digits[row]);
  }
  std::vector<DecadeDigits> decades;
  for (auto& [decade, values] : sorted) {
    std::ranges::sort(values);
    decades.push_back({decade, values.size(), values.front(), values[values.size() / 2]});
  }
  return decades;
}

bool digits_fall(const std::vector<DecadeDigits>& decades, int min_digits) {
  constexpr double clear_drop = 3;
  if (decades.size() < 3 || decades.front().median < std::min<double>(min_digits, 8)) return false;
  const auto is_worse = [&](const DecadeDigits& d) {
    return d.median < decades.front().median - 1;
  };
  return decades.back().median < decades.front().median - clear_drop &&
         std::ranges::count_if(decades, is_worse) > 1;
}

}  // namespace ttspin::detail
