#include "formats/les_houches.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"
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

// These throw std::domain_error, without the line, for what is broken. `rest` is what is left.

/// Reads the line that opens an event, and returns the number of particles.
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

/// Of the outgoing momenta, from the particles' lines.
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

}  // namespace

void PrintedDigits::add(std::string_view number) {
  int digits = 0;
  int decimals = 0;
  bool is_fraction = false;
  std::size_t at = number.starts_with('-') || number.starts_with('+') ? 1 : 0;
  for (; at < number.size() && (number[at] == '.' || has_digit_at(number, at)); ++at) {
    const char c = number[at];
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

EventReader::EventReader(ByteSource source, std::string weight)
    : lines_(std::move(source)), tags_(std::move(weight)) {
  read_header();
}

std::string EventReader::outside_weights(std::string_view text) {
  std::string outside;
  while (!text.empty()) {
    if (is_tag(text, "<initrwgt")) is_in_weights_ = !text.substr(0, text.find('>')).ends_with('/');
    if (is_in_weights_ && is_tag(text, "<weight"))
      header_.weights.emplace_back(attribute_of(text, "id"));
    if (is_tag(text, "<weightinfo")) header_.weights.emplace_back(attribute_of(text, "name"));
    if (is_tag(text, "</initrwgt")) is_in_weights_ = false;
    const std::string_view part = text.substr(0, text.find('<', 1));
    if (!is_in_weights_) outside += part;
    text.remove_prefix(part.size());
  }
  return outside;
}

void EventReader::read_header() {
  header_ = {};
  lines_.on_comment = [this](std::string_view comment) {
    const std::string text = lower_case(trimmed(comment));
    header_.is_of_whizard |= contains(text, "whizard");
    header_.has_settings_in_comment |= text.starts_with("block mass") ||
                                       text.starts_with("block sminputs") ||
                                       (contains(text, "polbeam") && contains(text, '='));
  };
  bool is_first = true;
  bool is_in_header = false;
  bool is_in_init = false;
  while (const auto whole = lines_.next()) {
    if (std::exchange(is_first, false) && !whole->starts_with('<')) {
      refuse_foreign_line(*whole);
      throw error_at_line(line(),
                          "this is not a Les Houches event file, which starts with "
                          "<LesHouchesEvents>; `check` reads tables, and `point` momenta");
    }
    const std::string text = outside_weights(trimmed(*whole));
    is_in_header = (is_in_header || is_tag(text, "<header")) && !contains(text, "</header>");
    header_.card.add_line(text, line());
    const std::string lower = lower_case(text);
    header_.is_of_whizard |= contains(lower, "whizard");
    if (contains(text, "cut_decays"))
      header_.cuts_decays = lower.starts_with('t') || lower.starts_with(".t");
    if (is_in_header) continue;
    if (is_tag(text, "<event"))
      throw error_at_line(line(), "an event comes before the end of an <init> block");
    if (is_tag(text, "<init") || text.ends_with("><init>")) {
      is_in_init = true;
      header_.init_line = line() + (text.ends_with('>') ? 1 : 0);
    }
    if (const std::size_t end = whole->find("</init>"); is_in_init && end != no_match) {
      lines_.put_back(after_tag(whole->substr(end)));
      lines_.on_comment = nullptr;
      return take_beams_from_event();
    }
  }
  if (is_first) throw std::domain_error("it is empty");
  throw error_at_line(line(), is_in_weights_ ? "the file ends without </initrwgt>"
                                             : "the file ends before its <init> block does: it is "
                                               "cut off, or no Les Houches event file");
}

std::domain_error EventReader::broken(const std::string& cause) const {
  return error_at_line(line(), "a broken record: " + cause);
}

// aMC@NLO writes zeros for the beams of its events at fixed order.
void EventReader::take_beams_from_event() {
  const auto& beams = header_.card.beams();
  if (beams[0].particle != 0 || beams[1].particle != 0) return;
  Event first;
  if (!next(first)) throw error_at_line(line(), "neither <init> nor any event names the beams");
  std::string codes;
  std::string energies;
  for (const EventParticle& particle : first.particles) {
    if (particle.status != -1) continue;
    codes += std::to_string(particle.id) + ' ';
    energies += std::to_string(particle.e) + ' ';
  }
  header_.card.add_line("<init>" + codes + energies, header_.init_line);
  header_.has_beams_of_event = true;
  first_event_ = std::move(first);
}

std::string_view EventReader::next_line(std::string_view inside) {
  if (const auto text = lines_.next()) return *text;
  throw error_at_line(line(), "the file is cut off: it ends without " + std::string(inside));
}

std::string_view EventReader::next_data_line() {
  for (;;) {
    const std::string_view text = next_line("the rest of its last event");
    if (!text.starts_with('#')) return text;
  }
}

void EventReader::read_between_events(std::string_view text) {
  if (const bool opens = is_tag(text, "<eventgroup"); opens || is_tag(text, "</eventgroup")) {
    if (opens == group_size_.has_value())
      throw broken(opens ? "the group before has no </eventgroup>"
                         : "</eventgroup> has no <eventgroup>");
    group_size_ = opens ? std::optional<std::size_t>(0) : std::nullopt;
    lines_.put_back(after_tag(text));
  } else if (contains(text, "</event>")) {
    throw broken("</event> has no <event>");
  } else if (is_tag(text, "<init") || contains(text, "<LesHouchesEvents")) {
    throw error_at_line(line(), "another file starts before this one has ended");
  } else if (!text.starts_with('#')) {
    ++stray_lines_;
  }
}

bool EventReader::next(Event& event) {
  if (auto first = std::exchange(first_event_, std::nullopt)) {
    event = std::move(*first);
    return true;
  }
  for (;;) {
    const std::string_view text = next_line("</LesHouchesEvents>");
    if (is_tag(text, "<event")) {
      event.joins_group = group_size_ && (*group_size_)++ > 0;
      read_event(after_tag(text), event);
      return true;
    }
    if (is_tag(text, "</LesHouchesEvents")) {
      if (group_size_) throw broken("the last group has no </eventgroup>");
      lines_.put_back(after_tag(text));
      return false;
    }
    read_between_events(text);
  }
}

bool EventReader::next_file() {
  while (const auto text = lines_.next()) {
    if (is_tag(*text, "<LesHouchesEvents") || text->starts_with("<?xml")) {
      lines_.put_back(*text);
      read_header();
      return true;
    }
    if (text->starts_with("<event"))
      throw error_at_line(line(), "an event follows </LesHouchesEvents>, and has no header");
    stray_lines_ += text->starts_with('#') ? 0 : 1;
  }
  return false;
}

void EventReader::read_event(std::string_view opening_line, Event& event) {
  const std::string_view first = opening_line.empty() ? next_data_line() : opening_line;
  const int count = at_line(line(), [&] { return read_opening(first, event); });
  event.particles.clear();
  particle_lines_.clear();
  for (int i = 0; i < count; ++i) {
    const std::string_view text = next_data_line();
    if (text.starts_with('<'))
      throw broken(fmt::format("the event has {} of its {} particles", i, count));
    std::string_view rest = text;
    event.particles.push_back(at_line(line(), [&] { return read_particle(rest); }));
    if (event.particles.back().mother >= count)
      throw broken("the mother is not among the event's particles");
    constexpr std::size_t longest_particle = 1000;
    particle_lines_.append(text.substr(0, longest_particle)) += '\n';
    lines_.put_back(rest);
  }
  read_until_end_of_event(count);
  at_line(line(), [&] { tags_.read(tail_, header_.weights, event); });
  if (!event.density.empty()) event.momentum_digits = momentum_digits(particle_lines_);
}

void EventReader::read_until_end_of_event(int count) {
  tail_.clear();
  for (bool is_first = true;; is_first = false) {
    const std::string_view text = next_line("the </event> of its last event");
    const std::size_t end = text.find("</event>");
    if (!text.starts_with('#')) tail_.append(text.substr(0, end)) += ' ';
    if (end != no_match) return lines_.put_back(after_tag(text.substr(end)));
    if (is_tag(text, "<event") || is_tag(text, "</LesHouchesEvents"))
      throw broken("the event before has no </event>");
    require_at_most(tail_.size(), longest_line, line(), "2 MiB follows an event's particles");
    constexpr std::size_t particle_fields = 13;
    if (is_first && text.find_first_of("#<") == no_match &&
        words_of(text).size() == particle_fields)
      throw broken(fmt::format("the event has more than its {} particles", count));
  }
}

}  // namespace ttspin::detail
