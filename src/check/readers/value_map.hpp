// Departures from the right values that a comparison can allow for.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "check/readers/slip.hpp"

namespace ttspin::detail {

/// A limit on one kind of the tops' decay products, in the frame of the events.
struct DecayCut {
  enum class Product { lepton, neutrino, quark, b_quark, w_boson };
  /// The first two have a lower limit, and the size of the pseudorapidity has an upper one.
  enum class Quantity { transverse_momentum, energy, pseudorapidity };

  Product product;
  Quantity quantity;
  double limit;

  bool operator==(const DecayCut&) const = default;
};

/// What a program may have done to the right values, and no option says.
struct ValueMap {
  /// On the results that disagree: theirs = factor x (ours with the slips) + offset.
  Slips slips{};
  std::optional<Decimal> factor{};
  std::optional<Decimal> offset{};
  bool is_cut_off = false;
  bool is_misprinted = false;
  /// The quark and the antiquark exchanged, and at momenta a width in their propagators.
  bool is_pair_exchanged = false;
  std::optional<Decimal> width{};
  /// In events: how much of the spins reaches the decays, and the entries with the other sign.
  enum class Spins { all, none, independent, polarisations, helicities };
  Spins spins = Spins::all;
  std::set<std::string> flipped{};
  /// In events: the beams' momenta exchanged; for each top, its W's two fermions exchanged; and the
  /// cuts that the events have passed.
  bool are_beams_exchanged = false;
  std::array<bool, 2> is_partner_exchanged{};
  std::vector<DecayCut> cuts{};
  /// Of <density> lines.
  bool is_transposed = false;
  bool is_unnormalised = false;

  bool operator==(const ValueMap&) const = default;

  /// Where both say something, the other wins.
  void add(ValueMap other) {
    slips.insert(slips.end(), other.slips.begin(), other.slips.end());
    for (const auto number : {&ValueMap::factor, &ValueMap::offset, &ValueMap::width}) {
      if (other.*number) this->*number = other.*number;
    }
    for (const auto flag :
         {&ValueMap::is_cut_off, &ValueMap::is_misprinted, &ValueMap::is_pair_exchanged,
          &ValueMap::are_beams_exchanged, &ValueMap::is_transposed, &ValueMap::is_unnormalised})
      this->*flag |= other.*flag;
    for (const std::size_t side : {0, 1})
      is_partner_exchanged.at(side) |= other.is_partner_exchanged.at(side);
    if (other.spins != Spins::all) spins = other.spins;
    flipped.merge(other.flipped);
    cuts.insert(cuts.end(), other.cuts.begin(), other.cuts.end());
  }
};

/// Their value less ours, in double.
struct Residual {
  double difference = 0;
  /// One standard deviation, or for a value without an error all that is allowed for.
  double unit = 1;
  /// The same if the printed inputs are exact.
  double tight_unit = 1;
  bool is_pull = true;
  /// What its digits are counted against.
  double scale = 1;
};

}  // namespace ttspin::detail
