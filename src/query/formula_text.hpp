// The formulas as input for programs of computer algebra.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace ttspin::detail {

inline constexpr std::array<std::string_view, 3> algebra_names = {"mathematica", "form", "sympy"};

/// Appendix A, the Born terms and the O(alpha_s) coefficients, for algebra_names[program].
std::string formulas_text(std::size_t program, bool is_as_printed);

}  // namespace ttspin::detail
