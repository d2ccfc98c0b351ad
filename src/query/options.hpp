// Every option of the library: the inputs of inputs.hpp, and one row for each that is no number.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

struct OptionRow {
  enum class Kind { number, whole_number, choice, flag, text };

  /// How the option gets into a Query and out again. Both are empty if a Query has no place for it.
  struct Access {
    Kind kind;
    std::function<void(Query&, std::string_view name, std::string_view text)> set{};
    /// Empty if it has no value.
    std::function<std::string(const Query&)> text{};
  };

  std::string_view name;
  Topic topic;
  Commands commands;
  /// What the help shows for the value.
  std::string_view label;
  std::string help;
  std::string_view default_value;
  Access access;
  /// Whether it has an effect, and so belongs to the query's record. Null means always.
  bool (*is_in_effect)(const Query&) = nullptr;
  Exclusion excludes{};
};

template <std::ranges::range Table, class Projection = std::identity>
std::vector<std::string_view> choices_in(const Table& table, Projection projection = {}) {
  std::vector<std::string_view> names;
  for (const auto& entry : table) names.push_back(std::invoke(projection, entry));
  return names;
}

/// In the order of a record. The components of the momenta have a row each.
const std::vector<OptionRow>& option_rows();
/// Null for an unknown name.
const OptionRow* option_named(std::string_view name);

/// These are false for an unknown name.
bool has_topic(std::string_view name, std::initializer_list<Topic> topics);
bool is_taken_by(Commands commands, std::string_view name);
/// Whether it can change the exact value of a result.
bool is_physics(std::string_view name);

}  // namespace ttspin::detail
