#include "check/readers/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "query/options.hpp"

namespace ttspin::detail {
namespace {

/// Empty if the header names no input.
std::string input_name(const std::string& header, const std::string& value) {
  if (is_choice(header)) return option_value(header, value).empty() ? "" : lower_case(header);
  const Meaning meaning = meaning_of(header);
  const bool is_input = meaning.role == Meaning::Role::input && meaning.alternative.empty() &&
                        !is_momentum(meaning.input) && is_number(parts_of(value, is_unit).value);
  return is_input ? std::string(name_of(meaning.input)) : "";
}

/// With its unit; empty if the default is no number.
std::string default_of(const std::string& name) {
  const std::optional<Input> input = input_named(name);
  if (!input || !is_number(entry_of(*input).default_value)) return "";
  return std::string(entry_of(*input).default_value) +
         (entry_of(*input).unit == Unit::gev ? " GeV" : "");
}

bool is_energy(const std::string& name) { return has_topic(name, {Topic::energy}); }

/// A comment such as "ttspin eval --sqrt-s 500 --all".
void read_command_line(const std::vector<std::string>& words, Options& recorded) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!words[i].starts_with("--")) continue;
    const std::string name = with_underscores(words[i].substr(2));
    const bool has_value = i + 1 < words.size() && !words[i + 1].starts_with("--");
    if (!is_one_of(name, {"format", "out", "threads"}))
      recorded[name] = has_value ? words[i + 1] : "true";
  }
}

void read_record(const std::string& name, const std::string& value, Provenance& table) {
  if (name != "format") {
    table.recorded[name] = value;
  } else if (parse_integer(name, value, 1, std::numeric_limits<int>::max()) > table_format) {
    throw refusal("table format {} is newer than this ttspin, which reads up to {}", value,
                  table_format);
  }
}

/// Returns whether the remark is part of what ttspin records in its own tables.
bool read_recorded(const TextTable::Remark& remark, Provenance& found) {
  const Cells words = words_of(remark.text.substr(0, remark.text.find_last_not_of(" \t;,\"") + 1));
  const bool is_signature =
      remark.is_comment && words.size() > 1 && words[0] == "ttspin" &&
      (words.size() == 2 ? words[1].find_first_not_of("0123456789.") == no_match
                         : words[2].starts_with("--"));
  if (is_signature && remark.follows_rows)
    throw std::domain_error("a second table starts here, with inputs of its own; check each alone");
  const bool is_record = found.is_ours && !remark.follows_rows;
  if (is_signature) {
    found.is_ours = true;
    read_command_line(words, found.recorded);
  } else if (is_record && words.size() == 3 && words[1] == "=") {
    read_record(words[0], words[2], found);
  } else if (is_record && words.size() == 4 && words[0] == "error") {
    found.error_estimates[words[1]] = Decimal(words[3]);
  } else {
    return is_record && remark.text.starts_with("made by: ttspin ");
  }
  return true;
}

}  // namespace

RemarkInputs::RemarkInputs(const TextTable& text, const Provenance& provenance,
                           const CheckSettings& settings)
    : text_(text), provenance_(provenance), settings_(settings) {
  for (const TextTable::Remark& remark : text.remarks) {
    if (!provenance.is_ours) read(remark);
  }
  std::size_t last_row = 0;
  for (const TableBlock& block : text.blocks) last_row = std::max(last_row, block.lines.back());
  const auto is_known = [&](const char* name) { return has_column(name) || is_given(name); };
  const bool has_energy = std::ranges::any_of(std::array{"v", "xi", "sqrt_s", "p1_E"}, is_known);
  const bool has_angle =
      std::ranges::any_of(std::array{"cos_theta", "cos_min", "cos_max", "p1_E"}, is_known);
  std::set<std::string> usable;
  for (const auto& [name, statements] : stated_) {
    const Statement& first = statements.front();
    const bool can_be_column = !is_choice(name) || name == "order" || name == "exchange";
    if (has_column(name) || first.line > last_row || !can_be_column) continue;
    // One in the middle of the table differs from the default above it.
    const bool can_start_late = first.is_alone && !default_of(name).empty() && !is_given(name);
    const bool varies = std::ranges::any_of(statements, [&](const Statement& other) {
      return (other.value != first.value || (&other == &first && can_start_late)) &&
             other.line < last_row && other.line > text.blocks.front().lines.front();
    });
    const bool is_needed =
        (is_energy(name) && !has_energy) || (name == "cos_theta" && !has_angle && first.is_alone);
    if (varies || is_needed) used_.insert(name);
    if (first.is_alone && !is_given(name) && first.line < text.blocks.front().lines.front() &&
        !is_energy(name))
      usable.insert(name);
  }
  if (!used_.empty()) used_.merge(usable);
}

void RemarkInputs::read(const TextTable::Remark& remark) {
  constexpr std::size_t most_words_of_a_name = 3;
  const Assignments found = assignments_in(remark.text, is_unit);
  bool is_alone = !found.has_loose_words;
  std::vector<std::pair<std::string, Statement>> here;
  for (const auto& [label, value, has_sign] : found.all) {
    std::size_t words = std::min(label.size(), most_words_of_a_name);
    for (; words > 0; --words) {
      std::string header = joined({label.end() - words, label.end()}, " ");
      if (header.starts_with('(')) header.erase(0, 1);
      const std::string name = input_name(header, value);
      if (name.empty() || (!has_sign && words < label.size())) continue;
      here.emplace_back(name, Statement{remark.line, header, value, false});
      break;
    }
    is_alone = is_alone && words > 0 && words == label.size();
  }
  if (const std::string_view title = trimmed(remark.text); order_named(title)) {
    here.emplace_back("order", Statement{remark.line, "order", std::string(title), false});
    is_alone = true;
  }
  const auto has_row_there = [&](const TableBlock& block) {
    return std::ranges::binary_search(block.lines, remark.line);
  };
  // At the end of a row, it does not speak for the rows below.
  if (!here.empty() && std::ranges::any_of(text_.blocks, has_row_there)) {
    line_beside_row_ = line_beside_row_.value_or(remark.line);
    return;
  }
  for (auto& [name, statement] : here) {
    statement.is_alone = is_alone;
    stated_[name].push_back(std::move(statement));
  }
}

bool RemarkInputs::has_column(const std::string& name) const {
  return std::ranges::any_of(text_.blocks, [&](const TableBlock& block) {
    return std::ranges::any_of(block.names, [&](const std::string& header) {
      const std::string ours = renamed(header, settings_);
      const Meaning meaning = meaning_of(ours);
      return name == (meaning.role == Meaning::Role::input ? std::string(name_of(meaning.input))
                                                           : lower_case(ours));
    });
  });
}

bool RemarkInputs::is_given(const std::string& name) const {
  return settings_.options.contains(name) || provenance_.recorded.contains(name);
}

TableBlock RemarkInputs::added_to(TableBlock block) const {
  for (const std::string& name : used_) {
    const std::vector<Statement>& statements = stated_.at(name);
    if (block.units.size() == block.names.size()) block.units.emplace_back();
    block.names.push_back(statements.front().header);
    PackedTexts& cells = block.cells.emplace_back();
    for (const std::size_t line : block.lines) {
      const auto after = std::ranges::upper_bound(statements, line, {}, &Statement::line);
      if (after == statements.begin()) {
        const std::string usual = default_of(name);
        if (usual.empty())
          throw error_at_line(line, "line {} gives {}, but nothing gives it for this row",
                              after->line + 1, name);
        cells.push_back(usual);
        continue;
      }
      const Statement& last = *(after - 1);
      if (last.header != block.names.back())
        throw error_at_line(last.line, "{} was called {} before; use one name and unit", name,
                            detail::quoted(block.names.back()));
      cells.push_back(last.value);
    }
  }
  return block;
}

Leftover RemarkInputs::leftover(const std::string& name, const Statement& statement) const {
  const std::string start = fmt::format("line {} says {}, which is not used", statement.line + 1,
                                        detail::quoted(statement.header + " = " + statement.value));
  if (has_column(name)) return {start + ", as a column gives it"};
  const std::string value = option_value(statement.header, statement.value);
  if (value.empty()) return {start};
  if (const auto given = settings_.options.find(name); given != settings_.options.end()) {
    Leftover overruled{start + ", as " + settings_.spelled(name) + " is given"};
    if (given->second != value) overruled.remedies = {{{name, value}}};
    return overruled;
  }
  const std::string_view usual = option_named(name)->default_value;
  // What only restates the default, or the energy in other words, can excuse nothing.
  const bool changes_nothing = usual == value || usual.ends_with(" " + value) || is_energy(name);
  return {start + (changes_nothing ? "" : "; " + settings_.spelled(name, value) + " would use it"),
          "",
          statement.is_alone && !changes_nothing,
          {{{name, value}}}};
}

void RemarkInputs::account_for(Claims& claims) const {
  constexpr std::size_t most_shown = 3;
  std::set<std::size_t> understood = provenance_.lines;
  Options together;
  for (const auto& [name, statements] : stated_) {
    const bool is_used = used_.contains(name);
    if (is_used)
      claims.readings.push_back(
          fmt::format("{} comes from the remark above each row, as on line {}", name,
                      statements.front().line + 1));
    for (std::size_t i = 0; i < statements.size() && (is_used || i < most_shown); ++i) {
      if (statements[i].is_alone) understood.insert(statements[i].line);
      if (is_used) continue;
      const Leftover& added = claims.leftovers.emplace_back(leftover(name, statements[i]));
      if (!added.remedies.empty() && !is_energy(name))
        together.insert(added.remedies[0].begin(), added.remedies[0].end());
    }
  }
  if (together.size() > 1) claims.leftovers.back().remedies.push_back(together);

  if (line_beside_row_)
    claims.leftovers.push_back(
        {fmt::format(
             "an input in a comment beside a row, as on line {}, is not used; give it a column",
             *line_beside_row_ + 1),
         "", true});

  std::vector<NumberedLine> unused;
  std::vector<NumberedLine> unread;
  const std::set rows(text_.unread_lines.begin(), text_.unread_lines.end());
  for (const auto& [line, text, is_comment, follows_rows] : text_.remarks) {
    if (!is_comment && rows.contains(line) && understood.insert(line).second)
      unread.push_back({line, text});
    const bool names_unit = std::ranges::any_of(words_of(text), is_unit);
    if ((has_digit(text) || names_unit || has_unreadable_input(text)) && !understood.contains(line))
      unused.push_back({line, text});
  }
  add_unread_lines(unread, "a row", claims);
  add_unused_lines(unused, claims);
  std::vector<std::size_t> strays = text_.stray_lines;
  std::erase_if(strays, [&](std::size_t line) { return understood.contains(line); });
  if (!strays.empty())
    claims.leftovers.push_back(
        {"", fmt::format("{} lines of text among the rows, the first on line {}", strays.size(),
                         strays.front() + 1)});
}

Provenance provenance_of(const TextTable& text) {
  Provenance found;
  for (const TextTable::Remark& remark : text.remarks) {
    if (at_line(remark.line, [&] { return read_recorded(remark, found); }))
      found.lines.insert(remark.line);
  }
  return found;
}

}  // namespace ttspin::detail
