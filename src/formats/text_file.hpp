// Text as people's machines save it.
#pragma once

#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace ttspin::detail {

/// Enough for 70 values of 10 000 digits, twice over.
inline constexpr std::size_t longest_line = 2 << 20;

/// The lines of UTF-8 or UTF-16 text, with or without a byte-order mark and with any line ending.
/// Typographic minus signs and spaces become plain ones. Throws std::domain_error for what is not
/// text, as soon as it shows.
std::vector<std::string> read_lines(std::istream& in);
std::vector<std::string> read_lines(const std::string& path);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
/// The runs of characters between spaces and tabs.
std::vector<std::string> words_of(std::string_view text);

/// An error at line number `index` + 1.
std::domain_error error_at_line(std::size_t index, const std::string& cause);

}  // namespace ttspin::detail
