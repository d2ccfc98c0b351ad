#include "ttspin/evaluate/wide_tables.hpp"

#include <algorithm>
#include <mutex>

#include "evaluate/tables.hpp"

namespace ttspin::detail {
namespace {

static_assert(wide_precisions.back() == widest_table_bits);

/// The numbers of a piece in Arb's form at the working precision, unpacked on first use.
const std::vector<Ball>& unpacked(Family family, std::size_t number) {
  struct Slot {
    std::once_flag once;
    std::vector<Ball> numbers;
  };
  static std::array<std::array<std::array<Slot, 2>, wide_piece_count>, family_count> slots;
  const auto which = static_cast<std::size_t>(family);
  const long bits = WorkingPrecision::bits();
  Slot& slot = slots[which][number][bits == wide_limbs * limb_bits ? 1 : 0];
  std::call_once(slot.once, [&] {
    const WidePiece& piece = wide_tables[which][number];
    const std::size_t count = family_size(family) * piece.terms.back() * piece.shape.logs;
    slot.numbers.reserve(count);
    for (const auto& [limbs, exponent, negative] : std::span(piece.numbers, count)) {
      const Ball exact = exact_ball(BinaryNumber{negative, exponent, {limbs.begin(), limbs.end()}});
      slot.numbers.push_back(exact_ball(rounded_binary(exact, bits)));
    }
  });
  return slot.numbers;
}

std::vector<Ball> chebyshev_basis(const Ball& x, int terms) {
  std::vector<Ball> basis(terms, 1);
  basis[1] = x;
  const Ball twice = ldexp(x, 1);
  for (int k = 2; k < terms; ++k) basis[k] = twice * basis[k - 1] - basis[k - 2];
  return basis;
}

/// w^k ln^j(w / w0), with fewer terms the further w lies beyond the switch point w0.
std::vector<Ball> series_basis(const Ball& w, int log_origin, int terms_at_origin, int logs) {
  if (certainly_equal(w, 0)) return {1};
  const long terms = series_terms(terms_at_origin, log_origin, w.binary_exponent());
  const Ball logarithm = log(ldexp(w, -log_origin));
  std::vector<Ball> basis(terms * logs, 1);
  for (long i = 1; i < terms * logs; ++i) {
    basis[i] = i < logs ? basis[i - 1] * logarithm : basis[i - logs] * w;
  }
  return basis;
}

}  // namespace

std::vector<Ball> wide_table_values(Family family, const Kinematics<Ball>& k, long bits) {
  const Ball u = midpoint(k.v_squared() / k.xi());
  const long binade = std::clamp<long>(u.binary_exponent() - 1, first_binade - 1, end_binade);
  const std::size_t number = binade - first_binade + 1;
  const WidePiece& piece = wide_tables[static_cast<std::size_t>(family)][number];
  const int terms =
      piece.terms.at(std::ranges::lower_bound(wide_precisions, bits) - wide_precisions.begin());

  const bool at_threshold = binade < first_binade;
  const bool is_series = piece.shape.powers != nullptr;
  const Ball w = midpoint(at_threshold ? k.v() : k.sqrt_xi());
  const std::vector<Ball> basis =
      is_series ? series_basis(w, at_threshold ? threshold_log_origin : high_energy_log_origin,
                               terms, piece.shape.logs)
                : chebyshev_basis(ldexp(u, 1 - binade) - 3, terms);

  const std::span<const Ball> numbers = unpacked(family, number);
  std::vector<Ball> members(family_size(family));
  const std::size_t stride = numbers.size() / members.size();
  for (std::size_t i = 0; i < members.size(); ++i) {
    members[i] = midpoint_dot(basis, numbers.subspan(i * stride));
  }
  if (is_series) {
    std::array<Ball, highest_leading_power + 1> powers{1};
    for (int p = 1; p <= piece.shape.highest_power; ++p) powers[p] = powers[p - 1] * w;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (piece.shape.powers[i] != 0) members[i] *= powers.at(piece.shape.powers[i]);
    }
  }
  return members;
}

}  // namespace ttspin::detail
