#pragma once

#include <string>
#include <vector>

#include "ttspin/evaluate/proven.hpp"
#include "ttspin/query/query.hpp"

namespace ttspin {

/// Results to proven digits, by name.
struct ProvenResults {
  std::vector<std::string> names;
  std::vector<ProvenValue> values;
  bool needs_resummation = false;
  /// See Evaluation::remark.
  std::string remark{};
  /// See Evaluation::has_strong_contact.
  bool has_strong_contact = false;

  /// Throws std::domain_error for an unknown name.
  const ProvenValue& operator[](std::string_view name) const;
};

/// The query's results to `digits` digits, with its inputs taken as exact.
ProvenResults proven_results(const Query& query, int digits);

/// proven_coefficients({{"v", "0.3"}}, 50)["tt_11U"].text()
inline ProvenResults proven_coefficients(const Options& options, int digits) {
  return proven_results(Query(Quantities::coefficients, options), digits);
}

inline ProvenResults proven_observables(const Options& options, int digits) {
  return proven_results(Query(Quantities::observables, options), digits);
}

/// Results as text that reads back exactly.
struct Answer {
  std::vector<std::string> names;
  std::vector<std::string> values;
  /// Only Method::integrate gives them.
  std::vector<std::string> errors;
  /// For each value, why it is not simply the result; mostly empty.
  std::vector<std::string> remarks;
  /// What a reader should know about the results as a whole.
  std::vector<std::string> notes;
};

/// Evaluates a query in the precision, or to the digits, that it names.
Answer answer(const Query& query);

/// v, sqrt_s and the couplings where they follow from the inputs, to ten digits.
Record derived_inputs(const Query& query);

namespace detail {

/// About how many bits a query cancels: its inputs' digits, and the closed forms' loss.
long expected_loss(const InputValues<Decimal>& inputs);

/// The notes that follow from the options alone.
std::vector<std::string> standing_notes(const Query& query);

inline constexpr std::string_view resummation_note =
    "this close to threshold the Coulomb term exceeds 2/3 of the Born term, so fixed order is no "
    "physical prediction";
inline constexpr std::string_view low_cut_note =
    "the cut on the gluon is so low that its logarithm exceeds 2/3 of the Born term, so fixed "
    "order is no physical prediction";
inline constexpr std::string_view strong_contact_note =
    "a contact term is beyond perturbative size (|c| q^2 > 4 pi), so the result is no physical "
    "prediction";
/// For where there is no place for the error of each value.
std::string integration_note(double largest_error);
/// For a value that is not finite in a fixed precision, where nothing more is known.
inline constexpr std::string_view not_finite_remark =
    "not finite in this precision; proven digits may tell whether it has a value";

}  // namespace detail
}  // namespace ttspin
