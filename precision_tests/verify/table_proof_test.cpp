#include "proofs/table_proof.hpp"

#include "support/support.hpp"

namespace ttspin::test {
namespace {

using detail::Family;
using detail::lane_count;
using detail::Stretch;
using detail::Tables;

constexpr std::size_t lanes = lane_count(Family::nlo);

std::size_t unproven_in(const detail::TableProof& proof) {
  std::size_t count = 0;
  for (const detail::ProvenPart& part : proof) count += part.unproven;
  return count;
}

/// Points `entries` at a copy of its first `count`, in which one is changed, and proves the tables.
template <class Entry, std::invocable<Entry&> Change>
detail::TableProof with_spoiled(const Stretch& stretch, const Tables& tables, const Entry*& entries,
                                std::size_t count, std::size_t place, const Change& change) {
  std::vector<Entry> copy(entries, entries + count);
  change(copy.at(place));
  const Entry* original = std::exchange(entries, copy.data());
  detail::TableProof proof = stretch.prove(tables);
  entries = original;
  return proof;
}

void check_spoiled_wide_piece(const Stretch& stretch, std::size_t index, Random& random) {
  Tables tables;
  detail::WidePiece& piece = tables.wide[0][index];
  const std::size_t member = random.below(detail::distinct_count);
  // The last limb but one, which only the widest tier reads.
  const std::size_t place = piece.place(member, piece.levels(detail::tiers.back()) - 2);
  CHECK(unproven_in(with_spoiled(stretch, tables, piece.limbs, piece.place(lanes, 0), place,
                                 [](float& limb) { limb += 1; })) == 1);
  const auto proof = with_spoiled(stretch, tables, piece.members, detail::distinct_count, member,
                                  [](detail::WideMember& entry) { entry.errors[1] *= 0.99F; });
  CHECK(unproven_in(proof) == 1);
  CHECK(contains(proof.back().first_unproven,
                 coefficient_names[detail::duplicate_formulas().first[member]]));
}

}  // namespace

TEST_CASE("a piece is proven, and no longer if one coefficient or one bound is spoiled") {
  Random random(71);
  const std::size_t index = 27;
  const Stretch stretch(index);
  Tables tables;
  const detail::TableProof proof = stretch.prove(tables);
  CHECK(unproven_in(proof) == 0);
  // From u = 2 to 3, where the Coulomb remainder has no table.
  CHECK(proof[0].bounds == 8 * (46 + 11));
  CHECK(proof[1].bounds == 3 * (46 + 11));

  using Block = detail::PieceBlock;
  const std::size_t blocks = lanes / detail::block_lanes;
  const std::size_t place = ((index - 1) * 8 + random.below(8)) * blocks + random.below(blocks - 1);
  const std::size_t lane = random.below(detail::block_lanes);
  const auto unproven_with = [&](const std::function<void(Block&)>& change) {
    return unproven_in(with_spoiled(stretch, tables, tables.for_double[0].blocks,
                                    index * 8 * blocks, place, change));
  };
  CHECK(unproven_with([&](Block& block) { block.error[lane] *= 0.99F; }) == 1);
  CHECK(unproven_with([&](Block& block) { block.tails[0][lane] += block.error[lane]; }) == 1);
  CHECK(unproven_with([&](Block& block) { block.short_terms[3][lane] = NAN; }) == 1);
  // The same sum, but a head whose products would round.
  CHECK(unproven_with([&](Block& block) {
          const float moved = block.heads[1][lane] - std::nextafter(block.heads[1][lane], 0.0F);
          block.heads[1][lane] -= moved;
          block.tails[1][lane] += moved;
        }) == 1);
  check_spoiled_wide_piece(stretch, index, random);
}

TEST_CASE("so are the series at both ends") {
  Random random(72);
  for (const std::size_t index : {std::size_t{0}, detail::wide_piece_count - 1}) {
    const Stretch stretch(index);
    Tables tables;
    CHECK(unproven_in(stretch.prove(tables)) == 0);
    check_spoiled_wide_piece(stretch, index, random);

    const std::size_t zone = (index == 0 ? 0 : 2) + random.below(2);
    const detail::SeriesShape& shape = detail::series_shapes[zone];
    detail::DoubleSeries& series = tables.for_double[0].series[zone];
    const std::size_t lane = random.below(detail::distinct_count);
    const double bound = series.errors[lane];
    CHECK(unproven_in(with_spoiled(stretch, tables, series.rows, shape.terms * shape.logs * lanes,
                                   lane, [&](double& term) { term += bound; })) == 1);
    CHECK(unproven_in(with_spoiled(stretch, tables, series.errors, (shape.logs + 1) * lanes,
                                   shape.logs * lanes + lane,
                                   [](double& error) { error *= 0.99; })) == 1);
    CHECK(unproven_in(with_spoiled(stretch, tables, series.powers, lanes, lane,
                                   [](double& power) { power += 1; })) > 0);
  }
}

TEST_CASE("so is the table of logarithms") {
  Tables tables;
  CHECK(unproven_in(detail::prove_logarithms(tables)) == 0);
  tables.logarithms[40].logarithm.low += 0x1p-90;
  CHECK(unproven_in(detail::prove_logarithms(tables)) == 1);
}

}  // namespace ttspin::test
