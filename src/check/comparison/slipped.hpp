// The results that a program with some slips would give.
#pragma once

#include "check/comparison/products.hpp"
#include "check/comparison/reference.hpp"

namespace ttspin::detail {

/// The sums of the products, on one side of a ratio.
template <Scalar T>
class Slipped {
 public:
  using Part = Piece::Part;

  /// The products and the slips must outlive it.
  Slipped(const Products<T>& at, const Slips& given, Piece::Side side = Piece::Side::numerator)
      : slips(given), at_(at) {
    for (const Slip& slip : slips) {
      if (slip.piece.side.value_or(side) == side)
        factors_.emplace_back(&slip.piece, factor_of(slip));
    }
  }

  /// Without couplings or units.
  [[nodiscard]] T coefficient(Part part, std::size_t index) const {
    return value_of(at_.product_of(part, index), std::nullopt);
  }

  /// Of the parts from `first` to `last`.
  [[nodiscard]] T sum(std::size_t entry, Part first, Part last, const AngularWeights<T>& w) const {
    using enum Piece::Parameter;
    const bool is_plain = std::ranges::none_of(
        factors_, [](const auto& factor) { return factor.first->parameter.has_value(); });
    std::optional<ByBosons<T>>& g = is_plain ? at_.couplings : couplings_;
    if (!g) g = couplings();
    const T constant = 2 * w.u + w.l;
    const T cosine = 2 * w.u - w.l;
    const std::array<T, 5> angular = {(on(u_constant) * constant + on(u_cosine) * cosine) / 4,
                                      (on(l_constant) * constant - on(l_cosine) * cosine) / 2, w.f,
                                      w.i, w.a};
    const bool parts_bosons = std::ranges::any_of(
        factors_, [](const auto& factor) { return factor.first->bosons.has_value(); });
    const T running = at_.strength_ratio(on(scale));
    T total(0);
    for (const Product& product : at_.by_entry[entry]) {
      if (product.part < first || product.part > last) continue;
      T term(0);
      for (std::size_t pair = 0; pair < boson_pairs.size() && parts_bosons; ++pair)
        term += (*g)[pair][product.coupling] * value_of(product, pair);
      if (!parts_bosons) term = g->back()[product.coupling] * value_of(product, std::nullopt);
      if (product.angular != Products<T>::none) term = term * angular.at(product.angular);
      if (product.part != Part::born) term = term * running;
      total += term * at_.units[static_cast<std::size_t>(product.part)];
    }
    return total;
  }

  [[nodiscard]] SpinMatrix<T> matrix(Part first = Part::born, Part last = Part::off_both) const {
    SpinMatrix<T> spins;
    for (std::size_t i = 0; i < spin_entry_count; ++i) spins[i] = sum(i, first, last, at_.weights);
    return spins;
  }

  const Slips& slips;

 private:
  using Product = typename Products<T>::Product;

  static T raised(const T& x, int power) {
    T result(1);
    for (int i = 0; i < std::abs(power); ++i) result = result * x;
    return power < 0 ? T(1 / result) : result;
  }

  /// The one thing that a piece is named after.
  [[nodiscard]] T own_value(const Piece& piece) const {
    if (piece.angular)
      return std::array{at_.weights.u, at_.weights.l, at_.weights.f, at_.weights.i, at_.weights.a}
          .at(*piece.angular);
    if (piece.bosons) {
      const Complex<T> chi = z_propagator(at_.setup.sqrt_s, at_.setup);
      return piece.bosons == 1U ? norm(chi) : piece.coupling.value_or(0) % 4 == 2 ? chi.im : chi.re;
    }
    const std::size_t index = piece.coefficient.value_or(0);
    const std::span<const Term> terms = corrected_edition()[index].terms();
    if (piece.term) return at_.evaluator().function(terms[*piece.term].function);
    if (piece.integrals == 0) return at_.product_of(piece.part.value_or(Part::born), index).value;
    const BasisIntegrals<T>& i = at_.integrals();
    const bool is_sum = terms.back().function == Function::soft_sum;
    if (piece.integrals == soft_logarithms) return is_sum ? T(i.l0m + i.l0p) : i.l0m;
    return is_sum ? T(i.L0_tm + i.L0_tp) : T(i.L0_tm - i.L0_tp);
  }

  [[nodiscard]] T factor_of(const Slip& slip) const {
    using enum Factor::Variable;
    const auto& [variable, polynomial, power] = slip.ours;
    if (slip.function) return at_.evaluator().function(*slip.function) / own_value(slip.piece);
    const T x = variable == s          ? at_.k.sqrt_xi()
                : variable == v        ? at_.k.v()
                : variable == energy   ? at_.setup.sqrt_s
                : variable == coupling ? T(3 * at_.strength)
                                       : own_value(slip.piece);
    T ours(0);
    for (std::size_t i = polynomial.size(); i-- > 0;) ours = ours * x + polynomial[i];
    const T theirs = ours - polynomial.at(slip.place) * raised(x, slip.place) +
                     supposed<T>(slip.number) * raised(x, slip.degree);
    return raised(theirs, power + slip.raised) * raised(ours, -power);
  }

  /// The product of the factors whose pieces fit.
  template <std::predicate<const Piece&> Fits>
  [[nodiscard]] T factor_where(Fits fits) const {
    T product(1);
    for (const auto& [piece, factor] : factors_) {
      if (fits(*piece)) product = product * factor;
    }
    return product;
  }

  [[nodiscard]] T on(Piece::Parameter parameter) const {
    return factor_where([&](const Piece& piece) { return piece.parameter == parameter; });
  }

  [[nodiscard]] T value_of(const Product& product, std::optional<std::size_t> bosons) const {
    const auto holds = [&](const Piece& piece) {
      return !piece.parameter && piece.part.value_or(product.part) == product.part &&
             (!piece.bosons || piece.bosons == bosons) &&
             piece.coupling.value_or(product.coupling) == product.coupling &&
             piece.angular.value_or(product.angular) == product.angular &&
             piece.coefficient.value_or(product.coefficient) == product.coefficient;
    };
    const auto is_inside = [&](const Piece& piece) { return piece.term || piece.integrals != 0; };
    if (product.part == Part::pole_share || product.part == Part::born_share) {
      const auto is_own = [&](const Piece& piece) { return piece.part == product.part; };
      return (factor_where(is_own) - 1) * product.value;
    }
    const T outer =
        factor_where([&](const Piece& piece) { return holds(piece) && !is_inside(piece); });
    if (std::ranges::none_of(factors_, [&](const auto& factor) {
          return holds(*factor.first) && is_inside(*factor.first);
        }))
      return outer * product.value;
    return outer * (product.value + change_in(corrected_edition()[product.coefficient], holds));
  }

  template <std::predicate<const Piece&> Holds>
  [[nodiscard]] T change_in(const Formula& formula, Holds holds) const {
    std::optional<TermEvaluator<T>> changed;
    if (std::ranges::any_of(factors_,
                            [](const auto& factor) { return factor.first->integrals != 0; })) {
      auto integrals = as_array(at_.integrals());
      for (std::size_t i = 0; i < integrals.size(); ++i)
        integrals[i] = integrals[i] * factor_where([&](const Piece& piece) {
                         return holds(piece) && (piece.integrals >> i & 1U) != 0;
                       });
      changed.emplace(at_.k, from_array(integrals));
    }
    T change(0);
    for (std::size_t i = 0; i < formula.size; ++i) {
      const T ours = at_.evaluator()(formula.terms()[i]);
      change +=
          (changed ? (*changed)(formula.terms()[i]) : ours) *
              factor_where([&](const Piece& piece) { return holds(piece) && piece.term == i; }) -
          ours;
    }
    return change;
  }

  /// The photon, the Z and the contact terms, for one helicity of the electron.
  [[nodiscard]] std::array<HelicityCoupling<T>, 3> sources(int h) const {
    using enum Piece::Parameter;
    const Setup<T>& setup = at_.setup;
    const FermionProperties& f = properties(setup.fermion);
    const T weight = (1 + h * setup.pol_e) * (1 - h * setup.pol_p) / 2;
    const T q = T(f.charge_in_thirds) / 3;
    const Complex<T> propagator = z_propagator(setup.sqrt_s, setup);
    const T electron = on(v_e) * (4 * on(v_e_sine) * setup.sin2w - on(v_e_isospin)) + h * on(a_e);
    const Complex<T> z =
        T(on(chi) * electron) * Complex<T>{on(re_chi) * propagator.re, on(im_chi) * propagator.im};
    const T left = 2 * on(delta_gl) * setup.delta_gl;
    const T right = 2 * on(delta_gr) * setup.delta_gr;
    const T vector =
        on(v_f) * (f.isospin_sign * on(v_f_isospin) - 4 * on(v_f_sine) * q * setup.sin2w);
    const T unit = contact_unit(setup.sqrt_s, setup) / 2;
    const T to_left = h < 0 ? on(contact_ll) * setup.contact_ll : on(contact_rl) * setup.contact_rl;
    const T to_right =
        h < 0 ? on(contact_lr) * setup.contact_lr : on(contact_rr) * setup.contact_rr;
    return {
        {{h, weight, {setup.exchange == Exchange::z ? T(0) : T(-on(charge) * q)}, {}},
         {h, weight, T(vector + right + left) * z, T(right - left - f.isospin_sign * on(a_f)) * z},
         {h, weight, {(to_right + to_left) * unit}, {(to_right - to_left) * unit}}}};
  }

  [[nodiscard]] ByBosons<T> couplings() const {
    const std::array of_helicity = {sources(-1), sources(1)};
    ByBosons<T> g{};
    for (std::size_t pair = 0; pair < boson_pairs.size(); ++pair) {
      const auto [a, b] = boson_pairs.at(pair);
      std::array both = {of_helicity[0][a], of_helicity[1][a]};
      for (std::size_t h = 0; h < both.size() && a != b; ++h) {
        both[h].vector += of_helicity[h][b].vector;
        both[h].axial += of_helicity[h][b].axial;
      }
      g[pair] = listed(Couplings<T>(both));
      for (std::size_t i = 0; i < g[pair].size(); ++i) {
        if (a != b) g[pair][i] = g[pair][i] - g[a][i] - g[b][i];
        g.back()[i] += g[pair][i];
      }
    }
    return g;
  }

  const Products<T>& at_;
  std::vector<std::pair<const Piece*, T>> factors_;
  mutable std::optional<ByBosons<T>> couplings_;
};

/// From the spins along (t, n, l) at these momenta.
template <Scalar T>
DensityMatrix<T> generator_density(const SpinMatrix<T>& spins, const Products<T>& at,
                                   std::span<const FourVector<T>> momenta) {
  return density_of(
      along_generator_axes(spins, at.frame, PointRequest<T>{{}, at.setup, std::nullopt, momenta}));
}

/// The results of a query at one row's inputs.
template <Scalar T>
class SlippedRow {
 public:
  using Part = Piece::Part;

  SlippedRow(const Query& query, const InputValues<T>& inputs)
      : basis_(query.basis),
        cosine_(inputs[Input::cos_theta]),
        low_(inputs[Input::cos_min].value_or(T(-1))),
        high_(inputs[Input::cos_max].value_or(T(1))),
        momenta_(momenta_from(query, inputs)),
        at_(products_of(query, inputs)) {}

  /// As it is if it has no pieces.
  [[nodiscard]] T operator()(const ResultEntry& result, const T& as_it_is,
                             const Slips& slips) const {
    if (!has_pieces(result, basis_, cosine_.has_value())) return as_it_is;
    const Slipped<T> above(at_, slips);
    if (result.quantities == Quantities::point) return at_momenta(result, above);
    if (result.quantities == Quantities::coefficients)
      return above.coefficient(at_.setup.order == Order::lo ? Part::born : Part::correction,
                               coefficient_index(result.name));
    const Slipped<T> below(at_, slips, Piece::Side::denominator);
    const auto rate = [&](const Slipped<T>& side, Part last) {
      return side.sum(0, Part::born, last, at_.weights);
    };
    if (result.unit == Unit::femtobarn) return rate(below, Part::correction);
    if (result.name == "K_factor") return rate(above, Part::correction) / rate(below, Part::born);
    if (!at_.setup.expanded)
      return numerator(result, above, Part::correction) / rate(below, Part::correction);
    const T leading = numerator(result, above, Part::born) / rate(below, Part::born);
    return leading +
           (numerator(result, above, Part::correction) - leading * rate(below, Part::correction)) /
               rate(below, Part::born);
  }

 private:
  static AngularWeights<T> between(const T& low, const T& high) {
    if constexpr (Number<T>) {
      return integrals_between(low, high);
    } else {
      return enclosed_weights(low, high);
    }
  }

  [[nodiscard]] Products<T> products_of(const Query& query, const InputValues<T>& inputs) const {
    Setup<T> setup = setup_from(query, inputs);
    if (!momenta_.empty())
      return Products<T>({part_at(momenta_.size(), query), setup, inputs[Input::mu], momenta_});
    const Kinematics<T> k = kinematics_from(inputs);
    // The coefficients alone have no energy and no couplings, and depend on none.
    if (!inputs[Input::sqrt_s]) setup.sqrt_s = 2 * setup.mass_of(setup.fermion) / k.sqrt_xi();
    if (query.quantities == Quantities::coefficients) setup.alpha = setup.alpha_s = T(1) / 10;
    return {setup, k,
            cosine_ ? AngularWeights<T>::at(*cosine_, sine_from(*cosine_)) : between(low_, high_)};
  }

  /// Several columns in a row ask for the same.
  const SpinMatrix<T>& matrix(const Slipped<T>& slipped, Part first, Part last) const {
    if (std::tie(slipped.slips, first, last) == kept_for_) return kept_;
    kept_for_ = {slipped.slips, first, last};
    return kept_ = slipped.matrix(first, last);
  }

  [[nodiscard]] T numerator(const ResultEntry& result, const Slipped<T>& above, Part last) const {
    if (result.name == "A_FB") {
      const T zero(0);
      return above.sum(0, Part::born, last, between(larger(low_, zero), larger(high_, zero))) -
             above.sum(0, Part::born, last,
                       between(-larger(zero, T(-low_)), -larger(zero, T(-high_))));
    }
    std::size_t entry = 1;
    while (axes_of(entry, basis_) != result.axes) ++entry;
    if (basis_ == Basis::tnl) return above.sum(entry, Part::born, last, at_.weights);
    return turned_at(basis_, at_.k, cosine_.value_or(T(0)), matrix(above, Part::born, last))[entry];
  }

  [[nodiscard]] T at_momenta(const ResultEntry& result, const Slipped<T>& slipped) const {
    using Shown = ResultEntry::Part;
    const bool is_real = momenta_.size() == most_particles;
    const Part first = result.part == Shown::finite ? Part::loop
                       : is_real                    ? Part::off_quark
                                                    : Part::born;
    const Part last = result.part == Shown::finite ? Part::born_share
                      : is_real                    ? Part::off_both
                                                   : Part::born;
    const auto unit = [&](Part part) { return at_.units[static_cast<std::size_t>(part)]; };
    const T factor =
        result.part == Shown::pole ? T(unit(Part::pole_share) / unit(Part::born)) : T(1);
    const auto entry = [&](std::size_t i) {
      return factor * slipped.sum(i, first, last, at_.weights);
    };
    if (result.is_derived)
      return entry(0) * unit(Part::born) /
             (unit(Part::born_share) * slipped.sum(0, Part::born, Part::born, at_.weights));
    if (!result.axes.empty()) return entry(spin_entry(result.axes));
    const SpinMatrix<T> spins = matrix(slipped, first, last);
    if (result.is_density) {
      const DensityMatrix<T> rho = generator_density<T>(spins, at_, momenta_);
      return std::ranges::find(density_parts, result.name, &DensityPart::name)->in(rho);
    }
    const Triad<T> axes = spin_axes<T>(at_.frame);
    const auto& [quark, antiquark] = at_.frame.helicity_axes;
    const auto* own = std::ranges::find_if(
        helicity_names, [&](std::string_view name) { return result.name.ends_with(name); });
    return factor *
           rates_along(spins, axes.components(quark.unit()), axes.components(antiquark.unit()))
               .at(own - helicity_names.begin());
  }

  Basis basis_;
  std::optional<T> cosine_;
  T low_, high_;
  std::vector<FourVector<T>> momenta_;
  Products<T> at_;
  mutable std::tuple<Slips, Part, Part> kept_for_{{}, Part::off_both, Part::born};
  mutable SpinMatrix<T> kept_{};
};

}  // namespace ttspin::detail
