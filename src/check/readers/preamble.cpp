// The inputs that ttspin records in its own tables.
#include <algorithm>

#include "check/readers/table.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

/// A comment such as "ttspin eval --sqrt-s 500 --all".
void read_command_line(const std::vector<std::string>& words, Options& recorded) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!words[i].starts_with("--")) continue;
    const std::string name = with_underscores(words[i].substr(2));
    const bool has_value = i + 1 < words.size() && !words[i + 1].starts_with("--");
    if (name != "format" && name != "out" && name != "threads")
      recorded[name] = has_value ? words[i + 1] : "true";
  }
}

void read_record(const std::string& name, const std::string& value, Provenance& table) {
  if (name == "format") {
    if (detail::parse_integer(name, value, 1, std::numeric_limits<int>::max()) <= table_format)
      return;
    throw std::domain_error("table format " + value +
                            " is newer than this ttspin, which reads up to " +
                            std::to_string(table_format));
  }
  table.recorded[name] = value;
}

}  // namespace

Provenance provenance_of(const TextTable& text) {
  Provenance found;
  for (const auto& [line, remark, is_comment, follows_rows] : text.remarks) {
    const std::vector<std::string> words =
        words_of(remark.substr(0, remark.find_last_not_of(" \t;,\"") + 1));
    if (words.empty()) continue;
    try {
      const bool is_signature =
          is_comment && words.size() > 1 && words[0] == "ttspin" &&
          (words.size() == 2 ? words[1].find_first_not_of("0123456789.") == std::string::npos
                             : words[2].starts_with("--"));
      if (is_signature && follows_rows)
        throw std::domain_error(
            "a second table starts here, with inputs of its own; check each alone");
      const bool is_record = found.is_ours && !follows_rows;
      if (is_signature) {
        found.is_ours = true;
        read_command_line(words, found.recorded);
      } else if (is_record && words.size() == 3 && words[1] == "=") {
        read_record(words[0], words[2], found);
      } else if (is_record && words.size() == 4 && words[0] == "error") {
        found.error_estimates[words[1]] = Decimal(words[3]);
      } else if (!is_record || !remark.starts_with("made by: ttspin ")) {
        continue;
      }
      found.lines.insert(line);
    } catch (const std::domain_error& error) {
      throw error_at_line(line, error.what());
    }
  }
  return found;
}

}  // namespace ttspin::detail
