// Single option values: their syntax and their ranges.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/text_file.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/evaluate/proven.hpp"
#include "ttspin/query/query.hpp"

namespace ttspin {
namespace {

[[noreturn]] void refuse(std::string_view name, const Decimal& value, const std::string& cause) {
  const std::string text = value.short_text();
  constexpr std::size_t longest = 60;
  throw detail::refusal("{} = {}: {}", name, text.size() > longest ? detail::quoted(text) : text,
                        cause);
}

/// Why the value is out of range; empty if it is in range.
std::string range_problem(Input input, const Decimal& x) {
  static const std::array ends = {Decimal("-1"), Decimal(), Decimal("1")};
  const auto& [lowest, highest] = detail::row_of(input).range;
  for (const auto& [end, is_lowest] : {std::pair{lowest, true}, {highest, false}}) {
    if (end.complaint.empty()) continue;
    const std::strong_ordering side = x <=> ends.at(end.value + 1);
    if (std::is_eq(side) ? !end.is_included : std::is_lt(side) == is_lowest)
      return std::string(end.complaint);
  }
  return "";
}

}  // namespace

std::optional<Input> input_named(std::string_view name) {
  std::string spelled = detail::with_underscores(name);
  if (spelled.size() == 4 && spelled[0] == 'p' && spelled.ends_with("_e")) spelled.back() = 'E';
  const std::size_t index = detail::index_of(spelled, input_names);
  return index < input_names.size() ? std::optional(static_cast<Input>(index)) : std::nullopt;
}

Decimal parse_input(Input input, std::string_view text) {
  const bool is_percentage = detail::row_of(input).unit == Unit::fraction && text.ends_with('%');
  if (is_percentage) text.remove_suffix(1);
  Decimal value = detail::about(name_of(input), [&] {
    return exact_number(text).times_power_of_ten(is_percentage ? -2 : 0);
  });
  std::string problem = range_problem(input, value);
  if (is_percentage && !problem.empty()) problem = "must lie between -100% and 100%";
  if (!problem.empty()) refuse(name_of(input), value, problem);
  return value;
}

Options momentum_options(std::span<const FourVector<double>> momenta) {
  Options options;
  for (const auto& [e, x, y, z] : momenta) {
    for (const double value : {e, x, y, z})
      options.emplace(name_of(momentum_input(0, options.size())),
                      detail::exact_decimal(value).short_text());
  }
  return options;
}

void validate_exactly(const InputValues<Decimal>& inputs) {
  using enum Input;
  if (inputs[mass] == Decimal() && !inputs[p1_E])
    refuse("mass", Decimal(), "must be positive; " + std::string(detail::why_mass_is_needed));
  const auto& energy = inputs[sqrt_s];
  if (const auto& m = inputs[mass]; energy && m && *energy < m->doubled()) {
    refuse("sqrt_s", *energy, "below the threshold 2 * mass = " + m->doubled().short_text());
  }
  if (inputs[gamma_z] == Decimal() &&
      detail::side_of_z_pole(inputs) == std::strong_ordering::equal) {
    refuse("sqrt_s", inputs.at(mz), "on the Z pole with gamma_z = 0, where the rate is infinite");
  }
  const auto require_below = [&](Input low, Input high, std::string_view complaint) {
    if (inputs[high] && inputs[low] >= inputs[high])
      refuse(name_of(low), inputs.at(low),
             fmt::format("{} {} = {}", complaint, name_of(high), inputs.at(high).short_text()));
  };
  require_below(mw, mz, "must be below");
  require_below(min_gluon_energy, max_gluon_energy, "the window is empty, as");
  require_below(cos_min, cos_max, "must be below");
}

void detail::validate_input(Input input, const Decimal& value) {
  std::string problem = range_problem(input, value);
  if (std::abs(value.exponent()) > Decimal::max_exponent)
    problem = "has an exponent beyond the limit of +-" + std::to_string(Decimal::max_exponent);
  if (!problem.empty()) refuse(name_of(input), value, problem);
}

std::optional<std::strong_ordering> detail::side_of_z_pole(const InputValues<Decimal>& inputs) {
  using enum Input;
  const auto& z_mass = inputs[mz];
  if (z_mass && inputs[sqrt_s]) return inputs.at(sqrt_s) <=> *z_mass;
  if (!z_mass || !inputs[mass] || (!inputs[xi] && !inputs[v])) return std::nullopt;
  const Decimal threshold = inputs.at(mass).doubled();
  const Decimal exact_xi = inputs[xi] ? inputs.at(xi) : Decimal("1") - inputs.at(v) * inputs.at(v);
  return threshold * threshold <=> *z_mass * *z_mass * exact_xi;
}

void detail::validate_momenta(const Query& query, const InputValues<Decimal>& inputs) {
  std::vector<Decimal> components;
  for (std::size_t i = 0; i < 4 * particle_count(inputs); ++i) {
    const std::size_t particle = query.is_positron_first && i < 8 ? 1 - i / 4 : i / 4;
    components.push_back(inputs.at(momentum_input(particle, i % 4)));
  }
  if (!components.empty())
    require_physical(components, from_decimal<double>(inputs.at(Input::mass)), query.fermion);
}

long detail::input_bits(const InputValues<Decimal>& inputs) {
  long digits = 0;
  inputs.for_each([&](Input /*input*/, const Decimal& x) {
    digits = std::max(digits, std::ssize(x.digits()));
  });
  return bits_for_digits(digits);
}

int detail::parse_integer(std::string_view name, std::string_view text, int lowest, int highest) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < lowest ||
      value > highest) {
    throw refusal("{} = {}: must be a whole number from {} to {}", name, quoted(text), lowest,
                  highest);
  }
  return value;
}

std::size_t detail::parse_choice(std::string_view name, std::string_view text,
                                 const std::vector<std::string_view>& choices) {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (without("-_ ", choices[i]) == without("-_ ", text)) return i;
  }
  throw refusal("{} = {}: must be one of {}", name, quoted(text),
                joined({choices.begin(), choices.end()}, ", "));
}

}  // namespace ttspin
