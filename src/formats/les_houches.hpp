// Les Houches event files, one event at a time.
#pragma once

#include <limits>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/markup.hpp"
#include "ttspin/formats/card.hpp"
#include "ttspin/numeric/complex.hpp"

namespace ttspin::detail {

// One event of a Les Houches file, and the numbers in its lines.

/// The format of some printed numbers. Programs drop trailing zeros, so the longest shows it.
struct PrintedDigits {
  int significant = 0;
  /// The power of ten of the finest digit.
  int last_place = std::numeric_limits<double>::max_exponent10;

  void add(std::string_view number);
  /// How far printing may have moved this number, whether digits or decimals were fixed.
  [[nodiscard]] double error_of(double number) const;
};

struct EventParticle {
  int id;
  /// -1: incoming, 1: final, 2: decayed.
  int status;
  /// The first one's place, counted from 0; -1 for none.
  int mother;
  double x, y, z, e;
  /// +-1, or 9 if it is unknown.
  double helicity;
};

struct Event {
  double weight = 0;
  /// It belongs to the same <eventgroup> as the event before.
  bool joins_group = false;
  std::vector<EventParticle> particles{};
  /// The numbers of its <density>. The digits are known only if there are any.
  std::vector<Complex<double>> density{};
  PrintedDigits density_digits{};
  PrintedDigits momentum_digits{};
};

/// Reads the tags that follow the particles.
class EventTags {
 public:
  /// An empty name chooses each event's own weight.
  explicit EventTags(std::string weight) : weight_(std::move(weight)) {}

  /// `declared` are the names of the weights in the header, in their order.
  void read(std::string_view text, const std::vector<std::string>& declared, Event& event);

  /// The first few tags that were not used, and the first few names of weights.
  std::set<std::string, std::less<>> unused;
  std::set<std::string, std::less<>> weight_names;

 private:
  /// Returns whether the tag holds the chosen weight.
  bool read_weights(std::string_view tag, bool is_list, const std::vector<std::string>& declared,
                    Event& event);

  std::string weight_;
};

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
  [[nodiscard]] std::domain_error broken(const std::string& cause) const;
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
