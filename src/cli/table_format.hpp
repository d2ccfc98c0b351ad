// What all stored tables share (docs/tables.md).
#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"

namespace ttspin::cli {

/// Adds --format and --out.
std::vector<Option> with_output_options(std::string_view default_format,
                                        std::vector<Option> own = {});

/// The query's record without the couplings that follow from the rest.
Record given_record(Query query);

/// The # lines of a CSV table. `command`, such as "scan observables", and `given` make it again.
std::string csv_preamble(std::string_view command, const Record& inputs, const Record& given);

/// The opening of a JSON table, up to and including the comma after its inputs.
std::string json_preamble(std::string_view command, const Record& inputs);
std::string json_string(std::string_view text);

/// Whether JSON carries the query's results as strings, which it does beyond double.
bool needs_strings(const Query& query);
/// A number's text as a JSON value. JSON has no NaN or infinity: they become null.
std::string json_number(std::string_view text, bool as_string);

}  // namespace ttspin::cli
