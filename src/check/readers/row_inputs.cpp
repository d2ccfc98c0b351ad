#include "check/readers/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "query/card_remarks.hpp"
#include "query/options.hpp"
#include "ttspin/numeric/convert.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {
namespace {

using Angle = ResultEntry::Angle;
using Kind = PrintedNumber::Kind;

bool is_kinematic(const InputColumn& column) { return topic_of(column.input) == Topic::energy; }

/// Of several kinematic columns the first is the input, and the others follow from it.
void keep_one_kinematic_column(Table& table, Claims& claims) {
  std::string kept;
  std::erase_if(table.inputs, [&](const InputColumn& column) {
    if (!is_kinematic(column)) return false;
    if (kept.empty()) kept = column.name();
    if (kept == column.name()) return false;
    claims.leftovers.push_back(
        {fmt::format("{} is the input; the column {} is not used", kept, column.name()),
         detail::quoted(column.header)});
    return true;
  });
}

void remove_failed_inputs(Table& table, Claims& claims) {
  std::vector<bool> is_failed(table.lines.size());
  for (const InputColumn& column : table.inputs) {
    ColumnReport report;
    for (std::size_t row = 0; row < table.lines.size(); ++row) {
      if (column.cells[row].kind == Kind::missing)
        throw error_at_line(table.lines[row], "the input {} is empty; give it in every row",
                            column.name());
      if (column.cells[row].kind == Kind::finite) continue;
      is_failed[row] = true;
      if (report.failures++ == 0) report.line = table.lines[row] + 1;
    }
    if (report.failures == 0) continue;
    report.name = column.name();
    report.verdict = Verdict::failed;
    report.disagrees = true;
    report.compared = table.lines.size();
    report.inputs = "no input";
    report.theirs = "not a number";
    report.ours = "nothing";
    report.cause = "NaN, infinity or overflow in place of an input";
    claims.failed_inputs.push_back(std::move(report));
  }
  std::vector<std::size_t> kept;
  for (std::size_t row = 0; row < is_failed.size(); ++row) {
    if (!is_failed[row]) kept.push_back(row);
  }
  if (kept.empty())
    throw std::domain_error("no row has a number as its input, so nothing was compared");
  if (kept.size() < is_failed.size()) table = table.subset(kept);
}

/// A grid that is built by adding steps can end a few last bits beyond 1, even those of a float.
void clamp_cosines(Table& table, Claims& claims) {
  const Decimal one("1");
  const Decimal limit("1.00000025");
  for (InputColumn& column : table.inputs) {
    const bool is_cosine =
        column.input == Input::cos_theta || topic_of(column.input) == Topic::interval;
    if (!is_cosine || column.conversion != Conversion::none) continue;
    column.cells.update([&](PrintedNumber& cell, std::size_t /*row*/) {
      const Decimal size = std::max(cell.value, -cell.value);
      if (size <= one || size > limit) return;
      claims.notes.push_back(column.name() + " lies beyond 1 by rounding, and is taken as 1 or -1");
      cell.value = cell.value.is_negative() ? -one : one;
    });
  }
}

Quantities kind_of(const Table& table) {
  for (const Quantities kind : {Quantities::point, Quantities::observables}) {
    const auto is_of_kind = [&](const ResultColumn& c) { return c.entry->quantities == kind; };
    if (std::ranges::any_of(table.results, is_of_kind)) return kind;
  }
  return Quantities::coefficients;
}

Options merged_options(const Table& table, const CheckSettings& settings, Claims& claims) {
  Options given = settings.options;
  for (const InputColumn& column : table.inputs) {
    if (given.contains(column.name()))
      throw refusal("{} contradicts the column {}", settings.spelled(column.name()), column.name());
  }
  Options options = with_row(table, claims.provenance.recorded);
  drop_restated_couplings(options);
  // Each row of momenta has an energy of its own.
  if (kind_of(table) == Quantities::point) options.erase("sqrt_s");
  const bool has_preset = given.contains("preset");
  if (settings.card || has_preset) {
    given = with_row(table, given);
    for (const auto& [name, value] : options) {
      if (name == "fermion" || name == "order" || is_new_coupling(name)) given.emplace(name, value);
    }
    if (has_preset && !claims.provenance.recorded.empty())
      claims.notes.push_back(settings.spelled("preset") +
                             " replaces the inputs that the table records");
    std::ranges::move(texts_of(settings.apply_card(kind_of(table), given)),
                      std::back_inserter(claims.notes));
    std::erase_if(options, [&](const auto& option) {
      const auto input = input_named(option.first);
      return option.first == "ew_scheme" ||
             (input && (feeds_couplings(*input) || input == Input::sin2w)) ||
             (has_preset && (input == Input::mass || input == Input::gamma_z ||
                             input == Input::alpha_s || input == Input::alpha_s_mz));
    });
  }
  drop_restated_couplings(given);
  for (const auto& [name, value] : given) {
    if (claims.provenance.recorded.contains(name) && settings.options.contains(name))
      claims.notes.push_back(
          fmt::format("{} replaces the {} that the table records", settings.spelled(name), name));
    override_option(options, name, value);
  }
  // What the user gave stays, even if it contradicts itself: the query then says so.
  options.merge(given);
  std::erase_if(options, [](const auto& option) {
    return has_topic(option.first,
                     {Topic::precision, Topic::method, Topic::selection, Topic::sample});
  });
  for (const InputColumn& column : table.inputs) options.erase(column.name());
  return options;
}

/// A program held these in binary too, which only a column can allow for.
void add_fixed_columns(Table& table) {
  for (std::size_t i = 0; i < input_names.size(); ++i) {
    const auto input = static_cast<Input>(i);
    if (!is_energy_or_angle(input) && !is_momentum(input)) continue;
    const auto text = table.options.extract(std::string(name_of(input)));
    if (!text) continue;
    const PrintedNumber number{Kind::finite, parse_input(input, text.mapped())};
    PackedNumbers cells;
    while (cells.size() < table.lines.size()) cells.push_back(number);
    table.inputs.push_back({{text.key(), std::move(cells)}, input, Conversion::none, true});
  }
}

/// Turns the column cos_theta into the edges of bins around it.
void make_bins(Table& table, const Decimal& width) {
  const InputColumn centres = *table.column_of(Input::cos_theta);
  std::erase_if(table.inputs, [](const InputColumn& c) { return c.input == Input::cos_theta; });
  const Decimal half = width * Decimal("0.5");
  // Rounded centres can put the outermost edges a little outside.
  const auto edge = [&](const Decimal& x) {
    const Decimal inside = std::clamp(x, Decimal("-1"), Decimal("1"));
    return std::max(x - inside, inside - x) < width.times_power_of_ten(-1) ? inside : x;
  };
  for (const Input input : {Input::cos_min, Input::cos_max}) {
    InputColumn& column = table.inputs.emplace_back(centres);
    column.input = input;
    column.cells.update([&](PrintedNumber& cell, std::size_t /*row*/) {
      cell.value = edge(input == Input::cos_min ? cell.value - half : cell.value + half);
    });
  }
}

void settle_bins(Table& table, const CheckSettings& settings, Claims& claims) {
  const auto is_given = [&](Input input) {
    return table.column_of(input) != nullptr || table.options.contains(name_of(input));
  };
  if (settings.bin_width) {
    const InputColumn* centres = table.column_of(Input::cos_theta);
    if (centres == nullptr || centres->conversion != Conversion::none || is_given(Input::cos_min) ||
        is_given(Input::cos_max))
      throw std::domain_error(settings.spelled("bin_width") +
                              " needs the centres of bins in cos_theta, and no edges");
    make_bins(table, *settings.bin_width);
  } else if (table.column_of(Input::cos_min) != nullptr &&
             table.column_of(Input::cos_max) != nullptr) {
    const auto is_centre = [](const InputColumn& c) {
      return c.input == Input::cos_theta && !c.is_fixed;
    };
    if (std::erase_if(table.inputs, is_centre) > 0)
      claims.readings.emplace_back("the edges of the bins are used, and not their centres");
  }
  const bool has_bins = is_given(Input::cos_min) || is_given(Input::cos_max);
  if (has_bins)
    claims.readings.emplace_back("each row is compared with the integral from cos_min to cos_max");
  for (ResultColumn& column : table.results) {
    column.is_per_cosine =
        has_bins && column.entry->unit == Unit::femtobarn && column.entry->angle == Angle::fixed;
    if (column.is_per_cosine)
      claims.readings.push_back(column.name + " is that integral over the width of the bin");
    if (column.is_per_cosine ||
        column.entry->angle != (is_given(Input::cos_theta) ? Angle::integrated : Angle::fixed))
      continue;
    if (column.entry->angle == Angle::fixed)
      throw std::domain_error(column.name + " is not a result at these inputs: it needs cos_theta");
    const std::string renaming =
        ", and if it is a distribution, call it dsigma_dcos with " + settings.spelled("rename");
    throw refusal(
        "{} is not a result at these inputs: it is integrated, but cos_theta is given; if the rows "
        "are bins, give {}{}",
        column.name, settings.spelled("bin_width"),
        column.entry->unit == Unit::femtobarn ? renaming : "");
  }
}

void settle_basis(Table& table, const CheckSettings& settings, Claims& claims) {
  if (table.options.contains("basis")) return;
  std::vector<Basis> possible;
  for (std::size_t i = 0; i < bases.size(); ++i) possible.push_back(static_cast<Basis>(i));
  for (const ResultColumn& column : table.results) {
    const std::vector<Basis>& own = column.entry->bases;
    std::erase_if(possible,
                  [&](Basis b) { return !own.empty() && std::ranges::count(own, b) == 0; });
    if (possible.empty())
      throw refusal(
          "{} belongs to another basis than the columns before it; check each basis alone, and "
          "skip the rest with {}",
          column.name, settings.spelled("rename", "NAME=-"));
  }
  if (possible.front() == Basis::tnl) return;
  if (possible.front() == Basis::beamline) {
    throw refusal("two bases have the axes x, y and z; give {} or {}",
                  settings.spelled("basis", "beamline"), settings.spelled("basis", "offdiagonal"));
  }
  table.options["basis"] = properties(possible.front()).name;
  claims.readings.push_back("the names give the basis " + table.options["basis"]);
}

/// Which numbers a program held for the momenta that it printed.
/// Momenta that are printed in full are the floats or doubles that the program held, and their
/// rounding is not allowed for: near a limit, a unit in their last place would excuse any loss.
void settle_momenta(Table& table, Claims& claims) {
  NumberFormat shared;
  FloatSigns floats;
  std::vector<InputColumn*> columns;
  for (InputColumn& column : table.inputs) {
    if (!is_momentum(column.input) || column.is_fixed) continue;
    columns.push_back(&column);
    shared.add(column.cells);
    for (const PrintedNumber& cell : column.cells) floats.add(cell);
  }
  constexpr long enough_for_a_double = 16;
  constexpr double unlikely = 1e-6;
  const bool has_floats = floats.chance().value_or(1) < unlikely;
  table.is_single_precision = table.is_single_precision || has_floats;
  const bool is_full = shared.most_digits() >= enough_for_a_double || has_floats;
  const bool are_doubles = is_full && shared.most_digits() <= most_digits_of_double &&
                           table.printed_digits <= most_digits_of_double;
  for (InputColumn* column : columns) {
    column->format = shared;
    if (!is_full) continue;
    column->holds_doubles = true;
    column->cells.update([&](PrintedNumber& cell, std::size_t /*row*/) {
      double nearest = from_decimal<double>(cell.value);
      if (has_floats) nearest = static_cast<float>(nearest);
      const Decimal exact = std::isfinite(nearest) ? exact_decimal(nearest) : Decimal();
      if ((are_doubles || has_floats) && std::isfinite(nearest)) cell.value = exact;
      column->holds_doubles = column->holds_doubles && cell.value == exact;
      cell.is_exact = true;
      cell.digits = std::max(cell.digits, 1L);
    });
  }
  if (table.is_single_precision) {
    claims.readings.emplace_back(
        "the momenta are floats, so the program is judged as one in single precision");
  } else if (are_doubles) {
    claims.readings.emplace_back("the momenta are the doubles that their digits stand for");
  }
}

}  // namespace

void drop_restated_couplings(Options& options) {
  InputValues<Decimal> inputs;
  for (const auto& [name, text] : options) {
    const auto input = input_named(name);
    if (input && (feeds_couplings(*input) || input == Input::sin2w))
      inputs[*input] = parse_input(*input, text);
  }
  const InputValues<Decimal> sources = without_restated_couplings(inputs);
  for (const Input input : {Input::alpha, Input::sin2w}) {
    if (!sources[input]) options.erase(std::string(name_of(input)));
  }
}

Options with_row(const Table& table, Options options, std::size_t row) {
  for (const InputColumn& column : table.inputs) {
    const Decimal x = column.converted(column.cells[row].value, table.printed_digits);
    options[column.name()] =
        at_line(table.lines[row], [&] { return parse_input(column.input, x.text()).text(); });
  }
  return options;
}

void settle_inputs(Table& table, const CheckSettings& settings, Claims& claims) {
  const bool is_point = kind_of(table) == Quantities::point;
  keep_one_kinematic_column(table, claims);
  // Without momenta, a scale is that of the running coupling.
  for (InputColumn& column : table.inputs) {
    if (column.input != Input::mu || is_point || table.column_of(Input::scale) != nullptr) continue;
    column.input = Input::scale;
    claims.readings.push_back(detail::quoted(column.header) + " is the scale of alpha_s");
  }
  remove_failed_inputs(table, claims);
  clamp_cosines(table, claims);
  // Momenta settle the energy and the angles themselves.
  std::erase_if(table.inputs, [&](const InputColumn& column) {
    if (!is_point || is_beside_momenta(column.input) || is_momentum(column.input)) return false;
    claims.leftovers.push_back({"", detail::quoted(column.header)});
    return true;
  });
  table.options = merged_options(table, settings, claims);
  if (const auto type = table.options.extract("exact_in"))
    table.is_single_precision = parse_choice("exact_in", type.mapped(), {"float", "double"}) == 0;
  add_fixed_columns(table);
  if (is_point) return settle_momenta(table, claims);
  if (std::ranges::none_of(table.inputs, is_kinematic)) {
    throw refusal("no column v, xi or sqrt_s gives the input; name one with {}, or give {}",
                  settings.spelled("rename", "THEIRS=sqrt_s"), settings.spelled("sqrt_s"));
  }
  settle_bins(table, settings, claims);
  settle_basis(table, settings, claims);
}

}  // namespace ttspin::detail
