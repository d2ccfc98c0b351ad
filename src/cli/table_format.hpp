// What all stored tables share (docs/tables.md).
#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "ttspin/query/answer.hpp"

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

// What `eval`, `coefficients` and `point` share: one query, and its answer in any format.

/// Lays the values out for a person.
using Layout = std::function<std::string(const Query&, const Answer&)>;

/// `verdict` is a JSON object, whose members join those of the table in that format.
void write_single_point(std::string_view command, const Query& query, Format format,
                        const std::optional<std::string>& path, const Layout& layout,
                        std::string_view verdict = {});

/// The rows from `first` on, one to a line, their signs and names aligned.
std::string listed(const Answer& answer, std::size_t first, std::size_t end = SIZE_MAX);

/// A space in the place of a minus sign.
std::string sign_aligned(const std::string& number);

}  // namespace ttspin::cli
