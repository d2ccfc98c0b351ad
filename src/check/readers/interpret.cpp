// From names and text to inputs, results and errors in ttspin's units.
#include <fmt/core.h>

#include <algorithm>

#include "check/readers/claims.hpp"
#include "formats/text_file.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {
namespace {

using Content = TableBlock::Content;
using Kind = PrintedNumber::Kind;
using Side = Meaning::Side;
using Role = Meaning::Role;

/// A column with its numbers read, still in its own unit.
struct Draft : NamedRole {
  PackedNumbers cells{};
  /// Those inside its own cells.
  PackedNumbers errors{};
  PackedNumbers lower_errors{};
  DecimalMarks marks{};
  bool has_bands = false;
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

/// The power of ten that takes a cell in this unit to the unit of its column.
int shift_of(std::string_view text, const KnownUnit* unit, Draft& draft) {
  if (unit == nullptr) return 0;
  // A bare number among percentages, or among other units, is in ttspin's own unit.
  const KnownUnit*& shared = draft.meaning.unit;
  if (shared == nullptr && (draft.cells.empty() || unit->power == 0)) shared = unit;
  if (shared != nullptr &&
      (shared->kind != unit->kind || (unit->kind == Unit::radian && shared != unit)))
    throw std::domain_error(detail::quoted(text) + " is not in " + std::string(shared->symbol));
  return unit->power - (shared == nullptr ? 0 : shared->power);
}

void read_cell(std::string_view text, std::size_t line, Draft& draft) {
  const CellParts parts = parts_of(text, is_unit);
  if (complex_parts(parts.value))
    throw std::domain_error(detail::quoted(text) + " has an imaginary part, but must be real");
  const PrintedNumber number = read_number(parts.value);
  draft.has_bands = draft.has_bands || parts.has_band;
  draft.marks.see(parts.value, line);
  const int shift = shift_of(text, unit_for(draft.meaning, parts.unit), draft);
  const auto add_error = [&](const std::string& written, PackedNumbers& errors) {
    if (written.empty() || (written == "0" && draft.meaning.role != Role::result)) return;
    if (draft.meaning.role != Role::result)
      throw std::domain_error(detail::quoted(text) + " has an error, which only a result can have");
    const bool is_relative = written.ends_with('%');
    PrintedNumber error =
        read_number(trimmed(written.substr(0, written.size() - (is_relative ? 1 : 0))));
    if (is_relative) error = as_share_of(number, std::move(error).times_power_of_ten(-2));
    errors.fill_up(draft.cells.size());
    errors.push_back(std::move(error).times_power_of_ten(shift));
  };
  add_error(parts.error, draft.errors);
  add_error(parts.lower_error, draft.lower_errors);
  draft.cells.push_back(PrintedNumber(number).times_power_of_ten(shift));
}

class Interpreter {
 public:
  Interpreter(const TableBlock& block, std::optional<Order> order, const CheckSettings& settings,
              Claims& claims)
      : block_(block), order_(order), settings_(settings), claims_(claims) {}

  Table table() && {
    for (NamedRole& column : column_roles(block_, settings_, claims_)) {
      if (column.meaning.result != nullptr && !column.meaning.order) column.meaning.order = order_;
      drafts_.push_back({std::move(column)});
    }
    apply_unit_row();
    read_cells();
    table_.lines = block_.lines;
    table_.is_ours = claims_.provenance.is_ours;
    if (claims_.provenance.recorded.contains("digits"))
      table_.proven_digits = std::atoi(claims_.provenance.recorded.at("digits").c_str());
    for (Draft& draft : drafts_) {
      if (draft.meaning.role == Role::input) add_input(draft);
      if (draft.meaning.role == Role::result) add_result(draft);
    }
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      if (drafts_[i].meaning.role == Role::error) add_errors(i);
    }
    for (ResultColumn& column : table_.results) settle_sides(column);
    settle_formats();
    return std::move(table_);
  }

 private:
  static Unit kind_of(const Meaning& meaning) {
    if (meaning.role == Role::input)
      return meaning.conversion == Conversion::angle ? Unit::radian : entry_of(meaning.input).unit;
    return meaning.result == nullptr ? Unit::none : meaning.result->unit;
  }

  /// Units that are not lined up with the names go to the columns of their kind, in order.
  void apply_unit_row() {
    const bool is_lined_up = block_.units.size() == drafts_.size();
    auto next = drafts_.begin();
    for (const std::string& word : block_.units) {
      const auto fits = [&](const Draft& d) {
        return is_lined_up || !is_unit(word) || d.meaning.role == Role::error ||
               kind_of(d.meaning) == unit_for(d.meaning, word)->kind;
      };
      const auto draft = std::find_if(next, drafts_.end(), fits);
      if (draft == drafts_.end())
        throw error_at_line(block_.header_line, "unable to tell which column is in " + word);
      const KnownUnit* unit = unit_for(draft->meaning, word);
      if (unit != nullptr || is_lined_up) next = draft + 1;
      if (unit == nullptr) continue;
      if (draft->meaning.unit != nullptr && draft->meaning.unit != unit)
        draft->refuse(block_, "has the unit " + word + " below it");
      draft->meaning.unit = unit;
    }
  }

  void read_cells() {
    const auto read_column = [&](std::size_t i) -> Finish {
      Draft& draft = drafts_[i];
      const PackedTexts& texts = block_.cells[i];
      if (is_without_numbers(draft.meaning.role)) return {};
      for (std::size_t row = 0; row < texts.size(); ++row) {
        const std::size_t line = block_.lines[row];
        at_line(line, [&] { about(draft.header, [&] { read_cell(texts[row], line, draft); }); });
      }
      for (auto* errors : {&draft.errors, &draft.lower_errors})
        errors->fill_up(errors->empty() ? 0 : texts.size());
      return {};
    };
    run_in_order(drafts_.size(), block_.lines.size() > 1000 ? 0 : 1, {}, read_column);
    DecimalMarks marks;
    for (const Draft& draft : drafts_) marks.merge(draft.marks);
    marks.require_unambiguous();
  }

  /// The unit of the column, and in words how it is known.
  std::pair<const KnownUnit*, std::string> unit_of(const Draft& draft) const {
    const Meaning& meaning = draft.meaning;
    const Unit kind = kind_of(meaning);
    if (const KnownUnit* unit = meaning.unit) {
      if (!unit->measures(kind, meaning.conversion == Conversion::square))
        draft.refuse(block_, "cannot be in " + std::string(unit->symbol));
      if (unit->symbol == degree_symbol && meaning.role != Role::input)
        draft.refuse(block_, "must be in rad");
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
      draft.refuse(block_, "could be in degrees or in radians; give " +
                               draft.renaming(settings_, draft.header + "_deg") + " or " +
                               draft.renaming(settings_, draft.header + "_rad"));
    }
    if (meaning.conversion == Conversion::square)
      return {nullptr, ", in GeV^2 since it names no unit"};
    if (meaning.role == Role::input && kind == Unit::fraction && exceeds(draft, "2"))
      return {unit_named("%"), ", in %, since it goes beyond 1"};
    if (symbol_of(kind).empty()) return {nullptr, ""};
    return {nullptr, fmt::format(", in {} since it names no unit", symbol_of(kind))};
  }

  static PackedNumbers in_our_unit(PackedNumbers cells, const KnownUnit* unit) {
    if (unit == nullptr || unit->power == 0) return cells;
    cells.update([&](PrintedNumber& cell, std::size_t /*row*/) {
      cell = std::move(cell).times_power_of_ten(unit->power);
    });
    return cells;
  }

  static Column column_from(Draft& draft, const KnownUnit* unit) {
    if (draft.meaning.is_negated && draft.meaning.conversion != Conversion::angle)
      draft.cells.update([](PrintedNumber& x, std::size_t /*row*/) { x.value = -x.value; });
    return {draft.header, in_our_unit(std::move(draft.cells), unit), {}, unit, draft.name};
  }

  void tell(const Draft& draft, const std::string& name, const KnownUnit* unit,
            const std::string& how) {
    if (draft.header == name && !draft.meaning.is_negated &&
        (unit == nullptr || unit->power == 0)) {
      as_named_.push_back(name);
    } else {
      claims_.readings.push_back(detail::quoted(draft.header) +
                                 (draft.meaning.is_negated ? " is minus " : " is ") + name + how);
    }
  }

  void add_input(Draft& draft) {
    const Meaning& meaning = draft.meaning;
    if (const InputColumn* earlier = table_.column_of(meaning.input)) {
      if (meaning.conversion == earlier->conversion)
        throw error_at_line(block_.header_line, "{} appears twice", name_of(meaning.input));
      claims_.leftovers.push_back({"", detail::quoted(draft.header)});
      return;
    }
    const auto [unit, how] = unit_of(draft);
    const bool is_angle = meaning.conversion == Conversion::angle;
    const auto is_negative = [](const PrintedNumber& x) { return x.value.is_negative(); };
    if (is_angle && (std::ranges::any_of(draft.cells, is_negative) ||
                     exceeds(draft, unit->symbol == degree_symbol ? "180" : "3.2")))
      draft.refuse(block_, "must lie between 0 and 180 degrees, or pi");
    const char* prefix = is_angle                                        ? "the angle of "
                         : meaning.conversion == Conversion::beam_energy ? "half of "
                         : meaning.conversion == Conversion::square      ? "the square of "
                                                                         : "";
    tell(draft, prefix + std::string(name_of(meaning.input)), unit, how);
    table_.inputs.push_back({column_from(draft, unit), meaning.input, meaning.conversion});
    table_.inputs.back().is_reversed = meaning.is_negated && is_angle;
  }

  void add_result(Draft& draft) {
    const Meaning& meaning = draft.meaning;
    std::string name =
        replaced(meaning.result->name, "dcos", meaning.is_per_solid_angle ? "dOmega" : "dcos");
    if (meaning.is_double_pole) name.insert(0, "double_");
    if (meaning.order) name += meaning.order == Order::lo ? "_lo" : "_nlo";
    if (std::ranges::find(table_.results, name, &ResultColumn::name) != table_.results.end())
      throw error_at_line(block_.header_line, name + " appears twice");
    const auto [unit, how] = unit_of(draft);
    tell(draft, name, unit, how + (draft.errors.empty() ? "" : ", with errors"));
    if (draft.has_bands)
      claims_.notes.push_back(
          "the band beside " + name +
          " is taken for a scale variation, which is no statistical error and is not used");
    const bool is_rate = meaning.result->unit == Unit::femtobarn;
    if (block_.content == Content::sums && !is_rate)
      draft.refuse(block_, "is a sum of weights in each bin, which can only be a cross section");
    ResultColumn column{column_from(draft, unit), meaning.result, name, meaning.order};
    // What a histogram's format says of its bins wins over the name.
    if (is_rate && block_.content != Content::as_named)
      column.entry = meaning_of(block_.content == Content::sums ? "sigma" : "dsigma_dcos").result;
    column.errors = in_our_unit(std::move(draft.errors), unit);
    column.lower_errors = in_our_unit(std::move(draft.lower_errors), unit);
    column.is_per_solid_angle = meaning.is_per_solid_angle;
    column.is_zero = meaning.is_double_pole;
    if (claims_.provenance.error_estimates.contains(name))
      column.recorded_error = claims_.provenance.error_estimates.at(name);
    table_.results.push_back(std::move(column));
  }

  [[nodiscard]] Side side_of(std::size_t index) const {
    const Meaning& error = drafts_[index].meaning;
    const auto has_side = [&](std::size_t i, Side side) {
      return i < drafts_.size() && drafts_[i].meaning.role == Role::error &&
             drafts_[i].meaning.side == side;
    };
    // Beside err_hi, err_lo is not the error at leading order.
    const bool is_lower = error.side == Side::both && error.order == Order::lo &&
                          (has_side(index + 1, Side::upper) || has_side(index - 1, Side::upper));
    return is_lower ? Side::lower : error.side;
  }

  /// Null if the error belongs to no result of the table.
  ResultColumn* owner_of(std::size_t index) {
    const Meaning& error = drafts_[index].meaning;
    // The second of two sides follows the first.
    const bool is_second = index > 1 && drafts_[index - 1].meaning.role == Role::error &&
                           side_of(index) != Side::both && side_of(index - 1) != Side::both;
    const Draft* before = index == 0 ? nullptr : &drafts_[index - (is_second ? 2 : 1)];
    const auto found = std::ranges::find_if(table_.results, [&](const ResultColumn& column) {
      if (error.result != nullptr)
        return column.entry == error.result &&
               (column.order == error.order ||
                (column.order == order_ && side_of(index) != error.side));
      return before != nullptr && before->meaning.role == Role::result &&
             before->header == column.header;
    });
    return found == table_.results.end() ? nullptr : &*found;
  }

  void add_errors(std::size_t index) {
    Draft& draft = drafts_[index];
    ResultColumn* owner = owner_of(index);
    if (owner == nullptr) {
      const bool may_be_misplaced = draft.meaning.result == nullptr && !table_.results.empty() &&
                                    (index == 0 || drafts_[index - 1].meaning.role == Role::input);
      if (block_.value_name.empty())
        claims_.leftovers.push_back(
            {"the error " + detail::quoted(draft.header) +
                 " follows no known result; a name such as O_ll_err says whose it is",
             detail::quoted(draft.header), may_be_misplaced});
      for (std::size_t i = 0; may_be_misplaced && i < table_.results.size(); ++i)
        claims_.leftovers.back().remedies.push_back(
            {{"rename", draft.header + "=" + table_.results[i].name + "_err"}});
      return;
    }
    const Side side = side_of(index);
    PackedNumbers& errors = side == Side::lower ? owner->lower_errors : owner->errors;
    if (!errors.empty())
      draft.refuse(block_,
                   fmt::format("is a second error of {}; keep one, and skip the other with {}",
                               owner->name, draft.renaming(settings_, "-")));
    const KnownUnit* unit = draft.meaning.unit;
    const bool is_relative =
        draft.meaning.is_relative ||
        (unit != nullptr && unit->kind == Unit::fraction && unit != owner->unit);
    if (unit != nullptr && !is_relative && unit->kind != owner->entry->unit && unit != owner->unit)
      draft.refuse(block_, "cannot be in " + std::string(unit->symbol));
    if (unit == nullptr && !is_relative) unit = owner->unit;
    errors = in_our_unit(std::move(draft.cells), unit);
    errors.update([&](PrintedNumber& error, std::size_t row) {
      if (side == Side::lower && error.value.is_negative()) error.value = -error.value;
      if (is_relative) error = as_share_of(owner->cells[row], error);
    });
    constexpr std::array sides = {"", "upper ", "lower "};
    claims_.readings.push_back(
        fmt::format("{} is the {}{}error of {}{}", detail::quoted(draft.header),
                    is_relative ? "relative " : "", sides.at(static_cast<std::size_t>(side)),
                    owner->name, unit == nullptr ? "" : ", in " + std::string(unit->symbol)));
  }

  /// One side alone stands for both, and a reversed sign exchanges them.
  static void settle_sides(ResultColumn& column) {
    if (column.errors.empty()) std::swap(column.errors, column.lower_errors);
    column.lower_errors.update([&](PrintedNumber& error, std::size_t row) {
      if (error.kind == Kind::missing) error = column.errors[row];
    });
    if (!column.lower_errors.empty() && column.spelling.starts_with('-'))
      std::swap(column.errors, column.lower_errors);
  }

  void settle_formats() {
    NumberFormat shared;
    for (InputColumn& column : table_.inputs) column.format.add(column.cells);
    for (ResultColumn& column : table_.results) {
      shared.add(column.cells);
      column.format.add(column.cells);

      for (std::size_t row = 0; row < column.errors.size(); ++row) {
        if (column.errors[row].value.is_negative())
          throw error_at_line(table_.lines[row], "the error of {} is negative: {}", column.name,
                              column.errors[row].value.text());
      }
    }
    table_.printed_digits = shared.most_digits();
    for (ResultColumn& column : table_.results) {
      if (block_.is_listing || table_.is_ours) column.format = shared;
    }
    constexpr std::size_t most_listed = 8;
    if (as_named_.size() > most_listed) {
      claims_.readings.push_back(
          fmt::format("{} columns have ttspin's names and units", as_named_.size()));
    } else if (!as_named_.empty()) {
      claims_.readings.push_back(joined(as_named_, ", ") + ": as in ttspin, in its units");
    }
  }

  const TableBlock& block_;
  std::optional<Order> order_;
  const CheckSettings& settings_;
  Claims& claims_;
  std::vector<Draft> drafts_;
  std::vector<std::string> as_named_;
  Table table_;
};

}  // namespace

Table interpret(const TableBlock& block, std::optional<Order> order, const CheckSettings& settings,
                Claims& claims) {
  return Interpreter(block, order, settings, claims).table();
}

}  // namespace ttspin::detail
