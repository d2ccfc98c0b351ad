// Seeded samples of events, right or with a known fault. The tops decay by their V - A matrix
// element, so the analysing powers of the W and of the neutrino are not put in.
#pragma once

#include <fmt/core.h>

#include <functional>

#include "formats/les_houches.hpp"
#include "support/random.hpp"
#include "trials/spinor_amplitudes.hpp"

namespace ttspin::test {

struct EventGenerator {
  enum class Shown { lepton, quark, w_boson, helicity, nothing };
  enum class Record { whole, without_tops, final_only };
  enum class Fault { none, neutrino_for_lepton, tops_exchanged };

  int count = 2000;
  std::uint64_t seed = 1;
  Setup<double> setup{.sqrt_s = 500, .pol_e = -0.8, .pol_p = 0.3, .order = Order::lo};
  /// What the record has of the top's spin and of the antitop's.
  std::array<Shown, 2> shown{};
  Record record = Record::whole;
  bool is_positron_first = false;
  /// The electron loses up to this share of its energy, along the beam.
  double radiation = 0;
  /// With any of these three, the spins come from spinors in the laboratory frame, and helicities
  /// and densities refer to that. The momenta are then spread evenly, as if by a cut.
  bool has_gluon = false;
  bool has_photon = false;
  bool is_in_lab = false;
  double cos_min = -1;
  double least_lepton_pt = 0;
  bool is_weighted = false;
  /// Each event is written so many times, as a group with weights of both signs.
  int group_size = 1;
  bool records_beams = false;
  bool has_density = false;
  Fault fault = Fault::none;
  /// Changes the normalised matrix.
  std::function<void(SpinMatrix<double>&)> distort{};
  int digits = 10;
  std::string header = "<MGRunCard>\n-80 = polbeam1\n30 = polbeam2\n</MGRunCard>\n";

  /// With each event comes the density of its decays or helicities, over that without spins.
  void for_each(const std::function<void(const detail::Event&, double)>& visit) const {
    Random random(seed);
    detail::Event event;
    for (int made = 0; made < count;) {
      const Production production =
          has_gluon || has_photon || is_in_lab ? from_spinors(random) : from_library(random);
      const double density = fill(production, random, event);
      if (density < 0) continue;
      const double weight =
          is_weighted ? random.uniform(-0.5, 3) * (1.5 + production.cos_theta) : 1;
      for (int i = 0; i < group_size; ++i, ++made) {
        event.joins_group = i > 0;
        event.weight = group_size == 1 ? weight : i == 0 ? -weight : 2 * weight;
        visit(event, density);
      }
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text = fmt::format(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n{}</header>\n<init>\n{} 250 250 0 0 0 0 -4 "
        "1\n1 0 1 1\n</init>\n",
        header, is_positron_first ? "-11 11" : "11 -11");
    int made = 0;
    for_each([&](const detail::Event& event, double /*density*/) {
      if (group_size > 1 && !event.joins_group) text += "<eventgroup>\n";
      text += text_of(event);
      if (group_size > 1 && ++made % group_size == 0) text += "</eventgroup>\n";
    });
    return text + "</LesHouchesEvents>\n";
  }

 private:
  /// In a frame from which boosts without rotation reach the spin axes.
  struct Production {
    Collision momenta;
    SpinMatrix<double> spins{};
    int beam_helicity = 0;
    double cos_theta = 0;
    /// Those of each top's part of a <density>.
    std::array<Axes<double>, 2> density_axes{};
    std::function<Momentum(const Momentum&)> in_lab = [](const Momentum& p) { return p; };
  };

  static constexpr double w_mass = 80.4;
  [[nodiscard]] double mass() const { return setup.mass_of(Fermion::top); }

  /// From the rest frame of `frame`.
  static Momentum boosted(const Momentum& p, const Momentum& frame) {
    const double m = std::sqrt(squared(frame));
    const double along = frame.x * p.x + frame.y * p.y + frame.z * p.z;
    const double push = (along / (frame.e + m) + p.e) / m;
    return {(frame.e * p.e + along) / m, p.x + push * frame.x, p.y + push * frame.y,
            p.z + push * frame.z};
  }

  /// Massless, with the energy 1.
  static Momentum direction(Random& random, double z) {
    const double phi = random.uniform(0, 2 * std::numbers::pi);
    return {1, std::sqrt(1 - z * z) * std::cos(phi), std::sqrt(1 - z * z) * std::sin(phi), z};
  }
  static Momentum direction(Random& random) { return direction(random, random.uniform(-1, 1)); }

  /// x, y and z, turned the shortest way that takes z along p.
  static Axes<double> axes_along(const Momentum& p) {
    const auto [e, x, y, z] = 1 / length_of(p) * p;
    return {{{1 - x * x / (1 + z), -x * y / (1 + z), -x},
             {-x * y / (1 + z), 1 - y * y / (1 + z), -y},
             {x, y, z}}};
  }

  [[nodiscard]] Production from_library(Random& random) const {
    const double kept = 1 - radiation * random.uniform(0, 1);
    Setup<double> here = setup;
    here.sqrt_s *= std::sqrt(kept);
    const ttspin::Production<double> exact(here);
    const double highest = exact.at(1).cross_section + exact.at(-1).cross_section;
    double c = 0;
    do c = random.uniform(cos_min, 1);
    while (random.uniform(0, highest) > exact.at(c).cross_section);
    const double s = std::sqrt(1 - c * c);
    const double e = here.sqrt_s / 2;
    const double p = exact.kinematics().v() * e;
    Production result{{{e, -e * s, 0, e * c}, {e, e * s, 0, -e * c}, {e, 0, 0, p}, {e, 0, 0, -p}},
                      exact.at(c).spins};
    result.cos_theta = c;
    result.density_axes = {
        {{{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}}, {{{0, -1, 0}, {-1, 0, 0}, {0, 0, -1}}}}};
    const Momentum turn = direction(random, 0);
    const double side = is_positron_first ? -1 : 1;
    result.in_lab = [=](const Momentum& q) {
      const double x = c * q.x + s * q.z;
      return boosted({q.e, x * turn.x - q.y * turn.y, side * (x * turn.y + q.y * turn.x),
                      side * (c * q.z - s * q.x)},
                     {1 + kept, 0, 0, side * (kept - 1)});
    };
    return result;
  }

  [[nodiscard]] Production from_spinors(Random& random) const {
    const double e = setup.sqrt_s / 2;
    const double slowed = e * (1 - radiation * random.uniform(0, 1));
    Production result{{{slowed, 0, 0, slowed}, {e, 0, 0, -e}, {}, {}}};
    Collision& p = result.momenta;
    Momentum rest = p.electron + p.positron;
    for (Momentum* k : {has_photon ? &p.photon : nullptr, has_gluon ? &p.gluon : nullptr}) {
      if (k == nullptr) continue;
      const double most = (squared(rest) - 4 * square(mass())) / (2 * std::sqrt(squared(rest)));
      const double energy = most * random.uniform(0.05, 0.9);
      *k = boosted(energy * direction(random), rest);
      rest = rest - *k;
    }
    result.cos_theta = random.uniform(cos_min, 1);
    Momentum top =
        std::sqrt(squared(rest) / 4 - square(mass())) * direction(random, result.cos_theta);
    top.e = std::sqrt(squared(rest)) / 2;
    p.top = boosted(top, rest);
    p.antitop = rest - p.top;
    result.density_axes = {axes_along(p.top), axes_along(p.antitop)};

    const std::array parts = {SpinorAmplitudes::spins(p, setup, -1),
                              SpinorAmplitudes::spins(p, setup, 1)};
    const double rate = parts[0][0] + parts[1][0];
    const std::size_t chosen = random.uniform(0, rate) < parts[0][0] ? 0 : 1;
    if (records_beams) result.beam_helicity = chosen == 0 ? -1 : 1;
    for (std::size_t i = 0; i < spin_entry_count; ++i)
      result.spins[i] =
          records_beams ? parts[chosen][i] / parts[chosen][0] : (parts[0][i] + parts[1][i]) / rate;
    return result;
  }

  /// For each top, the lepton's direction or that of its spin; and their density.
  [[nodiscard]] std::pair<std::array<Momentum, 2>, double> drawn_spins(const Production& production,
                                                                       const SpinMatrix<double>& o,
                                                                       Random& random) const {
    for (;;) {
      std::array<Momentum, 2> axes;
      std::array<std::array<double, 4>, 2> sides{};
      for (std::size_t i = 0; i < 2; ++i) {
        const Momentum& top = i == 0 ? production.momenta.top : production.momenta.antitop;
        const bool is_spin = shown[i] == Shown::helicity;
        axes[i] =
            is_spin ? (random.below(2) == 0 ? 1 : -1) / length_of(top) * top : direction(random);
        const double sign = shown[i] == Shown::nothing ? 0 : is_spin || i == 0 ? 1 : -1;
        sides[i] = {1, sign * axes[i].x, sign * axes[i].y, sign * axes[i].z};
      }
      double density = 0;
      for (std::size_t e = 0; e < spin_entry_count; ++e)
        density += o[e] * sides[0][e / 4] * sides[1][e % 4];
      if (random.uniform(0, 4) < density) return {axes, density};
    }
  }

  /// The lepton and the neutrino in the top's rest frame.
  [[nodiscard]] std::array<Momentum, 2> decay(const Momentum& along, Random& random) const {
    const double least = square(w_mass / mass());
    double x = 0;
    do x = random.uniform(least, 1);
    while (random.uniform(0, 0.25) > x * (1 - x));
    const double y = 1 + least - x;
    const Momentum other = direction(random, 1 - 2 * least / (x * y));
    const auto [u, v, w] = axes_along(along);
    const auto turned = [&, u = u, v = v, w = w](std::size_t i) {
      return other.x * u[i] + other.y * v[i] + other.z * w[i];
    };
    return {x * mass() / 2 * along, y * mass() / 2 * Momentum{1, turned(0), turned(1), turned(2)}};
  }

  static int add(detail::Event& event, int id, int status, int mother, const Momentum& p,
                 double helicity = 9) {
    event.particles.push_back({id, status, mother, p.x, p.y, p.z, p.e, helicity});
    return static_cast<int>(event.particles.size()) - 1;
  }

  /// Returns whether it passes the cut.
  bool add_top(const Production& production, std::size_t side, const Momentum& axis, Random& random,
               detail::Event& event) const {
    const int sign = (side == 0) != (fault == Fault::tops_exchanged) ? 1 : -1;
    const Momentum& top = side == 0 ? production.momenta.top : production.momenta.antitop;
    if (shown[side] >= Shown::helicity) {
      add(event, 6 * sign, 1, 0, production.in_lab(top),
          shown[side] == Shown::nothing ? 9 : std::copysign(1, axis.e));
      return true;
    }
    auto [lepton, neutrino] = decay(axis, random);
    if (fault == Fault::neutrino_for_lepton) std::swap(lepton, neutrino);
    lepton = production.in_lab(boosted(lepton, top));
    neutrino = production.in_lab(boosted(neutrino, top));
    const int parent =
        record == Record::whole ? add(event, 6 * sign, 2, 0, production.in_lab(top)) : 0;
    add(event, 5 * sign, 1, parent, production.in_lab(top) - lepton - neutrino);
    const bool is_final = shown[side] == Shown::w_boson;
    const int w = record == Record::final_only && !is_final
                      ? 0
                      : add(event, 24 * sign, is_final ? 1 : 2, parent, lepton + neutrino);
    if (is_final) return true;
    add(event, (shown[side] == Shown::quark ? 2 : 14) * sign, 1, w, neutrino);
    add(event, (shown[side] == Shown::quark ? -1 : -13) * sign, 1, w, lepton);
    return std::hypot(lepton.x, lepton.y) >= least_lepton_pt;
  }

  /// Returns the density, or -1 if a cut removes the event.
  double fill(const Production& production, Random& random, detail::Event& event) const {
    SpinMatrix<double> spins = production.spins;
    if (distort) distort(spins);
    const Collision& p = production.momenta;
    event.particles.clear();
    for (const int sign : {is_positron_first ? -1 : 1, is_positron_first ? 1 : -1}) {
      const Momentum beam = production.in_lab(sign > 0 ? p.electron : p.positron);
      add(event, 11 * sign, -1, -1, {beam.e, 0, 0, beam.z},
          production.beam_helicity == 0 ? 9 : sign * production.beam_helicity);
    }
    const auto [axes, density] = drawn_spins(production, spins, random);
    if (!add_top(production, 0, axes[0], random, event) ||
        !add_top(production, 1, axes[1], random, event))
      return -1;
    if (has_gluon) add(event, 21, 1, 0, p.gluon);
    if (has_photon) add(event, 22, 1, 0, p.photon);
    event.density.clear();
    if (!has_density) return density;
    const DensityMatrix<double> rho =
        density_matrix(rotated(spins, production.density_axes[0], production.density_axes[1]));
    for (long row = 0; row < 4; ++row)
      event.density.insert(event.density.end(), rho[row].begin() + row, rho[row].end());
    return density;
  }

  [[nodiscard]] std::string text_of(const detail::Event& event) const {
    std::string text =
        fmt::format("<event>\n{} 1 {} 500 0.01 0.1\n", event.particles.size(), event.weight);
    for (const auto& [id, status, mother, x, y, z, e, helicity] : event.particles)
      text +=
          fmt::format("{0} {1} {2} {2} 0 0 {3:+.{8}e} {4:+.{8}e} {5:+.{8}e} {6:.{8}e} 0 0 {7}\n",
                      id, status, mother + 1, x, y, z, e, helicity, digits - 1);
    if (has_density) text += "<density>";
    for (const auto& [re, im] : event.density) text += fmt::format(" ({}{:+}j)", re, im);
    return text + (has_density ? " </density>\n</event>\n" : "</event>\n");
  }
};

}  // namespace ttspin::test
