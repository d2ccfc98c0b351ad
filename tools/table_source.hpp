#pragma once

#include <concepts>
#include <ranges>
#include <sstream>
#include <string>

namespace ttspin::tools {

/// Nested ranges of numbers as one flat list, with a line for each innermost range.
template <std::ranges::range... Ranges>
void write_numbers(std::ostream& out, const Ranges&... ranges) {
  const auto write = [&]<class Range>(const Range& range) {
    if constexpr (std::ranges::range<typename Range::value_type>) {
      for (const auto& inner : range) write_numbers(out, inner);
    } else {
      for (const auto number : range) out << number << ',';
      out << '\n';
    }
  };
  (write(ranges), ...);
}

/// Collects the definitions of arrays and hands out their names.
class Source {
 public:
  template <std::invocable<std::ostream&> Body>
  std::string array(std::string_view type, Body write_entries) {
    std::string name = "array_" + std::to_string(count_++);
    text_ << "alignas(64) const " << type << ' ' << name << "[] = {\n" << std::hexfloat;
    write_entries(text_);
    text_ << "};\n";
    return name;
  }

  /// The arrays, and then the table that points to them.
  [[nodiscard]] std::string with(const std::string& name, const std::string& entries) const {
    return text_.str() + "decltype(" + name + ") " + name + " = {{\n" + entries + "}};\n";
  }

 private:
  std::ostringstream text_;
  int count_ = 0;
};

}  // namespace ttspin::tools
