// Which particle each row of a pasted point is, by its PDG code or its name.
#pragma once

#include "check/readers/claims.hpp"
#include "formats/pasted_point.hpp"

namespace ttspin::detail {

/// The rows as beams, fermion, antifermion and gluon. Adds first_beam and fermion to the options if
/// the labels give them. Throws std::domain_error for a particle that is not of the process.
std::vector<PastedPoint::Particle> in_our_order(const PastedPoint& point, Options& options,
                                                Claims& claims);

}  // namespace ttspin::detail
