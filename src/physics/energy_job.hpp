#pragma once

#include "numeric/lane_blocks.hpp"
#include "physics/running_coupling.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin::detail {

/// What the lanes need for a block of points that each have their own energy.
struct EnergyJob {
  LaneColumn sqrt_s, cos_theta;
  /// The tables give these point by point.
  std::array<Coefficients<double>, block_points> nlo, remainder;
  const Setup<double>& setup;
  /// Null if each point is at its cos_theta.
  const Angles<double>* interval = nullptr;
  double mass, alpha;
  RadiationStrength strength;

  /// Throws for a setup that suits no energy. Without `angles` the caller fills cos_theta.
  EnergyJob(const Setup<double>& given, const Angles<double>* angles);

  [[nodiscard]] bool has_nlo() const { return !strength.is_zero(); }
  [[nodiscard]] bool has_remainder() const { return has_nlo() && setup.expanded; }

  /// Returns a bit for each energy that the lanes can take.
  unsigned take_energies(std::span<const double> energies);

 private:
  std::vector<Kinematics<double>> kinematics_;
};

}  // namespace ttspin::detail
