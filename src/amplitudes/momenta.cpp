#include "ttspin/amplitudes/momenta.hpp"

#include <algorithm>

namespace ttspin::detail {
namespace {

/// What a generator's phase space loses in double, as a share of the total energy.
constexpr double usual_noise = 1e-12;
/// The same in single precision.
constexpr double noise_of_floats = 16 * std::numeric_limits<float>::epsilon();
constexpr double electron_mass = 0.000511;

/// `errors` is empty, or has one entry for each component.
bool could_be_floats(std::span<const double> components, std::span<const double> errors) {
  for (std::size_t i = 0; i < components.size(); ++i) {
    const double x = components[i];
    if (!(std::abs(x) <= std::numeric_limits<float>::max()) ||
        std::abs(x - static_cast<float>(x)) >
            (errors.empty() ? 0 : errors[i] + std::abs(x) * epsilon<double>()))
      return false;
  }
  return true;
}

struct Inspection {
  std::span<const double> p;
  /// Empty, or with one entry for each component.
  std::span<const double> errors;
  double mass;
  Fermion fermion;
  double given_share;
  double noise =
      std::max({given_share, usual_noise, could_be_floats(p, errors) ? noise_of_floats : 0}) *
      (std::abs(p[0]) + std::abs(p[4]));

  /// Empty if all is well.
  [[nodiscard]] std::string complaint() const {
    for (std::size_t i = 0; i < p.size(); ++i) {
      if (!std::isfinite(p[i]))
        return particle(i / 4) + " has the component " + shortest_text(p[i]) +
               ", which is no finite double";
    }
    for (std::size_t i = 0; i < p.size() / 4; ++i) {
      if (std::string text = shell_complaint(i); !text.empty()) return text;
    }
    for (std::size_t axis = 0; axis < 4; ++axis) {
      double excess = 0;
      double allowed = noise;
      for (std::size_t i = axis; i < p.size(); i += 4) {
        excess += i < 8 ? -p[i] : p[i];
        allowed += error(i);
      }
      if (std::abs(excess) <= allowed) continue;
      return std::string("the momenta are not balanced: ") +
             std::array{"E", "px", "py", "pz"}.at(axis) +
             " of the outgoing particles less that of the beams is " + significant_text(excess, 3) +
             " GeV, where their digits allow " + significant_text(allowed, 1);
    }
    return "";
  }

  [[nodiscard]] double error(std::size_t i) const { return errors.empty() ? 0 : errors[i]; }

  [[nodiscard]] std::string particle(std::size_t i) const {
    const FermionProperties& f = properties(fermion);
    if (i < 2) return i == 0 ? "the electron" : "the positron";
    const std::string_view name = i < 4 ? f.name : f.is_quark() ? "gluon" : "photon";
    return "particle " + std::to_string(i + 1) + (i == 3 ? " (the anti" : " (the ") +
           std::string(name) + ")";
  }

  [[nodiscard]] bool has_massive_fifth() const {
    return p.size() > 16 && p[16] - std::hypot(p[17], p[18], p[19]) >
                                noise + error(16) + error(17) + error(18) + error(19);
  }

  [[nodiscard]] std::string shell_complaint(std::size_t i) const {
    const std::size_t first = 4 * i;
    const double energy = p[first];
    if (!(energy > 0))
      return particle(i) + " has the energy " + shortest_text(energy) +
             "; give every energy as positive, with the beams incoming";
    // In units of the energy, so that no square overflows.
    const double length =
        energy * std::sqrt(square(p[first + 1] / energy) + square(p[first + 2] / energy) +
                           square(p[first + 3] / energy));
    const bool is_massive = i == 2 || i == 3;
    const double expected =
        is_massive ? energy * std::sqrt(square(length / energy) + square(mass / energy)) : length;
    double allowed = noise + error(first) + (i < 2 ? square(electron_mass) / energy / 2 : 0);
    for (std::size_t axis = 1; axis < 4 && !errors.empty(); ++axis)
      allowed += (std::abs(p[first + axis]) + error(first + axis)) / energy * error(first + axis);
    if (std::abs(energy - expected) <= allowed) return "";

    const double implied = std::sqrt(std::abs(energy - length)) * std::sqrt(energy + length);
    // The logarithm need not be finite, so it is limited before it becomes an int.
    const double known = std::log10(square(implied) / (energy * allowed)) + 1;
    const auto digits = static_cast<int>(std::fmin(std::fmax(known, 3), 15));
    const std::string start = particle(i) + " is off shell: its momentum ";
    const std::string given = "mass = " + shortest_text(mass);
    if (is_massive && std::abs(energy - length) <= allowed && has_massive_fifth())
      return "particle " + std::to_string(i + 1) +
             " is massless and particle 5 is not, so it looks like the " +
             (properties(fermion).is_quark() ? "gluon" : "photon") +
             "; the order is beams, fermion, antifermion, gluon, unless each row starts with its "
             "particle's name";
    if (is_massive && std::abs(energy - length) <= allowed)
      return start + "implies no mass, but " + given + "; a massless fermion needs mass = 0";
    const std::string found = significant_text(implied, digits);
    if (energy < length) return start + "exceeds its energy, so its mass is " + found + " i GeV";
    return start + "implies the mass " + found + " GeV, but " +
           (is_massive ? given : "it is massless; the order is beams, fermion, antifermion, gluon");
  }
};

}  // namespace

void require_count(std::size_t given, std::size_t needed) {
  if (given != needed)
    throw std::domain_error(std::to_string(given) + " momenta were given, but " +
                            std::to_string(needed) + " are needed");
}

std::vector<double> printing_errors(std::span<const Decimal> components) {
  long most_digits = 0;
  long finest_place = 0;
  for (const Decimal& x : components) {
    if (x.is_zero()) continue;
    most_digits = std::max(most_digits, std::ssize(x.digits()));
    finest_place = std::min(finest_place, x.exponent() + 1 - std::ssize(x.digits()));
  }
  std::vector<double> errors;
  for (const Decimal& x : components) {
    const long place = x.is_zero() ? finest_place
                                   : std::clamp(x.exponent() + 1 - most_digits, finest_place,
                                                std::max(0L, x.exponent() - 3));
    errors.push_back(std::pow(10.0, static_cast<double>(place)) / 2);
  }
  return errors;
}

void require_physical(std::span<const Decimal> components, double mass, Fermion fermion,
                      double noise) {
  std::vector<double> values;
  for (const Decimal& x : components) values.push_back(from_decimal<double>(x));
  const std::vector<double> errors = printing_errors(components);
  const std::string complaint = Inspection{values, errors, mass, fermion, noise}.complaint();
  if (!complaint.empty()) throw std::domain_error(complaint);
}

void require_physical(std::span<const double> components, double mass, Fermion fermion,
                      double noise) {
  const std::string complaint = Inspection{components, {}, mass, fermion, noise}.complaint();
  if (complaint.empty()) return;
  std::vector<Decimal> printed;
  for (const double x : components) {
    if (!std::isfinite(x)) throw std::domain_error(complaint);
    printed.emplace_back(to_text(x));
  }
  require_physical(printed, mass, fermion, noise);
}

}  // namespace ttspin::detail
