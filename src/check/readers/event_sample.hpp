// All that was read from a sample of events, whatever the options of the prediction are.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <concepts>
#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "check/readers/top_pair.hpp"
#include "check/settings.hpp"
#include "formats/les_houches.hpp"
#include "formats/text_file.hpp"
#include "ttspin/check/events.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

/// What was read from a sample, kept in a nameless temporary file so that it can be gone through
/// again.
template <std::semiregular Item>
requires std::is_trivially_copyable_v<Item>
class EventStore {
 public:
  /// False if there was no room for the file.
  [[nodiscard]] bool is_whole() const { return size_ == recent_.size() || file_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  void add(const Item& item) {
    if (recent_.size() == most_in_memory) spill();
    recent_.push_back(item);
    ++size_;
  }

  /// At most `most` of them, spread over the whole sample and the same each time.
  void for_each(std::size_t most, const std::function<void(const Item&)>& visit) const {
    // Runs of neighbours are read quickly, and do not beat with events that come in turns.
    constexpr std::size_t run = 32;
    constexpr ssize_t bytes = run * sizeof(Item);
    static_assert(most_in_memory % run == 0, "a run lies wholly on the disk or in memory");
    const std::size_t on_disk = size_ - recent_.size();
    const std::size_t stride = run * (size_ <= most ? 1 : size_ / most + 1);
    std::vector<Item> read(run);
    for (std::size_t first = 0; first < size_; first += stride) {
      poll_interrupt();
      if (first < on_disk &&
          (!file_ || pread(fileno(file_.get()), read.data(), bytes, first * sizeof(Item)) != bytes))
        throw std::runtime_error("cannot read the events back from their temporary file");
      std::for_each_n(first < on_disk ? read.data() : &recent_[first - on_disk],
                      std::min(run, size_ - first), std::cref(visit));
    }
  }

 private:
  static constexpr std::size_t most_in_memory = 1 << 14;
  static constexpr std::size_t most_bytes = std::size_t{4} << 30;

  void spill() {
    if (size_ == recent_.size()) file_.reset(temporary_file());
    const bool is_written =
        file_ && size_ * sizeof(Item) < std::min(most_bytes, largest_file_size()) &&
        std::fwrite(recent_.data(), sizeof(Item), recent_.size(), file_.get()) == recent_.size() &&
        std::fflush(file_.get()) == 0;
    if (!is_written) file_.reset();
    recent_.clear();
  }

  /// The last ones. A small sample never reaches the disk.
  std::vector<Item> recent_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::size_t size_ = 0;
};

/// Some of a sample's events.
struct Portion {
  std::size_t count = 0;
  /// The sum of the weights' sizes.
  double weight = 0;

  void add(double own_weight) { *this += {1, std::abs(own_weight)}; }
  void operator+=(const Portion& other) {
    count += other.count;
    weight += other.weight;
  }
};

/// By the reason why they are not used.
using Skipped = std::map<std::string_view, Portion>;

inline constexpr std::string_view zero_weight = "the weight is zero";

/// The upper triangle of a density matrix, row by row.
using DensityTriangle = std::array<Complex<double>, 10>;

struct DensityClaim {
  TopPair pair;
  DensityTriangle values;
  PrintedDigits value_digits;
  PrintedDigits momentum_digits;
  /// The event's place in the sample, counted from 1.
  std::size_t number = 0;
};

struct EventSample {
  /// Of the first file; the others give the same inputs.
  EventHeader header;
  EventStore<TopPair> pairs;
  EventStore<DensityClaim> densities;
  Portion all;
  /// Those in which no top pair was found.
  Skipped skipped;
  /// How many <density> lines each reason keeps from being compared.
  std::map<std::string_view, std::size_t> unread_densities;
  /// If not, the entries are those along l, in whatever basis.
  bool starts_with_decay = true;
  /// Two files start with the same event, so the errors are too small.
  bool repeats_events = false;

  [[nodiscard]] bool can_be_read_again() const { return pairs.is_whole() && densities.is_whole(); }
};

/// Why the event's <density> cannot be compared, or nothing.
std::string_view density_obstacle(const Event& event, const TopPair& pair);

// Events that a program holds in arrays.

// Both throw std::domain_error, which names the array and the place.

/// The number of events, which all arrays must fit.
std::size_t event_count(const EventArrays& arrays);
TopPair top_pair_at(const EventArrays& arrays, std::size_t index);

// The inputs of a sample of events: the options, then a card among them, then the file's header.

struct EventSettings {
  CheckSettings check;
  /// The name of the weight that replaces each event's own, if any.
  std::string weight;
};

/// Throws std::domain_error for an option that events do not take.
EventSettings event_settings(const Options& given, const CheckContext& context);

void require_lepton_beams(const EventHeader& header);

struct EventInputs {
  enum class Source { nowhere, header, options };

  Query query;
  /// Of the beams' polarisations.
  Source beams = Source::nowhere;
  /// That of the entries.
  Basis basis = Basis::tnl;
  /// Where each input came from.
  std::vector<std::string> notes{};
};

EventInputs settled_inputs(const EventHeader& header, const CheckSettings& settings);
/// With the basis that the sample can measure.
EventInputs settled_inputs(const EventSample& sample, const CheckSettings& settings);

Record shown_inputs(Query query);

/// For a further file of the sample. Throws std::domain_error, which names what differs.
void require_same_inputs(const EventInputs& first, const EventInputs& other,
                         const CheckSettings& settings);

/// The options that would use the dim6top coefficients of the given card, or else of the header.
Options card_couplings(const EventHeader& header, const CheckSettings& settings);

}  // namespace ttspin::detail
