// What an event says about its tops, whether it comes from a file or from arrays.
#pragma once

#include <string_view>

#include "amplitudes/vector3.hpp"
#include "formats/les_houches.hpp"

namespace ttspin::detail {

using Momentum = FourVector<double>;
using Direction = Vector3<double>;

inline Direction spatial(const Momentum& p) { return {p.x, p.y, p.z}; }
inline Momentum scaled(double x, const Momentum& p) { return {x * p.e, x * p.x, x * p.y, x * p.z}; }
inline Momentum difference(const Momentum& a, const Momentum& b) { return a + scaled(-1, b); }
inline double product(const Momentum& a, const Momentum& b) {
  return a.e * b.e - dot(spatial(a), spatial(b));
}
inline double mass_of(const Momentum& p) { return std::sqrt(product(p, p)); }

/// The boost without rotation into the rest frame of a momentum.
class BoostInto {
 public:
  explicit BoostInto(const Momentum& frame) : rest_(frame.e, spatial(frame), mass_of(frame)) {}

  Momentum operator()(const Momentum& p) const {
    const auto [x, y, z] = rest_.momentum_of(p.e, spatial(p));
    return {rest_.energy_of(p.e, spatial(p)), x, y, z};
  }

 private:
  RestFrame<double> rest_;
};

/// What shows a top's spin.
enum class Analyser { none, helicity, lepton, quark, w_boson };

constexpr bool is_of_decay(Analyser kind) {
  return kind != Analyser::none && kind != Analyser::helicity;
}

/// For the code of a decay product, times the sign of its top's charge.
Analyser analyser_with(int code);
/// +-1, or 0 for whatever else a record holds.
inline int helicity_from(double spin) { return spin == 1 ? 1 : spin == -1 ? -1 : 0; }

struct Top {
  Momentum momentum{};
  Momentum analyser{};
  /// The W's other fermion; zero if it is unknown.
  Momentum partner{};
  Analyser kind = Analyser::none;
  int helicity = 0;

  [[nodiscard]] bool decays() const { return is_of_decay(kind); }
};

/// All momenta are in the frame of the input.
struct TopPair {
  double weight = 0;
  /// Events with the same number are correlated, and follow each other.
  std::size_t group = 0;
  /// The negative lepton first.
  std::array<Momentum, 2> beams{};
  std::array<Top, 2> tops{};
  /// The sum of the quarks and gluons beside the tops.
  Momentum partons{};
  bool has_several_partons = false;
  /// It has a <density> that can be compared.
  bool has_density = false;
  /// Those in the record that take energy from these beams.
  int photons = 0;
  /// The negative lepton's, or 0 if it is not recorded.
  int beam_helicity = 0;

  /// What the photon or the Z has turned into.
  [[nodiscard]] Momentum total() const { return tops[0].momentum + tops[1].momentum + partons; }
};

/// Fills in all but the weight and the group. Returns why the event cannot be used, or nothing.
std::string_view find_top_pair(const Event& event, TopPair& pair);

}  // namespace ttspin::detail
