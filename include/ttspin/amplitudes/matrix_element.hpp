// Squared matrix elements at four-momenta (docs/momenta.md).
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "ttspin/amplitudes/momenta.hpp"
#include "ttspin/numeric/bad_point.hpp"
#include "ttspin/numeric/nearest.hpp"
#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/spin_matrix.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin {

/// The quark's helicity first, each along its own momentum.
inline constexpr std::array<std::string_view, 4> helicity_names = {"plus_plus", "plus_minus",
                                                                   "minus_plus", "minus_minus"};

/// With all couplings, summed over colours and the gluon, and averaged over the polarised beams.
template <Scalar T>
struct SquaredAmplitude {
  /// rho^{ab}, with the axes built in the rest frame of the final state.
  SpinMatrix<T> spins{};
  /// In the frame of the momenta, in the order of helicity_names.
  std::array<T, 4> helicities{};

  /// |M|^2, summed over the pair's spins.
  [[nodiscard]] const T& value() const { return spins[0]; }

  /// By name: "00", "tl" or "plus_minus".
  const T& operator[](std::string_view name) const {
    const auto* found = std::ranges::find(helicity_names, name);
    return found == helicity_names.end() ? spins[name]
                                         : helicities.at(found - helicity_names.begin());
  }

  template <std::invocable<const T&> Convert>
  [[nodiscard]] auto converted(Convert to) const {
    SquaredAmplitude<std::invoke_result_t<Convert, const T&>> result;
    std::ranges::transform(spins, result.spins.begin(), to);
    std::ranges::transform(helicities, result.helicities.begin(), to);
    return result;
  }
};

/// 2 Re(M0^* M1) = (4 pi)^eps / Gamma(1 - eps) x (pole / eps + finite), in d = 4 - 2 eps.
template <Scalar T>
struct VirtualAmplitude {
  SquaredAmplitude<T> born{}, finite{}, pole{};
  /// alpha_s / 2 pi, or alpha / 2 pi for leptons.
  T loop_unit{};
};

namespace detail {

enum class Part { born, loop, real };

constexpr std::size_t particles_in(Part part) { return part == Part::real ? 5 : 4; }

/// For Part::real, `born` holds the emission.
template <Scalar T>
struct PointRequest {
  Part part;
  const Setup<T>& setup;
  const std::optional<T>& mu;
  std::span<const FourVector<T>> momenta;
  /// The spins of the tree along the axes of generators, in place of (t, n, l).
  bool has_generator_axes = false;
};

inline constexpr std::string_view why_mass_is_needed =
    "only the Born term and real emission at momenta exist without a mass: the virtual correction "
    "and the integral over the gluon grow like its logarithm";

/// In SIMD lanes, for a request that holds the momenta of one point after another. `results` are
/// VirtualAmplitudes for Part::loop, and otherwise SquaredAmplitudes. It calls `open` for each
/// point that may be inaccurate, or unphysical if it `checks`.
void amplitudes_in_lanes(const PointRequest<double>& request, bool checks, void* results,
                         const std::function<void(std::size_t)>& open);

/// Whether an enclosure can have more digits than T.
template <class T>
concept Enclosable = std::same_as<T, double> ||
    (std::same_as<T, long double>&& Limits<T>::digits <= limb_bits);

/// One point by an enclosure. They return false if that is too wide.
template <std::floating_point T>
bool settle_amplitudes(const PointRequest<T>& request, VirtualAmplitude<T>& result);
template <std::floating_point T>
bool settle_density(const PointRequest<T>& request, DensityMatrix<T>& result);

/// At the working precision.
VirtualAmplitude<Ball> enclosed_amplitudes(const PointRequest<Ball>& request);

/// For exact inputs, at a precision that rises until `bits` bits of each 00 entry are right.
VirtualAmplitude<Ball> settled_amplitudes(const PointRequest<Ball>& request, long bits);
/// The same until every value is rounded to the format.
VirtualAmplitude<Ball> nearest_amplitudes(const PointRequest<Ball>& request, BinaryFormat format);
DensityMatrix<Ball> nearest_density(const PointRequest<Ball>& request, BinaryFormat format);

/// Over its trace.
template <Scalar T>
DensityMatrix<T> density_of(SpinMatrix<T> spins) {
  if (Number<T> && certainly_equal(spins[0], T(0)))
    throw std::domain_error(
        "the matrix element is zero at these momenta, so there is no density matrix");
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry)
    spins[entry] = spins[entry] / spins[0];
  spins[0] = T(1);
  return density_matrix(spins);
}

}  // namespace detail

/// e+ e- -> f fbar (g) at momenta in any frame: electron, positron, quark, antiquark and perhaps a
/// gluon, in GeV. The outgoing three-momenta and the electron's direction define the point. Each
/// entry is within 32 epsilon of the 00 entry; for `finite`, of born x loop_unit if that is larger.
/// All const members are safe from many threads.
template <Number T>
class MatrixElement {
 public:
  using Momenta = std::span<const FourVector<T>>;

  /// setup.sqrt_s is ignored. `mu` defaults to each point's c.m. energy, and so does the scale of a
  /// running coupling unless `mu` or setup.scale gives it. With a mass of 0 there is no
  /// virtual_part().
  explicit MatrixElement(Setup<T> setup = {}, std::optional<T> mu = std::nullopt)
      : setup_(std::move(setup)), mu_(std::move(mu)) {
    detail::validate_parameters(setup_);
    detail::require_coupling_to_fit(setup_);
    setup_.mass = setup_.mass_of(setup_.fermion);
    detail::require_non_negative("mass", setup_.mass_of(setup_.fermion));
    // Beside a contact term, the rounding of alpha could be magnified.
    const T alpha = fine_structure_constant(setup_);
    if (!setup_.has_new_terms() && !setup_.nearest) setup_.alpha = alpha;
    if (mu_) detail::require_positive("mu", *mu_);
    if (!setup_.scale) setup_.scale = mu_;
  }

  /// These throw std::domain_error for momenta that are off shell or unbalanced.
  [[nodiscard]] SquaredAmplitude<T> born(Momenta four) const {
    return single<SquaredAmplitude<T>>(detail::Part::born, four, true);
  }
  [[nodiscard]] VirtualAmplitude<T> virtual_part(Momenta four) const {
    return single<VirtualAmplitude<T>>(detail::Part::loop, four, true);
  }
  /// In 1 / GeV^2.
  [[nodiscard]] SquaredAmplitude<T> real(Momenta five) const {
    return single<SquaredAmplitude<T>>(detail::Part::real, five, true);
  }

  /// The tree's density matrix over its trace, at four momenta or five, as generators give it: in
  /// the order of helicity_names and with the phases of HELAS, in the frame of the momenta. Each
  /// entry is within 32 epsilon.
  [[nodiscard]] DensityMatrix<T> density(Momenta momenta) const {
    require_physical(momenta, setup_.mass_of(setup_.fermion), setup_.fermion);
    return detail_density(momenta);
  }

  template <std::size_t particles>
  using Points = std::span<const std::array<FourVector<T>, particles>>;

  /// Many points, each with the bits of the single call. A bad one throws BadPoint.
  void born(Points<4> points, std::span<SquaredAmplitude<T>> results) const {
    detail_batch(detail::Part::born, points, results, true);
  }
  void virtual_part(Points<4> points, std::span<VirtualAmplitude<T>> results) const {
    detail_batch(detail::Part::loop, points, results, true);
  }
  void real(Points<5> points, std::span<SquaredAmplitude<T>> results) const {
    detail_batch(detail::Part::real, points, results, true);
  }

  /// Without a look at what does not define the point; not part of the interface.
  [[nodiscard]] VirtualAmplitude<T> detail_evaluate(detail::Part part, Momenta momenta) const {
    if (part == detail::Part::loop) return single<VirtualAmplitude<T>>(part, momenta, false);
    return {single<SquaredAmplitude<T>>(part, momenta, false)};
  }

  [[nodiscard]] DensityMatrix<T> detail_density(Momenta momenta) const;

  /// A batch that takes that look only if it `checks`; not part of the interface.
  template <std::size_t particles, std::semiregular Result>
  void detail_batch(detail::Part part, Points<particles> points, std::span<Result> results,
                    bool checks) const {
    detail::require_same_size(points.size(), results.size());
    require_mass_for(part);
    if (points.empty()) return;
    const auto redo = [&](std::size_t i) { results[i] = careful<Result>(part, points[i], checks); };
    if constexpr (std::same_as<T, double>) {
      detail::amplitudes_in_lanes(
          {part, setup_, mu_, {points.front().data(), particles * points.size()}}, checks,
          results.data(), [&](std::size_t i) { detail::run_point(i, redo); });
    } else {
      detail::run_points(points.size(), redo);
    }
  }

 private:
  void require_mass_for(detail::Part part) const {
    if (part == detail::Part::loop && certainly_equal(setup_.mass_of(setup_.fermion), T(0)))
      detail::reject("mass", T(0), std::string(detail::why_mass_is_needed));
  }

  template <std::semiregular Result>
  [[nodiscard]] Result single(detail::Part part, Momenta momenta, bool checks) const {
    require_mass_for(part);
    detail::require_count(momenta.size(), particles_in(part));
    if constexpr (std::same_as<T, double>) {
      Result result;
      const auto redo = [&] { result = careful<Result>(part, momenta, checks); };
      detail::amplitudes_in_lanes({part, setup_, mu_, momenta}, checks, &result,
                                  [&](std::size_t /*index*/) { redo(); });
      return result;
    } else {
      return careful<Result>(part, momenta, checks);
    }
  }

  /// For a point that no lane has done.
  template <std::semiregular Result>
  [[nodiscard]] Result careful(detail::Part part, Momenta momenta, bool checks) const {
    if (checks) {
      require_physical(momenta, setup_.mass_of(setup_.fermion), setup_.fermion);
      // The lanes may have doubted only this, and the bits must not depend on who has checked.
      return single<Result>(part, momenta, false);
    }
    if constexpr (std::same_as<Result, VirtualAmplitude<T>>) {
      return widely(part, momenta);
    } else {
      return widely(part, momenta).born;
    }
  }

  [[nodiscard]] VirtualAmplitude<T> widely(detail::Part part, Momenta momenta) const;

  /// Calls work(request) with the exact inputs.
  template <std::invocable<const detail::PointRequest<Ball>&> Work>
  auto in_balls(const detail::PointRequest<T>& request, const Work& work) const {
    // A decimal type is not exact in a ball, and the momenta can magnify that.
    const WorkingPrecision scope(8 * precision_bits<T>);
    std::vector<FourVector<Ball>> exact;
    for (const auto& [e, x, y, z] : request.momenta)
      exact.push_back({to_ball(e), to_ball(x), to_ball(y), to_ball(z)});
    return work({request.part, setup_.template as<Ball>(),
                 mu_ ? std::optional(to_ball(*mu_)) : std::nullopt, exact,
                 request.has_generator_axes});
  }

  Setup<T> setup_;
  std::optional<T> mu_;
};

template <Number T>
DensityMatrix<T> MatrixElement<T>::detail_density(Momenta momenta) const {
  const auto part = momenta.size() == most_particles ? detail::Part::real : detail::Part::born;
  detail::require_count(momenta.size(), particles_in(part));
  const detail::PointRequest<T> request{part, setup_, mu_, momenta, true};
  if constexpr (std::same_as<T, Ball>) {
    return detail::density_of(detail::enclosed_amplitudes(request).born.spins);
  } else {
    DensityMatrix<T> rho;
    if constexpr (detail::Enclosable<T>) {
      if (detail::settle_density(request, rho)) return rho;
    }
    in_balls(request, [&](const detail::PointRequest<Ball>& exact) {
      const DensityMatrix<Ball> enclosed =
          setup_.nearest
              ? detail::nearest_density(exact, detail::nearest_format<T>())
              : detail::density_of(detail::settled_amplitudes(exact, precision_bits<T>).born.spins);
      for (std::size_t i = 0; i < spin_entry_count; ++i)
        rho[i / 4][i % 4] = detail::rounded_complex<T>(enclosed[i / 4][i % 4]);
    });
    return rho;
  }
}

template <Number T>
VirtualAmplitude<T> MatrixElement<T>::widely(detail::Part part, Momenta momenta) const {
  const detail::PointRequest<T> request{part, setup_, mu_, momenta};
  if constexpr (std::same_as<T, Ball>) {
    return detail::enclosed_amplitudes(request);
  } else {
    VirtualAmplitude<T> result;
    if constexpr (detail::Enclosable<T>) {
      if (detail::settle_amplitudes(request, result)) return result;
    }
    in_balls(request, [&](const detail::PointRequest<Ball>& exact) {
      const auto [born, finite, pole, unit] =
          setup_.nearest ? detail::nearest_amplitudes(exact, detail::nearest_format<T>())
                         : detail::settled_amplitudes(exact, precision_bits<T>);
      result = {born.converted(from_ball<T>), finite.converted(from_ball<T>),
                pole.converted(from_ball<T>), from_ball<T>(unit)};
    });
    if (!isfinite(T(result.born.value() + result.finite.value())))
      throw std::domain_error(
          "at these momenta the matrix element is beyond the range of this precision");
    return result;
  }
}

}  // namespace ttspin
