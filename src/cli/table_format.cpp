#include "cli/table_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/output.hpp"
#include "formats/text_table.hpp"
#include "query/options.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::cli {
namespace {

/// "name = value" pairs, wrapped.
std::string wrapped(std::string_view label, const Record& record) {
  constexpr std::size_t width = 96;
  std::string text;
  std::string line = fmt::format("{:9}", label);
  for (std::size_t i = 0; i < record.size(); ++i) {
    const std::string item =
        record[i].first + " = " + record[i].second + (i + 1 < record.size() ? "," : "");
    if (i > 0 && line.size() + item.size() > width)
      text += std::exchange(line, fmt::format("{:9}", "")) + '\n';
    line += " " + item;
  }
  return text + line + '\n';
}

std::string as_table(const Query& query, const Answer& answer, const Layout& layout) {
  Record inputs = given_record(query);
  std::erase_if(inputs, [&](const auto& input) {
    return input.second == "false" || is_momentum(input_named(input.first).value_or(Input::v)) ||
           (input.first == "all" && query.quantities == Quantities::point);
  });
  return wrapped("Inputs", inputs) + wrapped("Derived", derived_inputs(query)) + '\n' +
         layout(query, answer);
}

std::string as_csv(std::string_view command, const Query& query, const Answer& answer) {
  std::string text = csv_preamble(command, query.record(), given_record(query));
  for (std::size_t i = 0; i < answer.names.size(); ++i) {
    if (!answer.remarks[i].empty())
      text += fmt::format("# {}: {}\n", answer.names[i], answer.remarks[i]);
    // In comments, so that the rows stay name,value.
    if (i < answer.errors.size())
      text += fmt::format("# error {} = {}\n", answer.names[i], answer.errors[i]);
  }
  text += "name,value\n";
  for (std::size_t i = 0; i < answer.names.size(); ++i)
    text += answer.names[i] + ',' + answer.values[i] + '\n';
  return text;
}

std::string as_json(std::string_view command, const Query& query, const Answer& answer,
                    std::string_view verdict) {
  const auto object = [&](std::string_view key, const std::vector<std::string>& texts,
                          bool are_numbers) {
    std::string members;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (texts[i].empty()) continue;
      members += fmt::format(
          "{}\n    \"{}\": {}", members.empty() ? "" : ",", answer.names[i],
          are_numbers ? json_number(texts[i], needs_strings(query)) : json_string(texts[i]));
    }
    return members.empty()
               ? ""
               : fmt::format("{}  \"{}\": {{{}\n  }}", key == "values" ? "" : ",\n", key, members);
  };
  return json_preamble(command, query.record()) + object("values", answer.values, true) +
         object("errors", answer.errors, true) + object("remarks", answer.remarks, false) +
         (verdict.empty() ? "\n}\n" : "," + std::string(verdict.substr(1)));
}

}  // namespace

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

void write_single_point(std::string_view command, const Query& query, Format format,
                        const std::optional<std::string>& path, const Layout& layout,
                        std::string_view verdict) {
  Output output(path);
  const Answer result = answer(query);
  const auto add_notes = [&] {
    for (std::size_t i = 0; i < result.names.size(); ++i) {
      if (!result.remarks[i].empty()) note(result.names[i] + ": " + result.remarks[i]);
    }
    for (const std::string& text : result.notes) note(text);
  };
  // A verdict is the last line.
  if (!verdict.empty()) add_notes();
  output.commit(format == Format::table ? as_table(query, result, layout)
                : format == Format::csv ? as_csv(command, query, result)
                                        : as_json(command, query, result, verdict));
  if (verdict.empty()) add_notes();
}

std::string sign_aligned(const std::string& number) {
  return number.starts_with('-') ? number : " " + number;
}

std::string listed(const Answer& answer, std::size_t first, std::size_t end) {
  end = std::min(end, answer.names.size());
  std::size_t width = 0;
  for (std::size_t i = first; i < end; ++i) width = std::max(width, answer.names[i].size());
  std::string text;
  for (std::size_t i = first; i < end; ++i) {
    text += fmt::format("  {:{}}  {}", answer.names[i], width, sign_aligned(answer.values[i]));
    if (i < answer.errors.size()) text += " +- " + answer.errors[i];
    text += answer.remarks[i].empty() ? "\n" : "  (" + answer.remarks[i] + ")\n";
  }
  return text;
}

}  // namespace ttspin::cli
