// Les Houches event files, one event at a time.
#pragma once

#include <vector>

#include "formats/text_file.hpp"
#include "ttspin/formats/card.hpp"

namespace ttspin::detail {

inline constexpr int most_event_particles = 10000;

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
  std::vector<EventParticle> particles;
};

/// Anything broken or cut off throws a std::domain_error with its line.
class EventReader {
 public:
  /// Reads up to the end of the <init> block.
  explicit EventReader(ByteSource source);

  [[nodiscard]] const Card& header() const { return header_; }
  [[nodiscard]] std::size_t init_line() const { return init_line_; }
  /// Whether MadGraph's run card applies its cuts to decay products.
  [[nodiscard]] bool cuts_decays() const { return cuts_decays_; }
  /// Of the line that was read last.
  [[nodiscard]] std::size_t line() const { return lines_.index(); }

  /// Returns false after the last one, once the file is seen to be whole.
  bool next(Event& event);

 private:
  /// The next that is not empty. `inside` names what must still be closed.
  std::string_view next_line(std::string_view inside);
  std::string_view next_data_line();
  void read_event(std::string_view opening_line, Event& event);
  void require_end();

  LineReader lines_;
  Card header_;
  std::size_t init_line_ = 0;
  bool cuts_decays_ = false;
  /// What followed a closing tag on its line.
  std::string_view pending_;
};

}  // namespace ttspin::detail
