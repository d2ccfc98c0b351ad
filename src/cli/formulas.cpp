// The formulas as input for programs of computer algebra. The templates that compute the numbers
// run here on a scalar that holds text.
#include <fmt/core.h>

#include <map>
#include <utility>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "formulas/factors.hpp"
#include "ttspin/verify/printed.hpp"

namespace ttspin::detail {
namespace {

/// An expression in Mathematica's syntax.
struct Symbol {
  enum class Binding { sum, product, atom };

  std::string text;
  Binding binding = Binding::atom;

  // NOLINTNEXTLINE(google-explicit-constructor): formulas write 1 - x
  Symbol(int n = 0) : Symbol(std::to_string(n), n < 0 ? Binding::sum : Binding::atom) {}
  explicit Symbol(const std::string& expression, Binding how = Binding::atom)
      : text(expression), binding(how) {
    // What Kinematics derives from v.
    static const std::map<std::string, std::string> shorter = {
        {"(1 - v)*(1 + v)", "s^2"}, {"Sqrt[s^2]", "s"}, {"v*v", "v^2"}, {"v^2/(1 + s)", "(1 - s)"}};
    if (shorter.contains(text)) *this = Symbol(shorter.at(text));
  }

  [[nodiscard]] std::string within(Binding least) const {
    return binding < least ? "(" + text + ")" : text;
  }

  using In = const Symbol&;
  using enum Binding;
  friend Symbol operator-(In x) { return Symbol("-" + x.within(product), sum); }
  friend Symbol operator+(In a, In b) { return Symbol(a.text + " + " + b.within(product), sum); }
  friend Symbol operator-(In a, In b) { return Symbol(a.text + " - " + b.within(product), sum); }
  friend Symbol operator*(In a, In b) {
    const std::string left = a.text.find(' ') == no_match ? a.text : a.within(product);
    return Symbol(left + "*" + b.within(product), left.starts_with('-') ? sum : product);
  }
  friend Symbol operator/(In a, In b) {
    return Symbol(a.within(product) + "/" + b.within(atom), product);
  }
  friend Symbol sqrt(In x) { return Symbol("Sqrt[" + x.text + "]"); }
  friend Symbol log(In x) { return Symbol("Log[" + x.text + "]"); }
};

}  // namespace
}  // namespace ttspin::detail

template <>
inline ttspin::detail::Symbol ttspin::pi() {
  return detail::Symbol("Pi");
}

namespace ttspin::detail {
namespace {

struct Dialect {
  /// For fmt. A definition takes a name and a value, and a coefficient its kind before them.
  std::string_view comment, opening, definition, coefficient, closing;
  std::vector<std::pair<std::string_view, std::string_view>> words;
};

// For Mathematica, FORM and SymPy. The first two allow no underscore in a name.
const std::array<Dialect, 3> dialects = {{
    {"(* {} *)\n", "s = Sqrt[1 - v^2];\n", "{} = {};\n", "{}{} = {};\n", "", {{"_", ""}}},
    {"* {}\n",
     "Symbols v, s, pi;\nCFunctions ln, Li2;\n",
     "Local {} = {};\n",
     "Local {}{} = {};\n",
     "Print;\n.end\n",
     {{"_", ""}, {"PolyLog[2, ", "Li2("}, {"Log[", "ln("}, {"]", ")"}, {"Pi", "pi"}}},
    {"# {}\n",
     "from sympy import S, Symbol, log, pi, polylog, re, sqrt\n\n"
     "v = Symbol(\"v\", positive=True)\ns = sqrt(1 - v**2)\nborn, nlo = {}, {}\n\n\n"
     "def Li2(x):\n    # It is real here, but numerical values can have a tiny imaginary part.\n"
     "    return re(polylog(2, x, evaluate=False), evaluate=False)\n\n\n",
     "{} = {}\n",
     "{}[\"{}\"] = S({})\n",
     "",
     {{"PolyLog[2, ", "Li2("},
      {"Log[", "log("},
      {"]", ")"},
      {"Pi", "pi"},
      {"^", "**"},
      {"(1/2)", "(S.Half)"}}},
}};

std::string formula_text(const Formula& formula, const TermEvaluator<Symbol>& functions) {
  std::string text;
  for (const Term& term : formula.terms()) {
    const std::vector<Factor> factors = factors_of(term);
    const int integer = factors[0].polynomial[0];
    std::string product = std::to_string(std::abs(integer));
    for (const Factor& factor : std::span(factors).subspan(1)) {
      product += (factor.power < 0 ? "/" : "*") +
                 monomial_text(1, text_of(factor, "*"), std::abs(factor.power));
    }
    if (term.function != Function::one)
      product += "*" + functions.function(term.function).within(Symbol::Binding::product);
    if (term.denominator != 1) product += "/" + std::to_string(term.denominator);
    text += integer < 0 ? " - " : text.empty() ? "" : " + ";
    text += product.starts_with("1*") ? product.substr(2) : product;
  }
  return std::string(trimmed(text));
}

std::string_view equation_of_integral(std::string_view name) {
  if (name.starts_with('l')) return "A1";
  if (name.starts_with("I_")) return name == "I_D" ? "A3" : "A4";
  return name == "L0_tm_subtracted" ? "A2" : name == "L0_tm" ? "A5" : "A6";
}

/// Appendix A, the Born terms and the O(alpha_s) coefficients.
std::string formulas_text(std::size_t program, bool is_as_printed) {
  const Dialect& dialect = dialects.at(program);
  const auto spelled = [&](std::string_view expression) {
    std::string text(expression);
    for (const auto& [ours, theirs] : dialect.words) text = replaced(text, ours, theirs);
    return text;
  };
  std::string text;
  const auto add = [&](std::string_view pattern, const auto&... parts) {
    text += fmt::format(fmt::runtime(pattern), parts...);
  };
  add(dialect.comment, "The formulas of Kaldamae, Groote and Koerner for e+ e- -> t tbar,");
  add(dialect.comment,
      fmt::format("{}, from ttspin {}.", is_as_printed ? "with their misprints" : "corrected",
                  version()));
  add(dialect.comment, "0 < v < 1 is the velocity, and s^2 = xi = 1 - v^2. The Born terms are in");
  add(dialect.comment, "units of e^4 Nc, and the O(alpha_s) coefficients in units of N, Eq. (B1).");
  text += dialect.opening;

  const auto k = Kinematics<Symbol>::from_velocity(Symbol("v"));
  auto integrals = as_array(
      basis_integrals(k, [](const Symbol& x) { return Symbol("PolyLog[2, " + x.text + "]"); }));
  for (std::size_t i = 0; i < integrals.size(); ++i) {
    const std::string name(basis_integral_names.at(i));
    add(dialect.comment, fmt::format("Eq. ({})", equation_of_integral(name)));
    add(dialect.definition, spelled(name), spelled(std::exchange(integrals[i], Symbol(name)).text));
  }
  add(dialect.comment, "Sec. 3: the Born terms");
  const Coefficients<Symbol> born = born_coefficients(k);
  for (std::size_t i = 0; i < coefficient_count; ++i)
    add(dialect.coefficient, "born", spelled(coefficient_names.at(i)), spelled(born[i].text));

  const TermEvaluator<Symbol> functions(k, from_array(integrals));
  const Edition& edition = is_as_printed ? printed_edition() : corrected_edition();
  for (const std::string_view name : coefficient_names) {
    const std::string equation = equation_of(name);
    add(dialect.comment, equation.empty() ? "Not in the paper" : equation);
    add(dialect.coefficient, "nlo", spelled(name), spelled(formula_text(edition[name], functions)));
  }
  return text.append(dialect.closing);
}

}  // namespace
}  // namespace ttspin::detail

namespace ttspin::cli {

Command formulas_command() {
  const auto run = [](Options options) {
    using detail::parse_choice;
    const std::size_t program = parse_choice("format", take(options, "format").value_or("sympy"),
                                             {"mathematica", "form", "sympy"});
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
