#include "check/readers/point_claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/pdg_codes.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

using Particle = PastedPoint::Particle;

/// For q and f, which leave the flavour open.
constexpr int any_fermion = 100;

constexpr auto particle_names = std::to_array<std::pair<int, std::string_view>>({
    {pdg::electron, "e- em electron eminus"},
    {-pdg::electron, "e+ ep positron eplus"},
    {6, "t top"},
    {-6, "tx tb"},
    {5, "b bottom"},
    {-5, "bx"},
    {4, "c charm"},
    {-4, "cx"},
    {3, "s"},
    {2, "u"},
    {1, "d"},
    {13, "mu- mum muon"},
    {-13, "mu+ mup"},
    {15, "ta- tau- tau"},
    {-15, "ta+ tau+"},
    {any_fermion, "q f quark fermion"},
    {pdg::gluon, "g gluon"},
    {pdg::photon, "a gamma photon \u03b3"},
    {23, "z z0"},
    {24, "w+"},
    {-24, "w-"},
    {25, "h higgs"},
    {2212, "proton"},
});

/// What only says that a row is a momentum.
constexpr std::string_view neutral_words = "p k ps pa pb momentum mom particle beam in out leg vec";

std::optional<int> code_named(std::string_view label) {
  std::string word = lower_case(label);
  if (word.starts_with("p_")) word.erase(0, 2);
  word = without("_^$\\", word);
  int sign = 1;
  for (const std::string_view mark : {"anti-", "anti", "bar", "~", "\u0304"}) {
    const std::size_t at = word.find(mark);
    if (at == std::string::npos) continue;
    word.erase(at, mark.size());
    sign = -1;
  }
  for (const auto& [code, names] : particle_names) {
    if (std::ranges::count(words_of(names), word) > 0) return sign * code;
  }
  return std::nullopt;
}

bool is_neutral(std::string_view label) {
  const std::string word = without("_0123456789", label);
  return word.empty() || std::ranges::count(words_of(neutral_words), lower_case(word)) > 0;
}

std::optional<int> code_of(const Particle& particle, Claims& claims) {
  std::optional<int> code = particle.pdg_code;
  for (const std::string& label : particle.labels) {
    const std::optional<int> named = code_named(label);
    if (named && code && *named != *code && std::abs(*named) != any_fermion)
      throw error_at_line(particle.line, "{} is not the particle {}", detail::quoted(label), *code);
    if (!code) code = named;
    if (!named && !is_neutral(label))
      claims.leftovers.push_back({fmt::format("the label {} on line {} is not understood",
                                              detail::quoted(label), particle.line + 1)});
  }
  return code;
}

/// Takes the flavour from the codes, and refuses any that is not of this process.
void settle_fermion(const std::vector<Particle>& particles, Options& options) {
  for (const Particle& particle : particles) {
    const int code = std::abs(particle.pdg_code.value_or(pdg::electron));
    if (code == pdg::electron || code == any_fermion || code == pdg::gluon || code == pdg::photon)
      continue;
    const auto* fermion = std::ranges::find(fermions, code, &FermionProperties::pdg_code);
    if (fermion == fermions.end())
      throw error_at_line(particle.line,
                          "the particle with the code {} is not one of e+ e- -> t "
                          "tbar, b bbar, c cbar, tau+ tau- or mu+ mu-",
                          particle.pdg_code.value_or(0));
    const std::string& known = options.emplace("fermion", fermion->name).first->second;
    if (known != fermion->name)
      throw error_at_line(particle.line, "this particle is a {}, but the fermion is the {}",
                          fermion->name, known);
  }
  const auto given = options.find("fermion");
  const bool is_lepton =
      given != options.end() && (given->second == "tau" || given->second == "muon");
  for (const Particle& particle : particles) {
    if (particle.pdg_code == (is_lepton ? pdg::gluon : pdg::photon))
      throw error_at_line(particle.line,
                          is_lepton ? "this particle is a gluon, but leptons radiate photons"
                                    : "this particle is a photon, but for quarks ttspin has only "
                                      "the emission of a gluon");
  }
}

}  // namespace

std::vector<Particle> in_our_order(const PastedPoint& point, Options& options, Claims& claims) {
  std::vector<Particle> particles = point.particles;
  for (Particle& particle : particles) particle.pdg_code = code_of(particle, claims);
  if (std::ranges::none_of(particles, [](const Particle& p) { return p.pdg_code.has_value(); }))
    return particles;
  const auto is_beam = [](const Particle& p) {
    return std::abs(p.pdg_code.value_or(0)) == pdg::electron;
  };
  if (particles[0].pdg_code && particles[1].pdg_code && std::ranges::none_of(particles, is_beam))
    throw refusal("the beams are not e+ e-: the first has the code {}",
                  particles[0].pdg_code.value_or(0));
  settle_fermion(particles, options);

  // Each row with a code takes its place, and the others fill the rest in their order.
  std::vector<const Particle*> places(particles.size());
  for (const Particle& particle : particles) {
    if (!particle.pdg_code) continue;
    const int code = *particle.pdg_code;
    const std::size_t place = is_beam(particle)                           ? 0
                              : code == pdg::gluon || code == pdg::photon ? 4
                                                                          : 2;
    const std::size_t own = place + (code < 0 ? 1 : 0);
    if (own >= places.size() || places[own] != nullptr)
      throw error_at_line(
          particle.line,
          "these particles are not e+ e-, a fermion, its antiparticle and at most one gluon");
    places[own] = &particle;
  }
  const bool names_beams = std::ranges::any_of(particles, is_beam);
  for (const Particle& particle : particles) {
    if (!particle.pdg_code) *std::ranges::find(places, nullptr) = &particle;
  }
  const bool is_positron_first = places[1] < places[0];
  if (is_positron_first) std::swap(places[0], places[1]);
  const std::string first = is_positron_first ? "positron" : "electron";
  claims.notes.push_back("the rows' labels give the order of the particles" +
                         (names_beams ? ", with the " + first + " first" : ""));
  if (names_beams && options.emplace("first_beam", first).first->second != first)
    claims.notes.emplace_back("the option first_beam overrules the labels of the beams");
  std::vector<Particle> ordered;
  for (const Particle* particle : places) ordered.push_back(*particle);
  return ordered;
}

}  // namespace ttspin::detail
