#include "formulas/catalogue.hpp"

namespace ttspin::detail {

const Edition& corrected_edition() { return nlo_formulas; }
const Duplicates& duplicate_formulas() { return duplicates; }

}  // namespace ttspin::detail
