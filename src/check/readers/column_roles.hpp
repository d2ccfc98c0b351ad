// What each column of a block is, given the kind of table that all of them make together.
#pragma once

#include "check/readers/claims.hpp"

namespace ttspin::detail {

struct NamedRole {
  /// As the table spells it, and after --rename.
  std::string header;
  std::string name;
  Meaning meaning;

  /// Throws std::domain_error; `cause` follows the column's name.
  [[noreturn]] void refuse(const TableBlock& block, const std::string& cause) const;
  /// The option that would give it our name.
  [[nodiscard]] std::string renaming(const CheckSettings& settings, const std::string& ours) const;
};

/// One for each column. What is unknown, or may mean two things, becomes a leftover.
std::vector<NamedRole> column_roles(const TableBlock& block, const Provenance& provenance,
                                    const CheckSettings& settings, Claims& claims);

}  // namespace ttspin::detail
