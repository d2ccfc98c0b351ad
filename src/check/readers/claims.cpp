#include "check/readers/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

void require_renamed_columns(const std::vector<TableBlock>& blocks, const CheckSettings& settings) {
  for (const auto& renaming : settings.renamed) {
    CheckSettings alone({}, {});
    alone.renamed = {{renaming.first, "-"}};
    const auto is_it = [&](const std::string& name) { return renamed(name, alone) == "-"; };
    const auto has_it = [&](const TableBlock& block) {
      return std::ranges::any_of(block.names, is_it) ||
             (!block.value_name.empty() && is_it(block.value_name));
    };
    if (std::ranges::none_of(blocks, has_it))
      throw std::domain_error("rename: the table has no column " + detail::quoted(renaming.first));
  }
}

/// Whether the name is that of a result with two parts, such as density_12.
bool is_complex(const std::string& name) {
  return has_digit(name) && meaning_of(name + "_re").role == Meaning::Role::result;
}

/// With the columns NAME_re and NAME_im in place of each complex one; nothing if there is none.
std::optional<TableBlock> with_parts_apart(const TableBlock& whole, const CheckSettings& settings) {
  std::optional<TableBlock> apart;
  for (std::size_t i = 0; i < whole.names.size(); ++i) {
    const std::string name = renamed(whole.names[i], settings);
    if (!is_complex(name)) continue;
    TableBlock& block = apart ? *apart : apart.emplace(whole);
    // On the diagonal there is only a real part, and the reader of cells refuses any other.
    block.names[i] = name + "_re";
    if (meaning_of(name + "_im").role != Meaning::Role::result) continue;
    std::array<PackedTexts, 2> columns;
    for (const std::string_view cell : block.cells[i]) {
      const std::string text(cell);
      const auto parts =
          complex_parts(cell).value_or(std::array{text, is_number(text) ? "0" : text});
      for (const std::size_t part : {0, 1}) columns.at(part).push_back(parts.at(part));
    }
    if (block.units.size() == block.names.size()) block.units.emplace_back();
    block.names.push_back(name + "_im");
    block.cells[i] = std::move(columns[0]);
    block.cells.push_back(std::move(columns[1]));
  }
  return apart;
}

/// The column that says of each row whether it is LO or NLO, if there is one.
std::optional<std::size_t> order_column(const TableBlock& block, const CheckSettings& settings) {
  for (std::size_t i = 0; i < block.names.size(); ++i) {
    const std::string name = renamed(block.names[i], settings);
    const auto is_order = [](std::string_view cell) {
      return order_named(cell) || lower_case(cell) == "nnlo";
    };
    const PackedTexts& cells = block.cells[i];
    if (name != "-" && (lower_case(name) == "order" ? std::ranges::any_of(cells, is_order)
                                                    : std::ranges::all_of(cells, is_order)))
      return i;
  }
  return std::nullopt;
}

void add_table(const TableBlock& block, std::optional<Order> order, const CheckSettings& settings,
               Claims& claims) {
  const std::size_t first_leftover = claims.leftovers.size();
  Table table = interpret(block, order, settings, claims);
  if (table.results.empty()) {
    claims.leftovers.push_back({"", fmt::format("the rows from line {}", table.lines.front() + 1)});
    return;
  }
  std::vector<std::string> unknown;
  for (std::size_t i = first_leftover; i < claims.leftovers.size(); ++i)
    unknown.push_back(claims.leftovers[i].text);
  try {
    settle_inputs(table, settings, claims);
  } catch (const std::domain_error& error) {
    if (unknown.empty()) throw;
    throw refusal("{} ({})", error.what(), joined(unknown, "; "));
  }
  claims.tables.push_back(std::move(table));
}

void add_tables(const TableBlock& block, const CheckSettings& settings, Claims& claims) {
  const std::optional<std::size_t> column = order_column(block, settings);
  if (!column) return add_table(block, std::nullopt, settings, claims);
  claims.readings.push_back(
      (block.names[*column].empty() ? "the first cell" : detail::quoted(block.names[*column])) +
      " gives each row's order");
  const PackedTexts& orders = block.cells[*column];
  for (const std::optional<Order> order : {std::optional(Order::lo), {Order::nlo}, {}}) {
    TableBlock part =
        block.with_rows([&](std::size_t row) { return order_named(orders[row]) == order; });
    if (part.lines.empty()) continue;
    if (order) {
      part.names[*column] = "-";
      add_table(part, order, settings, claims);
      continue;
    }
    const std::string label = detail::quoted(part.cells[*column][0]);
    claims.leftovers.push_back({fmt::format("the order {} on line {} is neither LO nor NLO", label,
                                            part.lines.front() + 1),
                                fmt::format("{} rows of another order", part.lines.size())});
  }
}

/// A column `exchange` says for each row which bosons take part.
void add_by_exchange(const TableBlock& block, const CheckSettings& settings, Claims& claims) {
  const auto name = std::ranges::find(block.names, "exchange", [&](const std::string& header) {
    return lower_case(renamed(header, settings));
  });
  if (name == block.names.end()) return add_tables(block, settings, claims);
  if (settings.options.contains("exchange"))
    throw std::domain_error(settings.spelled("exchange") + " contradicts the column exchange");
  claims.readings.push_back(detail::quoted(*name) + " says which bosons each row has");
  const std::size_t column = name - block.names.begin();
  std::vector<std::size_t> choices;
  const std::vector<std::string_view> known(exchange_names.begin(), exchange_names.end());
  for (std::size_t row = 0; row < block.lines.size(); ++row) {
    const std::string cell = lower_case(block.cells[column][row]);
    choices.push_back(
        at_line(block.lines[row], [&] { return parse_choice("exchange", cell, known); }));
  }
  for (const std::size_t choice : std::set(choices.begin(), choices.end())) {
    TableBlock part = block.with_rows([&](std::size_t row) { return choices[row] == choice; });
    part.names[column] = "-";
    add_tables(part, settings.with({{"exchange", std::string(exchange_names.at(choice))}}), claims);
  }
}

}  // namespace

Vocabulary vocabulary_of(const CheckSettings& settings) {
  return {[&](std::string_view name) {
            const std::string ours = renamed(name, settings);
            const Meaning::Role role = meaning_of(is_complex(ours) ? ours + "_re" : ours).role;
            return role == Meaning::Role::input    ? NameKind::input
                   : role == Meaning::Role::result ? NameKind::result
                   : is_without_numbers(role)      ? NameKind::unknown
                                                   : NameKind::other;
          },
          is_unit,
          settings.columns,
          "name them in order, as in " + settings.spelled("columns", "sqrt_s,sigma_fb,O_ll") +
              " (- skips one), or translate a header with " + settings.spelled("rename"),
          settings.histogram,
          settings.spelled("histogram")};
}

TextTable read_table(LineSource lines, const CheckSettings& settings) try {
  return read_text_table(std::move(lines), vocabulary_of(settings));
} catch (const std::bad_alloc&) {
  throw std::domain_error("its rows do not fit into memory; check it in parts");
}

Claims claims_of(const TextTable& text, const CheckSettings& settings) {
  Claims claims;
  if (settings.card) claims.width = top_width(*settings.card);
  if (!text.title.empty()) claims.readings.push_back("the rows are " + text.title);
  claims.provenance = provenance_of(text);
  const RemarkInputs remarks(text, claims.provenance, settings);
  std::vector<TableBlock> widened;
  for (std::size_t i = 0; remarks.are_columns() && i < text.blocks.size(); ++i)
    widened.push_back(remarks.added_to(text.blocks[i]));
  const std::vector<TableBlock>& blocks = remarks.are_columns() ? widened : text.blocks;
  require_renamed_columns(blocks, settings);
  for (const TableBlock& block : blocks) {
    claims.rows += block.lines.size();
    const std::optional<TableBlock> apart = with_parts_apart(block, settings);
    add_by_exchange(apart ? *apart : block, settings, claims);
  }
  remarks.account_for(claims);
  for (const std::string& part : text.left_out) claims.leftovers.push_back({"", part});
  if (!claims.provenance.error_estimates.empty())
    claims.notes.emplace_back("the error estimates that the table records are allowed for");
  return claims;
}

std::optional<Decimal> top_width(const Card& card) {
  const std::optional<Decimal> width = readable_number(card, "DECAY 6");
  return width > Decimal() ? width : std::nullopt;
}

bool has_unreadable_input(std::string_view line) {
  return std::ranges::any_of(assignments_in(line, is_unit).all, [](const Assignment& found) {
    if (!found.has_sign) return false;
    const std::string name = joined(found.label, " ");
    const Meaning meaning = meaning_of(name);
    const bool has_unit = contains(found.value, ' ') || !meaning.problem.empty();
    return (lower_case(name) == "exchange" ||
            (meaning.role == Meaning::Role::input && meaning.conversion == Conversion::none &&
             has_unit)) &&
           option_value(name, found.value).empty();
  });
}

void add_unread_lines(const std::vector<NumberedLine>& lines, std::string_view what,
                      Claims& claims) {
  constexpr std::size_t most_shown = 3;
  for (std::size_t i = 0; i < std::min(lines.size(), most_shown); ++i) {
    const bool stands_for_more = i + 1 == most_shown && lines.size() > most_shown;
    const std::string name =
        fmt::format("line {}{}", lines[i].index + 1,
                    stands_for_more ? fmt::format(" and {} more", lines.size() - most_shown) : "");
    const std::string text =
        fmt::format("{} could be {}, but cannot be read: {}; correct it, or put # before it", name,
                    what, detail::quoted(trimmed(lines[i].text)));
    claims.leftovers.push_back({.text = text, .name = name, .is_unread_data = true});
  }
}

void add_unused_lines(const std::vector<NumberedLine>& lines, Claims& claims) {
  constexpr std::size_t most_shown = 12;
  for (std::size_t i = 0; i < std::min(lines.size(), most_shown); ++i) {
    const bool is_input = has_unreadable_input(lines[i].text);
    claims.leftovers.push_back(
        {fmt::format("line {} is not used{}: {}", lines[i].index + 1,
                     is_input ? ", as its value or unit is not understood" : "",
                     detail::quoted(trimmed(lines[i].text))),
         "", is_input});
  }
  if (lines.size() <= most_shown) return;
  const auto [first, last] =
      std::ranges::minmax(std::span(lines).subspan(most_shown), {}, &NumberedLine::index);
  claims.leftovers.push_back(
      {fmt::format("{} more lines with numbers are not used, from line {} to {}",
                   lines.size() - most_shown, first.index + 1, last.index + 1)});
}

}  // namespace ttspin::detail
