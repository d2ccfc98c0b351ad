#include "check/readers/event_sample.hpp"

#include <fmt/core.h>

namespace ttspin::detail {
namespace {

constexpr std::array<std::string_view, 2> top_names = {"top", "antitop"};

/// One event of all arrays.
struct Row {
  std::size_t index;
  std::size_t count;
  /// Stands before the arrays' names.
  std::string_view owner{};

  template <std::semiregular Value>
  [[nodiscard]] Value of(std::span<const Value> values, std::string_view name,
                         const Value& otherwise) const {
    if (values.size() > 1 && values.size() != count)
      throw refusal("{}{} has {} elements, but there are {} tops", owner, name, values.size(),
                    count);
    return values.empty() ? otherwise : values[values.size() == 1 ? 0 : index];
  }

  [[noreturn]] void refuse(std::string_view name, std::string_view cause) const {
    throw refusal("{}{}[{}] {}", owner, name, index, cause);
  }

  /// Zero if the array is empty.
  [[nodiscard]] Momentum momentum(std::span<const Momentum> values, std::string_view name,
                                  bool is_required = false) const {
    if (is_required && values.empty()) throw refusal("{}{} is required", owner, name);
    const Momentum p = of(values, name, {});
    // Far more than single precision loses.
    constexpr double slack = 1.01;
    if (!std::isfinite(p.e) || !(spatial(p).length() <= slack * p.e) || (is_required && p.e == 0))
      refuse(name, fmt::format("= ({}, {}, {}, {}) is no particle's momentum; the order is (E, px, "
                               "py, pz)",
                               p.e, p.x, p.y, p.z));
    return p;
  }

  [[nodiscard]] int helicity(std::span<const int> values, std::string_view name) const {
    const int value = of(values, name, 0);
    constexpr int unknown = 9;
    if ((value < -1 || value > 1) && value != unknown)
      refuse(name, fmt::format("= {}: must be 1 or -1, or 0 or 9 if it is unknown", value));
    return helicity_from(value);
  }
};

Top top_from(const EventArrays::Top& arrays, std::size_t side, Row row) {
  row.owner = top_names.at(side);
  Top top{row.momentum(arrays.momentum, "", true), row.momentum(arrays.analyser, "_analyser"),
          row.momentum(arrays.partner, "_partner")};
  top.helicity = row.helicity(arrays.helicity, "_helicity");
  if (top.analyser.e == 0) {
    top.kind = top.helicity == 0 ? Analyser::none : Analyser::helicity;
    return top;
  }
  constexpr int positron = -11;
  constexpr int largest_code = 24;
  const int sign = side == 0 ? 1 : -1;
  const int code = row.of(arrays.analyser_code, "_analyser_code", sign * positron);
  if (code >= -largest_code && code <= largest_code) top.kind = analyser_with(sign * code);
  if (top.kind == Analyser::none)
    row.refuse("_analyser_code",
               fmt::format("= {}: the {} decays to no such charged lepton, down-type quark or W",
                           code, row.owner));
  constexpr double heavier_than_a_jet = 50;
  if (arrays.analyser_code.empty() && mass_of(top.analyser) > heavier_than_a_jet)
    row.refuse("_analyser",
               fmt::format("has a mass of {:.3g} GeV; if it is a W boson, give {}_analyser_code",
                           mass_of(top.analyser), row.owner));
  return top;
}

}  // namespace

std::size_t event_count(const EventArrays& arrays) {
  const std::size_t count = arrays.top.momentum.size();
  if (count == 0) throw std::domain_error("top is empty: there are no events");
  if (arrays.antitop.momentum.size() != count)
    throw refusal("antitop has {} elements, but there are {} tops", arrays.antitop.momentum.size(),
                  count);
  return count;
}

TopPair top_pair_at(const EventArrays& arrays, std::size_t index) {
  const Row row{index, arrays.top.momentum.size()};
  TopPair pair;
  pair.weight = row.of(arrays.weight, "weight", 1.0);
  if (!std::isfinite(pair.weight))
    row.refuse("weight", fmt::format("= {} is not a finite number", pair.weight));
  pair.group = row.of(arrays.group, "group", static_cast<std::int64_t>(index));
  if (index > 0 && !arrays.group.empty() &&
      (arrays.group.size() == 1 || arrays.group[index] < arrays.group[index - 1]))
    row.refuse("group", "is missing or below the one before; sort the events by their group");
  pair.beams = {row.momentum(arrays.electron, "electron", true),
                row.momentum(arrays.positron, "positron", true)};
  pair.tops = {top_from(arrays.top, 0, row), top_from(arrays.antitop, 1, row)};
  pair.partons = row.momentum(arrays.gluon, "gluon");
  pair.beam_helicity = row.helicity(arrays.electron_helicity, "electron_helicity");
  return pair;
}

}  // namespace ttspin::detail
