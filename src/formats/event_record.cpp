#include "formats/les_houches.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin::detail {
namespace {

/// The numbers of one line, in turn.
class Fields {
 public:
  explicit Fields(std::string_view line) : place_(line.data()), end_(line.data() + line.size()) {}

  template <class Value>
  requires std::is_arithmetic_v<Value> Value take(const char* name) {
    while (place_ != end_ && is_space(*place_)) ++place_;
    const char* start = place_ != end_ && *place_ == '+' ? place_ + 1 : place_;
    Value value{};
    const auto [stop, error] = std::from_chars(start, end_, value);
    if (error != std::errc() || (stop != end_ && !is_space(*stop)) || !std::isfinite(value))
      return take_unusual<Value>(name, start);
    place_ = stop;
    return value;
  }

  [[nodiscard]] std::string_view rest() const { return trimmed({place_, end_}); }

 private:
  static bool is_space(char c) { return c == ' ' || c == '\t'; }

  /// Fortran writes 1.0D+02 and 1.0-100, and a tag may follow at once.
  template <class Value>
  requires std::is_arithmetic_v<Value> Value take_unusual(const char* name, const char* start) {
    const char* stop = std::find_if(start, end_, [](char c) { return is_space(c) || c == '<'; });
    const std::string_view word(place_, stop);
    if (word.empty()) throw refusal("a broken record: it ends before its {}", name);
    std::string text = lower_case({start, stop});
    std::ranges::replace(text, 'd', 'e');
    const std::size_t sign = text.find_last_of("+-");
    if (sign != no_match && sign > 0 && !contains(text, 'e')) text.insert(sign, 1, 'e');
    Value value{};
    const auto [last, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || last != text.data() + text.size() || !std::isfinite(value)) {
      throw refusal("a broken record: the {} {} is not a {} number", name, detail::quoted(word),
                    std::integral<Value> ? "whole" : "finite");
    }
    place_ = stop;
    return value;
  }

  const char* place_;
  const char* end_;
};

/// Takes the next word off the text; empty at its end.
std::string_view take_word(std::string_view& text) {
  const auto separates = [](char c) {
    return c == ' ' || c == '\t' || c == '(' || c == ')' || c == ',' || c == '[' || c == ']';
  };
  const auto* start = std::ranges::find_if_not(text, separates);
  const auto* stop = std::find_if(start, text.end(), separates);
  text = {stop, text.end()};
  return {start, stop};
}

/// As Python prints it: 0.5, 2e-05j or 0.5-2e-05j.
Complex<double> complex_from(std::string_view word, PrintedDigits& digits) {
  Complex<double> number;
  const char* end = word.data() + word.size();
  const char* place = word.data();
  for (const bool is_first : {true, false}) {
    if (*place == '+') ++place;
    double part = 0;
    const auto [stop, error] = std::from_chars(place, end, part);
    if (error != std::errc() || !std::isfinite(part)) break;
    digits.add({place, stop});
    const bool is_imaginary = stop + 1 == end && *stop == 'j';
    (is_imaginary ? number.im : number.re) = part;
    if (is_imaginary || (is_first && stop == end)) return number;
    if (stop == end || (*stop != '+' && *stop != '-')) break;
    place = stop;
  }
  throw refusal("a broken record: {} in <density> is not a finite complex number",
                detail::quoted(word));
}

void read_density(std::string_view text, Event& event) {
  const std::size_t before = event.density.size();
  for (std::string_view word; !(word = take_word(text)).empty();) {
    if (word != "np.complex128") event.density.push_back(complex_from(word, event.density_digits));
  }
  if (event.density.size() == before)
    throw std::domain_error("a broken record: <density> is empty");
}

/// From the end of the tag that the text starts with to the next tag.
std::string_view content_of(std::string_view text) {
  const std::string_view rest = after_tag(text);
  return rest.substr(0, rest.find('<'));
}

void remember(std::set<std::string, std::less<>>& names, std::string_view name) {
  constexpr std::size_t most_names = 8;
  if (names.size() < most_names && !name.empty() && !names.contains(name)) names.emplace(name);
}

}  // namespace

void PrintedDigits::add(std::string_view number) {
  int digits = 0;
  int decimals = 0;
  bool is_fraction = false;
  std::size_t at = number.starts_with('-') || number.starts_with('+') ? 1 : 0;
  for (; at < number.size(); ++at) {
    const char c = number[at];
    if (c != '.' && (c < '0' || c > '9')) break;
    digits += c != '.' && (digits > 0 || c != '0') ? 1 : 0;
    decimals += is_fraction ? 1 : 0;
    is_fraction = is_fraction || c == '.';
  }
  short exponent = 0;
  while (at < number.size() && number[at] != '-' && (number[at] < '0' || number[at] > '9')) ++at;
  std::from_chars(number.data() + at, number.data() + number.size(), exponent);
  significant = std::max(significant, digits);
  last_place = std::min(last_place, exponent - decimals);
}

double PrintedDigits::error_of(double number) const {
  const double own_place = std::floor(std::log10(std::abs(number))) + 1 - significant;
  return std::pow(10.0, std::max<double>(own_place, last_place)) / 2;
}

int read_opening(std::string_view line, Event& event) {
  Fields fields(line);
  const int count = fields.take<int>("number of particles");
  constexpr int most_particles = 10000;
  if (count < 1 || count > most_particles) {
    throw refusal("an event of {} particles: the limits are 1 and {}", count, most_particles);
  }
  fields.take<int>("process");
  event.weight = fields.take<double>("weight");
  return count;
}

EventParticle read_particle(std::string_view& rest) {
  Fields fields(rest);
  EventParticle particle{};
  particle.id = fields.take<int>("particle code");
  particle.status = fields.take<int>("status");
  particle.mother = std::max(fields.take<int>("first mother"), 0) - 1;
  for (const char* name : {"second mother", "colour", "anticolour"}) fields.take<int>(name);
  particle.x = fields.take<double>("px");
  particle.y = fields.take<double>("py");
  particle.z = fields.take<double>("pz");
  particle.e = fields.take<double>("energy");
  for (const char* name : {"mass", "lifetime"}) fields.take<double>(name);
  particle.helicity = fields.take<double>("spin");
  rest = fields.rest();
  return particle;
}

PrintedDigits momentum_digits(std::string_view lines) {
  constexpr std::size_t first_component = 6;
  PrintedDigits digits;
  while (!lines.empty()) {
    std::string_view line = lines.substr(0, lines.find('\n'));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    for (std::size_t field = 0; field < first_component + 4; ++field) {
      const std::string_view word = take_word(line);
      if (field == 1 && word.starts_with('-')) break;
      if (field >= first_component) digits.add(word);
    }
  }
  return digits;
}

bool EventTags::read_weights(std::string_view tag, bool is_list,
                             const std::vector<std::string>& declared, Event& event) {
  std::size_t place = 0;
  if (is_list) {
    for (const std::string& name : declared) remember(weight_names, name);
    place = index_of(weight_, declared);
    if (weight_.empty() || place == declared.size()) return false;
  } else {
    std::string_view name = attribute_of(tag, "id");
    if (name.empty()) name = attribute_of(tag, "name");
    remember(weight_names, name);
    if (weight_.empty() || name != weight_) return false;
  }
  Fields fields(content_of(tag));
  for (std::size_t i = 0; i <= place; ++i) event.weight = fields.take<double>("chosen weight");
  return true;
}

void EventTags::read(std::string_view text, const std::vector<std::string>& declared,
                     Event& event) {
  event.density.clear();
  event.density_digits = {};
  bool has_weight = weight_.empty();
  for (std::size_t at = text.find('<'); at != no_match; at = text.find('<', at + 1)) {
    const std::string_view tag = text.substr(at);
    if (tag.starts_with("</") || is_tag(tag, "<rwgt")) continue;
    if (is_tag(tag, "<density")) {
      read_density(content_of(tag), event);
    } else if (is_tag(tag, "<wgt") || is_tag(tag, "<weight") || is_tag(tag, "<weights")) {
      has_weight = read_weights(tag, is_tag(tag, "<weights"), declared, event) || has_weight;
    } else {
      remember(unused, tag.substr(1, tag.find_first_of(" \t/<>", 1) - 1));
    }
  }
  if (has_weight) return;
  std::vector<std::string> names;
  for (const std::string& name : weight_names) names.push_back(detail::quoted(name));
  throw refusal("this event has no weight {}{}{}", detail::quoted(weight_),
                names.empty() ? ", nor any other beside its own" : "; events have ",
                joined(names, ", "));
}

}  // namespace ttspin::detail
