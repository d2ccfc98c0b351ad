// What each column of a block is, given the kind of table that all of them make together.
#pragma once

#include "check/readers/claims.hpp"

namespace ttspin::detail {

struct NamedRole {
  /// As the table spells it, and after --rename.
  std::string header;
  std::string name;
  Meaning meaning;
};

/// One for each column. What is unknown, or may mean two things, becomes a leftover.
std::vector<NamedRole> column_roles(const TableBlock& block, const Provenance& provenance,
                                    const CheckSettings& settings, Claims& claims);

}  // namespace ttspin::detail
