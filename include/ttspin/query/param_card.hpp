#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ttspin/query/query.hpp"

namespace ttspin {

/// Adds to `options` what a query of this kind needs from an SLHA card as MadGraph writes it, and
/// returns a line for each value that says where it came from. Options that are already there
/// win. An entry that is needed and is missing, or is Auto, throws std::domain_error.
std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options);

}  // namespace ttspin
