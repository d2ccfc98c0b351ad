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
  std::vector<Residual> residuals_at(const Change& change, Input input, const char* value) override;

 private:
  [[nodiscard]] bool is_left_out(const ResultColumn& column) const;
  void add_facts(const JudgedTable& judged);
  void choose_sample(const JudgedTable& judged);
  [[nodiscard]] Claims read(const CheckSettings& settings,
                            const std::set<std::size_t>* lines) const;
  /// As they are read with these options, but for the values of the parameters among them.
  std::vector<Table>& tables_for(const Options& options, Extent extent);
  void apply(const ValueMap& map, Table& table) const;
  /// Without the slips, but ready for any.
  [[nodiscard]] std::vector<QuickCell> cells_of(std::vector<Table>& tables,
                                                const Change& change) const;
  [[nodiscard]] std::vector<Residual> with_slips(const std::vector<QuickCell>& cells,
                                                 const Slips& slips) const;

  const ClaimReader& reader_;
  const ResultColumn* only_;
  /// The headers of the columns that disagree, and their names.
  std::set<std::string> disagreeing_;
  std::set<std::string> disagreeing_names_;
  /// The lines of the extents `sample` and `spread`. The second also shows the table's formats.
  std::set<std::size_t> sample_;
  std::set<std::size_t> spread_;
  /// By line and header: how far rounded inputs may have moved the right value, over its scale.
  std::map<std::pair<std::size_t, std::string>, double> leeways_;
  /// For each extent the tables that were read last, and the options without the inputs' values.
  std::array<std::pair<std::optional<Options>, std::vector<Table>>, 3> last_read_;
  /// The last cells that were made ready for slips, and what for.
  std::optional<std::pair<Change, Extent>> ready_for_;
  std::vector<QuickCell> ready_;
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
