#pragma once

#include <concepts>
#include <sstream>
#include <string>

namespace ttspin::tools {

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
