// Seeded Les Houches files, drawn from the decay distribution of Sec. 2.3.
#pragma once

#include <fmt/core.h>

#include "support/support.hpp"

namespace ttspin::test {

struct Sample {
  enum class Record { whole, without_tops, final_only, undecayed };

  int count = 2000;
  std::uint64_t seed = 1;
  Setup<double> setup{.sqrt_s = 500, .pol_e = -0.8, .pol_p = 0.3, .order = Order::lo};
  Record record = Record::whole;
  bool has_spin = true;
  bool is_positron_first = false;
  bool is_hadronic = false;
  /// The electron loses up to this share of its energy.
  double radiation = 0;
  double cos_min = -1;
  bool is_weighted = false;
  std::string header = "<MGRunCard>\n-80 = polbeam1\n30 = polbeam2\n</MGRunCard>\n";

  [[nodiscard]] std::string text() const {
    Random random(seed);
    std::string text = fmt::format(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n{}</header>\n<init>\n{} 250 250 0 0 0 0 -4 "
        "1\n1 0 1 1\n</init>\n",
        header, is_positron_first ? "-11 11" : "11 -11");
    for (int i = 0; i < count; ++i) text += event(random);
    return text + "</LesHouchesEvents>\n";
  }

 private:
  using Momentum = FourVector<double>;
  static constexpr double mass = 174.6;

  /// From the rest frame of `frame`.
  static Momentum boosted(const Momentum& p, const Momentum& frame) {
    const double m =
        std::sqrt(square(frame.e) - square(frame.x) - square(frame.y) - square(frame.z));
    const double along = frame.x * p.x + frame.y * p.y + frame.z * p.z;
    const double push = (along / (frame.e + m) + p.e) / m;
    return {(frame.e * p.e + along) / m, p.x + push * frame.x, p.y + push * frame.y,
            p.z + push * frame.z};
  }

  /// (1, t, n, l)
  static std::array<double, 4> direction(Random& random) {
    const double z = random.uniform(-1, 1);
    const double phi = random.uniform(0, 2 * std::numbers::pi);
    return {1, std::sqrt(1 - z * z) * std::cos(phi), std::sqrt(1 - z * z) * std::sin(phi), z};
  }

  /// The two leptons' directions, or for undecayed tops each spin along l.
  [[nodiscard]] std::array<std::array<double, 4>, 2> spin_axes(Random& random,
                                                               const SpinMatrix<double>& o) const {
    const auto draw = [&] {
      return record == Record::undecayed
                 ? std::array{1.0, 0.0, 0.0, random.below(2) == 0 ? 1.0 : -1.0}
                 : direction(random);
    };
    for (;;) {
      const std::array axes = {draw(), draw()};
      double density = 0;
      for (std::size_t e = 0; e < spin_entry_count; ++e)
        density += o[e] * axes[0][e / 4] * axes[1][e % 4] * (e % 4 == 0 ? 1 : -1);
      if (!has_spin || random.uniform(0, 4) < density) return axes;
    }
  }

  [[nodiscard]] std::string event(Random& random) const {
    const double kept = 1 - radiation * random.uniform(0, 1);
    Setup<double> here = setup;
    here.sqrt_s *= std::sqrt(kept);
    const Production production(here);
    const double highest = production.at(1).cross_section + production.at(-1).cross_section;
    double c = 0;
    do c = random.uniform(cos_min, 1);
    while (random.uniform(0, highest) > production.at(c).cross_section);
    const auto axes = spin_axes(random, production.at(c).spins);

    const double s = std::sqrt(1 - c * c);
    const double phi = random.uniform(0, 2 * std::numbers::pi);
    const double beam = setup.sqrt_s / 2;
    const double side = is_positron_first ? -1 : 1;
    const auto in_lab = [&](const Momentum& p) {
      const double x = c * p.x + s * p.z;
      const Momentum turned{p.e, x * std::cos(phi) - p.y * std::sin(phi),
                            side * (x * std::sin(phi) + p.y * std::cos(phi)),
                            side * (c * p.z - s * p.x)};
      return boosted(turned, {1 + kept, 0, 0, side * (kept - 1)});
    };
    std::string lines;
    int size = 0;
    const auto add = [&](int id, int status, int mother, const Momentum& p, double helicity = 9) {
      lines += fmt::format("{} {} {} {} 0 0 {:+.9e} {:+.9e} {:+.9e} {:.9e} 0 0 {}\n", id, status,
                           mother, mother, p.x, p.y, p.z, p.e, helicity);
      return ++size;
    };
    for (const int id : {is_positron_first ? -11 : 11, is_positron_first ? 11 : -11})
      add(id, -1, 0,
          id == 11 ? Momentum{kept * beam, 0, 0, side * kept * beam}
                   : Momentum{beam, 0, 0, -side * beam});
    for (const int sign : {1, -1}) {
      const Momentum top{here.sqrt_s / 2, 0, 0,
                         sign * production.kinematics().v() * here.sqrt_s / 2};
      const auto& [one, t, n, l] = axes[sign > 0 ? 0 : 1];
      if (record == Record::undecayed) {
        add(6 * sign, 1, 1, in_lab(top), l);
        continue;
      }
      const Momentum lepton{40, 40 * t, 40 * n, 40 * l};
      const Momentum neutrino{30, 30, 0, 0};
      const Momentum b{mass - 70, -lepton.x - 30, -lepton.y, -lepton.z};
      const auto seen = [&](const Momentum& p) { return in_lab(boosted(p, top)); };
      const int parent = record == Record::whole ? add(6 * sign, 2, 1, in_lab(top)) : 1;
      const int w =
          record == Record::final_only ? 1 : add(24 * sign, 2, parent, seen(lepton + neutrino));
      add(5 * sign, 1, parent, seen(b));
      add((is_hadronic ? 2 : 14) * sign, 1, w, seen(neutrino));
      add((is_hadronic ? -1 : -13) * sign, 1, w, seen(lepton));
    }
    return fmt::format("<event>\n{} 1 {} 500 0.01 0.1\n{}</event>\n", size,
                       is_weighted ? random.uniform(-0.5, 3) * (1.5 + c) : 1, lines);
  }
};

}  // namespace ttspin::test
