// Whatever has failed, as the search for explanations sees it: a table, a point or events.
#pragma once

#include <memory>

#include "check/verdict/column_verdict.hpp"
#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

/// What a hypothesis supposes.
struct Change {
  /// Beside the user's own. A `rename` joins theirs.
  Options options{};
  ValueMap map{};

  bool operator==(const Change&) const = default;
};

/// What decides which hypotheses make sense.
struct Facts {
  struct Result {
    /// As the file has it, and as --rename would have to give it.
    std::string header;
    std::string spelling;
    const ResultEntry* entry = nullptr;
    bool disagrees = false;
    bool has_errors = false;
    /// With its order, if the rows of one header have several.
    std::string name{};
  };

  struct InputColumn {
    std::string header;
    std::string spelling;
    Input input;
    Conversion conversion;
  };

  /// With the most inputs that any result has.
  Query query;
  bool is_of_events = false;
  /// Each row takes an integral or the derived observables, and so a hundred times longer.
  bool is_slow = false;
  std::vector<Result> results{};
  std::vector<InputColumn> input_columns{};
  /// Of the cells or the events that were compared.
  std::size_t count = 0;
  /// With errors, and more than a spread of them can stand for.
  bool has_many_rows = false;
  /// Of the angles or the bins, if it is even.
  std::optional<Decimal> spacing{};
  /// The quark's, if a card gives it.
  std::optional<Decimal> width{};
  /// Each is a set of options under which a leftover would be understood.
  std::vector<Options> remedies{};
  /// Those that would use the coefficients of a dim6top card.
  Options card_couplings{};
  /// Of events: the mass that the tops' momenta show, and the cuts that their decays show.
  std::optional<Decimal> recorded_mass{};
  std::vector<DecayCut> cuts{};
  std::string cuts_text{};
};

class Subject {
 public:
  /// A dozen rows, some hundred, and all.
  enum class Extent { sample, spread, whole };
  /// `agrees`: nothing is left that disagrees, but the agreement is too weak for a pass.
  enum class Outcome { disagrees, agrees, passes };

  /// The settings must outlive it.
  Subject(const CheckSettings& settings, Query query)
      : settings_(settings), facts_{std::move(query)} {}
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  [[nodiscard]] const Facts& facts() const { return facts_; }
  [[nodiscard]] const CheckSettings& settings() const { return settings_; }

  // Both throw std::domain_error if the changed calculation does not exist.

  /// Quick and rough, to find a free number and to weed out what cannot work.
  virtual std::vector<Residual> residuals(const Change& change, Extent extent) = 0;
  /// The whole check once more, just as the user would get it with these options.
  virtual Outcome outcome(const Change& change) = 0;
  /// The sample's residuals if its rows had this input. Empty if they cannot have it.
  virtual std::vector<Residual> residuals_at(const Change& /*change*/, Input /*input*/,
                                             const char* /*value*/) {
    return {};
  }

 protected:
  const CheckSettings& settings_;
  Facts facts_;
};

/// Reads the same file with these settings. If `lines` is not null, it may leave out other rows.
using ClaimReader = std::function<Claims(const CheckSettings&, const std::set<std::size_t>* lines)>;

// The arguments of both must outlive the result.

/// A table or a pasted point, read again under other options. With `only`, that column alone.
std::unique_ptr<Subject> table_subject(const ClaimReader& reader, const Judgement& judgement,
                                       const CheckSettings& settings,
                                       const ResultColumn* only = nullptr);
/// A sample of events, gone through again under other options.
std::unique_ptr<Subject> event_subject(const EventSample& sample, const EventVerdict& verdict,
                                       const CheckSettings& settings);

}  // namespace ttspin::detail
