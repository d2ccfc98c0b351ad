#pragma once

#include <array>

#include "ttspin/physics/bases.hpp"

namespace ttspin {

/// Quantum-information markers of a two-qubit state (docs/conventions.md). A fixed-order matrix
/// can have a slightly negative eigenvalue; concurrence and negativity then use the matrix with
/// that eigenvalue set to zero and the trace restored.
template <Scalar T>
struct Entanglement {
  /// Largest first.
  std::array<T, 4> eigenvalues;
  T purity;
  T concurrence;
  T negativity;
  T chsh;
  T magic;
  /// Tr C / 3, then (C_aa - C_bb - C_cc) / 3 for each axis a. Below -1/3 shows entanglement.
  std::array<T, 4> d_markers;
};

namespace detail {

template <Scalar T>
struct Spectral {
  std::array<T, 4> eigenvalues;
  T concurrence;
  T negativity;
  T chsh;
  /// How far the concurrence moves when each eigenvalue moves by the noise.
  T sensitivity;
};

/// Eigenvalues below `noise` count as zero: their roots would otherwise spoil half of the digits.
/// It is compiled for double and Ball.
template <Number T>
Spectral<T> spectral_markers(const SpinMatrix<T>& state, const T& noise);

/// The rounding errors of a normalised state move its eigenvalues by less than this many epsilon.
inline constexpr int eigenvalue_noise = 4;

/// A root of a ball around zero keeps half of the bits.
template <Real T>
inline constexpr long spectral_bits = 2 * precision_bits<T> + 4L * limb_bits;

template <Real T>
Spectral<T> rounded(const Spectral<Ball>& x) {
  Spectral<T> result{{},
                     from_ball<T>(x.concurrence),
                     from_ball<T>(x.negativity),
                     from_ball<T>(x.chsh),
                     from_ball<T>(x.sensitivity)};
  std::ranges::transform(x.eigenvalues, result.eigenvalues.begin(), from_ball<T>);
  return result;
}

template <Number T>
Spectral<T> spectral_markers(const SpinMatrix<T>& state) {
  if constexpr (std::same_as<T, Ball>) {
    return spectral_markers(state, Ball(0));
  } else {
    for (const T& entry : state) require_finite("an entry of the spin matrix", entry);
    if (state[0] != 1) reject("entry 00 of the spin matrix", state[0], "must be normalised to 1");
    const T noise = eigenvalue_noise * epsilon<T>();
    if constexpr (std::same_as<T, double>) {
      return spectral_markers(state, noise);
    } else {
      const WorkingPrecision scope(spectral_bits<T>);
      SpinMatrix<Ball> exact;
      std::ranges::transform(state, exact.begin(), to_ball<T>);
      return rounded<T>(spectral_markers(exact, to_ball(noise)));
    }
  }
}

template <Number T>
Entanglement<T> all_markers(const SpinMatrix<T>& o, const Spectral<T>& spectral) {
  T squares(0);
  T fourth_powers(0);
  for (const T& entry : o) {
    squares += square(entry);
    fourth_powers += square(square(entry));
  }
  const auto d_marker = [&](std::size_t a) -> T { return (2 * o(a, a) - trace(o)) / 3; };
  return {spectral.eigenvalues,
          squares / 4,
          spectral.concurrence,
          spectral.negativity,
          spectral.chsh,
          portable::log(T(squares / fourth_powers)) / portable::log(T(2)),
          {trace(o) / 3, d_marker(1), d_marker(2), d_marker(3)}};
}

}  // namespace detail

/// The markers of a normalised state in orthonormal axes.
template <Number T>
Entanglement<T> entanglement(const SpinMatrix<T>& state) {
  return detail::all_markers(state, detail::spectral_markers(state));
}

/// The markers of the pair. Where the concurrence is a root of something small, so that no matrix
/// rounded to T could give it in full, the matrix is recomputed with more digits.
/// An average over angles is a fictitious state, which depends on the basis.
template <Number T>
Entanglement<T> entanglement(const Production<T>& production, const Angles<T>& angles,
                             Basis basis = Basis::tnl) {
  if (basis == Basis::kpn) throw std::domain_error("basis = kpn: markers need orthogonal axes");
  if constexpr (detail::Widenable<T>) {
    if (production.setup().nearest) {
      const auto x = detail::recomputed(production, angles, [&](const auto& wide, const auto& at) {
        const auto [values, purity, concurrence, negativity, chsh, magic, d] =
            entanglement(wide, at, basis);
        return std::vector{values[0],   values[1],  values[2], values[3], purity,
                           concurrence, negativity, chsh,      magic,     d[0],
                           d[1],        d[2],       d[3]};
      });
      return {{x[0], x[1], x[2], x[3]}, x[4], x[5], x[6], x[7], x[8], {x[9], x[10], x[11], x[12]}};
    }
  }
  const SpinMatrix<T> state = observables_in(basis, production, angles).spins;
  detail::Spectral<T> spectral = detail::spectral_markers(state);
  if constexpr (Real<T>) {
    constexpr int tolerated = 64 * detail::eigenvalue_noise;
    if (spectral.sensitivity > tolerated * epsilon<T>() &&
        !production.detail_view().given_differences) {
      const WorkingPrecision first_look(detail::spectral_bits<T>);
      const Kinematics<T>& k = production.kinematics();
      const WorkingPrecision scope(detail::spectral_bits<T> +
                                   detail::cancelled_bits(k.template as<Ball>()));
      const Production<Ball> precise(production.setup().template as<Ball>(), k.template as<Ball>());
      spectral = detail::rounded<T>(
          detail::spectral_markers(detail::spins_in(basis, precise, angles.template as<Ball>())));
    }
  }
  // Two electron helicities give a Born matrix of rank 2 at most.
  if (production.is_born() && angles.is_point()) {
    spectral.eigenvalues[2] = spectral.eigenvalues[3] = T(0);
  }
  return detail::all_markers(state, spectral);
}

}  // namespace ttspin
