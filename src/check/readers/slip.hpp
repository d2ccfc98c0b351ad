// Every rate and spin entry is a sum of products: a coupling, a coefficient and an angular
// function. A piece is some of those products, and a slip multiplies it by something.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "formulas/factors.hpp"
#include "ttspin/formulas/integrals.hpp"

namespace ttspin::detail {

/// What is set narrows it down.
struct Piece {
  /// The two shares are what a finite part could have of its pole and of the Born term; it has
  /// none. The diagrams of real emission are squared in Feynman's gauge.
  enum class Part {
    born,
    correction,
    loop,
    pole_share,
    born_share,
    off_quark,
    off_antiquark,
    off_both
  };
  /// What enters the couplings and the angular functions, and not linearly.
  enum class Parameter {
    charge,
    v_e,
    v_e_isospin,
    v_e_sine,
    a_e,
    v_f,
    v_f_isospin,
    v_f_sine,
    a_f,
    chi,
    re_chi,
    im_chi,
    delta_gl,
    delta_gr,
    contact_ll,
    contact_lr,
    contact_rl,
    contact_rr,
    u_constant,
    u_cosine,
    l_constant,
    l_cosine,
    scale
  };
  /// Of a ratio.
  enum class Side { numerator, denominator };

  std::optional<Part> part{};
  /// Places in boson_pairs, in a CouplingList, in "ULFIA", in coefficient_names and in its formula.
  std::optional<std::size_t> bosons{}, coupling{}, angular{}, coefficient{}, term{};
  /// With a bit for each of basis_integral_names. If there is any, the piece is those integrals.
  unsigned integrals = 0;
  std::optional<Parameter> parameter{};
  std::optional<Side> side{};

  bool operator==(const Piece&) const = default;
};

constexpr unsigned bit_of(std::string_view integral) {
  return 1U << (std::ranges::find(basis_integral_names, integral) - basis_integral_names.begin());
}

/// The two halves of the soft brackets.
inline constexpr unsigned soft_logarithms = bit_of("l0m") | bit_of("l0p");
inline constexpr unsigned soft_integrals = bit_of("L0_tm") | bit_of("L0_tp");

/// Of the photon (0), the Z (1) and the contact terms (2).
inline constexpr auto boson_pairs =
    std::to_array<std::array<std::size_t, 2>>({{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}});

/// The piece has another factor in place of `ours`: number x variable^degree stands for the
/// monomial at `place`, and the power is higher by `raised`. By default the piece is times the
/// number.
struct Slip {
  Piece piece{};
  Decimal number{false, "1", 0};
  Factor ours{};
  int place = 0;
  int degree = 0;
  int raised = 0;
  /// In place of the term's own.
  std::optional<Function> function{};

  bool operator==(const Slip&) const = default;
};

using Slips = std::vector<Slip>;

}  // namespace ttspin::detail
