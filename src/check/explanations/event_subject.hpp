// A sample of events that does not pass, gone through again under other options.
#pragma once

#include "check/explanations/subject.hpp"
#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

class EventSubject final : public Subject {
 public:
  /// All must outlive it.
  EventSubject(const EventSample& sample, const EventVerdict& verdict,
               const CheckSettings& settings);

  [[nodiscard]] const Facts& facts() const override { return facts_; }
  [[nodiscard]] const CheckSettings& settings() const override { return settings_; }
  std::vector<Residual> residuals(const Change& change, Extent extent) override;
  Outcome outcome(const Change& change) override;

 private:
  [[nodiscard]] SpinPredictor predictor_for(const Change& change, HelicityFrame frame) const;
  [[nodiscard]] std::vector<Residual> spin_residuals(const SpinPredictor& other,
                                                     const SpinTests& tests, Extent extent) const;

  const EventSample& sample_;
  const EventVerdict& verdict_;
  const CheckSettings& settings_;
  Facts facts_;
};

}  // namespace ttspin::detail
