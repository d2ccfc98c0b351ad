#include "query/enclosed_query.hpp"

#include "amplitudes/point_terms.hpp"
#include "physics/enclosed_observables.hpp"

namespace ttspin::detail {
namespace {

/// The kernel takes an exact input, so it gets the midpoint. Its bound allows for roundings of v^2
/// and xi at 2^-127, and this adds less than 2^-140 unless one of them is a difference below 2^-48.
Coefficients<Enclosure> tables_at(Family family, const Kinematics<Enclosure>& k,
                                  const std::function<Ball(Input)>& ball_for) {
  using enum Kinematics<Ball>::Origin;
  const WorkingPrecision scope(3L * limb_bits);
  const auto origin = static_cast<Kinematics<Ball>::Origin>(k.origin());
  const auto first = unpacked_midpoint(ball_for(origin == energy ? Input::sqrt_s
                                                : origin == xi   ? Input::xi
                                                                 : Input::v));
  const auto mass = origin == energy ? unpacked_midpoint(ball_for(Input::mass)) : Unpacked{};
  const Enclosure& difference = origin == velocity ? k.xi() : k.v_squared();
  if (first && mass && difference.high > 0x1p-48)
    return enclosed_widely(family, {origin, *first, *mass}, ample_table_bits);
  Coefficients<Enclosure> unknown;
  unknown.fill(Enclosure(std::numeric_limits<double>::quiet_NaN()));
  return unknown;
}

void enclose_point(const Query& query, const InputValues<Enclosure>& inputs,
                   Evaluation<Enclosure>& result) {
  const std::vector<FourVector<Enclosure>> momenta = momenta_from(query, inputs);
  Setup<Enclosure> setup = setup_from(query, inputs);
  if (!setup.scale) setup.scale = inputs[Input::mu];
  const Part part = part_at(momenta.size(), query);
  const auto amplitudes = [&](Part which, bool has_generator_axes) {
    return enclosed_amplitudes({which, setup, inputs[Input::mu], momenta, has_generator_axes});
  };
  DensityMatrix<Enclosure> rho;
  if (query.density)
    rho = density_of(amplitudes(part == Part::real ? part : Part::born, true).born.spins);
  collect_amplitudes(query, part, amplitudes(part, false), rho, result);
}

/// A Setup would hold these two only rounded.
InputValues<Ball> with_exact_couplings(const Query& query, InputValues<Ball> inputs) {
  using enum Input;
  if (inputs[alpha_inverse]) inputs[alpha] = 1 / inputs.at(alpha_inverse);
  if (query.ew_scheme) {
    inputs[sin2w] = inputs[mw] ? sin2w_from_mw(inputs.at(mw), inputs.at(mz))
                               : sin2w_from_alpha(inputs.at(alpha), inputs.at(gf), inputs.at(mz));
  }
  return inputs;
}

}  // namespace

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

bool can_enclose(const Query& query) {
  return query.method == Method::stable &&
         (query.quantities != Quantities::observables ||
          !(query.all || query.helicities || query.has_gluon_cut() ||
            (properties(query.basis).turns_with_angle && !query.inputs[Input::cos_theta])));
}

void enclose(const Query& query, const InputValues<Enclosure>& inputs,
             const std::function<Ball(Input)>& ball_for, Evaluation<Enclosure>& result) {
  using enum Input;
  choose_enclosure_kernels();
  if (query.quantities == Quantities::point) return enclose_point(query, inputs, result);
  const Kinematics<Enclosure> k = kinematics_from(inputs);
  const auto tables = [&](Family family) { return tables_at(family, k, ball_for); };
  if (query.quantities == Quantities::coefficients) {
    const auto values = query.order == Order::lo ? born_coefficients(k) : tables(Family::nlo);
    return result.values.assign(values.begin(), values.end());
  }
  const std::optional<Enclosure>& cosine = inputs[cos_theta];
  auto [cross_section, spins] = enclosed_terms(setup_from(query, inputs, k), k, tables)
                                    .plain(cosine ? enclosed_weights(*cosine)
                                                  : enclosed_weights(inputs[cos_min].value_or(-1),
                                                                     inputs[cos_max].value_or(1)));
  if (query.basis != Basis::tnl) spins = turned_at(query.basis, k, cosine.value_or(0), spins);
  result.values.assign(spins.begin(), spins.end());
  result.values[0] = cross_section;
}

std::vector<Ball> nearest_results(const Query& query, const InputValues<Ball>& inputs,
                                  BinaryFormat format) {
  const WorkingPrecision scope(3L * limb_bits);
  constexpr std::size_t part_size = spin_entry_count + helicity_names.size();
  const std::size_t in_parts = query.quantities != Quantities::point ? 0
                               : part_at(particle_count(inputs), query) == Part::loop
                                   ? 3 * part_size
                                   : part_size;
  const ScaleOf scale_of = [&](std::size_t i) {
    return i < in_parts ? std::optional(i - i % part_size) : std::nullopt;
  };
  if (format.bits <= precision_bits<double> && can_enclose(query)) {
    InputValues<Enclosure> enclosed;
    with_exact_couplings(query, inputs).for_each([&](Input input, const Ball& x) {
      enclosed[input] = Enclosure(x);
    });
    Evaluation<Enclosure> result;
    enclose(
        query, enclosed, [&](Input input) { return inputs.at(input); }, result);
    std::vector<Ball> values;
    std::ranges::transform(result.values, std::back_inserter(values), ball_of);
    // The first value sets the scale, so it is never negligible.
    if (!values[0].contains_zero() && round_results(format, values, scale_of)) return values;
  }
  const long loss =
      query.quantities == Quantities::point ? 0 : cancelled_bits(kinematics_from(inputs));
  const auto in_balls = [&] {
    Evaluation<Ball> result;
    evaluate(query, with_exact_couplings(query, inputs), result);
    return result.values;
  };
  return nearest_values(format, loss, in_balls, scale_of);
}

}  // namespace ttspin::detail
