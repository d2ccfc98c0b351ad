// A calculation described by text. The command, the C interface and Python all go through it.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/setup.hpp"
#include "ttspin/query/inputs.hpp"
#include "ttspin/version.hpp"

namespace ttspin {

enum class Quantities { coefficients, observables, point };
enum class Method { stable, closed, printed, integrate };
/// The two inputs that, with mZ, fix alpha and sin2w.
enum class EwScheme { alpha_gf, gf_mw, alpha_mw };
enum class Precision { binary64, extended, binary128, digits50 };

inline constexpr std::array<std::string_view, 3> quantities_names = {"coefficients", "observables",
                                                                     "point"};
inline constexpr std::array<std::string_view, 4> method_names = {"stable", "closed", "printed",
                                                                 "integrate"};
inline constexpr std::array<std::string_view, 3> ew_scheme_names = {"alpha-gf", "gf-mw",
                                                                    "alpha-mw"};
inline constexpr std::array<std::string_view, 4> precision_names = {"double", "long-double", "quad",
                                                                    "mp50"};

inline constexpr std::array<std::string_view, 3> exchange_names = {"all", "photon", "z"};

/// A value for each input that is in effect.
template <std::semiregular Value>
class InputValues {
 public:
  std::optional<Value>& operator[](Input input) { return values_[static_cast<std::size_t>(input)]; }
  const std::optional<Value>& operator[](Input input) const {
    return values_[static_cast<std::size_t>(input)];
  }

  /// Throws std::domain_error if the input is not in effect.
  [[nodiscard]] const Value& at(Input input) const {
    const std::optional<Value>& value = (*this)[input];
    if (!value) throw std::domain_error(std::string(name_of(input)) + " is required");
    return *value;
  }

  /// Calls visit(input, value) for each, in order.
  template <std::invocable<Input, const Value&> Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (const auto& value = values_[i]) visit(static_cast<Input>(i), *value);
    }
  }

  /// The exact answer, for balls that are too close to the Z pole to tell.
  std::optional<bool> is_below_z_pole;

 private:
  std::array<std::optional<Value>, input_names.size()> values_;
};

/// Options by the command's names, without the dashes: {{"sqrt_s", "500"}, {"pol_e", "-80%"}}.
using Options = std::map<std::string, std::string, std::less<>>;
using Record = std::vector<std::pair<std::string, std::string>>;

/// Checked options, with the defaults filled in.
struct Query {
  /// Throws std::domain_error for an unknown option, a bad value, or a contradiction.
  Query(Quantities kind, const Options& options);

  Quantities quantities;
  InputValues<Decimal> inputs;
  Fermion fermion = Fermion::top;
  Order order = Order::nlo;
  Method method = Method::stable;
  Precision precision = Precision::binary64;
  /// Proven digits, in place of a precision.
  std::optional<int> digits;
  int loops = 2;
  std::optional<int> flavours;
  bool expanded = false;
  Basis basis = Basis::tnl;
  /// Add the derived observables.
  bool all = false;
  /// The options that were given but have no effect on this calculation.
  std::vector<std::string> unused;
  /// Empty if sin2w is an input. Otherwise `inputs` restates it to 70 digits or more, and
  /// rounded_inputs() derives it afresh; the same holds for alpha beside alpha_inverse.
  std::optional<EwScheme> ew_scheme;
  /// What a reader should know about the options.
  std::vector<std::string> notes;
  /// For the rows of a table: where there is no spin matrix, give the cross section and undefined
  /// observables in place of an exception.
  bool tolerates_undefined = false;
  /// For a point: whether particle 1 is the positron.
  bool is_positron_first = false;
  /// Whether evaluate() refuses momenta that are off shell or unbalanced.
  bool checks_momenta = true;
  /// Add each particle's helicity along its own momentum.
  bool helicities = false;
  /// With this, evaluate() in balls integrates over the gluon to so many bits, and the radii are
  /// estimates. Without it, it refuses.
  std::optional<long> estimated_bits;
  /// Integrated, it takes a hundred times longer than all other results. Without this it has no
  /// value.
  bool needs_offdiag_uu = true;
  Exchange exchange = Exchange::all;
  /// For a point: add the tree's density matrix, as generators give it.
  bool density = false;
  /// See Setup::nearest.
  bool nearest = false;

  [[nodiscard]] bool has_gluon_cut() const {
    return inputs[Input::min_gluon_energy] || inputs[Input::max_gluon_energy];
  }
  /// Whether the results need an integral over the gluon.
  [[nodiscard]] bool resolves_gluon() const {
    return quantities == Quantities::observables && order == Order::nlo &&
           (helicities || has_gluon_cut());
  }

  /// Every option in effect. Given back as options, they make the same query.
  [[nodiscard]] Record record() const;
};

/// The value of an input from its text, which for a polarisation may end in %.
/// Throws std::domain_error if it is no number or outside the range of that input.
Decimal parse_input(Input input, std::string_view text);

/// Refuses the relations that only exact decimals can show, such as sqrt_s < 2 mass.
void validate_exactly(const InputValues<Decimal>& inputs);

namespace detail {

inline constexpr std::string_view unprovable_gluon =
    "digits: gluon cuts and helicities come from a numerical integration, whose error is estimated "
    "and not proven; use --precision quad or mp50 (the option precision)";

/// Throws like parse_input() for a value that is out of range.
void validate_input(Input input, const Decimal& value);

/// The energy against mZ, however the energy is given. Nothing if either is missing.
std::optional<std::strong_ordering> side_of_z_pole(const InputValues<Decimal>& inputs);

/// 0, 4 or 5.
template <std::semiregular Value>
std::size_t particle_count(const InputValues<Value>& inputs) {
  return inputs[momentum_input(4, 0)] ? 5 : inputs[Input::p1_E] ? 4 : 0;
}

/// Refuses momenta that are off shell or unbalanced beyond their printed digits.
void validate_momenta(const Query& query, const InputValues<Decimal>& inputs);

/// Enough bits to tell any two of the inputs apart.
long input_bits(const InputValues<Decimal>& inputs);

int parse_integer(std::string_view name, std::string_view text, int lowest, int highest);

/// The place of `text` among the choices for an option.
std::size_t parse_choice(std::string_view name, std::string_view text,
                         const std::vector<std::string_view>& choices);

}  // namespace detail
}  // namespace ttspin
