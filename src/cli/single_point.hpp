// What `eval`, `coefficients` and `point` share: one query, and its answer in any format.
#pragma once

#include "cli/command.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin::cli {

/// Lays the values out for a person.
using Layout = std::function<std::string(const Query&, const Answer&)>;

int run_single_point(std::string_view command, Quantities kind, Options options,
                     const Layout& layout);

/// `verdict` is a JSON object, whose members join those of the table in that format.
void write_single_point(std::string_view command, const Query& query, Format format,
                        const std::optional<std::string>& path, const Layout& layout,
                        std::string_view verdict = {});

/// The rows from `first` on, one to a line, their signs and names aligned.
std::string listed(const Answer& answer, std::size_t first, std::size_t end = SIZE_MAX);

/// A space in the place of a minus sign.
std::string sign_aligned(const std::string& number);

}  // namespace ttspin::cli
