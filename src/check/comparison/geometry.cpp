#include "check/comparison/geometry.hpp"

#include <algorithm>

#include "amplitudes/emission.hpp"
#include "numeric/double_double.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin::detail {
namespace {

using Wide = DoubleDouble;
using Frame = CentreFrame<Wide>;
using Momenta = std::vector<FourVector<double>>;

/// How many defects add up. docs/generators.md has the errors of exact programs against it.
constexpr double safety = 8;

double angle_between(const Vector3<Wide>& a, const Vector3<Wide>& b) {
  return std::atan2(std::sqrt(dot(cross(a, b), cross(a, b)).high), dot(a, b).high);
}

double angle_to_axis(const Vector3<Wide>& a, const Vector3<Wide>& axis) {
  return std::min(angle_between(a, axis), angle_between(a, -axis));
}

Vector3<Wide> wide_spatial(const FourVector<double>& p) {
  return {Wide(p.x), Wide(p.y), Wide(p.z)};
}

/// The most that a particle is off shell, or the event unbalanced, as a share of the energy.
double defect_of(const Momenta& momenta, double mass) {
  double defect = 0;
  FourVector<Wide> excess;
  for (std::size_t i = 0; i < momenta.size(); ++i) {
    const Wide energy(momenta[i].e);
    const Vector3<Wide> p = wide_spatial(momenta[i]);
    const Wide shell = square(energy) - dot(p, p) - square(Wide(i == 2 || i == 3 ? mass : 0));
    defect = std::max(defect, std::abs(shell.high) / (2 * square(energy.high)));
    excess = excess + (i < 2 ? FourVector<Wide>{-energy, -p.x, -p.y, -p.z}
                             : FourVector<Wide>{energy, p.x, p.y, p.z});
  }
  for (const Wide& x : {excess.e, excess.x, excess.y, excess.z})
    defect = std::max(defect, std::abs(x.high) / (momenta[0].e + momenta[1].e));
  return defect;
}

/// The size of the terms of the matrix element over their sum.
double cancellation_in(const Frame& frame, const Setup<double>& setup, bool has_gluon) {
  const auto couplings = couplings_at(frame.sqrt_s, setup);
  if (has_gluon) {
    const auto [squared, uncancelled] = EmissionAmplitudes<double>(frame).squared(couplings);
    return uncancelled / squared.value();
  }
  const double angle = angle_between(frame.beam, frame.momenta[0]);
  const PolarAngle<double> polar{2 * square(std::cos(angle / 2)), 2 * square(std::sin(angle / 2)),
                                 std::sin(angle)};
  const auto amplitudes = born_amplitudes(couplings, frame.momenta[0].length(), frame.mass, polar);
  return Couplings<Wide>(couplings).g1[0].high / overlap(amplitudes, amplitudes)[0];
}

/// By how much the matrix element magnifies a relative error in a product of two momenta.
double sensitivity_of(const Frame& frame, const Setup<double>& setup, bool has_gluon) {
  double of_propagators = 1;
  for (std::size_t i = 0; has_gluon && i < 2; ++i)
    of_propagators +=
        1 / (frame.energies[i] * frame.gluon.length() - dot(frame.momenta[i], frame.gluon)).high;
  // What goes beyond this is due to a limit. A program can avoid it, in any frame.
  constexpr double most_away_from_limits = 1000;
  const double energy = frame.sqrt_s.high;
  const double of_z = energy / (std::abs(energy - setup.mz) + setup.gamma_z);
  return std::min(most_away_from_limits, of_propagators / (1 - square(frame.mass)).high + of_z) *
         std::max(1.0, cancellation_in(frame, setup, has_gluon));
}

RowGeometry geometry_at(const Momenta& momenta, const Setup<double>& setup, double defect) {
  const double mass = setup.mass_of(setup.fermion);
  const Frame frame = centre_frame<Wide, double>(momenta, mass);
  const bool has_gluon = momenta.size() == most_particles;
  const Wide boost = frame.input_energy / frame.sqrt_s;
  RowGeometry row;
  row.distances.fill(NAN);
  const auto set = [&](Region region, double distance) {
    if (distance > 0) row.distances.at(static_cast<std::size_t>(region)) = distance;
  };
  set(Region::threshold, std::sqrt((1 - square(frame.mass)).high));
  set(Region::high_energy, frame.mass.high);
  set(Region::boosted, 1 / boost.high);
  set(Region::forward, angle_to_axis(frame.momenta[0], frame.beam));
  const Vector3<Wide> z{0, 0, 1};
  set(Region::tilted, std::max(angle_to_axis(wide_spatial(momenta[0]), z),
                               angle_to_axis(wide_spatial(momenta[1]), z)));
  if (has_gluon) {
    set(Region::soft, frame.gluon.length().high);
    set(Region::collinear, std::min(angle_between(frame.gluon, frame.momenta[0]),
                                    angle_between(frame.gluon, frame.momenta[1])));
  }
  constexpr double almost_at_rest = 1e-6;
  const double magnification = (square(boost) - 1).high;
  if (!(magnification > almost_at_rest)) return row;
  const double sensitivity = sensitivity_of(frame, setup, has_gluon);
  if (!std::isfinite(sensitivity * magnification)) return row;
  row.frame_loss = safety * magnification * defect * sensitivity;
  row.print_gain += (boost.high - 1) * sensitivity;
  return row;
}

}  // namespace

std::vector<RowGeometry> geometry_of(const Table& table, const Query& query, double epsilon) {
  std::vector<RowGeometry> rows;
  if (query.quantities != Quantities::point) return rows;
  InputValues<double> inputs;
  with_restated_couplings(query.inputs, 0).for_each([&](Input input, const Decimal& x) {
    inputs[input] = supposed<double>(x);
  });
  // Momenta that were rounded for printing do not show the defects that the program saw.
  const bool shows_defects = std::ranges::all_of(
      table.inputs, [](const InputColumn& c) { return !is_momentum(c.input) || c.holds_doubles; });
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    for (const InputColumn& column : table.inputs)
      inputs[column.input] = supposed<double>(column.cells[row].value);
    const Momenta momenta = momenta_from(query, inputs);
    const double defect = shows_defects ? defect_of(momenta, inputs.at(Input::mass)) : epsilon / 2;
    rows.push_back(geometry_at(momenta, setup_from(query, inputs), defect));
  }
  return rows;
}

}  // namespace ttspin::detail
