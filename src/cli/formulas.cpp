#include "cli/command.hpp"
#include "cli/output.hpp"
#include "query/formula_text.hpp"

namespace ttspin::cli {

Command formulas_command() {
  const auto run = [](Options options) {
    using detail::algebra_names, detail::parse_choice;
    const std::size_t program = parse_choice("format", take(options, "format").value_or("sympy"),
                                             {algebra_names.begin(), algebra_names.end()});
    const std::size_t method =
        parse_choice("method", take(options, "method").value_or("closed"), {"closed", "printed"});
    write_whole(take(options, "out"), detail::formulas_text(program, method == 1));
    return success;
  };
  return {"formulas",
          "The Born terms, the O(alpha_s) coefficients and Appendix A, for computer algebra",
          "  ttspin formulas --format mathematica --out ttspin.m\n"
          "  ttspin formulas --format sympy --method printed",
          {{"--format", "NAME", "mathematica, form or sympy [sympy]"},
           {"--method", "NAME", "closed (the corrected formulas) or printed [closed]"},
           {"--out", "FILE", "Write there instead of to standard output"}},
          run};
}

}  // namespace ttspin::cli
