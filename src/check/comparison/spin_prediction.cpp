#include "check/comparison/spin_prediction.hpp"

#include "check/comparison/event_matrix.hpp"
#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {
namespace {

/// For 0 and the three axes.
using Column = std::array<double, 4>;

constexpr Momentum lab_time = {1, 0, 0, 0};

std::array<double, 3> as_triple(const Direction& d) { return {d.x, d.y, d.z}; }

/// The analysing power of an undecayed W. For a massless b it is (m^2 - 2 mW^2) / (m^2 + 2 mW^2).
double power_of_w(const Top& top) {
  const Momentum rest = difference(top.momentum, top.analyser);
  const double t = product(top.momentum, top.momentum);
  const double w = product(top.analyser, top.analyser);
  const double b = product(rest, rest);
  return (t - b - 2 * w) * std::sqrt(square(t - w - b) - 4 * w * b) /
         (square(t - b) + w * (t + b) - 2 * square(w));
}

/// How one top's spin is measured.
struct Side {
  /// The rate is proportional to 1 + (this vector) . (the polarisation), along (t, n, l).
  Direction analyser{};
  Axes<double> axes{};
  Column measured{1, 0, 0, 0};
  Column precision{1, 0, 0, 0};
};

/// The sign makes it +l for both tops of a pair at rest.
Direction helicity_direction(const SpinFrame& frame, std::size_t side, const Momentum& observer) {
  return (side == 0 ? -1.0 : 1.0) * frame.seen_from(side, observer);
}

Side side_from_decay(const Top& top, const Direction& direction, const Axes<double>& axes) {
  const double power = top.kind == Analyser::w_boson ? power_of_w(top) : 1;
  Side side{power * direction, axes};
  for (std::size_t a = 0; a < 3 && power != 0; ++a) {
    side.measured[a + 1] = 3 / power * dot({axes[a][0], axes[a][1], axes[a][2]}, direction);
    side.precision[a + 1] = square(power);
  }
  return side;
}

/// `axis`, 1 to 3, is the one that helicities measure.
Side side_from_helicity(double spin, const Direction& direction, std::size_t axis) {
  Side side{spin * direction};
  side.axes.at(axis - 1) = as_triple(direction);
  side.measured.at(axis) = spin;
  // Its variance is a third of a lepton's.
  side.precision.at(axis) = 3;
  return side;
}

Spins outer(const Column& top, const Column& antitop) {
  Spins spins;
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
    spins[static_cast<long>(entry)] = top[entry / 4] * antitop[entry % 4];
  return spins;
}

Spins as_array(const SpinMatrix<double>& spins) { return Eigen::Map<const Spins>(spins.data()); }

SpinMatrix<double> passed_on(const SpinMatrix<double>& whole, ValueMap::Spins kept,
                             const TopPair& pair, const SpinFrame& frame) {
  using enum ValueMap::Spins;
  if (kept == helicities) {
    const auto projector = [&](std::size_t side) {
      const Direction d = helicity_direction(frame, side, pair.total());
      return Axes<double>{as_triple(d.x * d), as_triple(d.y * d), as_triple(d.z * d)};
    };
    return rotated(whole, projector(0), projector(1));
  }
  SpinMatrix<double> spins = whole;
  for (std::size_t entry = 1; entry < spin_entry_count && kept != all; ++entry) {
    const std::size_t a = entry / 4;
    const std::size_t b = entry % 4;
    if (kept == independent) spins[entry] = whole(a, 0) * whole(0, b);
    if (kept == none || (kept == polarisations && a * b != 0)) spins[entry] = 0;
  }
  return spins;
}

/// The mean sign of each entry among the event and those of its mirror images that pass the cuts.
Spins mean_signs(const SpinMatrix<double>& expected, const std::array<Side, 2>& sides,
                 const TopPair& pair, const std::vector<DecayCut>& cuts) {
  const auto signs_of = [&](std::size_t side) {
    return mirror_image_passes(pair.tops[side], cuts) ? std::vector{1.0, -1.0} : std::vector{1.0};
  };
  const auto column = [&](std::size_t side, double sign) {
    const auto [t, n, l] = sign * sides[side].analyser;
    return Column{1, t, n, l};
  };
  Spins sum = Spins::Zero();
  for (const double first : signs_of(0)) {
    for (const double second : signs_of(1)) {
      sum += (as_array(expected) * outer(column(0, first), column(1, second))).sum() *
             outer({1, first, first, first}, {1, second, second, second});
    }
  }
  return sum / sum[0];
}

}  // namespace

TopPair relabelled(TopPair pair, const ValueMap& map) {
  for (std::size_t side = 0; side < 2; ++side) {
    Top& top = pair.tops[side];
    if (map.is_partner_exchanged[side] && top.partner.e > 0) std::swap(top.analyser, top.partner);
  }
  if (map.is_pair_exchanged) std::swap(pair.tops[0], pair.tops[1]);
  if (map.are_beams_exchanged) std::swap(pair.beams[0], pair.beams[1]);
  return pair;
}

SpinPredictor::SpinPredictor(EventInputs inputs, ValueMap map, HelicityFrame frame)
    : inputs_(std::move(inputs)),
      setup_(setup_from(inputs_.query, rounded_inputs<double>(inputs_.query.inputs))),
      map_(std::move(map)),
      helicity_frame_(frame) {
  require_annihilation(setup_.pol_e, setup_.pol_p);
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    const bool is_flipped = map_.flipped.contains("O_" + axes_of(entry, inputs_.basis)) ||
                            map_.flipped.contains("O_" + axes_of(entry, Basis::tnl));
    factors_[static_cast<long>(entry)] =
        (is_flipped ? -1 : 1) * (map_.factor ? from_decimal<double>(*map_.factor) : 1);
  }
}

std::string_view SpinPredictor::obstacle(const TopPair& pair,
                                         std::array<Analyser, 2>& kinds) const {
  const bool is_along_l = inputs_.basis != Basis::beamline && inputs_.basis != Basis::off_diagonal;
  std::string_view missing = "the tops neither decay nor have their helicities recorded";
  for (std::size_t side = 0; side < 2; ++side) {
    kinds[side] = pair.tops[side].kind;
    if (kinds[side] != Analyser::helicity || (is_along_l && setup_.order == Order::lo)) continue;
    kinds[side] = Analyser::none;
    missing = is_along_l ? "recorded helicities are compared at leading order only"
                         : "recorded helicities measure no entry of this basis";
  }
  if (kinds[0] == Analyser::none && kinds[1] == Analyser::none) return missing;
  if (pair.has_several_partons && setup_.order == Order::lo)
    return "they have more than one parton beside the tops, which only the order nlo describes";
  if (mass_of(pair.total()) <= 2 * setup_.mass_of(Fermion::top)) return below_threshold;
  return {};
}

SpinReading SpinPredictor::operator()(const TopPair& recorded) const {
  constexpr std::string_view undefined = "its momenta leave a mass or a direction undefined";
  const TopPair pair = relabelled(recorded, map_);
  SpinReading reading;
  reading.obstacle = obstacle(pair, reading.kinds);
  if (!reading.obstacle.empty()) return reading;
  const SpinFrame frame(pair);
  if (!std::isfinite(frame.sqrt_s() + frame.cos_theta() + spatial(frame(pair.beams[1])).unit().z))
    return {undefined};
  reading.cos_theta = frame.cos_theta();
  reading.is_boosted = pair.total().e > frame.sqrt_s() * (1 + 1e-9);

  const double helicity = pair.beam_helicity;
  Setup<double> setup = setup_;
  if (helicity != 0) {
    setup.pol_e = helicity;
    setup.pol_p = -helicity;
  }
  const EventMatrix own = event_matrix(setup, pair, frame, map_.slips);
  const bool predicts_beam = helicity != 0 && inputs_.beams != EventInputs::Source::nowhere;
  const SpinMatrix<double> stated =
      predicts_beam ? event_matrix(setup_, pair, frame, map_.slips).spins : own.spins;
  const Axes<double> axes = named_axes(inputs_.basis, own.geometry, stated);

  std::array<Side, 2> sides;
  for (std::size_t i = 0; i < 2; ++i) {
    const Top& top = pair.tops[i];
    const double sign = i == 0 ? 1 : -1;
    if (top.decays())
      sides[i] = side_from_decay(top, sign * frame.seen_from(i, top.analyser), axes);
    if (reading.kinds[i] != Analyser::helicity) continue;
    const Momentum observer = helicity_frame_ == HelicityFrame::lab ? lab_time : pair.total();
    sides[i] = side_from_helicity(sign * top.helicity, helicity_direction(frame, i, observer),
                                  properties(inputs_.basis).quantisation_axis);
  }
  const SpinMatrix<double> expected =
      passed_on(normalised<double>(own.spins, nullptr), map_.spins, pair, frame);
  reading.measured = outer(sides[0].measured, sides[1].measured);
  reading.precision = outer(sides[0].precision, sides[1].precision);
  reading.predicted =
      map_.cuts.empty()
          ? Spins(as_array(rotated(expected, sides[0].axes, sides[1].axes)) * factors_)
          : Spins(reading.measured * mean_signs(expected, sides, pair, map_.cuts));
  reading.distribution = own.distribution;
  reading.has_tilted_beams = own.has_tilted_beams;

  // The stated beams are a mixture of both helicities, of which this event's has this share.
  const double share =
      (1 + helicity * setup_.pol_e) * (1 - helicity * setup_.pol_p) / 4 * own.spins[0] / stated[0];
  reading.measured[beam_entry] = helicity;
  reading.predicted[beam_entry] = helicity * (2 * share - 1);
  reading.precision[beam_entry] = predicts_beam ? 1 : 0;
  if (std::isfinite((reading.measured + reading.predicted).sum())) return reading;
  return {std::isfinite(axes[2][0] + axes[2][2])
              ? undefined
              : "the top has no polarisation for the axes of this basis to follow"};
}

}  // namespace ttspin::detail
