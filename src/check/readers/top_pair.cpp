#include "check/readers/top_pair.hpp"

#include <algorithm>
#include <optional>

#include "check/readers/event_sample.hpp"
#include "formats/pdg_codes.hpp"

namespace ttspin::detail {
namespace {

Momentum momentum_of(const EventParticle* p) {
  return p == nullptr ? Momentum{} : Momentum{p->e, p->x, p->y, p->z};
}

// Codes are multiplied by the top's sign first, so that one rule serves both sides.
bool is_analyser(int id) { return id < 0 && id >= -pdg::tau && id % 2 != 0; }
bool is_partner(int id) { return id > 0 && id <= pdg::tau + 1 && id % 2 == 0 && id != pdg::top; }

/// 0 for a code that is too large to matter, and whose sign could overflow.
int signed_code(int sign, const EventParticle& p) {
  return p.id >= -pdg::w_boson && p.id <= pdg::w_boson ? sign * p.id : 0;
}

/// A top's particles in the record.
struct Branch {
  /// Null if it is rebuilt.
  const EventParticle* quark = nullptr;
  const EventParticle* analyser = nullptr;
  const EventParticle* partner = nullptr;
  /// Only if it is rebuilt.
  const EventParticle* b_quark = nullptr;

  [[nodiscard]] bool has(const EventParticle& p) const {
    return &p == quark || &p == analyser || &p == partner || &p == b_quark;
  }

  [[nodiscard]] Top as_top(int sign) const {
    Top found{momentum_of(quark), momentum_of(analyser), momentum_of(partner)};
    if (quark == nullptr) found.momentum = found.analyser + found.partner + momentum_of(b_quark);
    if (analyser != nullptr) {
      found.kind = analyser_with(sign * analyser->id);
    } else if (quark != nullptr) {
      found.helicity = helicity_from(quark->helicity);
      found.kind = found.helicity == 0 ? Analyser::none : Analyser::helicity;
    }
    return found;
  }
};

struct Record {
  const std::vector<EventParticle>& all;

  /// Null unless there is exactly one.
  template <std::predicate<const EventParticle&> Fits>
  [[nodiscard]] const EventParticle* only(Fits fits) const {
    const auto found = std::ranges::find_if(all, fits);
    return found != all.end() && std::none_of(found + 1, all.end(), fits) ? &*found : nullptr;
  }

  [[nodiscard]] int mother_id(const EventParticle& p) const {
    return p.mother < 0 ? 0 : all[p.mother].id;
  }

  /// The steps are limited, because a broken record can be its own ancestor.
  template <std::predicate<const EventParticle&> Fits>
  [[nodiscard]] bool has_ancestor(const EventParticle& p, Fits fits) const {
    constexpr int most_generations = 100;
    int place = p.mother;
    for (int step = 0; place >= 0 && step < most_generations; ++step, place = all[place].mother) {
      if (fits(all[place])) return true;
    }
    return false;
  }

  [[nodiscard]] bool descends_from(const EventParticle& p, int size_of_id) const {
    return has_ancestor(
        p, [=](const EventParticle& a) { return a.id == size_of_id || a.id == -size_of_id; });
  }

  [[nodiscard]] bool has_copy(const EventParticle& p) const {
    return std::ranges::any_of(all, [&](const EventParticle& other) {
      return other.id == p.id && other.mother == &p - all.data();
    });
  }

  /// Whether the daughters of each top and W that has any add up to it, as far as even a rough
  /// record goes.
  [[nodiscard]] bool has_balanced_decays() const {
    constexpr double rough = 0.01;
    return std::ranges::all_of(all, [&](const EventParticle& p) {
      const int code = std::abs(signed_code(1, p));
      if (p.status == 1 || (code != pdg::top && code != pdg::w_boson)) return true;
      Momentum sum;
      for (const EventParticle& other : all) {
        if (other.mother == &p - all.data()) sum = sum + momentum_of(&other);
      }
      const auto [e, x, y, z] = difference(sum, momentum_of(&p));
      const double excess = std::max({std::abs(e), std::abs(x), std::abs(y), std::abs(z)});
      // A copy has taken a shower's recoil.
      return sum.e == 0 || excess <= rough * p.e || has_copy(p);
    });
  }

  /// The last copy of it, and its decay.
  [[nodiscard]] std::optional<Branch> recorded(int sign) const {
    Branch found{
        only([&](const EventParticle& p) { return p.id == sign * pdg::top && !has_copy(p); })};
    if (found.quark == nullptr) return std::nullopt;
    if (found.quark->status == 1) return found;
    const auto from_decay = [&](auto has_role) {
      return only([&](const EventParticle& p) {
        const int mother = mother_id(p);
        return has_role(signed_code(sign, p), p) &&
               (mother == sign * pdg::top ||
                (mother == sign * pdg::w_boson && descends_from(p, pdg::top)));
      });
    };
    found.analyser = from_decay([](int id, const EventParticle& p) {
      return is_analyser(id) || (id == pdg::w_boson && p.status == 1);
    });
    found.partner = from_decay([](int id, const EventParticle& /*p*/) { return is_partner(id); });
    return found.analyser == nullptr ? std::nullopt : std::optional(found);
  }

  /// From a b quark, and a W of its charge or the two fermions that it gives.
  [[nodiscard]] std::optional<Branch> rebuilt(int sign) const {
    const auto loose = [&](auto has_role) {
      return only([&](const EventParticle& p) {
        return has_role(signed_code(sign, p), mother_id(p)) &&
               (p.status == 1 || (p.status == 2 && std::abs(p.id) == pdg::tau)) &&
               !descends_from(p, pdg::top) && !descends_from(p, pdg::tau);
      });
    };
    Branch found;
    found.analyser = loose([&](int id, int mother) {
      return id == pdg::w_boson ||
             (is_analyser(id) && (id != -pdg::bottom || mother == sign * pdg::w_boson));
    });
    found.partner = loose([](int id, int /*mother*/) { return is_partner(id); });
    found.b_quark = loose(
        [&](int id, int mother) { return id == pdg::bottom && mother != -sign * pdg::w_boson; });
    if (found.analyser == nullptr || found.b_quark == nullptr ||
        (found.partner == nullptr) != (found.analyser->id == sign * pdg::w_boson))
      return std::nullopt;
    return found;
  }
};

/// One photon is described exactly. The others are taken as collinear: they only slow their beam.
void take_photons(const std::vector<Momentum>& photons, TopPair& pair) {
  const double lost = pair.beams[0].e + pair.beams[1].e - pair.total().e;
  double radiated = 0;
  for (const Momentum& p : photons) radiated += p.e;
  // Some records give the beams as they are after the radiation.
  if (!(lost > radiated / 2)) return;
  pair.photons = static_cast<int>(photons.size());
  const auto hardest = std::ranges::max_element(photons, {}, [&](const Momentum& p) {
    return product(p, pair.beams[0]) * product(p, pair.beams[1]);
  });
  for (const Momentum& p : photons) {
    Momentum& beam = pair.beams[dot(spatial(p), spatial(pair.beams[0])) > 0 ? 0 : 1];
    if (&p != &*hardest && p.e < beam.e) beam = scaled(1 - p.e / beam.e, beam);
  }
}

/// Sorts the final particles that belong to neither top.
std::string_view take_radiation(const Record& record, const std::array<Branch, 2>& branches,
                                TopPair& pair) {
  const auto is_taken = [&](const EventParticle& p) {
    return branches[0].has(p) || branches[1].has(p);
  };
  const auto has_decayed = [&](const EventParticle& p) { return p.status != 1 && is_taken(p); };
  const bool is_rebuilt = branches[0].quark == nullptr || branches[1].quark == nullptr;
  std::vector<Momentum> photons;
  for (const EventParticle& p : record.all) {
    if (p.status != 1 || p.e == 0 || is_taken(p) || record.has_ancestor(p, has_decayed)) continue;
    if (p.id == pdg::photon) {
      if (record.descends_from(p, pdg::top) || record.descends_from(p, pdg::w_boson))
        return "a photon comes from a top or a W, which ttspin does not describe";
      photons.push_back(momentum_of(&p));
    } else if (p.id == pdg::gluon || (p.id >= -pdg::bottom && p.id <= pdg::bottom)) {
      if (is_rebuilt) return "a top is missing, and further partons may or may not belong to it";
      pair.has_several_partons = pair.partons.e != 0 || p.id != pdg::gluon;
      pair.partons = pair.partons + momentum_of(&p);
    } else {
      return "other particles than partons and photons are produced beside the tops";
    }
  }
  take_photons(photons, pair);
  return {};
}

}  // namespace

Analyser analyser_with(int code) {
  if (code == pdg::w_boson) return Analyser::w_boson;
  if (!is_analyser(code)) return Analyser::none;
  return code <= -pdg::electron ? Analyser::lepton : Analyser::quark;
}

std::string_view find_top_pair(const Event& event, TopPair& pair) {
  pair = {};
  const Record record{event.particles};
  const auto incoming = [&](int sign) {
    return record.only([=](const EventParticle& p) {
      return p.status == -1 && (p.id == sign * pdg::electron || p.id == sign * pdg::muon);
    });
  };
  const EventParticle* negative = incoming(1);
  const EventParticle* positive = incoming(-1);
  if (negative == nullptr || positive == nullptr || negative->id != -positive->id)
    return "the incoming particles are not e+ e- or mu+ mu-";
  pair.beams = {momentum_of(negative), momentum_of(positive)};
  const int own = helicity_from(negative->helicity);
  const int opposite = helicity_from(positive->helicity);
  if (own * opposite > 0)
    return "the beams have equal helicities, with which they cannot annihilate";
  pair.beam_helicity = own != 0 ? own : -opposite;

  std::array<Branch, 2> branches;
  for (const int sign : {1, -1}) {
    const bool is_recorded =
        std::ranges::count(record.all, sign * pdg::top, &EventParticle::id) > 0;
    const std::optional<Branch> found = is_recorded ? record.recorded(sign) : record.rebuilt(sign);
    if (!found) {
      return is_recorded ? "a top has no single charged lepton or down-type quark from its W"
                         : "a top is missing, and cannot be rebuilt from the final particles";
    }
    branches[sign > 0 ? 0 : 1] = *found;
    pair.tops[sign > 0 ? 0 : 1] = found->as_top(sign);
  }
  if (const std::string_view reason = take_radiation(record, branches, pair); !reason.empty())
    return reason;
  if (!record.has_balanced_decays())
    return "a top's or a W's decay products do not add up to its momentum";
  constexpr double beyond_rounding = 1.002;
  if (pair.total().e > beyond_rounding * (negative->e + positive->e))
    return "the tops have more energy than the beams";
  return {};
}

std::string_view density_obstacle(const Event& event, const TopPair& pair) {
  if (event.density.size() != DensityTriangle().size())
    return "they do not hold the ten numbers of a matrix of two spins";
  if (pair.photons > 0 || pair.has_several_partons)
    return "their events have a photon, or more than one parton beside the tops";
  constexpr double same_mass = 1e-4;
  const auto& [top, antitop] = pair.tops;
  if ((top.decays() || antitop.decays()) &&
      !(std::abs(mass_of(top.momentum) / mass_of(antitop.momentum) - 1) < same_mass))
    return "their tops are off the mass shell";
  return {};
}

}  // namespace ttspin::detail
