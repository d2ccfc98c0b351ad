#include "formats/les_houches.hpp"

#include <utility>

#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

bool is_setting(std::string_view comment) {
  const std::string text = lower_case(trimmed(comment));
  return text.starts_with("block mass") || text.starts_with("block sminputs") ||
         (contains(text, "polbeam") && contains(text, '='));
}

}  // namespace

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
  const auto look_for_whizard = [this](std::string_view text) {
    header_.is_of_whizard = header_.is_of_whizard || contains(lower_case(text), "whizard");
  };
  lines_.on_comment = [this, look_for_whizard](std::string_view comment) {
    look_for_whizard(comment);
    header_.has_settings_in_comment = header_.has_settings_in_comment || is_setting(comment);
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
    look_for_whizard(text);
    if (contains(text, "cut_decays"))
      header_.cuts_decays = lower_case(text).starts_with('t') || lower_case(text).starts_with(".t");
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
    if (tail_.size() > longest_line)
      throw error_at_line(line(), "more than the limit of 2 MiB follows an event's particles");
    constexpr std::size_t particle_fields = 13;
    if (is_first && text.find_first_of("#<") == no_match &&
        words_of(text).size() == particle_fields)
      throw broken(fmt::format("the event has more than its {} particles", count));
  }
}

}  // namespace ttspin::detail
