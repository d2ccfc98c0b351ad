#include "cli/table_format.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/text_table.hpp"
#include "query/options.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::cli {

std::vector<Option> with_output_options(std::string_view default_format, std::vector<Option> own) {
  own.push_back(
      {"--format", "NAME",
       fmt::format("table, csv or json [by the extension of --out, else {}]", default_format)});
  own.push_back({"--out", "FILE", "Write to this file; after an error it is left as it was"});
  return own;
}

Record given_record(Query query) {
  query.inputs = detail::without_restated_couplings(query.inputs);
  return query.record();
}

std::string csv_preamble(std::string_view command, const Record& inputs, const Record& given) {
  std::string text = fmt::format("# ttspin {}\n# format = {}\n", version(), detail::table_format);
  for (const auto& [name, value] : inputs) text += fmt::format("# {} = {}\n", name, value);
  text += fmt::format("# made by: ttspin {}{}", command, command == "point" ? " FILE" : "");
  for (const auto& [name, value] : given) {
    if (is_momentum(input_named(name).value_or(Input::v)) ||
        (command == "point" && !detail::is_taken_by(taken_by::point, name)))
      continue;
    if (value != "false") text += " " + flag_for(name) + (value == "true" ? "" : " " + value);
  }
  return text + " --format csv\n";
}

std::string json_preamble(std::string_view command, const Record& inputs) {
  nlohmann::ordered_json recorded;
  for (const auto& [name, value] : inputs) recorded[name] = value;
  return fmt::format(
      "{{\n  \"ttspin\": {},\n  \"format\": {},\n  \"command\": {},\n  \"inputs\": {},\n",
      json_string(version()), detail::table_format, json_string(command), recorded.dump());
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

bool needs_strings(const Query& query) {
  return query.digits || query.precision != Precision::binary64;
}

std::string json_number(std::string_view text, bool as_string) {
  if (text.ends_with("nan") || text.ends_with("inf")) return "null";
  return as_string ? fmt::format("\"{}\"", text) : std::string(text);
}

}  // namespace ttspin::cli
