// The way through for events: read, compare, judge, explain, report.
#include "ttspin/check/events.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "check/explanations/hypotheses.hpp"
#include "check/readers/event_sample.hpp"
#include "check/report/reports.hpp"
#include "check/verdict/event_verdict.hpp"
#include "support/parallel.hpp"
#include "ttspin/numeric/environment.hpp"
#include "ttspin/numeric/interrupt.hpp"
#include "ttspin/query/answer.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin {
namespace detail {
namespace {

/// Compares the events as they come, so that a sample needs no second reading unless it fails.
class EventCheck {
 public:
  EventCheck(const Options& options, const CheckContext& context)
      : settings_(event_settings(options, context)) {}

  /// It may hold several files, one after another.
  void read(ByteSource source) {
    EventReader reader(std::move(source), settings_.weight);
    take_header(reader.header());
    Event event;
    bool is_first = true;
    read_and_compare([&] {
      if (reader.next(event)) {
        add(event, std::exchange(is_first, false));
        return true;
      }
      is_first = reader.next_file();
      if (is_first) take_header(reader.header());
      return is_first;
    });
    for (std::string& note : leftovers_of(reader, settings_)) {
      if (std::ranges::count(leftovers_, note) == 0) leftovers_.push_back(std::move(note));
    }
  }

  void read(const EventArrays& arrays) {
    if (!settings_.weight.empty())
      throw std::domain_error(
          "the option weight names one in a file; give the weights as an array");
    start();
    const std::size_t count = event_count(arrays);
    std::size_t index = 0;
    read_and_compare([&] {
      TopPair pair = top_pair_at(arrays, index);
      if (take_weight(pair.weight)) add(pair);
      return ++index < count;
    });
  }

  EventReport finish() {
    spins_->close_group();
    const EventVerdict verdict = verdict_on(sample_, *spins_, densities_->best(), settings_.check);
    EventReport report;
    report.false_alarm = settings_.check.false_alarm;
    report.events = sample_.all.count;
    report.used = verdict.used;
    for (const auto& [reason, portion] : verdict.skipped)
      report.skipped.emplace_back(reason, portion.count);
    report.method = method_of(verdict);
    const Query& query = spins_->predictor.inputs().query;
    report.inputs = shown_inputs(query);
    report.doubt = verdict.ruling.doubt;
    if (verdict.tests) add_estimates(verdict.spins, *verdict.tests, report);
    if (verdict.tests && verdict.spins.census.with_helicities > 0)
      report.helicity_frame =
          verdict.spins.predictor.helicity_frame() == HelicityFrame::lab ? "lab" : "pair";
    if (verdict.densities.shown.compared > 0) report.density = verdict.densities.shown;
    if (verdict.densities.shown.wrong > 0) report.p_value = 0;
    report.notes = notes_on(sample_, verdict, settings_.check);
    report.notes.insert(report.notes.end(), leftovers_.begin(), leftovers_.end());
    InputValues<double> inputs = rounded_inputs<double>(query.inputs);
    inputs[Input::sqrt_s] = std::sqrt(largest_q_squared_);
    if (is_contact_strong(inputs)) report.notes.emplace_back(strong_contact_note);
    if (verdict.ruling.disagrees) explain(verdict, report);
    return report;
  }

 private:
  struct Batch {
    std::vector<TopPair> pairs;
    std::vector<DensityClaim> densities;
  };

  void start() {
    spins_ = std::make_unique<SpinTally>(SpinPredictor(settled_inputs(sample_, settings_.check)));
    densities_ = std::make_unique<DensityTally>(spins_->predictor);
  }

  void compare(const Batch& batch) {
    for (const TopPair& pair : batch.pairs) {
      sample_.pairs.add(pair);
      spins_->add(pair);
    }
    for (const DensityClaim& claim : batch.densities) {
      sample_.densities.add(claim);
      about("event " + std::to_string(claim.number), [&] { densities_->add(claim); });
    }
  }

  /// One thread reads a batch while another compares the batch before. `read_one` returns whether
  /// there is more.
  void read_and_compare(const std::function<bool()>& read_one) {
    constexpr std::size_t batch_size = 4096;
    Batch before;
    for (bool has_more = true; has_more; std::swap(before, batch_)) {
      batch_.pairs.clear();
      batch_.densities.clear();
      const auto job = [&](std::size_t index) {
        const DefaultFloatingPoint environment;
        for (std::size_t i = 0; index == 0 && has_more && i < batch_size; ++i)
          has_more = read_one();
        if (index == 1) compare(before);
        return Finish();
      };
      run_in_order(before.pairs.empty() ? 1 : 2, 0, {}, job);
      poll_interrupt();
      if (const auto& progress = settings_.check.context.progress; progress && has_more)
        progress(sample_.all.count, 0);
    }
    compare(before);
  }

  void take_header(const EventHeader& header) {
    require_lepton_beams(header);
    if (!spins_) {
      sample_.header = header;
      return start();
    }
    at_line(header.init_line, [&] {
      require_same_inputs(spins_->predictor.inputs(), settled_inputs(header, settings_.check),
                          settings_.check);
    });
    sample_.header.cuts_decays = sample_.header.cuts_decays || header.cuts_decays;
  }

  /// Counts an event, and scales its weight so that powers of it stay in range. Returns whether it
  /// has any.
  bool take_weight(double& weight) {
    if (weight_unit_ == 0) weight_unit_ = std::abs(weight);
    if (weight != 0) weight /= weight_unit_;
    sample_.all.add(weight);
    if (weight == 0) sample_.skipped[zero_weight].add(0);

    return weight != 0;
  }

  void add(const TopPair& pair) {
    if (!std::exchange(has_pair_, true) && !pair.tops[0].decays() && !pair.tops[1].decays()) {
      sample_.starts_with_decay = false;
      start();
    }
    largest_q_squared_ = std::max(largest_q_squared_, product(pair.total(), pair.total()));
    batch_.pairs.push_back(pair);
  }

  void add(Event& event, bool is_first_of_file) {
    group_ += event.joins_group ? 0 : 1;
    if (is_first_of_file) {
      const EventParticle& last = event.particles.back();
      sample_.repeats_events |= !first_momenta_.insert({last.x, last.y, last.z}).second;
    }
    if (!take_weight(event.weight)) return;
    TopPair pair;
    if (const std::string_view reason = find_top_pair(event, pair); !reason.empty())
      return sample_.skipped[reason].add(event.weight);
    pair.weight = event.weight;
    pair.group = group_;
    if (!event.density.empty()) {
      const std::string_view reason = density_obstacle(event, pair);
      pair.has_density = reason.empty();
      if (!pair.has_density) ++sample_.unread_densities[reason];
    }
    add(pair);
    if (!pair.has_density) return;
    DensityClaim claim{pair, {}, event.density_digits, event.momentum_digits, sample_.all.count};
    std::ranges::copy(event.density, claim.values.begin());
    batch_.densities.push_back(claim);
  }

  void explain(const EventVerdict& verdict, EventReport& report) const {
    if (!sample_.can_be_read_again()) {
      report.notes.emplace_back(
          "no explanation was sought, as no temporary file could hold the events");
      return;
    }
    const auto subject = event_subject(sample_, verdict, settings_.check);
    const auto [found, closest] = explanations_of(*subject);
    report.explanations = found;
    const std::string& cuts = subject->facts().cuts_text;
    if (report.explanations.empty() && (!cuts.empty() || sample_.header.cuts_decays))
      report.explanations.push_back(
          {"perhaps cuts on the decay products, of which ttspin can allow only for some; " +
           (cuts.empty() ? "the run card has cut_decays on" : "the events show " + cuts)});
    report.cause = cause_from(report.explanations);
    if (report.explanations.empty() && closest) report.explanations.push_back(*closest);
  }

  DefaultFloatingPoint environment_;
  EventSettings settings_;
  EventSample sample_;
  /// Both wait for the first header.
  std::unique_ptr<SpinTally> spins_;
  std::unique_ptr<DensityTally> densities_;
  /// What has been read, and waits to be compared.
  Batch batch_;
  bool has_pair_ = false;
  std::vector<std::string> leftovers_;
  std::set<std::array<double, 3>> first_momenta_;
  double weight_unit_ = 0;
  double largest_q_squared_ = 0;
  std::size_t group_ = 0;
};

}  // namespace
}  // namespace detail

EventReport check_event_files(const std::vector<std::filesystem::path>& paths,
                              const Options& options, const CheckContext& context) {
  if (paths.empty()) throw std::domain_error("there is no file of events");
  detail::EventCheck check(options, context);
  for (const std::filesystem::path& path : paths) {
    try {
      check.read(detail::named_bytes(path.string()));
      if (paths.size() == 1) return check.finish();
    } catch (const std::domain_error& error) {
      throw detail::error_in_file(path.string(), error);
    }
  }
  return check.finish();
}

EventReport check_events(const std::filesystem::path& path, const Options& options,
                         const CheckContext& context) {
  return check_event_files({path}, options, context);
}

EventReport check_events_text(const std::string& text, const Options& options,
                              const CheckContext& context) {
  std::istringstream in(text);
  detail::EventCheck check(options, context);
  check.read(detail::stream_bytes(in));
  return check.finish();
}

EventReport check_event_arrays(const EventArrays& arrays, const Options& options,
                               const CheckContext& context) {
  detail::EventCheck check(options, context);
  check.read(arrays);
  return check.finish();
}

}  // namespace ttspin
