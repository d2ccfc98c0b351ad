// From a pasted point to the options of a query.
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "check/comparison/point_comparison.hpp"
#include "formats/text_file.hpp"

namespace ttspin {
namespace detail {
namespace {

using Alias = std::pair<std::string_view, std::string_view>;

/// MadGraph's names of its parameters, with or without "mdl_", and their places on a card.
constexpr auto printed_parameters = std::to_array<Alias>({{"aewm1", "BLOCK SMINPUTS|1"},
                                                          {"gf", "BLOCK SMINPUTS|2"},
                                                          {"as", "BLOCK SMINPUTS|3"},
                                                          {"mz", "BLOCK MASS|23"},
                                                          {"mw", "BLOCK MASS|24"},
                                                          {"mt", "BLOCK MASS|6"},
                                                          {"mb", "BLOCK MASS|5"},
                                                          {"mc", "BLOCK MASS|4"},
                                                          {"mta", "BLOCK MASS|15"},
                                                          {"mm", "BLOCK MASS|13"},
                                                          {"wz", "|DECAY 23"},
                                                          {"wt", "|DECAY 6"}});

const PrintedNumber* parameter(const PastedPoint& point, std::string_view name) {
  auto found = point.values.find("mdl_" + std::string(name));
  if (found == point.values.end()) found = point.values.find(std::string(name));
  return found == point.values.end() ? nullptr : &found->second;
}

/// Fortran prints 17 digits of what the card had in 7.
std::string as_typed(const PrintedNumber& number) {
  return to_text(from_decimal<double>(number.value));
}

Card printed_card(const PastedPoint& point) {
  Card card;
  for (const auto& [name, place] : printed_parameters) {
    const PrintedNumber* value = parameter(point, name);
    if (value == nullptr) continue;
    card.add_line(place.substr(0, place.find('|')), 0);
    card.add_line(fmt::format("{} {}", place.substr(place.find('|') + 1), as_typed(*value)), 0);
  }
  return card;
}

/// Labelled rows may come in any order.
void follow_particle_codes(PastedPoint& point, PointFile& file) {
  constexpr int electron = 11;
  auto& particles = point.particles;
  if (!particles[0].pdg_code) return;
  if (std::abs(particles[0].pdg_code.value_or(0)) != electron)
    throw std::domain_error(fmt::format("the beams are not e+ e-: the first has the code {}",
                                        particles[0].pdg_code.value_or(0)));
  file.options.emplace("first_beam", particles[0].pdg_code == electron ? "electron" : "positron");
  const auto place = [](const PastedPoint::Particle& p) {
    return p.pdg_code > 20 ? 2 : p.pdg_code < 0 ? 1 : 0;
  };
  std::ranges::stable_sort(particles.begin() + 2, particles.end(), {}, place);
  const auto* fermion =
      std::ranges::find(fermions, particles[2].pdg_code, &FermionProperties::pdg_code);
  if (fermion == fermions.end() || particles[3].pdg_code != -fermion->pdg_code)
    throw std::domain_error(fmt::format("the particles {} and {} are no pair that ttspin knows",
                                        particles[2].pdg_code.value_or(0),
                                        particles[3].pdg_code.value_or(0)));
  file.options.emplace("fermion", fermion->name);
  file.notes.push_back("the particle codes give the order, with the " +
                       file.options.at("first_beam") + " first");
}

PointFile interpret_point(ByteSource source, const Options& given, OptionStyle style) {
  PastedPoint point = read_pasted_point(read_lines(std::move(source)));
  PointFile file;
  for (const auto& [spelling, text] : given) {
    std::string name = spelling;
    std::ranges::replace(name, '-', '_');
    file.options[name] = text;
  }
  follow_particle_codes(point, file);
  if (point.has_energy_last) file.notes.emplace_back("the rows are taken as px py pz E");
  for (std::size_t i = 0; i < 4 * point.particles.size(); ++i)
    file.options[std::string(name_of(momentum_input(0, i)))] =
        point.particles[i / 4].momentum[i % 4].text();
  if (const PrintedNumber* mu = parameter(point, "mu_r");
      mu != nullptr && point.particles.size() == 4 &&
      file.options.emplace("mu", as_typed(*mu)).second)
    file.notes.push_back("mu = " + as_typed(*mu) + " from the file");

  Card card = printed_card(point);
  const bool has_parameters = card.find("MASS 23") != nullptr && card.find("DECAY 23") != nullptr;
  if (const auto path = file.options.extract("param_card")) {
    for (const std::string& line :
         apply_param_card(path.mapped(), Quantities::point, file.options, style))
      file.notes.push_back("param card: " + line);
    if (card.find("DECAY 6") == nullptr) card = Card::read(path.mapped());
  } else if (has_parameters) {
    for (const std::string& line : apply_card(card, Quantities::point, file.options, style))
      file.notes.push_back("the file's parameters: " + line);
  }
  file.comparisons = compare_point(point, Query(Quantities::point, file.options), card, style);
  return file;
}

}  // namespace
}  // namespace detail

PointFile read_point(const std::filesystem::path& path, const Options& options,
                     OptionStyle style) try {
  return detail::interpret_point(detail::named_bytes(path.string()), options, style);
} catch (const std::domain_error& error) {
  throw detail::error_in_file(path.string(), error);
}

PointFile read_point_text(const std::string& text, const Options& options, OptionStyle style) {
  std::istringstream in(text);
  return detail::interpret_point(detail::stream_bytes(in), options, style);
}

}  // namespace ttspin
