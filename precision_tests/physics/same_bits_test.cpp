// No bit of a result may depend on the C library, the instruction set or the host's use of MPFR.
#include <dlfcn.h>

#include "support/batches.hpp"
#include "ttspin/multiprecision.hpp"

namespace {

/// While it is set, this program has a C library whose functions are slightly off.
thread_local bool is_library_off = false;

template <class T, std::same_as<T>... Others>
T from_library(const char* name, T x, Others... others) {
  const T value = reinterpret_cast<T (*)(T, Others...)>(dlsym(RTLD_NEXT, name))(x, others...);
  // Every library has the same values at zero.
  return is_library_off && x != 0 ? value + value / (1L << 44) : value;
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)
#define REPLACE_FUNCTIONS(T, suffix)                                                            \
  extern "C" T log##suffix(T x) noexcept { return from_library("log" #suffix, x); }             \
  extern "C" T log1p##suffix(T x) noexcept { return from_library("log1p" #suffix, x); }         \
  extern "C" T exp##suffix(T x) noexcept { return from_library("exp" #suffix, x); }             \
  extern "C" T sin##suffix(T x) noexcept { return from_library("sin" #suffix, x); }             \
  extern "C" T cos##suffix(T x) noexcept { return from_library("cos" #suffix, x); }             \
  extern "C" T atan2##suffix(T y, T x) noexcept { return from_library("atan2" #suffix, y, x); } \
  extern "C" void sincos##suffix(T x, T* sine, T* cosine) noexcept {                            \
    *sine = from_library("sin" #suffix, x);                                                     \
    *cosine = from_library("cos" #suffix, x);                                                   \
  }

REPLACE_FUNCTIONS(double, )
REPLACE_FUNCTIONS(long double, l)
#if LDBL_MANT_DIG != 113 && defined(__SIZEOF_FLOAT128__)
REPLACE_FUNCTIONS(__float128, q)
extern "C" __float128 sqrtq(__float128 x) noexcept { return from_library("sqrtq", x); }
#endif
// NOLINTEND(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)

namespace ttspin::test {
namespace {

/// Each result by its name, with all its digits and the sign of a zero.
class Record {
 public:
  template <Real T>
  void add(const std::string& name, const T& x) {
    using std::signbit;
    lines_.push_back(name + " = " + (x == 0 && signbit(x) ? "-" : "") + to_text(x));
  }

  template <std::ranges::range Values>
  void add(const std::string& name, const Values& values) {
    for (const auto& x : values) add(name, x);
  }

  void check_against(const Record& other) const {
    REQUIRE(lines_.size() == other.lines_.size());
    const auto [own, others] = std::ranges::mismatch(lines_, other.lines_);
    if (own != lines_.end()) CHECK(*own == *others);
  }

 private:
  std::vector<std::string> lines_;
};

template <Real T>
void add_observables(Record& record, const Setup<T>& setup) {
  const Production<T> pairs(setup);
  record.add("alpha_s", pairs.strength());
  record.add("chiral couplings", chiral_couplings(setup).f_ll);
  record.add("weak angle", sin2w_from_alpha(T(T(1) / 132), setup.gf, setup.mz));
  const T share = pairs.kinematics().one_minus_sqrt_xi() / 2;
  record.add("momenta", three_body_momenta(pairs.kinematics(), share, share, T(1)).gluon.y);
  record.add("closed forms", closed_coefficients(pairs.kinematics()));
  record.add("loop", loop_form_factors(pairs.kinematics()).re_a);
  for (const auto& angles : {Angles<T>::at(T(1) / 3), Angles<T>::between(T(-3) / 4, T(7) / 8)}) {
    for (const Basis basis : {Basis::tnl, Basis::off_diagonal}) {
      const Observables<T> result = observables_in(basis, pairs, angles);
      record.add("cross section", result.cross_section);
      record.add("observables", result.spins);
    }
    const Entanglement<T> markers = entanglement(pairs, angles);
    record.add("entanglement", std::array{markers.magic, markers.concurrence});
    const SpinMatrix<T> spins = pairs.observables(angles).spins;
    const PolarisationAngles<T> direction = polarisation_angles(spins);
    record.add("direction", std::array{direction.theta, direction.cos_theta, direction.chi});
    record.add("turned axes", rotated(spins, euler_axes(T(1), T(2), T(3))));
    record.add("decay", DecayDistribution<T>(spins).four_angle({T(1) / 3, T(1)}, {T(1) / 5, T(2)}));
  }
}

template <Real T>
void add_matrix_elements(Record& record, const Setup<T>& setup) {
  const MatrixElement<T> element(setup);
  const T energy = setup.sqrt_s / 2;
  const T mass = setup.mass_of(setup.fermion);
  const T p = detail::portable::sqrt(T((energy - mass) * (energy + mass)));
  const T zero(0);
  const std::vector<FourVector<T>> pair = {{energy, zero, zero, energy},
                                           {energy, zero, zero, -energy},
                                           {energy, 3 * p / 5, zero, 4 * p / 5},
                                           {energy, -3 * p / 5, zero, -4 * p / 5}};
  record.add("Born", element.born(pair).value());
  record.add("loop", element.virtual_part(pair).finite.value());
}

template <Real T>
Record all_results() {
  Record record;
  // The running coupling remembers its last inputs, so each differs from the one before.
  for (const int energy : {500, 30}) {
    const Setup<T> setup{.sqrt_s = T(energy),
                         .fermion = energy > 100 ? Fermion::top : Fermion::bottom,
                         .pol_e = T(-1) / 2,
                         .alpha_s_mz = T(energy > 100 ? 118 : 119) / 1000,
                         .scale = T(energy > 100 ? 500 : 3)};
    add_observables(record, setup);
    add_matrix_elements(record, setup);
  }
  std::vector<FourVector<T>> momenta;
  for (const auto& [e, x, y, z] : PointSample()[7]) momenta.push_back({T(e), T(x), T(y), T(z)});
  record.add("emission", MatrixElement<T>().real(momenta).value());
  for (const int x : {-1000, 1000})
    record.add("dilog", std::array{dilog(T(x)), dilog(T(1 + T(1) / x))});
  record.add("threshold", nlo_coefficients(Kinematics<T>::from_velocity(T(0))));
  record.add("underflow", nlo_coefficients(Kinematics<T>::from_velocity(ldexp(T(1), -900))));
  return record;
}

/// As a host that imitates a double would.
class NarrowExponents {
 public:
  NarrowExponents() {
    mpfr_set_emin(-1073);
    mpfr_set_emax(1024);
  }
  ~NarrowExponents() {
    CHECK((mpfr_get_emin() == -1073 && mpfr_get_emax() == 1024));
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
  }
  NarrowExponents(const NarrowExponents&) = delete;
  NarrowExponents& operator=(const NarrowExponents&) = delete;
};

}  // namespace

TEMPLATE_TEST_CASE("another C library changes no bit", "", double, long double, quad) {
  const volatile double two = 2;
  const Record expected = all_results<TestType>();
  is_library_off = true;
  const TestType logarithm = log(TestType(double{two}));
  const Record with_other_library = all_results<TestType>();
  is_library_off = false;
  // The replacement is in force.
  CHECK(logarithm != log(TestType(double{two})));
  with_other_library.check_against(expected);
}

TEST_CASE("another instruction set changes no bit") {
  const Record expected = all_results<double>();
  on_every_simd_target([&] { all_results<double>().check_against(expected); });
}

TEST_CASE("a narrow range of exponents in MPFR changes no bit") {
  const auto results = [] {
    Record record;
    for (const char* text : {"1e-700", "3e-4900", "0.3"}) {
      const quad x = from_decimal<quad>(Decimal(text, 5000));
      record.add("by xi", nlo_coefficients(Kinematics<quad>::from_xi(x)));
      record.add("by v", nlo_coefficients(Kinematics<quad>::from_velocity(x)));
      record.add("by energy", nlo_coefficients(Kinematics<quad>::from_energy(2 / x, 1)));
    }
    record.add("hexadecimal", from_decimal<quad>(exact_number("0x1.8p-3000")));
    const WorkingPrecision scope(6000);
    record.add("logarithm", from_ball<quad>(log(1 + ldexp(Ball(1), -2000))));
    const DefaultFloatingPoint environment;
    record.add("mp50", Kinematics<mp50>::from_velocity(from_decimal<mp50>("1e-400")).v_squared());
    return record;
  };
  const Record expected = results();
  const NarrowExponents narrow;
  results().check_against(expected);
}

}  // namespace ttspin::test
