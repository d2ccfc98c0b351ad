// What the text and the page of a sweep share.
#pragma once

#include <string>
#include <vector>

#include "ttspin/check/sweep.hpp"

namespace ttspin::detail {

inline constexpr std::string_view audited_observables =
    "top pairs at cos theta = 0.5, pol_e = -0.8, pol_p = 0.3";

struct TitledTable {
  std::string title;
  /// The first is the header.
  std::vector<std::vector<std::string>> rows;
};

/// The sweep, in a sentence.
std::string description(const SweepReport& report);
/// Where each type and method delivers min_digits.
TitledTable trust_table(const SweepReport& report);
/// Errors and losses, group by group.
TitledTable error_table(const SweepReport& report);
/// Each quantity of one run.
TitledTable quantity_table(const SweepRun& run);

}  // namespace ttspin::detail
