#include <nlohmann/json.hpp>

#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {

bool is_json(const std::vector<NumberedLine>& first_lines) {
  std::string start;
  for (const NumberedLine& line : first_lines) start += detail::trimmed(line.text);
  const std::size_t key_end = start.find('"', start.find('"') + 1);
  return start.starts_with('{') && key_end != std::string::npos &&
         detail::trimmed(start.substr(key_end + 1)).starts_with(':');
}

namespace {

std::vector<std::string> csv_lines(const LineSource& lines) try {
  using Json = nlohmann::json;
  constexpr int deepest = 8;
  std::string text;
  while (const auto line = lines()) text.append(trimmed(line->text)) += '\n';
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

}  // namespace

LineSource json_as_csv(const LineSource& lines) {
  return [csv = csv_lines(lines), next = std::size_t{0}]() mutable -> std::optional<NumberedLine> {
    if (next == csv.size()) return std::nullopt;
    const std::size_t index = next++;
    return NumberedLine{index, std::move(csv[index])};
  };
}

}  // namespace ttspin::detail
