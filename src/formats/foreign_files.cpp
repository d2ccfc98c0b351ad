#include "formats/numbered_lines.hpp"

#include <algorithm>
#include <array>

#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

struct ForeignFile {
  /// A line of it starts with one of these.
  std::string_view marks;
  std::string_view advice;
};

constexpr auto foreign_files = std::to_array<ForeignFile>(
    {{"HepMC::",
      "this is a HepMC file, which ttspin does not read; give `events` the generator's Les Houches "
      "file from before the shower, or read it with pyhepmc and pass the momenta as arrays "
      "(docs/events.md)"},
     {"InterfaceVersion CorrectionType IRregularisation MatrixElementSquareType",
      "this is an order or contract file of the Binoth Les Houches Accord, which holds no momenta "
      "and no results; ttspin is no one-loop provider, but `point` and `check` compare what yours "
      "returns, if you print it below its momenta (docs/momenta.md)"}});

}  // namespace

void refuse_foreign_line(std::string_view line) {
  for (const auto& [marks, advice] : foreign_files) {
    const auto starts_line = [&](const std::string& mark) {
      return trimmed(line).starts_with(mark);
    };
    if (std::ranges::any_of(words_of(marks), starts_line))
      throw std::domain_error(std::string(advice));
  }
}

void refuse_foreign_file(LineSource& lines) {
  constexpr std::size_t lines_to_tell = 12;
  for (const NumberedLine& line : peek(lines, lines_to_tell)) refuse_foreign_line(line.text);
}

}  // namespace ttspin::detail
