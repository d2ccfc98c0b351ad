// Tables as they stand in a paper's source.
#pragma once

#include "formats/numbered_lines.hpp"

namespace ttspin::detail {

/// A cell without its markup: "$1.2\times10^{-3}$" is 1.2e-3, and "$\sigma_{\rm LO}$" is sigma_LO.
std::string plain_latex(std::string_view cell);

/// Each row of a tabular becomes a line of plain cells between &, and its rules go.
LineSource without_latex(LineSource source);

}  // namespace ttspin::detail
