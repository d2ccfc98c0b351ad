// Files that people give to a command which cannot read them.
#pragma once

#include "formats/numbered_lines.hpp"

namespace ttspin::detail {

/// If this line shows such a file: throws std::domain_error, which says what it is and what to do.
void refuse_foreign_line(std::string_view line);

/// The same for each of the first lines.
void refuse_foreign_file(LineSource& lines);

}  // namespace ttspin::detail
