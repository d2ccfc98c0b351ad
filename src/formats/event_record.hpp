// One event of a Les Houches file, and the numbers in its lines.
#pragma once

#include <limits>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ttspin/numeric/complex.hpp"

namespace ttspin::detail {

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

// These throw std::domain_error, without the line, for what is broken. `rest` is what is left.

/// Reads the line that opens an event, and returns the number of particles.
int read_opening(std::string_view line, Event& event);
EventParticle read_particle(std::string_view& rest);
/// Of the outgoing momenta, from the particles' lines.
PrintedDigits momentum_digits(std::string_view lines);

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

}  // namespace ttspin::detail
