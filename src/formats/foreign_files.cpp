#include "formats/numbered_lines.hpp"

#include <algorithm>
#include <array>

namespace ttspin::detail {

void refuse_foreign_line(std::string_view line) {
  const auto starts_line = [&](std::string_view mark) { return trimmed(line).starts_with(mark); };
  if (starts_line("HepMC::"))
    throw std::domain_error(
        "this is a HepMC file, which ttspin does not read; give `events` the generator's Les "
        "Houches file from before the shower, or read it with pyhepmc and pass the momenta as "
        "arrays (docs/events.md)");
  constexpr std::array of_accord = {"InterfaceVersion", "CorrectionType", "IRregularisation",
                                    "MatrixElementSquareType"};
  if (std::ranges::any_of(of_accord, starts_line))
    throw std::domain_error(
        "this is an order or contract file of the Binoth Les Houches Accord, which holds no "
        "momenta and no results; ttspin is no one-loop provider, but `point` and `check` compare "
        "what yours returns, if you print it below its momenta (docs/momenta.md)");
}

void refuse_foreign_file(LineSource& lines) {
  constexpr std::size_t lines_to_tell = 12;
  for (const NumberedLine& line : peek(lines, lines_to_tell)) refuse_foreign_line(line.text);
}

}  // namespace ttspin::detail
