#include "check/columns.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "formats/text_file.hpp"
#include "ttspin/formulas/coefficients.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin::detail {
namespace {

using Catalogue = std::map<std::string, KnownColumn>;

std::string key_of(std::string_view header) {
  std::string key = detail::lower_case(header);
  for (const std::string_view unit : {"[gev]", "(gev)"}) {
    if (key.ends_with(unit)) key.resize(key.size() - unit.size());
  }
  key = detail::trimmed(key);
  std::ranges::replace_if(
      key, [](char c) { return c == '-' || c == ' '; }, '_');
  return key;
}

/// The names of the results come from running the queries, so no second list can fall behind.
Catalogue make_catalogue() {
  Catalogue known;
  const auto add = [&](const KnownColumn& column) { known.emplace(key_of(column.name), column); };
  for (const std::string_view name : input_names) add({std::string(name), input_named(name)});
  for (const std::string_view name : coefficient_names)
    add({std::string(name), std::nullopt, Quantities::coefficients});
  for (const BasisProperties& basis : bases) {
    for (const char* angle : {"cos_theta", "cos_min"}) {
      const Options options = {
          {"sqrt_s", "500"}, {angle, "0.5"}, {"all", "true"}, {"basis", std::string(basis.name)}};
      const std::vector<std::string> names = answer(Query(Quantities::observables, options)).names;
      for (std::size_t i = 0; i < names.size(); ++i)
        add({names[i], std::nullopt, Quantities::observables, i >= spin_entry_count});
    }
  }
  return known;
}

const Catalogue& catalogue() {
  static const Catalogue known = make_catalogue();
  return known;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::optional<KnownColumn> known_column(std::string_view header) {
  const auto found = catalogue().find(key_of(header));
  if (found == catalogue().end()) return std::nullopt;
  return found->second;
}

std::string nearest_column(std::string_view header) {
  constexpr std::size_t longest_compared = 40;
  const std::string key = key_of(header.substr(0, longest_compared));
  return std::ranges::min_element(
             catalogue(), {}, [&](const auto& known) { return edit_distance(key, known.first); })
      ->second.name;
}

}  // namespace ttspin::detail
