// What the name of a column means: the catalogue's names, and how people decorate them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ttspin/query/catalogue.hpp"

namespace ttspin::detail {

struct KnownUnit {
  std::string_view symbol;
  Unit kind;
  /// It is ten to this power of ttspin's unit.
  int power = 0;
  bool is_squared = false;
  /// In lower case and without a power's sign, with spaces between.
  std::string_view spellings{};

  [[nodiscard]] bool measures(Unit quantity, bool of_square = false) const {
    return is_squared == of_square &&
           (kind == quantity || (kind == Unit::fraction && quantity == Unit::none));
  }
};

inline constexpr std::string_view degree_symbol = "deg";

/// Null if the word is no unit.
const KnownUnit* unit_named(std::string_view word);
inline bool is_unit(std::string_view word) { return unit_named(word) != nullptr; }

/// How the number in a column becomes the input.
enum class Conversion { none, beam_energy, angle, square };

struct Meaning {
  enum class Role { unknown, label, input, result, error };

  Role role = Role::unknown;
  Input input = Input::v;
  Conversion conversion = Conversion::none;
  /// For an error, null means the result before it.
  const ResultEntry* result = nullptr;
  std::optional<Order> order{};
  bool is_relative = false;
  /// As the name states it, and what its program uses if it states none.
  const KnownUnit* unit = nullptr;
  const KnownUnit* customary_unit = nullptr;
  /// Why the name cannot be used as it stands.
  std::string problem{};

  /// The column holds minus the quantity; for an angle, minus its cosine.
  bool is_negated = false;
  /// For an error: the direction in which it holds.
  enum class Side { both, upper, lower };
  Side side = Side::both;
  /// Names of whichever tree-level matrix element the momenta have, and of the Born term.
  bool is_tree = false;
  bool is_born = false;
  /// The coefficient of 1 / eps^2, which is zero. `result` is the single pole.
  bool is_double_pole = false;
  /// `result` is the distribution in cos theta, which is 2 pi times as large.
  bool is_per_solid_angle = false;
  /// For a name that may mean two things: one that says the likelier.
  std::string alternative{};
};

constexpr bool is_without_numbers(Meaning::Role role) {
  return role == Meaning::Role::unknown || role == Meaning::Role::label;
}

Meaning meaning_of(std::string_view header);

/// As unit_named(), but in terms of this input's own unit: GeV^-2 for G_F, TeV^-2 for a contact
/// term.
const KnownUnit* unit_for(const Meaning& meaning, std::string_view word);

/// "LO", "Born" or "NLO", in any case.
std::optional<Order> order_named(std::string_view word);

/// Whether this is an option of the physics whose value is a word, such as `fermion`.
bool is_choice(std::string_view header);

/// A value under a name of an input or a choice, in ttspin's units; empty if no option can take it.
std::string option_value(std::string_view header, const std::string& value);

/// Empty unless one name is close.
std::string nearest_name(std::string_view header);

}  // namespace ttspin::detail
