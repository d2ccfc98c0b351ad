// The comments, titles and footers of a table, and the inputs that they state.
#pragma once

#include "check/readers/claims.hpp"

namespace ttspin::detail {

/// A table that cannot be read without its remarks, such as gnuplot blocks under "# sqrt_s = 500",
/// takes its inputs from them. In any other they may be stale or rounded, so they are leftovers.
class RemarkInputs {
 public:
  /// All three must outlive it.
  RemarkInputs(const TextTable& text, const Provenance& provenance, const CheckSettings& settings);

  [[nodiscard]] bool are_columns() const { return !used_.empty(); }
  /// With a column for each input that is used.
  [[nodiscard]] TableBlock added_to(TableBlock block) const;
  /// Adds what was used to the readings, and every other line with a number to the leftovers.
  void account_for(Claims& claims) const;

 private:
  struct Statement {
    std::size_t line;
    std::string header;
    std::string value;
    /// Its line holds inputs and nothing else.
    bool is_alone;
  };

  void read(const TextTable::Remark& remark);
  [[nodiscard]] bool has_column(const std::string& name) const;
  [[nodiscard]] bool is_given(const std::string& name) const;
  [[nodiscard]] Leftover leftover(const std::string& name, const Statement& statement) const;

  const TextTable& text_;
  const Provenance& provenance_;
  const CheckSettings& settings_;
  /// By ttspin's name of the input, in the order of their lines.
  std::map<std::string, std::vector<Statement>> stated_;
  std::set<std::string> used_;
  /// The first row whose own comment states an input.
  std::optional<std::size_t> line_beside_row_;
};

}  // namespace ttspin::detail
