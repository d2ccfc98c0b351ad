// A sample of events that does not pass, gone through again under other options.
#pragma once

#include "check/explanations/subject.hpp"
#include "check/readers/event_store.hpp"
#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

class EventSubject final : public Subject {
 public:
  /// All must outlive it.
  EventSubject(EventStore& events, const Card& header, const SpinTally& tally,
               const CheckSettings& settings);

  [[nodiscard]] const Facts& facts() const override { return facts_; }
  [[nodiscard]] const CheckSettings& settings() const override { return settings_; }
  std::vector<Residual> residuals(const Change& change, Extent extent) override;
  Outcome outcome(const Change& change) override;

 private:
  [[nodiscard]] SpinPredictor predictor_for(const Change& change) const;

  EventStore& events_;
  const Card& header_;
  const SpinTally& tally_;
  const CheckSettings& settings_;
  SpinMetric metric_;
  Facts facts_;
};

}  // namespace ttspin::detail
