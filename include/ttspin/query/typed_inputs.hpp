// From a query's exact inputs to the arguments of the physics, in one type.
#pragma once

#include <algorithm>
#include <numbers>
#include <string>

#include "ttspin/amplitudes/momenta.hpp"
#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/physics/angles.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin {

/// An input in T. Throws if the rounding takes it out of its range.
template <Number T>
T rounded_input(Input input, const Decimal& exact) {
  T value = from_decimal<T>(exact);
  if constexpr (Real<T>) {
    const auto refusal = [&](const std::string& problem) {
      return std::domain_error(std::string(name_of(input)) + " = " + exact.short_text() + problem);
    };
    if (!isfinite(value) || (abs(value) < detail::Limits<T>::min() && !exact.is_zero()))
      throw refusal(": beyond the range of this precision; choose a wider one, or proven digits");
    if (input == Input::v && value == 1)
      throw refusal(": rounds to 1 in this precision; give xi instead, or choose a wider one");
  }
  return value;
}

/// The inputs in T, with the couplings that follow from them. What balls could not tell is added
/// from the exact inputs: v = 0 at threshold, and the side of the Z pole.
template <Number T>
InputValues<T> rounded_inputs(const InputValues<Decimal>& exact) {
  InputValues<T> values;
  exact.for_each(
      [&](Input input, const Decimal& x) { values[input] = rounded_input<T>(input, x); });
  if (detail::derives_couplings(exact)) {
    long bits = WorkingPrecision::bits();
    if constexpr (Real<T>) bits = 2 * precision_bits<T>;
    const WorkingPrecision scope(bits + 4 * detail::input_bits(exact));
    for (const auto& [input, x] : detail::derived_couplings(exact)) values[input] = from_ball<T>(x);
  }
  if constexpr (std::same_as<T, Ball>) {
    if (const auto side = detail::side_of_z_pole(exact)) values.is_below_z_pole = std::is_lt(*side);
    const auto& mass = exact[Input::mass];
    if (mass && exact[Input::sqrt_s] == mass->doubled()) values[Input::v] = 0;
  }
  return values;
}

template <Scalar T>
Kinematics<T> kinematics_from(const InputValues<T>& inputs) {
  if (const auto& v = inputs[Input::v]) return Kinematics<T>::from_velocity(*v);
  if (const auto& xi = inputs[Input::xi]) return Kinematics<T>::from_xi(*xi);
  return Kinematics<T>::from_energy(inputs.at(Input::sqrt_s), inputs.at(Input::mass));
}

namespace detail {

/// The input for each of setup_numbers. A name without a row does not compile.
inline constexpr auto setup_inputs = [] {
  std::array<Input, setup_numbers<double>.size()> inputs{};
  for (std::size_t i = 0; i < inputs.size(); ++i)
    inputs[i] =
        std::ranges::find(input_rows, setup_numbers<double>[i].name, &InputRow::name)->input;
  return inputs;
}();

}  // namespace detail

/// The energy is 0 unless it is among the inputs.
template <Scalar T>
Setup<T> setup_from(const Query& query, const InputValues<T>& inputs) {
  Setup<T> setup = detail::with_choices_of<T>(query);
  for (std::size_t i = 0; i < detail::setup_inputs.size(); ++i) {
    const auto& member = detail::setup_numbers<T>[i];
    const std::optional<T>& value = inputs[detail::setup_inputs[i]];
    if (!value) continue;
    if (member.plain != nullptr) {
      setup.*member.plain = *value;
    } else {
      setup.*member.optional = value;
    }
  }
  return setup;
}

/// For a query of observables.
template <Scalar T>
Setup<T> setup_from(const Query& query, const InputValues<T>& inputs, const Kinematics<T>& k) {
  Setup<T> setup = setup_from(query, inputs);
  if (!inputs[Input::sqrt_s]) setup.sqrt_s = 2 * inputs.at(Input::mass) / k.sqrt_xi();
  return setup;
}

/// For a point, with the electron first.
template <Scalar T>
std::vector<FourVector<T>> momenta_from(const Query& query, const InputValues<T>& inputs) {
  std::vector<FourVector<T>> momenta(detail::particle_count(inputs));
  for (std::size_t i = 0; i < momenta.size(); ++i) {
    const auto component = [&](std::size_t c) { return inputs.at(momentum_input(i, c)); };
    momenta[query.is_positron_first && i < 2 ? 1 - i : i] = {component(0), component(1),
                                                             component(2), component(3)};
  }
  return momenta;
}

template <Number T>
Angles<T> angles_from(const InputValues<T>& inputs) {
  if (const auto& cosine = inputs[Input::cos_theta]) return Angles<T>::at(*cosine);
  return Angles<T>::between(inputs[Input::cos_min].value_or(T(-1)),
                            inputs[Input::cos_max].value_or(T(1)));
}

namespace detail {

template <std::semiregular Value>
bool has_contact_terms(const InputValues<Value>& inputs) {
  return std::ranges::any_of(contact_inputs,
                             [&](Input input) { return inputs[input].has_value(); });
}

/// Whether |c| q^2 > 4 pi for any contact term.
template <Number T>
bool is_contact_strong(const InputValues<T>& inputs) {
  using enum Input;
  if (!has_contact_terms(inputs)) return false;
  const auto rough = [&](Input input) { return roughly(inputs.at(input)); };
  double q_squared = 0;
  if (particle_count(inputs) > 0) {
    for (std::size_t axis = 0; axis < 4; ++axis)
      q_squared +=
          (axis == 0 ? 2 : -2) * rough(momentum_input(0, axis)) * rough(momentum_input(1, axis));
  } else if (inputs[sqrt_s]) {
    q_squared = square(rough(sqrt_s));
  } else {
    q_squared = 4 * square(rough(mass)) / (inputs[xi] ? rough(xi) : 1 - square(rough(v)));
  }
  constexpr int gev_squared_per_tev_squared = 1'000'000;
  constexpr double limit = 4 * std::numbers::pi * gev_squared_per_tev_squared;
  return std::ranges::any_of(
      contact_inputs, [&](Input c) { return inputs[c] && std::abs(rough(c)) * q_squared > limit; });
}

}  // namespace detail
}  // namespace ttspin
