// Les Houches event files, one event at a time.
#pragma once

#include "formats/event_record.hpp"
#include "formats/markup.hpp"
#include "ttspin/formats/card.hpp"

namespace ttspin::detail {

/// All up to the end of the <init> block.
struct EventHeader {
  /// Without what comments and <initrwgt> hold.
  Card card;
  std::size_t init_line = 0;
  /// Whether MadGraph's run card applies its cuts to decay products.
  bool cuts_decays = false;
  bool has_settings_in_comment = false;
  /// The names that <initrwgt> declares.
  std::vector<std::string> weights;
  /// The header names that generator, which writes no card.
  bool is_of_whizard = false;
  /// <init> names no beams, so the card has those of the first event.
  bool has_beams_of_event = false;
};

/// Anything broken or cut off throws a std::domain_error with its line.
class EventReader {
 public:
  /// Reads the header. `weight` names the one of <rwgt> that replaces each event's own.
  explicit EventReader(ByteSource source, std::string weight = {});

  [[nodiscard]] const EventHeader& header() const { return header_; }
  /// Of the line that was read last.
  [[nodiscard]] std::size_t line() const { return lines_.index(); }
  [[nodiscard]] const EventTags& tags() const { return tags_; }
  /// Those outside the header and the events that are no comments.
  [[nodiscard]] std::size_t stray_lines() const { return stray_lines_; }

  /// Returns false after the last one, once the file is seen to be whole.
  bool next(Event& event);
  /// After the last event: reads the header of a file that is joined to this one, if there is one.
  bool next_file();

 private:
  void read_header();
  [[noreturn]] void refuse_as_foreign(std::string_view first_line) const;
  void take_beams_from_event();
  /// Notes the weights that the line declares, and returns what lies outside <initrwgt>.
  std::string outside_weights(std::string_view text);
  /// `inside` names what must still be closed.
  std::string_view next_line(std::string_view inside);
  std::string_view next_data_line();
  /// Any line between events but the tags <event> and </LesHouchesEvents>.
  void read_between_events(std::string_view text);
  void read_event(std::string_view opening_line, Event& event);
  void read_until_end_of_event(int count);

  MarkupLines lines_;
  EventTags tags_;
  EventHeader header_;
  /// If it had to be read with the header.
  std::optional<Event> first_event_;
  bool is_in_weights_ = false;
  /// How many events the open <eventgroup> has had.
  std::optional<std::size_t> group_size_;
  std::size_t stray_lines_ = 0;
  /// Of the present event: the particles' lines, and what follows them.
  std::string particle_lines_;
  std::string tail_;
};

}  // namespace ttspin::detail
