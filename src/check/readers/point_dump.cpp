#include "check/readers/point_dump.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/readers/particle_labels.hpp"
#include "check/readers/point_claims.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

std::string PointDump::Series::at(std::size_t point) const {
  const auto after = values.upper_bound(point);
  if (after == values.begin()) return "";
  const auto& [place, value] = *std::prev(after);
  return place == point || !is_result ? value : "";
}

PointDump::PointDump(LineSource lines, const CheckSettings& settings) try {
  PointBlocks blocks(std::move(lines));
  first_ = blocks.next();
  for (PastedPoint point = first_;; point = blocks.next()) {
    poll_interrupt();
    const bool is_end = point.particles.empty();
    add_lines(point, settings);
    if (is_end) break;
    add_momenta(point, settings);
  }
} catch (const std::bad_alloc&) {
  throw std::domain_error("its points do not fit into memory; check it in parts");
}

void PointDump::add_lines(PastedPoint& point, const CheckSettings& settings) {
  if (point.particles.empty()) point.particles = first_.particles;
  const PointLines lines = sorted_lines(point, settings);
  std::map<std::size_t, NumberedLine> of_first;
  for (const auto* values : {&lines.results, &lines.others}) {
    for (const LabelledValue& value : *values) {
      if (add_value(value, values == &lines.results) && points_.size() == 1)
        of_first[value.line.index] = value.line;
    }
  }
  for (auto& [index, line] : of_first) first_.other_lines.push_back(std::move(line));
  if (points_.empty() || lines.unread.empty()) return;
  if (unread_lines_ == 0) first_unread_ = lines.unread.front();
  unread_lines_ += lines.unread.size();
}

bool PointDump::add_value(const LabelledValue& value, bool is_result) {
  auto series = std::ranges::find(series_, value.label, &Series::label);
  if (series == series_.end()) {
    if (series_.size() == most_columns)
      throw error_at_line(value.line.index, "more than the limit of 1000 labels");
    series = series_.insert(series, {value.label, value.line.index, points_.empty(), is_result});
  }
  const std::size_t point = points_.size() - (series->precedes ? 0 : 1);
  if (!is_result && series->at(point) == value.value) return !series->precedes;
  const auto [known, is_new] = series->values.emplace(point, value.value);
  if (!is_new && is_result && known->second != value.value)
    throw error_at_line(
        value.line.index,
        detail::quoted(value.label) + " has a second value for one point; give it another label");
  return !series->precedes;
}

void PointDump::add_momenta(const PastedPoint& point, const CheckSettings& settings) {
  Options options = settings.options;
  Claims repeated_notes;
  Point& added = points_.emplace_back(Point{point.particles[0].line, {}});
  for (const PastedPoint::Particle& particle : in_our_order(point, options, repeated_notes))
    added.momenta.insert(added.momenta.end(), particle.momentum.begin(), particle.momentum.end());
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
    const Meaning meaning = meaning_of(name);
    const bool is_as_in_first = series.values.size() == 1 && series.values.begin()->first == 0;
    const bool is_input = meaning.role == Meaning::Role::input && meaning.input > Input::cos_max &&
                          !is_momentum(meaning.input);
    if (series.is_result || meaning.role == Meaning::Role::result ||
        (is_input && !is_as_in_first)) {
      used.push_back(&series);
      if (series.is_result && series.values.contains(points_.size()))
        throw error_at_line(series.first_line,
                            detail::quoted(series.label) +
                                " stands both above the first momenta and below the last, so it is "
                                "unclear which point each value belongs to");
    } else if (!is_as_in_first && name != "-") {
      idle.push_back(detail::quoted(series.label));
    }
  }
  if (!idle.empty())
    claims.leftovers.push_back(
        {"these labels change from point to point, and are not used: " + joined(idle, ", ")});
  if (unread_lines_ > 0)
    claims.leftovers.push_back({fmt::format(
        "{} lines with numbers between the points are not used, such as line {}: {}", unread_lines_,
        first_unread_.index + 1, detail::quoted(trimmed(first_unread_.text)))});
  return used;
}

TextTable PointDump::table_of(const std::vector<const Series*>& columns,
                              const std::set<std::size_t>* kept) const {
  // By the number of components.
  std::map<std::size_t, std::vector<std::size_t>> kinds;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (kept == nullptr || kept->contains(points_[i].line))
      kinds[points_[i].momenta.size()].push_back(i);
  }
  TextTable text;
  text.title = "blocks of momenta, each with its results";
  for (const auto& [components, places] : kinds) {
    TableBlock& block = text.blocks.emplace_back();
    block.header_line = points_[places[0]].line;
    block.cells.resize(components);
    for (std::size_t c = 0; c < components; ++c)
      block.names.emplace_back(name_of(momentum_input(0, c)));
    for (const std::size_t i : places) {
      block.lines.push_back(points_[i].line);
      for (std::size_t c = 0; c < components; ++c) block.cells[c].push_back(points_[i].momenta[c]);
    }
    for (const Series* series : columns) {
      Cells cells;
      for (const std::size_t i : places) cells.push_back(series->at(i));
      if (std::ranges::all_of(cells, &std::string::empty)) continue;
      block.names.push_back(series->label);
      block.cells.push_back(std::move(cells));
    }
  }
  return text;
}

Claims PointDump::claims(const CheckSettings& settings, const std::set<std::size_t>* kept) const {
  auto [options, own] = claims_of(first_, settings);
  const std::vector<const Series*> used = columns(settings, own);
  CheckSettings of_table = settings;
  of_table.card = nullptr;
  of_table.options = std::move(options);
  std::erase_if(of_table.options, [&](const auto& option) {
    const std::optional<Input> input = input_named(option.first);
    const auto gives_it = [&](const Series* series) {
      const Meaning meaning = meaning_of(renamed(series->label, settings));
      return meaning.role == Meaning::Role::input && meaning.input == input;
    };
    const bool is_column =
        !settings.options.contains(option.first) && std::ranges::any_of(used, gives_it);
    if (is_column)
      std::erase_if(own.notes, [&](const std::string& note) {
        return note.starts_with(option.first + " = ");
      });
    return input && (is_momentum(*input) || is_column);
  });
  std::erase_if(of_table.renamed, [&](const auto& renaming) {
    return std::ranges::none_of(used, [&](const Series* series) {
      return lower_case(series->label).starts_with(renaming.first);
    });
  });
  Claims claims = claims_of(table_of(used, kept), of_table);
  claims.width = own.width;
  std::ranges::move(own.notes, std::back_inserter(claims.notes));
  std::ranges::move(own.leftovers, std::back_inserter(claims.leftovers));
  return claims;
}

}  // namespace ttspin::detail
