#include "check/readers/row_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {
namespace {

using Angle = ResultEntry::Angle;
using Kind = PrintedNumber::Kind;

bool is_kinematic(const InputColumn& column) { return column.input <= Input::sqrt_s; }

/// Of several kinematic columns the first is the input, and the others follow from it.
void keep_one_kinematic_column(Table& table, CheckReport& report) {
  std::string kept;
  std::erase_if(table.inputs, [&](const InputColumn& column) {
    if (!is_kinematic(column)) return false;
    if (kept.empty()) kept = column.name();
    if (kept == column.name()) return false;
    report.notes.push_back(
        fmt::format("{} is the input; the column {} is not used", kept, column.name()));
    report.not_compared.push_back(detail::quoted(column.header));
    return true;
  });
}

std::vector<ColumnReport> remove_failed_inputs(Table& table) {
  std::vector<ColumnReport> failed;
  std::vector<bool> is_failed(table.lines.size());
  for (const InputColumn& column : table.inputs) {
    ColumnReport report;
    for (std::size_t row = 0; row < table.lines.size(); ++row) {
      if (column.cells[row].kind == Kind::missing)
        throw error_at_line(table.lines[row], "the input " + column.name() + " is not a number");
      if (column.cells[row].kind == Kind::finite) continue;
      is_failed[row] = true;
      if (report.failures++ == 0) report.line = table.lines[row] + 1;
    }
    if (report.failures == 0) continue;
    failed.push_back({column.name(),
                      Verdict::failed,
                      table.lines.size(),
                      report.failures,
                      0,
                      report.line,
                      "no input",
                      "not a number",
                      "nothing",
                      false,
                      {},
                      "NaN, infinity or overflow in place of an input",
                      "",
                      {},
                      {}});
  }
  if (failed.empty()) return failed;
  std::vector<std::size_t> kept;
  for (std::size_t row = 0; row < is_failed.size(); ++row) {
    if (!is_failed[row]) kept.push_back(row);
  }
  if (kept.empty())
    throw std::domain_error("no row has a number as its input, so nothing was compared");
  table = table.subset(kept);
  return failed;
}

Quantities kind_of(const Table& table) {
  Quantities kind = Quantities::coefficients;
  for (const ResultColumn& column : table.results) kind = std::max(kind, column.entry->quantities);
  return kind;
}

/// Momenta settle the energy and the angles themselves.
void drop_energy_columns(Table& table, CheckReport& report) {
  std::erase_if(table.inputs, [&](const InputColumn& column) {
    if (column.input > Input::cos_max) return false;
    report.not_compared.push_back(detail::quoted(column.header));
    return true;
  });
}

/// Leaves the inputs that the couplings follow from, so that they can change.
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

Options merged_options(const Table& table, const Provenance& provenance,
                       const CheckSettings& settings, CheckReport& report) {
  Options given = settings.options;
  for (const InputColumn& column : table.inputs) {
    if (given.contains(column.name()))
      throw std::domain_error(fmt::format("{} contradicts the column {}",
                                          settings.spelled(column.name()), column.name()));
  }
  Options options = with_first_row(table, provenance.recorded);
  drop_restated_couplings(options);
  if (settings.param_card) {
    given = with_first_row(table, given);
    for (const char* name : {"fermion", "order"}) {
      if (options.contains(name)) given.emplace(name, options.at(name));
    }
    for (const std::string& line :
         apply_param_card(*settings.param_card, kind_of(table), given, settings.context.style))
      report.notes.push_back("param card: " + line);
    drop_restated_couplings(given);
    std::erase_if(options, [](const auto& option) {
      const auto input = input_named(option.first);
      return option.first == "ew_scheme" ||
             (input && (feeds_couplings(*input) || input == Input::sin2w));
    });
  }
  for (const auto& [name, value] : given) {
    if (provenance.recorded.contains(name) && settings.options.contains(name))
      report.notes.push_back(
          fmt::format("{} replaces the {} that the table records", settings.spelled(name), name));
    override_option(options, name, value);
  }
  // What the user gave stays, even if it contradicts itself: the query then says so.
  options.merge(given);
  for (const char* name : {"precision", "digits", "method", "all", "helicities", "region", "count",
                           "seed", "particles"})
    options.erase(name);
  for (const InputColumn& column : table.inputs) options.erase(column.name());
  return options;
}

/// A program held these in binary too, which only a column can allow for.
void add_fixed_columns(Table& table) {
  for (std::size_t i = 0; i < input_names.size(); ++i) {
    const auto input = static_cast<Input>(i);
    if (input > Input::cos_theta && !is_momentum(input)) continue;
    const auto text = table.options.extract(std::string(name_of(input)));
    if (!text) continue;
    const PrintedNumber number{Kind::finite, parse_input(input, text.mapped())};
    table.inputs.push_back(
        {{text.key(), std::vector(table.lines.size(), number)}, input, Conversion::none, true});
  }
}

/// Momenta that are printed in full are the doubles that the program held, and nothing is allowed
/// for: near a limit, a unit in their last place would excuse any loss of digits.
void settle_momenta(Table& table, CheckReport& report) {
  NumberFormat shared;
  for (const InputColumn& column : table.inputs) {
    if (is_momentum(column.input) && !column.is_fixed) shared.add(column.cells);
  }
  constexpr long enough_for_a_double = 16;
  const bool is_full = shared.most_digits() >= enough_for_a_double;
  const bool are_doubles = is_full && shared.most_digits() <= most_digits_of_double &&
                           table.printed_digits <= most_digits_of_double;
  for (InputColumn& column : table.inputs) {
    if (!is_momentum(column.input) || column.is_fixed) continue;
    column.format = shared;
    if (!is_full) continue;
    column.holds_doubles = true;
    for (PrintedNumber& cell : column.cells) {
      const double nearest = from_decimal<double>(cell.value);
      const Decimal exact = std::isfinite(nearest) ? exact_decimal(nearest) : Decimal();
      if (are_doubles && std::isfinite(nearest)) cell.value = exact;
      column.holds_doubles = column.holds_doubles && cell.value == exact;
      cell.is_exact = true;
      cell.digits = std::max(cell.digits, 1L);
    }
  }
  if (are_doubles)
    report.readings.emplace_back("the momenta are the doubles that their digits stand for");
  // A name such as me2 is the tree, with whatever particles the table has.
  for (ResultColumn& column : table.results) {
    if (column.name != "real_00" || table.column_of(momentum_input(4, 0)) != nullptr ||
        lower_case(column.header).starts_with("real"))
      continue;
    column.entry =
        &*std::ranges::find(result_catalogue(), column.name = "born_00", &ResultEntry::name);
    report.readings.push_back("with four momenta, " + detail::quoted(column.header) +
                              " is born_00");
  }
}

void settle_bins(Table& table, const CheckSettings& settings, CheckReport& report) {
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
    std::erase_if(table.inputs, [](const InputColumn& column) {
      return column.input == Input::cos_theta && !column.is_fixed;
    });
  }
  const bool has_bins = is_given(Input::cos_min) || is_given(Input::cos_max);
  if (has_bins)
    report.readings.emplace_back("each row is compared with the integral from cos_min to cos_max");
  for (ResultColumn& column : table.results) {
    column.is_per_cosine =
        has_bins && column.entry->unit == Unit::femtobarn && column.entry->angle == Angle::fixed;
    if (column.is_per_cosine)
      report.readings.push_back(column.name + " is that integral over the width of the bin");
    if (column.is_per_cosine ||
        column.entry->angle != (is_given(Input::cos_theta) ? Angle::integrated : Angle::fixed))
      continue;
    if (column.entry->angle == Angle::fixed)
      throw std::domain_error(column.name + " is not a result at these inputs: it needs cos_theta");
    throw std::domain_error(
        fmt::format("{} is not a result at these inputs: it is integrated, but cos_theta is given; "
                    "if the rows are bins, give {}{}",
                    column.name, settings.spelled("bin_width"),
                    column.entry->unit == Unit::femtobarn
                        ? ", and if it is a distribution, call it dsigma_dcos with " +
                              settings.spelled("rename")
                        : ""));
  }
}

void settle_basis(Table& table, const CheckSettings& settings, CheckReport& report) {
  if (table.options.contains("basis")) return;
  std::vector<Basis> possible;
  for (std::size_t i = 0; i < bases.size(); ++i) possible.push_back(static_cast<Basis>(i));
  for (const ResultColumn& column : table.results) {
    const std::vector<Basis>& own = column.entry->bases;
    if (!own.empty())
      std::erase_if(possible,
                    [&](Basis basis) { return std::ranges::find(own, basis) == own.end(); });
    if (possible.empty())
      throw std::domain_error(column.name +
                              " belongs to another basis than the columns before it; check each "
                              "basis alone, and skip the rest with " +
                              settings.spelled("rename", "NAME=-"));
  }
  if (possible.front() == Basis::tnl) return;
  if (possible.front() == Basis::beamline) {
    throw std::domain_error("two bases have the axes x, y and z; give " +
                            settings.spelled("basis", "beamline") + " or " +
                            settings.spelled("basis", "offdiagonal"));
  }
  table.options["basis"] = properties(possible.front()).name;
  report.readings.push_back("the names give the basis " + table.options["basis"]);
}

}  // namespace

void override_option(Options& options, const std::string& name, const std::string& value) {
  const auto drop = [&](std::initializer_list<const char*> names) {
    for (const char* other : names) options.erase(other);
  };
  const bool has_sin2w = options.contains("sin2w");
  if (name == "alpha_s") drop({"alpha_s_mz", "scale", "loops", "flavours"});
  if (name == "alpha_s_mz" || name == "scale") drop({"alpha_s"});
  if (name == "alpha" || name == "alpha_inverse") drop({"alpha", "alpha_inverse"});
  if (has_sin2w && (name == "alpha" || name == "alpha_inverse" || name == "gf"))
    drop({"alpha", "alpha_inverse", "gf"});
  if (name == "mw" || name == "ew_scheme") drop({"sin2w"});
  options[name] = value;
}

Options with_first_row(const Table& table, Options options) {
  for (const InputColumn& column : table.inputs) {
    try {
      options[column.name()] =
          parse_input(column.input,
                      column.converted(column.cells[0].value, table.printed_digits).text())
              .text();
    } catch (const std::domain_error& error) {
      throw error_at_line(table.lines[0], error.what());
    }
  }
  return options;
}

void make_bins(Table& table, const Decimal& width) {
  InputColumn low = *table.column_of(Input::cos_theta);
  InputColumn high = low;
  const Decimal half = width * Decimal("0.5");
  // Rounded centres can put the outermost edges a little outside.
  const auto edge = [&](const Decimal& x) {
    const Decimal inside = std::clamp(x, Decimal("-1"), Decimal("1"));
    return std::max(x - inside, inside - x) < width.times_power_of_ten(-1) ? inside : x;
  };
  for (PrintedNumber& cell : low.cells) cell.value = edge(cell.value - half);
  for (PrintedNumber& cell : high.cells) cell.value = edge(cell.value + half);
  low.input = Input::cos_min;
  high.input = Input::cos_max;
  std::erase_if(table.inputs,
                [](const InputColumn& column) { return column.input == Input::cos_theta; });
  table.inputs.insert(table.inputs.end(), {low, high});
  for (ResultColumn& column : table.results)
    column.is_per_cosine =
        column.entry->unit == Unit::femtobarn && column.entry->angle == Angle::fixed;
}

std::vector<ColumnReport> settle_inputs(Table& table, const Provenance& provenance,
                                        const CheckSettings& settings, CheckReport& report) {
  keep_one_kinematic_column(table, report);
  // Without momenta, a scale is that of the running coupling.
  for (InputColumn& column : table.inputs) {
    if (column.input != Input::mu || kind_of(table) == Quantities::point ||
        table.column_of(Input::scale) != nullptr)
      continue;
    column.input = Input::scale;
    report.readings.push_back(detail::quoted(column.header) + " is the scale of alpha_s");
  }
  std::vector<ColumnReport> failed = remove_failed_inputs(table);
  if (kind_of(table) == Quantities::point) drop_energy_columns(table, report);
  table.options = merged_options(table, provenance, settings, report);
  add_fixed_columns(table);
  if (kind_of(table) == Quantities::point) {
    settle_momenta(table, report);
    return failed;
  }
  if (std::ranges::none_of(table.inputs, is_kinematic)) {
    throw std::domain_error("no column v, xi or sqrt_s gives the input; name one with " +
                            settings.spelled("rename", "THEIRS=sqrt_s") + ", or give " +
                            settings.spelled("sqrt_s"));
  }
  settle_bins(table, settings, report);
  settle_basis(table, settings, report);
  return failed;
}

}  // namespace ttspin::detail
