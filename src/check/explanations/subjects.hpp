// What does not pass, gone through again under other options.
#pragma once

#include <map>

#include "check/explanations/subject.hpp"
#include "check/verdict/column_verdict.hpp"
#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

// A table or a pasted point that does not pass, read again under other options.

/// Reads the same file with these settings. If `lines` is not null, it may leave out other rows.
using ClaimReader = std::function<Claims(const CheckSettings&, const std::set<std::size_t>* lines)>;

class TableSubject final : public Subject {
 public:
  /// All three must outlive it. With `only`, it is that column alone.
  TableSubject(const ClaimReader& reader, const Judgement& judgement, const CheckSettings& settings,
               const ResultColumn* only = nullptr);

  std::vector<Residual> residuals(const Change& change, Extent extent) override;
  Outcome outcome(const Change& change) override;

 private:
  [[nodiscard]] bool is_left_out(const ResultColumn& column) const;
  void add_facts(const JudgedTable& judged);
  void choose_sample(const JudgedTable& judged);
  [[nodiscard]] Claims read(const CheckSettings& settings,
                            const std::set<std::size_t>* lines) const;
  /// As they are read with these options, but for the values of the parameters among them.
  std::vector<Table>& tables_for(const Options& options, Extent extent);
  void apply(const ValueMap& map, Table& table) const;

  const ClaimReader& reader_;
  const ResultColumn* only_;
  /// The headers of the columns that disagree, and their names.
  std::set<std::string> disagreeing_;
  std::set<std::string> disagreeing_names_;
  std::size_t compared_ = 0;
  /// The lines of a few rows from all over the table, and of enough more to show its formats.
  std::set<std::size_t> sample_;
  std::set<std::size_t> context_;
  /// Those whose findings are kept. They stand for a large table without errors until the last
  /// check.
  std::set<std::size_t> kept_;
  bool is_abridged_ = false;
  /// By line and header: how far rounded inputs may have moved the right value, over its scale.
  std::map<std::pair<std::size_t, std::string>, double> leeways_;
  /// For each extent the tables that were read last, and the options without the inputs' values.
  std::array<std::pair<std::optional<Options>, std::vector<Table>>, 2> last_read_;
};

// A sample of events that does not pass, gone through again under other options.

class EventSubject final : public Subject {
 public:
  /// All must outlive it.
  EventSubject(const EventSample& sample, const EventVerdict& verdict,
               const CheckSettings& settings);

  std::vector<Residual> residuals(const Change& change, Extent extent) override;
  Outcome outcome(const Change& change) override;

 private:
  [[nodiscard]] SpinPredictor predictor_for(const Change& change, HelicityFrame frame) const;
  [[nodiscard]] std::vector<Residual> spin_residuals(const SpinPredictor& other,
                                                     const SpinTests& tests, Extent extent) const;

  const EventSample& sample_;
  const EventVerdict& verdict_;
};

}  // namespace ttspin::detail
