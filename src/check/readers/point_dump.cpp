#include <fmt/core.h>

#include <algorithm>

#include "check/readers/claims.hpp"
#include "check/readers/point_claims.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

std::optional<Input> input_of(const std::string& label, const CheckSettings& settings) {
  const Meaning meaning = meaning_of(renamed(label, settings));
  const bool is_input = meaning.role == Meaning::Role::input && is_beside_momenta(meaning.input);
  return is_input ? std::optional(meaning.input) : std::nullopt;
}

template <std::movable Item>
void append(std::vector<Item>& all, std::vector<Item>& more) {
  std::ranges::move(more, std::back_inserter(all));
}

}  // namespace

std::string PointDump::Series::at(std::size_t point) const {
  const auto after = values.upper_bound(point);
  if (after == values.begin()) return "";
  const auto& [place, value] = *std::prev(after);
  return place == point || !is_result ? value : "";
}

PointDump::PointDump(LineSource lines, const CheckSettings& settings) try {
  read_point_blocks(std::move(lines), [&](PastedPoint point) {
    poll_interrupt();
    is_at_end_ = point.particles.empty();
    if (is_at_end_) point.particles = firsts_.at(0).particles;
    add_lines(point, settings);
    if (!is_at_end_) add_momenta(point, settings);
  });
} catch (const std::bad_alloc&) {
  throw std::domain_error("its points do not fit into memory; check it in parts");
}

void PointDump::add_lines(PastedPoint& point, const CheckSettings& settings) {
  const PointLines lines = sorted_lines(point, settings);
  add_unread_results(lines, settings);
  if (points_.empty())
    has_model_ = std::ranges::any_of(lines.others, [](const LabelledValue& value) {
      return lower_case(value.label) == "aewm1";
    });
  bool gives_inputs = points_.empty();
  std::set<NumberedLine> below_first;
  for (const auto* values : {&lines.results, &lines.others, &lines.choices}) {
    for (const LabelledValue& value : *values) {
      const bool is_setting =
          values == &lines.choices || (has_model_ && is_printed_parameter(value.label) &&
                                       input_of(value.label, settings) != Input::alpha_s);
      const bool has_changed = add_value(value, values == &lines.results);
      const bool precedes = std::ranges::find(series_, value.label, &Series::label)->precedes;
      if (!precedes && points_.size() == 1) {
        below_first.insert(value.line);
      } else if (has_changed && is_setting && !precedes) {
        throw error_at_line(value.line.index,
                            "{} changes here; give it above the momenta, from the first point on",
                            detail::quoted(value.label));
      }
      gives_inputs = gives_inputs || (has_changed && is_setting && precedes);
    }
  }
  for (const NumberedLine& line : below_first) firsts_.at(0).other_lines.push_back(line);
  constexpr std::size_t most_settings = 100;
  if (gives_inputs && firsts_.size() == most_settings)
    throw error_at_line(point.particles[0].line,
                        "more than the limit of 100 changes of the parameters");
  if (gives_inputs) firsts_[points_.size()] = with_earlier_lines(point, lines, settings);
  if (gives_inputs || lines.unread.empty()) return;
  if (unread_lines_ == 0) first_unread_ = lines.unread.front();
  unread_lines_ += lines.unread.size();
}

// Programs print other numbers beside a result, so only those in place of one are unread data.
void PointDump::add_unread_results(const PointLines& lines, const CheckSettings& settings) {
  // The lines above the first point are read with it.
  if (points_.empty()) return;
  const auto comes_first = [](const Series& series) { return series.is_result && series.precedes; };
  const bool lacks_result = lines.results.size() < most_results_ &&
                            !(is_at_end_ && std::ranges::any_of(series_, comes_first));
  most_results_ = std::max(most_results_, lines.results.size());
  std::set<NumberedLine> found;
  for (const NumberedLine& line : lines.unread_results) {
    if (lacks_result || starts_with_result(line, settings)) found.insert(line);
  }
  for (const LabelledValue& value : lines.others) {
    if (lacks_result && could_be_result(value, settings)) found.insert(value.line);
  }
  unread_results_.insert(unread_results_.end(), found.begin(), found.end());
}

PastedPoint PointDump::with_earlier_lines(PastedPoint point, const PointLines& lines,
                                          const CheckSettings& settings) const {
  if (firsts_.empty()) return point;
  std::set<std::string> restated;
  for (const auto* values : {&lines.others, &lines.choices}) {
    for (const LabelledValue& value : *values) restated.insert(value.label);
  }
  const PointLines earlier = sorted_lines(firsts_.rbegin()->second, settings);
  for (const auto* values : {&earlier.others, &earlier.choices}) {
    for (const LabelledValue& value : *values) {
      if (!restated.contains(value.label))
        point.other_lines.push_back({value.line.index, value.label + " = " + value.value});
    }
  }
  return point;
}

bool PointDump::add_value(const LabelledValue& value, bool is_result) {
  auto series = std::ranges::find(series_, value.label, &Series::label);
  if (series == series_.end()) {
    require_at_most(series_.size() + 1, most_columns, value.line.index, "1000 labels");
    series = series_.insert(series, {value.label, value.line.index, points_.empty(), is_result});
  }
  const std::size_t point = points_.size() - (series->precedes ? 0 : 1);
  const bool is_repeat = std::exchange(series->last_seen, point) == point;
  const bool has_changed = series->at(point) != value.value;
  if (is_repeat && is_result && has_changed)
    throw error_at_line(value.line.index,
                        "{} has a second value for one point; give it another label",
                        detail::quoted(value.label));
  if (is_repeat || !has_changed) return false;
  series->values.emplace(point, value.value);
  return true;
}

void PointDump::add_momenta(const PastedPoint& point, const CheckSettings& settings) {
  constexpr std::size_t most_points = 500'000;
  require_at_most(points_.size() + 1, most_points, point.particles[0].line,
                  "half a million points; check them in parts");
  Options options = settings.options;
  Claims repeated_notes;
  Point& added = points_.emplace_back(Point{point.particles[0].line, {}});
  for (const PastedPoint::Particle& particle : in_our_order(point, options, repeated_notes)) {
    for (const std::string& component : particle.momentum) added.momenta.push_back(component);
  }
  if (points_.size() == 1) of_particles_ = options;
  if (options != of_particles_)
    throw error_at_line(added.line,
                        "the labels give this point another fermion or order of the beams than the "
                        "first; check each kind alone");
}

std::vector<const PointDump::Series*> PointDump::columns(const CheckSettings& settings,
                                                         Claims& claims) const {
  std::vector<const Series*> used;
  Cells idle;
  for (const Series& series : series_) {
    const std::string name = renamed(series.label, settings);
    const bool is_constant = series.values.size() == 1 && series.values.begin()->first == 0;
    const std::optional<Input> input = input_of(series.label, settings);
    // The rest of MadGraph's list is derived, or has been taken with a point that gives inputs.
    const bool is_listed = has_model_ && series.precedes && input != Input::alpha_s &&
                           input != Input::pol_e && input != Input::pol_p;
    if (series.is_result && series.values.contains(points_.size()))
      throw error_at_line(series.first_line,
                          detail::quoted(series.label) +
                              " stands both above the first momenta and below the last, so it is "
                              "unclear which point each value belongs to");
    if (series.is_result || meaning_of(name).role == Meaning::Role::result ||
        (input && !is_constant && !is_listed)) {
      used.push_back(&series);
    } else if (!is_constant && !is_listed && !is_choice(name) && name != "-") {
      idle.push_back(name.empty() ? fmt::format("numbers without a label, as on line {}",
                                                series.first_line + 1)
                                  : detail::quoted(series.label));
    }
  }
  constexpr std::size_t most_shown = 10;
  if (!idle.empty())
    claims.leftovers.push_back(
        {"these change from point to point, and are not used: " + listed(idle, most_shown)});
  if (unread_lines_ > 0)
    claims.leftovers.push_back({fmt::format(
        "{} lines with numbers between the points are not used, such as line {}: {}", unread_lines_,
        first_unread_.index + 1, detail::quoted(trimmed(first_unread_.text)))});
  return used;
}

TextTable PointDump::table_of(const std::vector<const Series*>& columns,
                              const std::vector<std::size_t>& places,
                              const CheckSettings& settings) const {
  // By the number of components.
  std::map<std::size_t, std::vector<std::size_t>> kinds;
  for (const std::size_t i : places) kinds[points_[i].momenta.size()].push_back(i);
  const auto cell = [&](const Series& series, std::size_t place) {
    std::string value = series.at(place);
    if (!value.empty() || !input_of(series.label, settings)) return value;
    throw error_at_line(
        series.first_line,
        "{} is not given for the point on line {}; give it for every point, from the first on",
        detail::quoted(series.label), points_[place].line + 1);
  };
  TextTable text;
  text.title = "blocks of momenta, each with its results";
  for (const auto& [components, rows] : kinds) {
    TableBlock& block = text.blocks.emplace_back();
    block.header_line = points_[rows[0]].line;
    block.cells.resize(components);
    block.names.assign(momentum_names.begin(), momentum_names.begin() + components);
    for (const std::size_t i : rows) {
      block.lines.push_back(points_[i].line);
      for (std::size_t c = 0; c < components; ++c) block.cells[c].push_back(points_[i].momenta[c]);
    }
    for (const Series* series : columns) {
      PackedTexts cells;
      for (const std::size_t i : rows) cells.push_back(cell(*series, i));
      if (std::ranges::all_of(cells, &std::string_view::empty)) continue;
      block.names.push_back(series->label);
      block.cells.push_back(std::move(cells));
    }
  }
  return text;
}

void PointDump::add_claims(const PastedPoint& first, const std::vector<std::size_t>& places,
                           const CheckSettings& settings, Claims& claims) const {
  Claims of_all;
  const std::vector<const Series*> used = columns(settings, of_all);
  std::set<Input> varying;
  for (const Series* series : used) {
    const std::optional<Input> input = input_of(series->label, settings);
    if (input && !settings.options.contains(name_of(*input))) varying.insert(*input);
  }
  PointClaims alone = claims_of(first, settings, varying);
  Claims& own = alone.claims;
  // Alone, a point seems to lack the result that stands below it.
  std::erase_if(own.leftovers, [&](const Leftover& leftover) {
    return leftover.is_unread_data && leftover.could_excuse && &first != &firsts_.at(0);
  });
  CheckSettings of_table = settings;
  of_table.card = nullptr;
  of_table.options = std::move(alone.options);
  drop_restated_couplings(of_table.options);
  std::erase_if(of_table.options, [](const auto& option) {
    return is_momentum(input_named(option.first).value_or(Input::v));
  });
  for (const Input input : varying) of_table.options.erase(std::string(name_of(input)));
  std::erase_if(of_table.renamed, [&](const auto& renaming) {
    return std::ranges::none_of(used, [&](const Series* series) {
      return lower_case(series->label).starts_with(renaming.first);
    });
  });
  Claims more = claims_of(table_of(used, places, settings), of_table);
  claims.rows += more.rows;
  claims.width = own.width;
  append(claims.tables, more.tables);
  append(claims.failed_inputs, more.failed_inputs);
  append(claims.readings, more.readings);
  for (Claims* part : {&more, &own, &of_all}) {
    append(claims.notes, part->notes);
    append(claims.leftovers, part->leftovers);
  }
}

Claims PointDump::claims(const CheckSettings& settings, const std::set<std::size_t>* kept) const {
  Claims claims;
  for (auto first = firsts_.begin(); first != firsts_.end(); ++first) {
    const std::size_t end =
        std::next(first) == firsts_.end() ? points_.size() : std::next(first)->first;
    std::vector<std::size_t> places;
    for (std::size_t i = first->first; i < end; ++i) {
      if (kept == nullptr || kept->contains(points_[i].line)) places.push_back(i);
    }
    if (!places.empty()) add_claims(first->second, places, settings, claims);
  }
  add_unread_lines(unread_results_, "a result", claims);
  return claims;
}

}  // namespace ttspin::detail
