#include "check/row_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ttspin/query/param_card.hpp"

namespace ttspin::detail {
namespace {

using Outcome = CellVerdict::Outcome;

bool has_column(const Table& table, std::string_view name) {
  return std::ranges::any_of(table.inputs,
                             [&](const Column& column) { return column.known.name == name; });
}

}  // namespace

void keep_one_kinematic_column(Table& table, std::vector<std::string>& notes) {
  std::string kept;
  std::erase_if(table.inputs, [&](const Column& column) {
    if (column.known.input > Input::sqrt_s) return false;
    if (kept.empty()) kept = column.known.name;
    if (kept != column.known.name)
      notes.push_back(
          fmt::format("{} is the input; the column {} is not used", kept, column.known.name));
    return kept != column.known.name;
  });
}

std::vector<ColumnVerdict> remove_failed_inputs(Table& table) {
  std::vector<ColumnVerdict> verdicts;
  std::vector<bool> is_failed(table.lines.size());
  for (const Column& column : table.inputs) {
    ColumnVerdict verdict{column.known.name,
                          table.lines.size(),
                          0,
                          {Outcome::failed},
                          0,
                          "no input",
                          "not a number",
                          "nothing",
                          "NaN, infinity or overflow in place of an input"};
    for (std::size_t row = 0; row < table.lines.size(); ++row) {
      if (column.cells[row].kind != PrintedNumber::Kind::failed) continue;
      is_failed[row] = true;
      if (verdict.failures++ == 0) verdict.line = table.lines[row] + 1;
    }
    if (verdict.failures > 0) verdicts.push_back(verdict);
  }
  const auto remove_from = [&](auto& cells) {
    std::erase_if(cells, [&](const auto& cell) { return is_failed[&cell - cells.data()]; });
  };
  remove_from(table.lines);
  for (auto* columns : {&table.inputs, &table.results}) {
    for (Column& column : *columns) remove_from(column.cells);
  }
  if (table.lines.empty())
    throw std::domain_error("no row has a number as its input, so nothing was compared");
  return verdicts;
}

Options fixed_options(Table& table, const Options& given, std::vector<std::string>& notes) {
  Options options = table.recorded;
  for (const auto& [name, value] : given) {
    if (has_column(table, name))
      throw std::domain_error(fmt::format("{} contradicts the column {}",
                                          spelled_option(OptionStyle::command_line, name), name));
    if (options.contains(name))
      notes.push_back(fmt::format("{} replaces the {} that the table records",
                                  spelled_option(OptionStyle::command_line, name), name));
    options[name] = value;
  }
  for (const char* name : {"precision", "digits", "method"}) options.erase(name);
  for (const Column& column : table.inputs) options.erase(column.known.name);

  // A program held these in binary too, which only a column can allow for.
  for (const Input input : {Input::v, Input::xi, Input::sqrt_s, Input::cos_theta}) {
    const auto text = options.extract(std::string(name_of(input)));
    if (!text) continue;
    PrintedNumber number{PrintedNumber::Kind::finite, parse_input(input, text.mapped())};
    number.digits = static_cast<long>(Decimal::max_digits);
    number.last_place = number.value.exponent() - number.digits;
    table.inputs.push_back(
        {{std::string(name_of(input)), input}, std::vector(table.lines.size(), number)});
  }
  if (std::ranges::none_of(
          table.inputs, [](const Column& column) { return column.known.input <= Input::sqrt_s; })) {
    throw std::domain_error("no column v, xi or sqrt_s gives the input");
  }
  return options;
}

}  // namespace ttspin::detail
