#include "check/verdict/event_verdict.hpp"

#include <fmt/core.h>

namespace ttspin::detail {
namespace {

void test_spins(const EventSample& sample, EventVerdict& verdict) {
  if (judged_entries(verdict.spins).empty()) return;
  const SpinTests& tests = verdict.tests.emplace(verdict.spins);
  if (verdict.spins.census.with_boosted_helicities == 0 || !sample.can_be_read_again()) return;
  const SpinPredictor& own = verdict.spins.predictor;
  SpinTally in_lab = tally_of(sample, SpinPredictor(own.inputs(), own.map(), HelicityFrame::lab));
  if (in_lab.census.all < verdict.spins.census.all) return;
  SpinTests lab_tests(in_lab);
  verdict.other_p_value = std::min(tests.p_value, lab_tests.p_value);
  // Where both fail badly, the probabilities are zero.
  if (std::pair(lab_tests.p_value, -lab_tests.chi_squared) <=
      std::pair(tests.p_value, -tests.chi_squared))
    return;
  verdict.spins = std::move(in_lab);
  verdict.tests = std::move(lab_tests);
}

/// Returns the share that is not used, by number or by weight, whichever is larger.
double count_skipped(const EventSample& sample, EventVerdict& verdict) {
  verdict.skipped = sample.skipped;
  for (const auto& [reason, portion] : verdict.spins.skipped) verdict.skipped[reason] += portion;
  SpinTally::EntrySet judged = 0;
  for (const long entry : verdict.tests ? verdict.tests->entries : std::vector<long>())
    judged |= 1U << entry;
  const bool judges_anything = judged != 0 || verdict.densities.shown.compared > 0;
  for (const auto& [entries, portion] : verdict.spins.by_entries) {
    if ((entries & judged) == 0 && judges_anything)
      verdict.skipped["too few events measure the same entries as they do"] += portion;
  }
  Portion unused;
  verdict.used = sample.all.count;
  for (const auto& [reason, portion] : verdict.skipped) {
    verdict.used -= portion.count;
    if (reason != zero_weight) unused += portion;
  }
  return std::max(
      static_cast<double>(unused.count) / static_cast<double>(unused.count + verdict.used),
      unused.weight / sample.all.weight);
}

[[noreturn]] void refuse_as_too_few(const EventSample& sample, const EventVerdict& verdict,
                                    const CheckSettings& settings) {
  const double effective =
      verdict.spins.total.effective_count().tail<spin_entries - 1>().maxCoeff();
  std::string cause = fmt::format("too few events: {} can be used", verdict.used);
  if (effective < 0.99 * static_cast<double>(verdict.used))
    cause += fmt::format(", whose weights and kinds make them count as {:.0f}", effective);
  if (!verdict.tests) {
    cause += fmt::format(", and it takes {:.0f} to estimate errors", fewest_events);
  } else if (verdict.tests->separation > 0) {
    cause += fmt::format(", and it takes {:.0f} or so to tell these spins from none",
                         effective * least_separation / verdict.tests->separation);
  } else {
    cause += ", and no number of them could tell these spins from none";
  }
  for (const auto& [reason, portion] : verdict.skipped) {
    cause += fmt::format("; {} were skipped, as {}", portion.count, reason);
    if (reason != below_threshold) continue;
    const bool knows_mass = settings.card || settings.options.contains("mass") ||
                            sample.header.card.find("MASS 6") != nullptr;
    cause += knows_mass ? fmt::format(
                              ", so the tops are off shell for the mass {} GeV; ttspin predicts "
                              "only tops on shell, and needs a sample above the threshold",
                              verdict.spins.predictor.setup().mass_of(Fermion::top))
                        : fmt::format(" (give the generator's with {} or {})",
                                      settings.spelled("mass"), settings.spelled("preset"));
  }
  for (const auto& [reason, lines] : sample.unread_densities)
    cause += fmt::format("; {} <density> lines were not compared, as {}", lines, reason);
  throw std::domain_error(cause);
}

Ruling ruling_on_densities(const DensityTally::Sums& sums, double unused_share,
                           const CheckSettings& settings) {
  const DensityComparison& shown = sums.shown;
  const double digits = 2 * sums.weak > shown.compared ? 0 : settings.min_digits;
  const bool may_have_other_axes = sums.wrong_eigenvalues == 0 && shown.wrong == shown.compared;
  constexpr std::string_view other_axes =
      "the <density> lines fit neither usual frame, but their eigenvalues are right, so they may "
      "refer to other axes; write them in the frame of the record";
  return ruling_on({.compared = shown.compared,
                    .wrong = shown.wrong,
                    .digits = {{.agreeing = digits, .shown = digits, .least_shown = digits}},
                    .unused_share = unused_share},
                   {settings, settings.false_alarm, may_have_other_axes ? other_axes : ""});
}

/// Whether events record helicities that fully polarised beams do not have.
bool has_impossible_beams(const SpinTally& spins) {
  const Setup<double>& setup = spins.predictor.setup();
  const auto [left, right] = spins.census.beam_helicities;
  return (left > 0 && (setup.pol_e == 1 || setup.pol_p == -1)) ||
         (right > 0 && (setup.pol_e == -1 || setup.pol_p == 1));
}

}  // namespace

EventVerdict verdict_on(const EventSample& sample, SpinTally spins,
                        const DensityTally::Sums& densities, const CheckSettings& settings,
                        std::optional<double> separation) {
  EventVerdict verdict{std::move(spins), densities};
  test_spins(sample, verdict);
  constexpr std::string_view repeated =
      "the spins disagree, but events are repeated, which makes the errors too small; give each "
      "file once";
  const auto on_spins = [&](double unused_share) {
    if (!verdict.tests) return Ruling();
    const SpinTests& tests = *verdict.tests;
    const Evidence::Statistics statistics{tests.p_value, tests.p_value,
                                          separation.value_or(tests.separation)};
    return ruling_on(
        {.compared = tests.entries.size(), .statistics = statistics, .unused_share = unused_share},
        {settings, settings.false_alarm, sample.repeats_events ? repeated : ""});
  };
  // Spins that are too weak for a pass get no verdict of their own.
  const Ruling alone = on_spins(0);
  const bool is_weak = !alone.disagrees && alone.verdict != Verdict::ok;
  const bool has_densities = densities.shown.compared > 0;
  if (is_weak && has_densities) verdict.tests.reset();
  const double unused_share = count_skipped(sample, verdict);
  if (is_weak && !has_densities) refuse_as_too_few(sample, verdict, settings);

  verdict.ruling = on_spins(unused_share);
  if (!verdict.ruling.disagrees && has_impossible_beams(verdict.spins))
    verdict.ruling = {Verdict::unsure, false,
                      "the events record helicities that beams of the stated polarisations cannot "
                      "have; give the right ones as options"};
  const Ruling other = ruling_on_densities(densities, unused_share, settings);
  const auto gravity = [](const Ruling& ruling) {
    return std::tuple(ruling.verdict == Verdict::failed, ruling.disagrees,
                      ruling.verdict == Verdict::unsure, ruling.verdict == Verdict::ok);
  };
  if (gravity(other) > gravity(verdict.ruling)) verdict.ruling = other;
  return verdict;
}

}  // namespace ttspin::detail
