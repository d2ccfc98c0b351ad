#include "check/readers/top_pair.hpp"

#include <algorithm>

#include "ttspin/amplitudes/four_vector.hpp"

namespace ttspin::detail {
namespace {

using Momentum = FourVector<double>;
using Direction = Vector3<double>;

constexpr int bottom = 5;
constexpr int top = 6;
constexpr int electron = 11;
constexpr int tau = 15;
constexpr int gluon = 21;
constexpr int w_boson = 24;

Momentum momentum_of(const EventParticle& p) { return {p.e, p.x, p.y, p.z}; }
Direction spatial(const Momentum& p) { return {p.x, p.y, p.z}; }
double mass_of(const Momentum& p) { return std::sqrt(square(p.e) - dot(spatial(p), spatial(p))); }

Momentum in_frame_of(const Momentum& frame, const Momentum& p) {
  const RestFrame<double> rest(frame.e, spatial(frame), mass_of(frame));
  const auto [x, y, z] = rest.momentum_of(p.e, spatial(p));
  return {rest.energy_of(p.e, spatial(p)), x, y, z};
}

// Codes are multiplied by the top's sign first, so that one rule serves both sides.
bool is_analyser(int id) { return id < 0 && id >= -tau && id % 2 != 0; }
bool is_partner(int id) { return id > 0 && id <= tau + 1 && id % 2 == 0 && id != top; }

struct Top {
  Momentum momentum{};
  const EventParticle* analyser = nullptr;
  double helicity = 0;
  /// If it was rebuilt.
  std::array<const EventParticle*, 3> parts{};
};

class Record {
 public:
  explicit Record(const Event& event) : all_(event.particles) {}

  /// Null unless there is exactly one.
  template <std::predicate<const EventParticle&> Fits>
  [[nodiscard]] const EventParticle* only(Fits fits) const {
    const auto found = std::ranges::find_if(all_, fits);
    return found != all_.end() && std::none_of(found + 1, all_.end(), fits) ? &*found : nullptr;
  }

  [[nodiscard]] bool has(int id) const {
    return std::ranges::count(all_, id, &EventParticle::id) > 0;
  }
  [[nodiscard]] int mother_id(const EventParticle& p) const {
    return p.mother < 0 ? 0 : all_[p.mother].id;
  }

  /// The steps are limited, because a broken record can be its own ancestor.
  [[nodiscard]] bool descends_from(const EventParticle& p, int size_of_id) const {
    constexpr int most_generations = 100;
    int place = p.mother;
    for (int step = 0; place >= 0 && step < most_generations; ++step, place = all_[place].mother) {
      if (all_[place].id == size_of_id || all_[place].id == -size_of_id) return true;
    }
    return false;
  }

  /// The last copy of it, and its decay.
  [[nodiscard]] std::optional<Top> recorded(int sign) const {
    const EventParticle* last = only([&](const EventParticle& p) {
      return p.id == sign * top && std::ranges::none_of(all_, [&](const EventParticle& other) {
               return other.id == p.id && other.mother == &p - all_.data();
             });
    });
    if (last == nullptr) return std::nullopt;
    Top found{momentum_of(*last), nullptr, last->helicity};
    if (last->status == 1) return found;
    found.analyser = only([&](const EventParticle& p) {
      const int mother = mother_id(p);
      return p.id >= -tau && p.id <= tau && is_analyser(sign * p.id) &&
             (mother == sign * top || (mother == sign * w_boson && descends_from(p, top)));
    });
    return found.analyser == nullptr ? std::nullopt : std::optional(found);
  }

  /// From a b quark and the two fermions that a W of its charge gives.
  [[nodiscard]] std::optional<Top> rebuilt(int sign) const {
    const auto loose = [&](auto has_role) {
      return only([&](const EventParticle& p) {
        return p.id >= -gluon && p.id <= gluon && has_role(sign * p.id, mother_id(p)) &&
               (p.status == 1 || (p.status == 2 && std::abs(p.id) == tau)) &&
               !descends_from(p, top) && !descends_from(p, tau);
      });
    };
    const std::array parts = {
        loose([&](int id, int mother) {
          return is_analyser(id) && (id != -bottom || mother == sign * w_boson);
        }),
        loose([](int id, int /*mother*/) { return is_partner(id); }),
        loose([&](int id, int mother) { return id == bottom && mother != -sign * w_boson; })};
    if (std::ranges::count(parts, nullptr) > 0) return std::nullopt;
    return Top{momentum_of(*parts[0]) + momentum_of(*parts[1]) + momentum_of(*parts[2]), parts[0],
               0, parts};
  }

  /// Final quarks and gluons that belong to neither top.
  [[nodiscard]] Momentum partons_beside(const std::array<Top, 2>& tops) const {
    Momentum sum{};
    for (const EventParticle& p : all_) {
      const bool is_parton = p.id == gluon || (p.id >= -bottom && p.id <= bottom);
      if (p.status == 1 && is_parton && !descends_from(p, top) &&
          std::ranges::count(tops[0].parts, &p) + std::ranges::count(tops[1].parts, &p) == 0)
        sum = sum + momentum_of(p);
    }
    return sum;
  }

 private:
  const std::vector<EventParticle>& all_;
};

}  // namespace

std::string_view find_top_pair(const Event& event, TopPair& pair) {
  const Record record(event);
  const auto incoming = [&](int id) {
    return record.only([=](const EventParticle& p) { return p.status == -1 && p.id == id; });
  };
  const EventParticle* beam = incoming(electron);
  if (beam == nullptr || incoming(-electron) == nullptr)
    return "the incoming particles are not e+ e-";

  std::array<Top, 2> tops;
  for (const int sign : {1, -1}) {
    const bool is_recorded = record.has(sign * top);
    const std::optional<Top> found = is_recorded ? record.recorded(sign) : record.rebuilt(sign);
    if (!found) {
      return is_recorded ? "a top has no single charged lepton or down-type quark from its W"
                         : "a top is missing, and cannot be rebuilt from the final particles";
    }
    tops[sign > 0 ? 0 : 1] = *found;
  }
  const Momentum partons = record.partons_beside(tops);
  pair.has_partons = partons.e != 0;
  if (pair.has_partons && (tops[0].parts[0] != nullptr || tops[1].parts[0] != nullptr))
    return "a top is missing, and further partons may or may not belong to it";

  const Momentum total = tops[0].momentum + tops[1].momentum + partons;
  const Direction l = spatial(in_frame_of(total, tops[0].momentum)).unit();
  const Direction along_beam = spatial(in_frame_of(total, momentum_of(*beam))).unit();
  const Direction normal = cross(along_beam, l);
  const Triad<double> axes = normal.is_certainly_zero()
                                 ? Triad<double>::around(l)
                                 : Triad<double>{{cross(normal.unit(), l), normal.unit(), l}};
  pair.sqrt_s = mass_of(total);
  pair.cos_theta = std::clamp(dot(along_beam, l), -1.0, 1.0);
  pair.mass = (mass_of(tops[0].momentum) + mass_of(tops[1].momentum)) / 2;
  pair.is_boosted = total.e > pair.sqrt_s * (1 + 1e-6);
  double everything = pair.sqrt_s + pair.cos_theta + pair.mass;
  for (std::size_t i = 0; i < 2; ++i) {
    pair.helicities[i] = tops[i].helicity;
    pair.analysers[i].reset();
    if (tops[i].analyser == nullptr) continue;
    const Momentum at_rest = in_frame_of(in_frame_of(total, tops[i].momentum),
                                         in_frame_of(total, momentum_of(*tops[i].analyser)));
    everything += pair.analysers[i].emplace(axes.components(spatial(at_rest).unit())).length();
  }
  return std::isfinite(everything) ? "" : "its momenta leave a mass or a direction undefined";
}

}  // namespace ttspin::detail
