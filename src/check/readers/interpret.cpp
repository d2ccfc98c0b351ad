// From names and text to inputs, results and errors in ttspin's units.
#include <fmt/core.h>

#include <algorithm>

#include "check/readers/table.hpp"
#include "formats/text_file.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {
namespace {

using Kind = PrintedNumber::Kind;
using Role = Meaning::Role;

/// A column with its numbers read, still in its own unit.
struct Draft {
  std::string header;
  Meaning meaning;
  std::vector<PrintedNumber> cells{};
  /// Those inside its own cells.
  std::vector<PrintedNumber> errors{};
  DecimalMarks marks{};
};

bool exceeds(const Draft& draft, const char* limit) {
  const Decimal bound(limit);
  return std::ranges::any_of(
      draft.cells, [&](const PrintedNumber& x) { return x.value > bound || -x.value > bound; });
}

PrintedNumber as_share_of(const PrintedNumber& value, PrintedNumber error) {
  if (error.kind != Kind::finite) return error;
  error.value = error.value * Decimal(false, value.value.digits(), value.value.exponent());
  error.last_place = error.value.exponent() + 1 - error.digits;
  return error;
}

void read_cell(const std::string& text, std::size_t line, Draft& draft) {
  const CellParts parts = parts_of(text, is_unit);
  PrintedNumber number = read_number(parts.value);
  draft.marks.see(parts.value, line);
  if (!parts.error.empty() && (parts.error != "0" || draft.meaning.role == Role::result)) {
    if (draft.meaning.role != Role::result)
      throw std::domain_error(detail::quoted(text) + " has an error, which only a result can have");
    const bool is_relative = parts.error.ends_with('%');
    const PrintedNumber error =
        read_number(trimmed(parts.error.substr(0, parts.error.size() - (is_relative ? 1 : 0))));
    draft.errors.resize(draft.cells.size());
    draft.errors.push_back(
        is_relative ? as_share_of(number, PrintedNumber(error).times_power_of_ten(-2)) : error);
  }
  if (const KnownUnit* unit = unit_named(parts.unit)) {
    // A bare number among percentages, or among other units, is in ttspin's own unit.
    const KnownUnit*& shared = draft.meaning.unit;
    if (shared == nullptr && (draft.cells.empty() || unit->power == 0)) shared = unit;
    if (shared != nullptr &&
        (shared->kind != unit->kind || (unit->kind == Unit::radian && shared != unit)))
      throw std::domain_error(detail::quoted(text) + " is not in " + std::string(shared->symbol));
    const int shift = unit->power - (shared == nullptr ? 0 : shared->power);
    number = std::move(number).times_power_of_ten(shift);
    if (draft.errors.size() > draft.cells.size())
      draft.errors.back() = std::move(draft.errors.back()).times_power_of_ten(shift);
  }
  draft.cells.push_back(std::move(number));
}

class Interpreter {
 public:
  Interpreter(TableBlock block, const Provenance& provenance, const CheckSettings& settings,
              CheckReport& report)
      : block_(std::move(block)), provenance_(provenance), settings_(settings), report_(report) {}

  Table table() && {
    name_columns();
    read_cells();
    table_.lines = block_.lines;
    table_.is_ours = provenance_.is_ours;
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      if (drafts_[i].meaning.role == Role::input) add_input(drafts_[i]);
      if (drafts_[i].meaning.role == Role::result) add_result(drafts_[i]);
    }
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      if (drafts_[i].meaning.role == Role::error) add_errors(i);
    }
    settle_formats();
    return std::move(table_);
  }

 private:
  [[noreturn]] void refuse(const Draft& draft, const std::string& cause) const {
    throw error_at_line(block_.header_line,
                        "the column " + detail::quoted(draft.header) + " " + cause);
  }

  [[nodiscard]] std::string renaming(const Draft& draft, const std::string& ours) const {
    const bool is_simple =
        draft.header.find_first_of(" '\"()[]$\\#;&|<>*?!`") == std::string::npos &&
        ours.find('[') == std::string::npos;
    const std::string pair = draft.header + "=" + ours;
    return settings_.spelled("rename",
                             is_simple && settings_.context.style == OptionStyle::command_line
                                 ? pair
                                 : detail::quoted(pair));
  }

  void name_columns() {
    for (std::size_t i = 0; i < block_.names.size(); ++i) {
      const std::string& header = block_.names[i];
      const std::string name = renamed(header, settings_);
      Draft& draft = drafts_.emplace_back(Draft{header, meaning_of(name)});
      const bool is_blank =
          header.empty() && (i == 0 || std::ranges::all_of(block_.cells[i], &std::string::empty));
      if (name == "-" || is_blank) draft.meaning = {Role::label};
      if (!draft.meaning.problem.empty()) refuse(draft, draft.meaning.problem);
      if (draft.meaning.role == Role::unknown) leave_unknown(draft, name);
      if (draft.meaning.role == Role::label && !header.empty() && header != "-")
        report_.readings.push_back(detail::quoted(header) + " only labels the rows");
    }
    // Beside a cross section and no angle, "dsigma" is its error.
    const auto has = [&](auto predicate) {
      return std::ranges::any_of(drafts_, predicate, &Draft::meaning);
    };
    const auto total = std::ranges::find_if(drafts_, [](const Draft& d) {
      return d.meaning.role == Role::result && d.meaning.result->name == "sigma_fb";
    });
    for (Draft& draft : drafts_) {
      if (total == drafts_.end() ||
          lower_case(draft.header.substr(0, draft.header.find_first_of(" [("))) != "dsigma")
        continue;
      if (has([](const Meaning& m) {
            return m.role == Role::input && m.input >= Input::cos_theta &&
                   m.input <= Input::cos_max;
          }))
        refuse(draft, "could be an error or a distribution; give " + renaming(draft, "sigma_err") +
                          " or " + renaming(draft, "dsigma_dcos"));
      draft.meaning = {
          .role = Role::error, .result = total->meaning.result, .unit = draft.meaning.unit};
    }
    apply_unit_row();
  }

  void leave_unknown(const Draft& draft, const std::string& name) {
    if (name != draft.header || !settings_.columns.empty()) {
      const std::string nearest = nearest_name(name);
      throw std::domain_error(detail::quoted(name) + " is not the name of an input or a result" +
                              (nearest.empty() ? "" : "; the nearest name is " + nearest));
    }
    const std::string nearest = nearest_name(name);
    report_.notes.push_back("the column " + detail::quoted(name) + " is unknown" +
                            (nearest.empty() ? "" : "; the nearest name is " + nearest));
    report_.not_compared.push_back(detail::quoted(name));
  }

  static Unit kind_of(const Meaning& meaning) {
    if (meaning.role == Role::input)
      return meaning.conversion == Conversion::angle ? Unit::radian : entry_of(meaning.input).unit;
    return meaning.result == nullptr ? Unit::none : meaning.result->unit;
  }

  /// Units that are not lined up with the names go to the columns of their kind, in order.
  void apply_unit_row() {
    const bool is_lined_up = block_.units.size() == drafts_.size();
    std::size_t column = 0;
    for (const std::string& word : block_.units) {
      const KnownUnit* unit = unit_named(word);
      const auto fits = [&](const Draft& d) {
        return kind_of(d.meaning) == unit->kind || d.meaning.role == Role::error;
      };
      while (!is_lined_up && unit != nullptr && column < drafts_.size() && !fits(drafts_[column]))
        ++column;
      if (column == drafts_.size())
        throw error_at_line(block_.header_line, "unable to tell which column is in " + word);
      if (unit == nullptr && !is_lined_up) continue;
      Draft& draft = drafts_[column++];
      if (unit == nullptr) continue;
      if (draft.meaning.unit != nullptr && draft.meaning.unit != unit)
        refuse(draft, "has the unit " + word + " below it");
      draft.meaning.unit = unit;
    }
  }

  void read_cells() {
    run_in_order(drafts_.size(), block_.lines.size() > 1000 ? 0 : 1, {},
                 [&](std::size_t i) -> Finish {
                   Draft& draft = drafts_[i];
                   const Cells texts = std::move(block_.cells[i]);
                   if (draft.meaning.role < Role::input) return {};
                   draft.cells.reserve(texts.size());
                   for (std::size_t row = 0; row < texts.size(); ++row) {
                     try {
                       read_cell(texts[row], block_.lines[row], draft);
                     } catch (const std::domain_error& error) {
                       throw error_at_line(block_.lines[row], draft.header + ": " + error.what());
                     }
                   }
                   if (!draft.errors.empty()) draft.errors.resize(texts.size());
                   return {};
                 });
    DecimalMarks marks;
    for (const Draft& draft : drafts_) marks.merge(draft.marks);
    marks.require_unambiguous();
  }

  /// The unit of the column, and in words how it is known.
  std::pair<const KnownUnit*, std::string> unit_of(const Draft& draft) const {
    const Meaning& meaning = draft.meaning;
    const Unit kind = kind_of(meaning);
    if (const KnownUnit* unit = meaning.unit) {
      if (unit->kind != kind && !(unit->kind == Unit::fraction && kind == Unit::none))
        refuse(draft, "cannot be in " + std::string(unit->symbol));
      if (unit->symbol == degree_symbol && meaning.role != Role::input)
        refuse(draft, "must be in rad");
      return {unit,
              ", in " + std::string(unit->symbol == degree_symbol ? "degrees" : unit->symbol)};
    }
    if (const KnownUnit* unit = meaning.customary_unit)
      return {unit, ", in " + std::string(unit->symbol) + " as MadGraph has it"};
    if (meaning.conversion == Conversion::angle) {
      const auto is_beyond_pi = [](const Draft& d) {
        return d.meaning.conversion == Conversion::angle && exceeds(d, "3.2");
      };
      if (std::ranges::any_of(drafts_, is_beyond_pi))
        return {unit_named(degree_symbol), ", in degrees, since it goes beyond pi"};
      refuse(draft, "could be in degrees or in radians; give " +
                        renaming(draft, draft.header + "_deg") + " or " +
                        renaming(draft, draft.header + "_rad"));
    }
    if (meaning.role == Role::input && kind == Unit::fraction && exceeds(draft, "2"))
      return {unit_named("%"), ", in %, since it goes beyond 1"};
    return {nullptr, symbol_of(kind).empty()
                         ? ""
                         : ", in " + std::string(symbol_of(kind)) + " since it names no unit"};
  }

  static std::vector<PrintedNumber> in_our_unit(std::vector<PrintedNumber> cells,
                                                const KnownUnit* unit) {
    if (unit == nullptr || unit->power == 0) return cells;
    for (PrintedNumber& cell : cells) cell = std::move(cell).times_power_of_ten(unit->power);
    return cells;
  }

  void tell(const Draft& draft, const std::string& name, const std::string& how) {
    if (draft.header == name && (draft.meaning.unit == nullptr || draft.meaning.unit->power == 0) &&
        !how.starts_with(", in %")) {
      as_named_.push_back(name);
    } else {
      report_.readings.push_back(detail::quoted(draft.header) + " is " + name + how);
    }
  }

  void add_input(Draft& draft) {
    const Meaning& meaning = draft.meaning;
    if (table_.column_of(meaning.input) != nullptr) {
      if (meaning.conversion == table_.column_of(meaning.input)->conversion)
        throw error_at_line(block_.header_line,
                            std::string(name_of(meaning.input)) + " appears twice");
      report_.not_compared.push_back(detail::quoted(draft.header));
      return;
    }
    const auto [unit, how] = unit_of(draft);
    if (meaning.conversion == Conversion::angle) {
      const bool is_negative = std::ranges::any_of(
          draft.cells, [](const PrintedNumber& x) { return x.value.is_negative(); });
      if (is_negative || exceeds(draft, unit->symbol == degree_symbol ? "180" : "3.2"))
        refuse(draft, "must lie between 0 and 180 degrees, or pi");
    }
    const char* prefix = meaning.conversion == Conversion::angle         ? "the angle of "
                         : meaning.conversion == Conversion::beam_energy ? "half of "
                                                                         : "";
    tell(draft, prefix + std::string(name_of(meaning.input)), how);
    table_.inputs.push_back({{draft.header, in_our_unit(std::move(draft.cells), unit), {}, unit},
                             meaning.input,
                             meaning.conversion});
  }

  void add_result(Draft& draft) {
    const Meaning& meaning = draft.meaning;
    const std::string name = meaning.result->name + (!meaning.order               ? ""
                                                     : meaning.order == Order::lo ? "_lo"
                                                                                  : "_nlo");
    if (std::ranges::find(table_.results, name, &ResultColumn::name) != table_.results.end())
      throw error_at_line(block_.header_line, name + " appears twice");
    const auto [unit, how] = unit_of(draft);
    tell(draft, name, how + (draft.errors.empty() ? "" : ", with errors"));
    table_.results.push_back({{draft.header, in_our_unit(std::move(draft.cells), unit), {}, unit},
                              meaning.result,
                              name,
                              meaning.order,
                              false,
                              in_our_unit(std::move(draft.errors), unit)});
    if (const auto bound = provenance_.error_estimates.find(name);
        bound != provenance_.error_estimates.end())
      table_.results.back().recorded_error = bound->second;
  }

  /// Null if the error belongs to no result of the table.
  ResultColumn* owner_of(std::size_t index) {
    const Meaning& error = drafts_[index].meaning;
    const auto found = std::ranges::find_if(table_.results, [&](const ResultColumn& column) {
      if (error.result != nullptr)
        return column.entry == error.result && column.order == error.order;
      return index > 0 && drafts_[index - 1].meaning.role == Role::result &&
             drafts_[index - 1].header == column.header;
    });
    return found == table_.results.end() ? nullptr : &*found;
  }

  void add_errors(std::size_t index) {
    Draft& draft = drafts_[index];
    ResultColumn* owner = owner_of(index);
    if (owner == nullptr) {
      report_.notes.push_back("the error " + detail::quoted(draft.header) +
                              " follows no known result; a name such as O_ll_err says whose it is");
      report_.not_compared.push_back(detail::quoted(draft.header));
      return;
    }
    if (!owner->errors.empty())
      refuse(draft, "is a second error of " + owner->name + "; keep one, and skip the other with " +
                        renaming(draft, "-"));
    const KnownUnit* unit = draft.meaning.unit;
    const bool is_relative =
        draft.meaning.is_relative ||
        (unit != nullptr && unit->kind == Unit::fraction && unit != owner->unit);
    if (unit != nullptr && !is_relative && unit->kind != owner->entry->unit && unit != owner->unit)
      refuse(draft, "cannot be in " + std::string(unit->symbol));
    if (unit == nullptr && !is_relative) unit = owner->unit;
    owner->errors = in_our_unit(std::move(draft.cells), unit);
    for (std::size_t row = 0; is_relative && row < owner->errors.size(); ++row)
      owner->errors[row] = as_share_of(owner->cells[row], owner->errors[row]);
    report_.readings.push_back(fmt::format(
        "{} is the {}error of {}{}", detail::quoted(draft.header), is_relative ? "relative " : "",
        owner->name, unit == nullptr ? "" : ", in " + std::string(unit->symbol)));
  }

  void settle_formats() {
    NumberFormat shared;
    for (InputColumn& column : table_.inputs) column.format.add(column.cells);
    for (ResultColumn& column : table_.results) {
      shared.add(column.cells);
      column.format.add(column.cells);
      column.error_format.add(column.errors);
      for (std::size_t row = 0; row < column.errors.size(); ++row) {
        if (column.errors[row].value.is_negative())
          throw error_at_line(table_.lines[row], "the error of " + column.name + " is negative: " +
                                                     column.errors[row].value.text());
      }
    }
    table_.printed_digits = shared.most_digits();
    for (ResultColumn& column : table_.results) {
      if (block_.is_listing || table_.is_ours) column.format = shared;
    }
    constexpr std::size_t most_listed = 8;
    if (as_named_.size() > most_listed) {
      report_.readings.push_back(
          fmt::format("{} columns have ttspin's names and units", as_named_.size()));
    } else if (!as_named_.empty()) {
      report_.readings.push_back(joined(as_named_, ", ") + ": as in ttspin, in its units");
    }
  }

  TableBlock block_;
  const Provenance& provenance_;
  const CheckSettings& settings_;
  CheckReport& report_;
  std::vector<Draft> drafts_;
  std::vector<std::string> as_named_;
  Table table_;
};

}  // namespace

std::string renamed(std::string_view header, const CheckSettings& settings) {
  if (settings.renamed.empty()) return std::string(header);
  if (const auto whole = settings.renamed.find(lower_case(header)); whole != settings.renamed.end())
    return whole->second;
  // The unit may stay as it is.
  const std::size_t unit = std::min(header.find_first_of("[("), header.size());
  const auto stem = settings.renamed.find(lower_case(trimmed(header.substr(0, unit))));
  if (stem == settings.renamed.end()) return std::string(header);
  return stem->second == "-" ? "-" : stem->second + std::string(header.substr(unit));
}

TextTable read_table(ByteSource source, const CheckSettings& settings) {
  const Vocabulary vocabulary{
      [&](std::string_view name) {
        const Meaning::Role role = meaning_of(renamed(name, settings)).role;
        return role == Meaning::Role::input  ? NameKind::input
               : role < Meaning::Role::input ? NameKind::unknown
                                             : NameKind::other;
      },
      is_unit, settings.columns,
      "name them in order, as in " + settings.spelled("columns", "sqrt_s,sigma_fb,O_ll") +
          " (- skips one), or translate a header with " + settings.spelled("rename")};
  const std::vector<std::string> lines = read_lines(std::move(source));
  return is_json(lines) ? read_text_table(json_as_csv(lines), vocabulary)
                        : read_text_table(lines, vocabulary);
}

Table interpret(TableBlock block, const Provenance& provenance, const CheckSettings& settings,
                CheckReport& report) {
  return Interpreter(std::move(block), provenance, settings, report).table();
}

}  // namespace ttspin::detail
