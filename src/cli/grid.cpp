#include "cli/grid.hpp"

#include "ttspin/evaluate/proven.hpp"
#include "ttspin/physics/couplings.hpp"

namespace ttspin::cli {
Axis::Axis(Input input, std::string_view text)
    : input_(input), is_range_(detail::contains(text, ':')) {
  if (is_range_) {
    read_range(split(text, ':'), text);
    return;
  }
  for (const std::string& item : split(text, ',')) values_.push_back(parse_input(input, item));
  size_ = values_.size();
}

void Axis::read_range(const std::vector<std::string>& parts, std::string_view text) {
  constexpr int most_points = 2'000'000'000;
  const std::string shown = std::string(name_of(input_)) + " = " + detail::quoted(text);
  is_logarithmic_ = parts.size() == 4 && parts[3] == "log";
  if (parts.size() != 3 && !is_logarithmic_) {
    throw std::domain_error(shown + ": a range is from:to:count or from:to:count:log");
  }
  values_ = {parse_input(input_, parts[0]), parse_input(input_, parts[1])};
  size_ = detail::parse_integer(shown + ", count", parts[2], 2, most_points);
  if (is_logarithmic_ && extremes()[0] <= Decimal()) {
    throw std::domain_error(shown + ": the ends of a logarithmic range must be positive");
  }
  // Enough digits to tell neighbours apart, and no fewer than a double keeps.
  std::size_t longest = 0;
  for (const Decimal& end : values_)
    longest = std::max(longest, end.without_trailing_zeros().digits().size());
  digits_ = std::max(std::numeric_limits<double>::digits10,
                     static_cast<int>(longest + std::to_string(size_).size()) + 2);
  const WorkingPrecision scope(bits());
  for (const std::size_t i : {0, 1})
    ends_[i] = is_logarithmic_ ? log(Ball(values_[i])) : Ball(values_[i]);
}

long Axis::bits() const { return detail::bits_for_digits(digits_) + detail::limb_bits; }

Decimal Axis::operator[](std::size_t index) const {
  if (!is_range_) return values_[index];
  if (index == 0 || index + 1 == size_) return values_[index == 0 ? 0 : 1];
  const WorkingPrecision scope(bits());
  const Ball between = (ends_[0] * (size_ - 1 - index) + ends_[1] * index) / (size_ - 1);
  const Ball point = is_logarithmic_ ? exp(between) : between;
  return point.contains_zero() ? Decimal()
                               : rounded_midpoint(point, digits_).without_trailing_zeros();
}

std::array<Decimal, 2> Axis::extremes() const {
  const auto [lowest, highest] = std::ranges::minmax_element(values_);
  return {*lowest, *highest};
}

std::string Axis::text() const {
  std::string text;
  for (const Decimal& value : values_)
    text.append(text.empty() ? "" : is_range_ ? ":" : ",").append(value.short_text());
  return is_range_ ? text + ":" + std::to_string(size_) + (is_logarithmic_ ? ":log" : "") : text;
}

Grid::Grid(Options& options) {
  constexpr std::size_t most_rows = 1'000'000'000'000;
  for (std::size_t i = 0; i < input_names.size(); ++i) {
    const auto input = static_cast<Input>(i);
    const auto found = options.find(name_of(input));
    if (found == options.end()) continue;
    if (!detail::is_energy_or_angle(input) &&
        found->second.find_first_of(",:") == std::string::npos)
      continue;
    const Axis& axis = axes_.emplace_back(input, found->second);
    found->second = axis[0].text();
    if (size_ > most_rows / axis.size())
      throw std::domain_error("the scan has more than the limit of 1e12 rows");
    for (std::size_t& stride : strides_) stride *= axis.size();
    strides_.push_back(1);
    size_ *= axis.size();
  }
}

void Grid::validate(const Query& query) const {
  for (const Axis& axis : axes_) {
    if (!query.inputs[axis.input()]) {
      throw refusal("{} has no effect here, so it cannot be scanned", name_of(axis.input()));
    }
  }
  const auto is_beam = [](Input input) { return input == Input::pol_e || input == Input::pol_p; };
  if (query.inputs[Input::pol_e] && !varies(is_beam)) {
    detail::require_annihilation(Ball(query.inputs.at(Input::pol_e)),
                                 Ball(query.inputs.at(Input::pol_p)));
  }
  // Each relation involves two inputs, so pairs of extremes cover all corners.
  for (const Axis& first : axes_) {
    for (const Axis& second : axes_) {
      InputValues<Decimal> corner = query.inputs;
      corner[second.input()] = second.extremes()[1];
      corner[first.input()] = first.extremes()[0];
      validate_exactly(corner);
    }
    InputValues<Decimal> highest = query.inputs;
    highest[first.input()] = first.extremes()[1];
    validate_exactly(highest);
  }
}

}  // namespace ttspin::cli
