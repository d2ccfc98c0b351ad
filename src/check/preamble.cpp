// The inputs that ttspin records in its own tables.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "check/table.hpp"
#include "formats/cells.hpp"
#include "formats/table_version.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

/// A comment such as "ttspin eval --sqrt-s 500 --all".
void read_command_line(const std::vector<std::string>& words, Options& recorded) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!words[i].starts_with("--")) continue;
    std::string name = words[i].substr(2);
    std::ranges::replace(name, '-', '_');
    const bool has_value = i + 1 < words.size() && !words[i + 1].starts_with("--");
    if (name != "format" && name != "out" && name != "threads")
      recorded[name] = has_value ? words[i + 1] : "true";
  }
}

void read_record(const std::string& name, const std::string& value, Table& table) {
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

void read_preamble(const std::vector<std::string>& lines, std::size_t end, Table& table) {
  for (std::size_t i = 0; i < end; ++i) {
    const auto [text, is_comment] = classify(lines[i]);
    const std::vector<std::string> words =
        detail::words_of(text.substr(0, text.find_last_not_of(" \t;,\"") + 1));
    if (words.empty()) continue;
    try {
      const bool is_signature =
          is_comment && words.size() > 1 && words[0] == "ttspin" &&
          (words.size() == 2 ? words[1].find_first_not_of("0123456789.") == std::string::npos
                             : words[2].starts_with("--"));
      if (is_signature) {
        table.is_ours = true;
        read_command_line(words, table.recorded);
      } else if (table.is_ours && words.size() == 3 && words[1] == "=") {
        read_record(words[0], words[2], table);
      } else if (table.is_ours && words.size() == 4 && words[0] == "error") {
        table.error_estimates[words[1]] = Decimal(words[3]);
      } else if (const auto known = known_column(text.substr(0, text.find('=')));
                 known && known->input) {
        table.ignored_comments.emplace_back(text);
      }
    } catch (const std::domain_error& error) {
      throw detail::error_at_line(i, error.what());
    }
  }
}

std::vector<std::string> json_as_csv(const std::vector<std::string>& lines) try {
  using Json = nlohmann::json;
  constexpr int deepest = 8;
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  const Json table =
      Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
        if (depth > deepest)
          throw std::domain_error("JSON nested this deeply is no table of ttspin's");
        return true;
      });
  const auto cell = [](const Json& value) {
    return value.is_string() ? value.get<std::string>() : value.dump();
  };
  std::vector<std::string> csv = {"# ttspin " + cell(table.at("ttspin")),
                                  "# format = " + cell(table.at("format"))};
  for (const auto& input : table.at("inputs").items())
    csv.push_back("# " + input.key() + " = " + cell(input.value()));
  if (table.contains("values")) {
    const Json errors = table.value("errors", Json::object());
    for (const auto& error : errors.items())
      csv.push_back("# error " + error.key() + " = " + cell(error.value()));
    csv.emplace_back("name,value");
    for (const auto& entry : table.at("values").items())
      csv.push_back(entry.key() + "," + cell(entry.value()));
    return csv;
  }
  std::vector<std::string> names;
  std::string header;
  for (const auto& entry : table.at("rows").at(0).items()) {
    if (entry.key() != "remarks") header += names.emplace_back(entry.key()) + ",";
  }
  csv.push_back(header);
  for (const Json& row : table.at("rows")) {
    std::string& line = csv.emplace_back();
    for (const std::string& name : names) line += cell(row.at(name)) + ",";
  }
  return csv;
} catch (const nlohmann::json::exception& error) {
  throw std::domain_error(std::string("is JSON, but no table of ttspin's: ") + error.what());
}

}  // namespace ttspin::detail
