// Histograms: MadGraph's HwU, YODA, and Rivet's flat form.
#pragma once

#include "formats/numbered_lines.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {

bool holds_histograms(const std::vector<NumberedLine>& first_lines);

/// The only one, or the one that the vocabulary names, with the columns xlow, xhigh, value and its
/// errors. Throws std::domain_error if that leaves none or several.
TextTable read_histogram(LineWindow& lines, const Vocabulary& vocabulary);

}  // namespace ttspin::detail
