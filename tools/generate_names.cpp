// Prints docs/names.md from the catalogue. With --check FILE it fails if that file is stale.
#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "generated_page.hpp"
#include "ttspin/query/catalogue.hpp"

namespace ttspin::tools {
namespace {

std::string as_code(const std::vector<std::string>& names) {
  constexpr std::size_t most_listed = 16;
  if (names.size() > most_listed) return fmt::format("`{}` … `{}`", names.front(), names.back());
  return names.empty() ? "" : "`" + detail::joined(names, "`, `") + "`";
}

std::string input_rows() {
  std::string text;
  for (const InputEntry& entry : input_catalogue()) {
    if (entry.meaning.empty()) continue;
    text +=
        fmt::format("| `{}` | {} | {} | {} | {} |\n", name_of(entry.input), symbol_of(entry.unit),
                    entry.meaning, entry.default_value, as_code(detail::words_of(entry.spellings)));
  }
  return text;
}

std::string result_rows() {
  std::string text;
  const std::vector<ResultEntry>& all = result_catalogue();
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(
        first, all.end(), [&](const ResultEntry& e) { return e.meaning != first->meaning; });
    std::vector<std::string> names;
    for (auto entry = first; entry != end; ++entry) {
      if (entry->bases.empty() || entry->bases.front() == Basis::tnl) names.push_back(entry->name);
    }
    constexpr std::array angles = {"", "at an angle", "integrated"};
    constexpr std::array digits = {"relative", "absolute", "of the 00 entry"};
    std::vector<std::string> when = {
        angles.at(static_cast<std::size_t>(first->angle)),
        first->is_derived   ? "`--all`"
        : first->is_density ? "`--density`"
                            : "",
        first->quantities == Quantities::observables
            ? ""
            : "`" + std::string(quantities_names.at(static_cast<std::size_t>(first->quantities))) +
                  "`"};
    std::erase(when, "");
    text += fmt::format("| {} | {} | {} | {} | {} | {} |\n", as_code(names), symbol_of(first->unit),
                        first->meaning, detail::joined(when, ", "),
                        digits.at(static_cast<std::size_t>(first->digits)),
                        as_code(detail::words_of(first->spellings)));
    first = end;
  }
  return text;
}

std::string page() {
  return "# Inputs and results\n\n"
         "An input is an option (`--sqrt-s`), a keyword (`sqrt_s=`) and a column. "
         "[check](checking.md) also knows the\n"
         "other spellings; [conventions.md](conventions.md) has the definitions. "
         "`build/tools/ttspin_generate_names >\n"
         "docs/names.md` writes this page from the catalogue, and a test fails if it is stale.\n\n"
         "## Inputs\n\n| Name | Unit | Meaning | Default | Other spellings "
         "|\n|---|---|---|---|---|\n" +
         input_rows() +
         "\n## Results\n\nNames with axes are shown for the basis `tnl`, and take the letters of "
         "the basis in use.\n\n"
         "*When* says which command or option gives the result. *Digits are* says how `check` "
         "counts its correct digits:\n"
         "from its first digit (relative), from the decimal point (absolute), or from the first "
         "digit of the\n00 entry of its matrix.\n\n"
         "| Name | Unit | Meaning | When | Digits are | Other spellings "
         "|\n|---|---|---|---|---|---|\n" +
         result_rows();
}

}  // namespace
}  // namespace ttspin::tools

int main(int argc, char** argv) {
  return ttspin::tools::print_or_check(argc, argv, ttspin::tools::page);
}
