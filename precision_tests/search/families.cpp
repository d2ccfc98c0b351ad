#include "search/families.hpp"

#include "ttspin/core.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin::search {
namespace {

enum Trait : unsigned {
  any_fermion = 1,
  any_beams = 2,
  below_z = 4,
  at_z = 8,
  any_mixing = 16,
  new_terms = 32,
  turned = 64,
  interval = 128,
  boosted = 256,
  /// With other values their roundings change too.
  any_parameters = 512,
};

/// Reads the genes one after another.
class Reader {
 public:
  explicit Reader(const Genes& genes) : genes_(genes) {}

  double uniform(double low, double high) { return std::lerp(low, high, genes_.at(next_++)); }
  double spread(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  int below(int count) { return std::min(count - 1, static_cast<int>(uniform(0, count))); }
  /// From -1 to 1, half of the time close to an end, and sometimes on it.
  double towards_ends() {
    const double x = uniform(-1, 1);
    const double beyond = 2 * std::abs(x) - 1;
    return beyond < 0 ? 1.8 * x : std::copysign(1 - 0.1 * std::pow(1e-17, beyond), x);
  }
  /// Of either sign, and sometimes zero.
  double signed_up_to(double largest) {
    const double x = uniform(-1, 1);
    return std::abs(x) < 0.1 ? 0 : std::copysign(largest * std::pow(1e-5, 1 - std::abs(x)), x);
  }

 private:
  const Genes& genes_;
  std::size_t next_ = 0;
};

Setup<double> setup_of(Reader& read, unsigned traits) {
  Setup<double> s;
  if ((traits & any_fermion) != 0) s.fermion = static_cast<Fermion>(read.below(5));
  if ((traits & (below_z | at_z)) != 0) s.fermion = static_cast<Fermion>(1 + read.below(4));
  s.mass = s.mass_of(s.fermion);
  if ((traits & any_parameters) != 0) {
    for (double* x : {&*s.mass, &s.mz, &s.gf, &s.sin2w, &s.alpha_s_mz})
      *x *= read.uniform(0.9, 1.1);
  }
  s.sqrt_s = (traits & below_z) != 0 ? read.uniform(10, 200)
             : (traits & at_z) != 0  ? s.mz * (1 + read.signed_up_to(0.1))
                                     : 2 * *s.mass * (1 + read.spread(1e-9, 1e5));
  if ((traits & at_z) != 0) s.gamma_z = read.spread(1e-6, 3);
  if ((traits & any_beams) != 0) {
    s.pol_e = read.towards_ends();
    s.pol_p = read.towards_ends();
  }
  const int order = read.below(3);
  s.order = order == 0 ? Order::lo : Order::nlo;
  s.expanded = order == 2;
  if ((traits & any_mixing) != 0) s.sin2w = (1 + read.towards_ends()) / 2;
  if ((traits & new_terms) == 0) return s;
  s.exchange = static_cast<Exchange>(read.below(4) % 3);
  for (double* shift : {&s.delta_gl, &s.delta_gr}) *shift = read.signed_up_to(10);
  for (double* term : {&s.contact_ll, &s.contact_lr, &s.contact_rl, &s.contact_rr})
    *term = read.signed_up_to(1e7 / square(s.sqrt_s));
  return s;
}

std::string options_of(const Setup<double>& s) {
  std::string text = "--fermion " + std::string(properties(s.fermion).name);
  if (s.order == Order::lo) text += " --order lo";
  if (s.expanded) text += " --expanded";
  if (s.exchange != Exchange::all)
    text += s.exchange == Exchange::z ? " --exchange z" : " --exchange photon";
  const Setup<double> usual;
  for (const auto& [name, plain, optional] : detail::setup_numbers<double>) {
    const std::optional<double> value = plain != nullptr ? s.*plain : s.*optional;
    if (value && (plain == nullptr || value != usual.*plain))
      text += " " + spelled_option(OptionStyle::command_line, name, to_text(*value));
  }
  return text;
}

/// Against the larger of the exact value's size and `scale`.
template <Number Exact>
double epsilons(double value, const Exact& exact, double scale) {
  double difference = 0;
  if constexpr (Real<Exact>) {
    difference = value - exact;
  } else {
    difference = from_ball<double>(to_ball(value) - exact);
  }
  return difference == 0
             ? 0
             : std::abs(difference) / std::max(std::abs(convert<double>(exact)), scale) /
                   epsilon<double>();
}

struct AtAngles {
  AtAngles(const Genes& genes, unsigned traits) {
    Reader read(genes);
    setup = setup_of(read, traits);
    low = high = read.towards_ends();
    if ((traits & interval) != 0) high = std::min(1.0, low + read.spread(1e-12, 4));
    if ((traits & turned) != 0) basis = static_cast<Basis>(2 + read.below(3));
  }

  template <Number T>
  [[nodiscard]] Observables<T> in(const Setup<T>& s) const {
    const auto angles = low == high ? Angles<double>::at(low) : Angles<double>::between(low, high);
    return observables_in(basis, Production<T>(s), angles.template as<T>());
  }

  template <Number T>
  [[nodiscard]] double error(const Setup<T>& exact_setup) const {
    const auto [rate, spins] = in(setup);
    const auto [exact_rate, exact_spins] = in(exact_setup);
    double worst = epsilons(rate, exact_rate, 0);
    for (std::size_t i = 1; i < spin_entry_count; ++i)
      worst = larger(worst, epsilons(spins[i], exact_spins[i], 1));
    return worst;
  }

  [[nodiscard]] std::string text() const {
    return options_of(setup) + " --basis " + std::string(properties(basis).name) +
           (low == high ? " --cos-theta " : " --cos-min " + to_text(low) + " --cos-max ") +
           to_text(high);
  }

  Setup<double> setup;
  double low, high;
  Basis basis = Basis::tnl;
};

template <detail::Part part>
struct AtMomenta {
  using P = FourVector<double>;

  AtMomenta(const Genes& genes, unsigned traits) {
    Reader read(genes);
    setup = setup_of(read, traits);
    const double energy = setup.sqrt_s;
    const double mass = setup.mass_of(setup.fermion);
    const auto along = [&](double e, double length) -> P {
      const double cosine = read.towards_ends();
      const double across = length * std::sqrt((1 - cosine) * (1 + cosine));
      const double azimuth = read.uniform(0, 2 * pi<double>());
      return {e, across * std::cos(azimuth), across * std::sin(azimuth), length * cosine};
    };
    const double reach = (energy - 2 * mass) * (energy + 2 * mass) / (2 * energy);
    const double omega = part == detail::Part::real ? reach * (1 + read.towards_ends()) / 2 : 0;
    const double pair_mass = std::sqrt(energy * (energy - 2 * omega));
    const P quark = along(pair_mass / 2, std::sqrt(square(pair_mass / 2) - square(mass)));
    const P gluon = along(omega, omega);
    const P pair{energy - omega, -gluon.x, -gluon.y, -gluon.z};
    momenta = {{energy / 2, 0, 0, energy / 2},
               {energy / 2, 0, 0, -energy / 2},
               from_rest(quark, pair, pair_mass),
               from_rest({quark.e, -quark.x, -quark.y, -quark.z}, pair, pair_mass)};
    if (part == detail::Part::real) momenta.push_back(gluon);
    if (part == detail::Part::loop) mu = energy * read.spread(0.05, 20);
    if ((traits & boosted) == 0) return;
    const double rapidity = read.spread(1e-3, 12);
    const P frame = along(std::cosh(rapidity), std::sinh(rapidity));
    for (P& p : momenta) p = from_rest(p, frame, 1);
  }

  static P from_rest(const P& p, const P& frame, double mass) {
    const double e = (frame.e * p.e + frame.x * p.x + frame.y * p.y + frame.z * p.z) / mass;
    const double share = (p.e + e) / (frame.e + mass);
    return {e, p.x + share * frame.x, p.y + share * frame.y, p.z + share * frame.z};
  }

  template <Number T>
  [[nodiscard]] VirtualAmplitude<T> in(const Setup<T>& s) const {
    std::vector<FourVector<T>> p;
    for (const auto& [e, x, y, z] : momenta)
      p.push_back({convert<T>(e), convert<T>(x), convert<T>(y), convert<T>(z)});
    return MatrixElement<T>(s, mu ? std::optional(convert<T>(*mu)) : std::nullopt)
        .detail_evaluate(part, p);
  }

  template <Number T>
  [[nodiscard]] double error(const Setup<T>& exact_setup) const {
    const VirtualAmplitude<double> found = in(setup);
    const VirtualAmplitude<T> exact = in(exact_setup);
    double worst = 0;
    const auto compare = [&](const SquaredAmplitude<double>& a, const SquaredAmplitude<T>& b,
                             double least) {
      const double scale = std::max(least, std::abs(convert<double>(b.value())));
      for (std::size_t i = 0; i < a.spins.size(); ++i)
        worst = larger(worst, epsilons(a.spins[i], b.spins[i], scale));
      for (std::size_t i = 0; i < a.helicities.size(); ++i)
        worst = larger(worst, epsilons(a.helicities[i], b.helicities[i], scale));
    };
    compare(found.born, exact.born, 0);
    compare(found.finite, exact.finite, found.born.value() * found.loop_unit);
    compare(found.pole, exact.pole, 0);
    return worst;
  }

  [[nodiscard]] std::string text() const {
    std::string text = options_of(setup) + (mu ? " --mu " + to_text(*mu) : "");
    for (const auto& [e, x, y, z] : momenta)
      text += "\n      " + to_text(e) + " " + to_text(x) + " " + to_text(y) + " " + to_text(z);
    return text;
  }

  Setup<double> setup;
  std::optional<double> mu;
  std::vector<P> momenta;
};

template <std::constructible_from<const Genes&, unsigned> Case>
Family family(const std::string& name, unsigned traits, long cost = 1) {
  const auto error = [=](const Genes& genes, Truth truth) {
    const Case tried(genes, traits);
    Setup<double> nearest = tried.setup;
    nearest.nearest = true;
    try {
      if (truth == Truth::nearest) return tried.error(nearest);
      const WorkingPrecision scope(cost > 100 ? 400 : 800);
      return tried.error(tried.setup.template as<Ball>());
    } catch (const std::domain_error&) {
      return 0.0;
    }
  };
  return {name, error, [=](const Genes& genes) { return Case(genes, traits).text(); }, cost};
}

template <detail::Part part>
void add_points(std::vector<Family>& all, const std::string& name) {
  all.push_back(family<AtMomenta<part>>(name, any_fermion | any_beams, 4));
  all.push_back(
      family<AtMomenta<part>>(name + " in dips", below_z | any_beams | any_parameters, 4));
  all.push_back(
      family<AtMomenta<part>>(name + ", new couplings", any_fermion | any_beams | new_terms, 4));
  all.push_back(family<AtMomenta<part>>(name + ", boosts", any_fermion | any_beams | boosted, 4));
}

}  // namespace

std::vector<Family> families() {
  std::vector<Family> all = {
      family<AtAngles>("fermions", any_fermion),
      family<AtAngles>("beams", any_fermion | any_beams),
      family<AtAngles>("dips", below_z | any_beams),
      family<AtAngles>("Z pole", any_parameters | at_z | any_beams),
      family<AtAngles>("parameters of tops", any_beams | any_parameters),
      family<AtAngles>("parameters in dips", below_z | any_beams | any_parameters),
      family<AtAngles>("mixing angle", below_z | any_beams | any_mixing | any_parameters),
      family<AtAngles>("new couplings", any_fermion | any_beams | new_terms, 4),
      family<AtAngles>("bases", any_fermion | any_beams | turned, 8),
      family<AtAngles>("bases in dips", any_parameters | below_z | any_beams | turned, 8),
      family<AtAngles>("intervals", any_fermion | any_beams | interval, 4),
      family<AtAngles>("intervals in dips", any_parameters | below_z | any_beams | interval, 4),
      family<AtAngles>("averages in bases", any_fermion | any_beams | interval | turned, 1000)};
  add_points<detail::Part::born>(all, "Born");
  add_points<detail::Part::loop>(all, "virtual");
  add_points<detail::Part::real>(all, "real");
  return all;
}

}  // namespace ttspin::search
