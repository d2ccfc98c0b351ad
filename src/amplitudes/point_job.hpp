#pragma once

#include "amplitudes/point_terms.hpp"
#include "numeric/lane_blocks.hpp"
#include "physics/running_coupling.hpp"

namespace ttspin::detail {

/// What the lanes need for a block of momenta.
struct PointJob {
  /// (E, x, y, z) of each particle in turn.
  LaneBlock<4 * most_particles> momenta;
  const PointRequest<double>& request;
  double mass;
  /// See OverallFactors.
  double born_factor;
  RadiationStrength strength;
  bool checks;
  bool has_new_terms;

  /// The setup has the mass, as MatrixElement leaves it.
  PointJob(const PointRequest<double>& given, bool checks_momenta)
      : request(given),
        mass(given.setup.mass_of(given.setup.fermion)),
        born_factor(OverallFactors<double>::of_born(given.setup)),
        strength(given.part == Part::born
                     ? RadiationStrength()
                     : RadiationStrength(given.setup, fine_structure_constant(given.setup))),
        checks(checks_momenta),
        has_new_terms(given.setup.has_new_terms()) {}
};

}  // namespace ttspin::detail
