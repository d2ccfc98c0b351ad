#include <fmt/core.h>

#include <algorithm>

#include "cli/table_format.hpp"
#include "ttspin/query/catalogue.hpp"

namespace ttspin::cli {
namespace {

/// The answer holds the cross section, then the entries 1 to 15 of the spin matrix.
std::string matrix_layout(const Query& query, const Answer& answer) {
  constexpr std::size_t widest_column = 60;
  const bool at_angle = query.inputs[Input::cos_theta].has_value();
  std::string text = fmt::format("Cross section\n  {} = {} fb\n\n",
                                 at_angle ? "dsigma/dcos(theta)" : "sigma", answer.values[0]);
  std::size_t width = 0;
  for (std::size_t i = 1; i < spin_entry_count; ++i)
    width = std::max(width, sign_aligned(answer.values[i]).size());
  if (width > widest_column) return text + listed(answer, answer.errors.empty() ? 1 : 0);

  const std::string_view axes = properties(query.basis).letters;
  const auto row = [&](const std::string& label, const std::array<std::string, 3>& cells) {
    text += fmt::format("{:18}{:{}}  {:{}}  {}\n", label, sign_aligned(cells[0]), width,
                        sign_aligned(cells[1]), width, sign_aligned(cells[2]));
  };
  const auto entries = [&](std::size_t first, std::size_t step) {
    return std::array{answer.values[first], answer.values[first + step],
                      answer.values[first + 2 * step]};
  };
  const std::array<std::string, 3> letters = {std::string(1, axes[0]), std::string(1, axes[1]),
                                              std::string(1, axes[2])};
  const std::string_view fermion = properties(query.fermion).name;
  row("Polarisation", letters);
  row(fmt::format("  {} O_a0", fermion), entries(4, 4));
  row(fmt::format("  anti{} O_0b", fermion), entries(1, 1));
  text += '\n';
  row("Correlation O_ab", {"b = " + letters[0], "b = " + letters[1], "b = " + letters[2]});
  for (std::size_t a = 1; a < 4; ++a) row("  a = " + letters[a - 1], entries(4 * a + 1, 1));
  if (answer.errors.size() >= spin_entry_count)
    text += fmt::format("\nEstimated errors: {} fb, and {} in each entry\n", answer.errors[0],
                        answer.errors[1]);
  const std::size_t derived = spin_entry_count + (query.helicities ? helicity_results.size() : 0);
  if (query.helicities)
    text += "\nHelicities, each along the particle's own momentum\n" +
            listed(answer, spin_entry_count, derived);
  return query.all ? text + "\nDerived observables\n" + listed(answer, derived) : text;
}

int run_single_point(std::string_view command, Quantities kind, Options options,
                     const Layout& layout) {
  const auto path = take(options, "out");
  const Format format = take_format(options, Format::table, path);
  take_param_card(options, kind);
  write_single_point(command, Query(kind, options), format, path, layout);
  return success;
}

}  // namespace

Command eval_command() {
  return {"eval", "The cross section, polarisations and spin correlations",
          "  ttspin eval --sqrt-s 500\n"
          "  ttspin eval --sqrt-s 500 --cos-theta 0.5 --pol-e -80% --pol-p 30% --digits 40\n"
          "  ttspin eval --sqrt-s 1000 --cos-min -0.9 --cos-max 0.9 --basis krn --all\n"
          "  ttspin eval --sqrt-s 1000 --max-gluon-energy 50 --helicities\n"
          "  ttspin eval --sqrt-s 91.1876 --fermion tau --format json",
          options_of(taken_by::eval, with_output_options("table")), [](const Options& options) {
            return run_single_point("eval", Quantities::observables, options, matrix_layout);
          }};
}

Command coefficients_command() {
  const Layout layout = [](const Query& query, const Answer& answer) {
    return (query.order == Order::lo
                ? "Born coefficients, in units of e^4 Nc\n"
                : "O(alpha_s) coefficients, in units of N = e^4 Nc alpha_s CF / (4 pi v)\n") +
           listed(answer, 0);
  };
  return {"coefficients", "The 70 coefficients at one velocity",
          "  ttspin coefficients --v 0.7\n"
          "  ttspin coefficients --xi 1e-20 --digits 100 --format csv\n"
          "  ttspin coefficients --sqrt-s 500 --method printed --precision quad\n"
          "  ttspin coefficients --v 0.6 --method integrate --precision mp50",
          options_of(taken_by::coefficients, with_output_options("table")),
          [layout](const Options& options) {
            return run_single_point("coefficients", Quantities::coefficients, options, layout);
          }};
}

}  // namespace ttspin::cli
