// Every input and every result, once. Help, the columns of `check` and docs/names.md come from it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ttspin/query/query.hpp"

namespace ttspin {

enum class Unit { none, fraction, gev, per_gev_squared, femtobarn, radian, per_tev_squared };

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

}  // namespace ttspin
