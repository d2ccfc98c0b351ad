#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ttspin/formats/card.hpp"
#include "ttspin/query/query.hpp"

namespace ttspin {

/// How advice spells an option: gamma_z=2.5, or --gamma-z 2.5.
enum class OptionStyle { keyword, command_line };

/// The name alone if the value is empty.
std::string spelled_option(OptionStyle style, std::string_view name, std::string_view value = {});

/// Adds to `options` what a query of this kind needs from an SLHA card (docs/cards.md), and returns
/// a line for each value that says where it came from, and for what in the file is not used.
/// Options that are already there win. Throws std::domain_error, which names every entry that is
/// needed and is missing or unusable.
std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options);
std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options, OptionStyle style);
std::vector<std::string> apply_card(const Card& card, Quantities kind, Options& options,
                                    OptionStyle style = OptionStyle::keyword);

/// Replaces the option `preset`, if there is one, by another program's default inputs
/// (docs/cards.md). Options that are already there win. Returns notes for the user.
std::vector<std::string> apply_preset(Quantities kind, Options& options);

}  // namespace ttspin
