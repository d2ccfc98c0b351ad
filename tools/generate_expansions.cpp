// Prints docs/expansions.md. With --check FILE it fails if that file is stale.
#include <numeric>

#include "generated_page.hpp"
#include "numeric/flint.hpp"
#include "ttspin/evaluate/expansion.hpp"

namespace ttspin::tools {
namespace {

using detail::LogSeries;

constexpr long working_bits = 800;
/// A relation is sought with this many bits, and confirmed with all of them.
constexpr long search_bits = 300;

struct Constant {
  std::string symbol;
  Ball value;
};

std::vector<Constant> constants() {
  const Ball ln2 = log(Ball(2));
  return {
      {"", 1}, {"π", Ball::pi()}, {"π²", square(Ball::pi())}, {"ln2", ln2}, {"ln²2", square(ln2)}};
}

/// Small integers with n[0] x + n[1] c[0] + n[2] c[1] + ... = 0, by lattice reduction.
std::vector<long> integer_relation(const Ball& x, const std::vector<Constant>& basis) {
  const auto size = std::ssize(basis) + 1;
  fmpz_mat_struct lattice{};
  fmpz_mat_init(&lattice, size, size + 1);
  for (long i = 0; i < size; ++i) {
    const Ball scaled = ldexp(i == 0 ? x : basis[i - 1].value, search_bits);
    fmpz_one(fmpz_mat_entry(&lattice, i, i));
    arf_get_fmpz(fmpz_mat_entry(&lattice, i, size), arb_midref(detail::raw(scaled)), ARF_RND_NEAR);
  }
  fmpz_lll_struct settings{};
  fmpz_lll_context_init_default(&settings);
  fmpz_lll(&lattice, nullptr, &settings);
  std::vector<long> relation;
  for (long i = 0; i < size; ++i) relation.push_back(fmpz_get_si(fmpz_mat_entry(&lattice, 0, i)));
  fmpz_mat_clear(&lattice);

  Ball rest = relation[0] * x;
  for (long i = 1; i < size; ++i) rest += relation[i] * basis[i - 1].value;
  if (relation[0] == 0 || !rest.contains_zero())
    throw std::runtime_error("no closed form for " + to_text(x));
  return relation;
}

/// For example " − 2π²/3".
std::string signed_multiple(long numerator, long denominator, const std::string& symbols) {
  std::string text = (numerator < 0) == (denominator < 0) ? " + " : " − ";
  const long common = std::gcd(numerator, denominator);
  numerator = std::abs(numerator) / common;
  denominator = std::abs(denominator) / common;
  if (numerator != 1 || symbols.empty())
    text += std::to_string(numerator) + (symbols.starts_with("ln") ? " " : "");
  return text + symbols + (denominator == 1 ? "" : "/" + std::to_string(denominator));
}

/// The summands of one power: rational multiples of a constant and a power of the logarithm L.
std::vector<std::string> summands(const LogSeries& series, int power) {
  const std::vector<Constant> basis = constants();
  std::vector<std::string> parts;
  for (int j = 0; j < series.log_count(); ++j) {
    const std::vector<long> n = integer_relation(series.coefficient(power, j), basis);
    for (std::size_t i = 0; i < basis.size(); ++i) {
      if (n[i + 1] == 0) continue;
      std::string symbols = basis[i].symbol;
      if (j > 0) symbols += std::string(symbols.empty() ? "" : " ") + (j == 1 ? "L" : "L²");
      parts.push_back(signed_multiple(-n[i + 1], n[0], symbols));
    }
  }
  return parts;
}

std::string leading_terms(const LogSeries& series, const std::string& variable, int count) {
  const std::array<std::string, 13> exponents = {"",  "",  "²", "³",  "⁴",  "⁵", "⁶",
                                                 "⁷", "⁸", "⁹", "¹⁰", "¹¹", "¹²"};
  const auto unsigned_start = [](const std::string& sum) {
    return sum.starts_with(" + ") ? sum.substr(3) : "−" + sum.substr(sum.find(' ', 1) + 1);
  };
  std::string text;
  for (int power = series.leading_power(); count > 0 && power < std::ssize(exponents); ++power) {
    const std::vector<std::string> parts = summands(series, power);
    if (parts.empty()) continue;
    --count;
    const std::string sum = std::accumulate(parts.begin(), parts.end(), std::string());
    text += parts.size() == 1 || power == 0 ? sum : " + (" + unsigned_start(sum) + ")";
    if (power > 0) text += " · " + variable + exponents.at(power);
  }
  return unsigned_start(text);
}

std::string table(const detail::Expansion& expansion, const std::string& variable, int terms) {
  const detail::Duplicates& duplicates = detail::duplicate_formulas();
  const std::vector<LogSeries> members = expansion.members(detail::Family::nlo);
  std::string text = "| Coefficient | Leading terms |\n|---|---|\n";
  for (std::size_t slot = 0; slot < members.size(); ++slot) {
    text += "|";
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      if (duplicates.slot[i] != slot) continue;
      text.append(i == duplicates.first[slot] ? " " : " = ")
          .append(duplicates.sign[i] < 0 ? "−`" : "`");
      text.append(coefficient_names[i]).append("`");
    }
    text += " | " + leading_terms(members[slot], variable, terms) + " |\n";
  }
  return text;
}

constexpr std::string_view introduction = R"(# Expansions at threshold and at high energy

This page lists the leading terms of the O(αs) coefficients, in the paper's unit N. For example, the
first row says that `00_11U` is 4π² − 32v + 8π²v² + … at a small velocity v. Coefficients that are equal,
or equal up to a sign, share a row.

The terms come from running the closed forms on power series. That gives each one as a number. A search
for integer relations (lattice reduction) then finds its exact form, which is confirmed to over 150
digits. `build/tools/ttspin_generate_expansions > docs/expansions.md` writes this page, and a test fails
if it is out of date.

## Threshold: v → 0, with L = ln v

)";

std::string page() {
  constexpr int order = 13;
  const WorkingPrecision scope(working_bits);
  return std::string(introduction) + table(detail::Expansion::at_threshold(order), "v", 4) +
         "\n## High energy: s = √ξ → 0, with L = ln s\n\n" +
         table(detail::Expansion::at_high_energy(order), "s", 2);
}

}  // namespace
}  // namespace ttspin::tools

int main(int argc, char** argv) {
  const int status = ttspin::tools::print_or_check(argc, argv, ttspin::tools::page);
  flint_cleanup_master();
  return status;
}
