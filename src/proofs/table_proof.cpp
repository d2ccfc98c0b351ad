// The closed forms run on series that carry a proven remainder. Each is then rewritten in the basis
// of a table, and table_bounds.cpp finds the bound that the stored entries need.
#include "proofs/table_proof.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin::detail {
namespace {

/// The last limb of the widest tier, and enough beyond it that no bound feels the remainder.
constexpr int proof_bits = short_limb_bits * tiers.back().levels + 16;
constexpr long working_bits = 2L * proof_bits;
/// Of a Taylor series, more than the 66 bits of the double kernel can feel.
constexpr int terms_for_double = 48;

/// A kernel chooses its piece from a rounded input, so |x| can pass 1 by up to 2^-this. The pieces
/// are proven that far. No basis function then exceeds 1 by 2^-margin_bits, which every bound must
/// have to spare.
constexpr int overshoot_bits = 40;
constexpr int margin_bits = 16;

Ball reach() { return 1 + ldexp(Ball(1), -overshoot_bits); }

std::string member_name(Family family, std::size_t member) {
  if (family != Family::differences) {
    return fmt::format("{}{}", family == Family::remainder ? "the Coulomb remainder of " : "",
                       coefficient_names[duplicate_formulas().first[member]]);
  }
  if (member < trace_deficits.size())
    return fmt::format("{} less its trace", coefficient_names[trace_deficits[member][0]]);
  const auto [ab, ba] = asymmetries[member - trace_deficits.size()];
  return fmt::format("{} - {}", coefficient_names[ab], coefficient_names[ba]);
}

template <std::invocable Place>
void record(ProvenPart& part, const Ball& needed, double stored, const Place& place) {
  ++part.bounds;
  if (std::isfinite(stored) &&
      certainly_at_most(needed + ldexp(needed, -margin_bits), exact_ball(stored)))
    return;
  if (part.unproven++ > 0) return;
  part.first_unproven =
      isfinite(needed)
          ? fmt::format("{}: the bound is {:.6g}, and the proof needs {:.6g}", place(), stored,
                        from_ball<double>(needed.magnitude_bound()))
          : fmt::format("{}: the entries do not have the form that the kernel needs", place());
}

/// Rewrites a power series in t = shift + scale x as a Chebyshev series in x.
class ChebyshevBasis {
 public:
  ChebyshevBasis(const Ball& shift, const Ball& scale, int terms) : shares_(terms) {
    Balls power = {1};
    for (int n = 0; n < terms; ++n) {
      Balls next(n + 2);
      for (int k = 0; k <= n; ++k) {
        shares_[k].push_back(power[k]);
        // 2 x T_k = T_(k + 1) + T_|k - 1|.
        const Ball share = ldexp(scale * power[k], -1);
        next[k] += shift * power[k];
        next[k + 1] += share;
        next[std::abs(k - 1)] += share;
      }
      power = std::move(next);
    }
  }

  [[nodiscard]] Fit operator()(const LogSeries& series) const {
    if (series.log_count() > 1 || series.leading_power() < 0)
      throw std::logic_error("the closed forms are singular inside a piece");
    const auto count = static_cast<int>(shares_.size());
    Balls taylor;
    for (int n = 0; n < count; ++n) taylor.push_back(series.coefficient(n, 0));
    Fit fit{{}, series.size_from(count, 0)};
    for (int k = 0; k < count; ++k)
      fit.terms.push_back(dot(std::span(taylor).subspan(k), shares_[k]));
    return fit;
  }

 private:
  /// [k][n - k] is the share of T_k in t^n.
  std::vector<Balls> shares_;
};

std::string range_text(const PieceRange& range) {
  return fmt::format("{} <= u < {}", from_ball<double>(range.centre - range.half_width),
                     from_ball<double>(range.centre + range.half_width));
}

void prove_wide(ProvenPart& part, const WidePiece& piece, Family family, std::size_t member,
                const Fit& function, const std::string& range) {
  for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
    const bool has_room =
        piece.logs == 0 || tiers[tier].words > 2 ||
        piece.basis_rows(piece.levels(tiers[tier])) <= most_narrow_terms * piece.logs;
    record(part, has_room ? needed_error(piece, member, tiers[tier], function) : Ball::unknown(),
           piece.members[member].errors[tier], [&] {
             return fmt::format("{} for {}, up to {} bits", member_name(family, member), range,
                                tiers[tier].bits);
           });
  }
}

void prove_double_series(ProvenPart& part, const DoubleTable& table, std::size_t zone,
                         Family family, const std::vector<LogSeries>& members) {
  const DoubleSeries& series = table.series[zone];
  const SeriesShape& shape = series_shapes[zone];
  for (std::size_t lane = 0; lane < members.size(); ++lane) {
    // The kernel knows only these powers.
    int power = shape.highest_power;
    while (power >= 0 && series.powers[lane] != power) --power;
    const Balls needed = needed_errors(series, shape, family, lane,
                                       series_rows(members[lane], shape.origin, power, shape.logs));
    for (std::size_t j = 0; j < needed.size(); ++j) {
      record(part, needed[j], series.errors[j * lane_count(family) + lane], [&] {
        return fmt::format("{} for {} < 2^{}", member_name(family, lane),
                           zone < 2 ? "v" : "sqrt(xi)", shape.origin);
      });
    }
  }
}

void merge(TableProof& whole, const TableProof& parts) {
  for (const ProvenPart& part : parts) {
    auto known = std::ranges::find_if(whole, [&](const ProvenPart& other) {
      return other.kernel == part.kernel && other.part == part.part;
    });
    if (known == whole.end()) known = whole.insert(known, {part.kernel, part.part});
    if (known->unproven == 0) known->first_unproven = part.first_unproven;
    known->bounds += part.bounds;
    known->unproven += part.unproven;
  }
}

}  // namespace

Stretch::Stretch(std::size_t index) : index_(index) {
  const WorkingPrecision scope(working_bits);
  const auto members_of = [](const Expansion& expansion, int binade) {
    Members members;
    for (std::size_t i = 0; i < family_count; ++i) {
      if (binade < end_binade_of(families[i])) members[i] = expansion.members(families[i]);
    }
    return members;
  };
  if (is_end()) {
    const bool at_threshold = index == 0;
    const int binade = at_threshold ? first_binade : end_binade - 1;
    const int origin = at_threshold ? threshold_origin : high_energy_origin;
    members_ = members_of(expansion_for_table(at_threshold, origin, proof_bits), binade);
    far_members_ = members_of(expansion_for_table(at_threshold, far_origin, proof_bits), binade);
    return;
  }
  const auto [binade, centre, half_width] =
      PieceRange(static_cast<int>(index) - 1, wide_piece_bits);
  // The nearest singularity is at u = 0, five half widths away or more. What the closed forms
  // cancel magnifies the remainder.
  const long lost = cancelled_bits(Kinematics<Ball>::from_xi(1 / (1 + centre)));
  const auto order = static_cast<int>((proof_bits + lost) * 3 / 7);
  members_ = members_of(Expansion::around(centre, half_width * reach(), order), binade);
}

TableProof Stretch::prove(const Tables& tables) const {
  const WorkingPrecision scope(working_bits);
  return is_end() ? prove_end(tables) : prove_piece(tables);
}

TableProof Stretch::prove_piece(const Tables& tables) const {
  ProvenPart of_double{"double", "pieces"};
  ProvenPart of_wide{"wide", "pieces"};
  const int number = static_cast<int>(index_) - 1;
  const PieceRange whole(number, wide_piece_bits);
  const Ball unit = whole.half_width * reach();
  const ChebyshevBasis wide_basis(0, whole.half_width / unit, members_[0][0].order());
  for (std::size_t i = 0; i < family_count; ++i) {
    const WidePiece& piece = tables.wide[i][index_];
    for (std::size_t member = 0; member < members_[i].size(); ++member) {
      const Fit function =
          piece.logs == 0 ? wide_basis(members_[i][member]) : Fit{{}, Ball::unknown()};
      prove_wide(of_wide, piece, families[i], member, function, range_text(whole));
    }
  }
  constexpr int per_wide_piece = 1 << (piece_bits - wide_piece_bits);
  for (int piece = number * per_wide_piece; piece < (number + 1) * per_wide_piece; ++piece) {
    const PieceRange range(piece, piece_bits);
    const ChebyshevBasis basis((range.centre - whole.centre) / unit, range.half_width / unit,
                               terms_for_double);
    for (std::size_t i = 0; i < family_count; ++i) {
      for (std::size_t member = 0; member < members_[i].size(); ++member) {
        const PieceBlock& block =
            tables.for_double[i].blocks[(piece * lane_count(families[i]) + member) / block_lanes];
        const std::size_t lane = member % block_lanes;
        record(of_double, needed_error(block, lane, basis(members_[i][member])), block.error[lane],
               [&] { return member_name(families[i], member) + " for " + range_text(range); });
      }
    }
  }
  return {of_double, of_wide};
}

TableProof Stretch::prove_end(const Tables& tables) const {
  const bool at_threshold = index_ == 0;
  const std::string name = at_threshold ? "series at threshold" : "series at high energy";
  const std::size_t zone = at_threshold ? 0 : 2;
  const int origin = series_shapes[zone].origin;
  const std::string range = fmt::format("{} < 2^{}", at_threshold ? "v" : "sqrt(xi)", origin);
  ProvenPart of_double{"double", name};
  ProvenPart of_wide{"wide", name};
  for (std::size_t i = 0; i < family_count; ++i) {
    const WidePiece& piece = tables.wide[i][index_];
    for (std::size_t member = 0; member < members_[i].size(); ++member) {
      prove_wide(of_wide, piece, families[i], member,
                 series_rows(members_[i][member], origin, piece.members[member].power, piece.logs),
                 range);
    }
    prove_double_series(of_double, tables.for_double[i], zone, families[i], members_[i]);
    prove_double_series(of_double, tables.for_double[i], zone + 1, families[i], far_members_[i]);
  }
  return {of_double, of_wide};
}

TableProof prove_logarithms(const Tables& tables) {
  const WorkingPrecision scope(working_bits);
  // Far below the 2^-73 that the logarithm promises.
  constexpr double allowed = 0x1p-100;
  ProvenPart part{"double", "logarithms"};
  const auto count = static_cast<int>(tables.logarithms.size());
  for (int i = 0; i < count; ++i) {
    const Ball inverse = exact_ball(tables.logarithms[i].inverse);
    const bool reduces_exactly =
        certainly_equal(ldexp(inverse, log_table_bits + 1),
                        exact_ball(std::trunc(2 * count * tables.logarithms[i].inverse))) &&
        certainly_at_most(count - 1, inverse * (count + i)) &&
        certainly_at_most(inverse * (count + i + 1), count + 1);
    const Ball error = abs(tables.logarithms[i].logarithm.as_ball() + log(inverse));
    record(part, reduces_exactly ? error : Ball::unknown(), allowed,
           [&] { return fmt::format("ln(1 + {}/{})", i, count); });
  }
  record(part, abs(ln_two.as_ball() - log(Ball(2))), allowed, [] { return "ln 2"; });
  return {part};
}

TableProof prove_tables(const ProgressReport& progress) {
  const Tables tables;
  TableProof proof;
  run_in_order(wide_piece_count, 0, progress, [&](std::size_t index) -> Finish {
    return [&proof, parts = Stretch(index).prove(tables)] { merge(proof, parts); };
  });
  merge(proof, prove_logarithms(tables));
  return proof;
}

}  // namespace ttspin::detail
