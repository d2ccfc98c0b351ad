#include "formats/les_houches.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

namespace ttspin::detail {
namespace {

bool is_tag(std::string_view line, std::string_view name) {
  return line.starts_with(name) && (line.size() == name.size() || line[name.size()] == '>' ||
                                    line[name.size()] == ' ' || line[name.size()] == '\t');
}

std::string_view after_tag(std::string_view line) {
  return trimmed(line.substr(std::min(line.find('>'), line.size() - 1) + 1));
}

/// The numbers of one line, in turn.
class Fields {
 public:
  Fields(std::string_view line, std::size_t index)
      : place_(line.data()), end_(line.data() + line.size()), index_(index) {}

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
    if (word.empty())
      throw error_at_line(index_, std::string("a broken record: it ends before its ") + name);
    std::string text = lower_case({start, stop});
    std::ranges::replace(text, 'd', 'e');
    const std::size_t sign = text.find_last_of("+-");
    if (sign != std::string::npos && sign > 0 && text.find('e') == std::string::npos)
      text.insert(sign, 1, 'e');
    Value value{};
    const auto [last, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || last != text.data() + text.size() || !std::isfinite(value)) {
      throw error_at_line(
          index_,
          std::string("a broken record: the ") + name + " " + detail::quoted(word) +
              (std::integral<Value> ? " is not a whole number" : " is not a finite number"));
    }
    place_ = stop;
    return value;
  }

  const char* place_;
  const char* end_;
  std::size_t index_;
};

EventParticle particle_from(Fields& fields) {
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
  return particle;
}

}  // namespace

EventReader::EventReader(ByteSource source) : lines_(std::move(source)) {
  bool is_first = true;
  bool is_in_header = false;
  bool is_in_init = false;
  while (const auto whole = lines_.next()) {
    const std::string_view text = trimmed(*whole);
    if (text.empty()) continue;
    if (std::exchange(is_first, false) && !text.starts_with('<'))
      throw error_at_line(
          line(), "this is not a Les Houches event file, which starts with <LesHouchesEvents>");
    is_in_header = (is_in_header || is_tag(text, "<header")) &&
                   text.find("</header>") == std::string_view::npos;
    header_.add_line(text, line());
    if (text.find("cut_decays") != std::string_view::npos)
      cuts_decays_ = lower_case(text).starts_with('t') || lower_case(text).starts_with(".t");
    if (is_in_header) continue;
    if (is_tag(text, "<event"))
      throw error_at_line(line(), "an event comes before the end of an <init> block");
    if (is_tag(text, "<init") || text.ends_with("><init>")) {
      is_in_init = true;
      init_line_ = line() + (text.ends_with('>') ? 1 : 0);
    }
    if (const std::size_t end = text.find("</init>"); is_in_init && end != std::string_view::npos) {
      pending_ = after_tag(text.substr(end));
      return;
    }
  }
  if (is_first) throw std::domain_error("it is empty");
  throw error_at_line(
      line(),
      "the file ends before its <init> block does: it is cut off, or no Les Houches event file");
}

std::string_view EventReader::next_line(std::string_view inside) {
  if (!pending_.empty()) return std::exchange(pending_, {});
  while (const auto whole = lines_.next()) {
    const auto* start = std::ranges::find_if(*whole, [](char c) { return c != ' ' && c != '\t'; });
    if (start != whole->end()) return {start, whole->end()};
  }
  throw error_at_line(line(), "the file is cut off: it ends without " + std::string(inside));
}

std::string_view EventReader::next_data_line() {
  for (;;) {
    const std::string_view text = next_line("the rest of its last event");
    if (!text.starts_with('#')) return text;
  }
}

bool EventReader::next(Event& event) {
  for (;;) {
    const std::string_view text = next_line("</LesHouchesEvents>");
    if (is_tag(text, "<event")) {
      read_event(after_tag(text), event);
      return true;
    }
    if (is_tag(text, "</LesHouchesEvents")) break;
    if (is_tag(text, "<eventgroup"))
      throw error_at_line(
          line(),
          "the events of an <eventgroup> are correlated, so their errors cannot be estimated here");
    if (text.find("</event>") != std::string_view::npos)
      throw error_at_line(line(), "a broken record: </event> has no <event>");
    if (is_tag(text, "<init") || is_tag(text, "<LesHouchesEvents"))
      throw error_at_line(line(), "another file starts before this one has ended");
  }
  require_end();
  return false;
}

void EventReader::read_event(std::string_view opening_line, Event& event) {
  const std::string_view first = opening_line.empty() ? next_data_line() : opening_line;
  Fields opening(first, line());
  const int count = opening.take<int>("number of particles");
  if (count < 1 || count > most_event_particles) {
    throw error_at_line(line(), "an event of " + std::to_string(count) +
                                    " particles: the limits are 1 and " +
                                    std::to_string(most_event_particles));
  }
  opening.take<int>("process");
  event.weight = opening.take<double>("weight");
  event.particles.clear();
  for (int i = 0; i < count; ++i) {
    const std::string_view text = next_data_line();
    if (text.starts_with('<'))
      throw error_at_line(line(), "a broken record: the event has " + std::to_string(i) +
                                      " of its " + std::to_string(count) + " particles");
    Fields fields(text, line());
    if (event.particles.emplace_back(particle_from(fields)).mother >= count)
      throw error_at_line(line(), "a broken record: the mother is not among the event's particles");
    pending_ = fields.rest();
  }
  // Weights and comments may follow.
  for (bool is_first = true;; is_first = false) {
    const std::string_view text = next_line("the </event> of its last event");
    if (const std::size_t end = text.find("</event>"); end != std::string_view::npos) {
      pending_ = after_tag(text.substr(end));
      return;
    }
    if (is_tag(text, "<event") || is_tag(text, "</LesHouchesEvents"))
      throw error_at_line(line(), "a broken record: the event before has no </event>");
    constexpr std::size_t particle_fields = 13;
    if (is_first && text.find_first_of("#<") == std::string_view::npos &&
        words_of(text).size() == particle_fields)
      throw error_at_line(line(), "a broken record: the event has more than its " +
                                      std::to_string(count) + " particles");
  }
}

void EventReader::require_end() {
  while (const auto whole = lines_.next()) {
    if (is_tag(trimmed(*whole), "<event") || is_tag(trimmed(*whole), "<LesHouchesEvents"))
      throw error_at_line(line(),
                          "more follows </LesHouchesEvents>; joined files may have different "
                          "parameters, so give each alone");
  }
}

}  // namespace ttspin::detail
