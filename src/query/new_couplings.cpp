#include "query/enclosed_query.hpp"

#include <numbers>

#include "ttspin/query/typed_inputs.hpp"

namespace ttspin::detail {

bool has_no_rate(const Query& query, const InputValues<Decimal>& inputs) {
  using enum Input;

  const bool has_photon = query.exchange != Exchange::z;
  // A contact term comes with pi or a root, and a width with i: neither can cancel a fraction.
  if (query.quantities == Quantities::coefficients || query.exchange == Exchange::photon ||
      !inputs[sin2w] || (has_photon && (!inputs[sqrt_s] || !inputs.at(gamma_z).is_zero())))
    return false;
  const auto number = [](int n) { return Decimal(std::to_string(n)); };
  const auto or_zero = [&](Input input) { return inputs[input].value_or(Decimal()); };
  const FermionProperties& f = properties(query.fermion);
  const Decimal& mixing = inputs.at(sin2w);
  const Decimal q_squared = has_photon ? inputs.at(sqrt_s) * inputs.at(sqrt_s) : number(1);
  // Both terms are multiplied by 12 sin^2 cos^2 (q^2 - mZ^2).
  const Decimal photon = number(has_photon ? -4 * f.charge_in_thirds : 0) * mixing *
                         (number(1) - mixing) * (q_squared - inputs.at(mz) * inputs.at(mz));
  bool has_beams = false;
  for (std::size_t i = 0; i < contact_inputs.size(); ++i) {
    const int helicity = i < 2 ? -1 : 1;
    if (inputs.at(pol_e) == number(-helicity) || inputs.at(pol_p) == number(helicity)) continue;
    has_beams = true;
    const bool is_left = i % 2 == 0;
    const Decimal of_electron = mixing.doubled() - number(helicity < 0 ? 1 : 0);
    const Decimal of_pair = number(is_left ? 3 * f.isospin_sign : 0) -
                            number(2 * f.charge_in_thirds) * mixing +
                            number(6) * or_zero(is_left ? delta_gl : delta_gr);
    if (!or_zero(contact_inputs.at(i)).is_zero() ||
        !(photon + q_squared * of_electron * of_pair).is_zero())
      return false;
  }
  return has_beams;
}

bool is_contact_strong(const InputValues<double>& inputs) {
  using enum Input;
  double largest = 0;
  for (const Input input : contact_inputs)
    largest = std::max(largest, std::abs(inputs[input].value_or(0)));
  if (largest == 0) return false;
  double q_squared = 0;
  if (particle_count(inputs) > 0) {
    for (std::size_t axis = 0; axis < 4; ++axis)
      q_squared += (axis == 0 ? 2 : -2) * inputs.at(momentum_input(0, axis)) *
                   inputs.at(momentum_input(1, axis));
  } else if (inputs[sqrt_s]) {
    q_squared = square(inputs.at(sqrt_s));
  } else {
    q_squared =
        4 * square(inputs.at(mass)) / (inputs[xi] ? inputs.at(xi) : 1 - square(inputs.at(v)));
  }
  constexpr double gev_squared_per_tev_squared = 1e6;
  return largest * q_squared > 4 * std::numbers::pi * gev_squared_per_tev_squared;
}

}  // namespace ttspin::detail
