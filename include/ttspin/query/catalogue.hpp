// The inputs and the results by name. The columns of `check` and docs/names.md come from it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ttspin/query/query.hpp"

namespace ttspin {

/// Empty for a pure number.
std::string_view symbol_of(Unit unit);

struct InputEntry {
  Input input;
  Unit unit;
  std::string_view meaning;
  /// A number, or in words.
  std::string_view default_value;
  /// What other programs call it, with spaces between.
  std::string_view spellings;
};

/// One entry stands for all the components of the momenta.
std::span<const InputEntry> input_catalogue();
const InputEntry& entry_of(Input input);

struct ResultEntry {
  enum class Angle { any, fixed, integrated };
  /// From the value's first digit, from the decimal point, or from the first digit of its 00 entry.
  enum class Digits { relative, absolute, of_rate };
  /// Of a squared matrix element at momenta.
  enum class Part { none, born, finite, pole, real };

  std::string name;
  /// Results that belong together share it.
  std::string_view meaning;
  Unit unit = Unit::none;
  Digits digits = Digits::absolute;
  std::string spellings{};
  Angle angle = Angle::any;
  Quantities quantities = Quantities::observables;
  /// Only `all` gives it.
  bool is_derived = false;
  /// The bases that have this name; empty for all of them.
  std::vector<Basis> bases{};
  /// Only `helicities` gives it.
  bool is_helicity = false;
  /// Only `density` gives it.
  bool is_density = false;
  Part part = Part::none;
  /// The quark's and the antiquark's axis, for an entry of a spin matrix or a coefficient.
  std::string axes{};

  [[nodiscard]] bool is_virtual() const { return part == Part::finite || part == Part::pole; }
  /// A polarisation or a correlation, divided by the rate.
  [[nodiscard]] bool is_spin_observable() const {
    return quantities == Quantities::observables && !axes.empty();
  }
};

const std::vector<ResultEntry>& result_catalogue();

/// The results of the option `helicities`, in order.
inline constexpr auto helicity_results = std::to_array<std::string_view>(
    {"helicity_plus_plus", "helicity_plus_minus", "helicity_minus_plus", "helicity_minus_minus",
     "helicity_correlation", "helicity_antiquark"});

/// One real number of a density matrix. Rows and columns count from 0.
struct DensityPart {
  std::size_t row, column;
  bool is_imaginary;

  /// Such as density_12_re.
  [[nodiscard]] std::string name() const {
    return "density_" + std::to_string(10 * (row + 1) + column + 1) +
           (is_imaginary ? "_im" : "_re");
  }
  template <class Matrix>
  requires requires(Matrix rho) { rho[0][0].im; }
  [[nodiscard]] auto& in(Matrix& rho) const {
    return is_imaginary ? rho[row][column].im : rho[row][column].re;
  }
};

/// The results of the option `density`: the upper triangle, row by row.
inline constexpr auto density_parts = [] {
  std::array<DensityPart, 16> parts{};
  std::size_t count = 0;
  for (std::size_t row = 0; row < 4; ++row) {
    for (std::size_t column = row; column < 4; ++column) {
      parts[count++] = {row, column, false};
      if (column > row) parts[count++] = {row, column, true};
    }
  }
  return parts;
}();

/// What the query gives, in order.
std::vector<std::string> result_names(const Query& query);

namespace detail {

/// Null for an unknown name.
const ResultEntry* result_named(std::string_view name);

struct PointPart {
  ResultEntry::Part part;
  /// Its results are called prefix + "00" and so on.
  std::string_view prefix;
  std::string_view title;
  Unit unit;
  std::string_view meaning;
  /// Of its 00 entry.
  std::string_view spellings;
};

inline constexpr auto point_parts = std::to_array<PointPart>({
    {ResultEntry::Part::born, "born_", "Born", Unit::none,
     "The Born term at four momenta: its spin entries, and by the pair's helicities", "born"},
    {ResultEntry::Part::finite, "finite_", "Virtual, finite part", Unit::none,
     "The same for the finite part of the virtual correction", "finite virtual"},
    {ResultEntry::Part::pole, "pole_", "Virtual, pole", Unit::none, "The same for its pole",
     "pole"},
    {ResultEntry::Part::real, "real_", "Real emission, in 1/GeV^2", Unit::per_gev_squared,
     "The same for real emission, at five momenta",
     "real me2 m2 |m|2 msq amp2 matrix_element me tree"},
});

constexpr const PointPart& row_of(ResultEntry::Part part) {
  std::size_t i = 0;
  while (point_parts.at(i).part != part) ++i;
  return point_parts[i];
}

/// Whether so many momenta, 4 or 5, give the part at this order.
constexpr bool has_part(ResultEntry::Part part, std::size_t particles, Order order) {
  if (particles > 4) return part == ResultEntry::Part::real;
  return order == Order::lo ? part == ResultEntry::Part::born : part != ResultEntry::Part::real;
}

/// The letters of an entry of the spin matrix, such as "t0".
inline std::string axes_of(std::size_t entry, Basis basis) {
  const auto letter = [&](std::size_t axis) {
    return axis == 0 ? '0' : properties(basis).letters[axis - 1];
  };
  return {letter(entry / 4), letter(entry % 4)};
}

}  // namespace detail

}  // namespace ttspin
