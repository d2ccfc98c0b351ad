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
  EnergyJob(const Setup<double>& given, const Angles<double>* angles)
      : setup(given), mass(given.mass_of(given.fermion)) {
    require_positive("mass", mass);
    validate_parameters(setup);
    require_annihilation(setup.pol_e, setup.pol_p);
    alpha = fine_structure_constant(setup);
    require_coupling_to_fit(setup);
    if (setup.order == Order::nlo) strength = RadiationStrength(setup);
    if (angles != nullptr) {
      cos_theta.fill(angles->cos_min());
      if (!angles->is_point()) interval = angles;
    }
    kinematics_.reserve(block_points);
  }

  [[nodiscard]] bool has_nlo() const { return !strength.is_zero(); }
  [[nodiscard]] bool has_remainder() const { return has_nlo() && setup.expanded; }

  /// Returns a bit for each energy that the lanes can take.
  unsigned take_energies(std::span<const double> energies) {
    // New terms are summed in balls.
    if (!is_ordinary(mass) || setup.has_new_terms()) return 0;
    fill_block<1>(&sqrt_s, energies.data(), energies.size());
    unsigned valid = 0;
    for (std::size_t lane = 0; lane < block_points; ++lane) {
      const bool is_valid = sqrt_s[lane] >= 2 * mass && is_ordinary(sqrt_s[lane]);
      valid |= static_cast<unsigned>(is_valid) << lane;
      if (!is_valid) sqrt_s[lane] = 4 * mass;
    }
    if (!has_nlo()) return valid;

    kinematics_.clear();
    for (const double energy : std::span(sqrt_s).first(energies.size()))
      kinematics_.push_back(Kinematics<double>::from_energy(energy, mass));
    many_coefficients(kinematics_, std::span(nlo).first(energies.size()));
    for (std::size_t lane = 0; lane < block_points; ++lane) {
      if (lane >= energies.size()) nlo[lane] = nlo[0];
      if (has_remainder())
        remainder[lane] =
            lane < energies.size() ? coulomb_remainder(kinematics_[lane], nlo[lane]) : remainder[0];
    }
    return valid;
  }

 private:
  std::vector<Kinematics<double>> kinematics_;
};

}  // namespace ttspin::detail
