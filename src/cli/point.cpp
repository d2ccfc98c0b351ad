#include <fmt/core.h>

#include <algorithm>

#include "cli/table_format.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/query/catalogue.hpp"

namespace ttspin::cli {
namespace {

constexpr std::size_t part_size = spin_entry_count + helicity_names.size();

std::string part_layout(const Answer& answer, std::size_t first) {
  constexpr std::size_t widest_column = 44;
  const detail::PointPart& part = detail::row_of(detail::result_named(answer.names[first])->part);
  std::size_t width = 0;
  for (std::size_t i = first; i < first + spin_entry_count; ++i)
    width = std::max(width, sign_aligned(answer.values[i]).size());
  std::string text = fmt::format("{}\n", part.title);
  if (width > widest_column) return text + listed(answer, first, first + part_size) + '\n';

  text += fmt::format("  |M|^2 = {} = {}\n  {:11}", answer.names[first], answer.values[first],
                      std::string(part.prefix) + "ab");
  for (const char letter : detail::axis_letters)
    text += fmt::format(" {:{}}", fmt::format(" b = {}", letter), letter == 'l' ? 1 : width);
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
    if (entry % 4 == 0) text += fmt::format("\n    a = {:5}", detail::axis_letters[entry / 4]);
    text += fmt::format(" {:{}}", sign_aligned(answer.values[first + entry]),
                        entry % 4 == 3 ? 1 : width);
  }
  return text + '\n' + listed(answer, first + spin_entry_count, first + part_size) + '\n';
}

std::string point_layout(const Answer& answer) {
  const std::size_t density = detail::index_of(density_parts[0].name(), answer.names);
  std::string text;
  std::size_t first = 0;
  for (; first + part_size <= density; first += part_size) text += part_layout(answer, first);
  if (first < density)
    text += "Virtual over Born x alpha_s / 2 pi (for leptons, alpha / 2 pi)\n" +
            listed(answer, first, density) + '\n';
  if (density == answer.names.size()) return text;
  return text +
         "Density matrix of the tree, with 1, 2, 3, 4 = ++, +-, -+, -- and the phases of HELAS\n" +
         listed(answer, density) + '\n';
}

int run_point(Options options) {
  const std::string path = take_file(options);
  const auto out = take_output(options, "out", {path});
  const Format format = take_format(options, Format::table, out);
  const PointFile file = read_point(path, options, OptionStyle::command_line);
  std::ranges::for_each(file.notes, note);

  Query query(Quantities::point, file.options);
  query.all = query.all || format == Format::table;
  const Layout layout = [&](const Query& /*query*/, const Answer& answer) {
    return point_layout(answer) + file.text();
  };
  write_single_point("point", query, format, out, layout, file.json());
  if (format != Format::table || out) {
    for (const PointComparison& comparison : file.comparisons) note(comparison.text());
    note(file.summary());
  }
  return file.passed ? success : check_failed;
}

}  // namespace

Command point_command() {
  const std::vector<Option> own = {
      {"FILE", "TEXT", "Rows E px py pz: beams, fermion, antifermion and perhaps a gluon; or -"},
      {"--rename", "THEIRS=OURS,...", "What some labels mean, as in result=tree; - skips one"},
      {"--min-digits", "N", "The digits that a result needs, if it is printed with that many [10]"},
      {"--strict", "", "Fail if there is no result, or one with an unknown label"},
      {"--all", "", "Add the virtual over the Born term to CSV and JSON"},
      {"--order", "ORDER", "lo leaves out the virtual correction [nlo]"}};
  return {
      "point", "Squared matrix elements at four or five momenta",
      "  ttspin point momenta.txt --alpha-s 0.118 --mu 91.188\n"
      "  ./check | ttspin point - --first-beam positron     # MadGraph's standalone output\n\n"
      "To have a result of yours compared, put it on a line with a label, as in 'ME = 1.2e-3':\n"
      "  ME, tree, LO, |M|^2   the tree-level |M|^2; also born or real\n"
      "  virtual, pole         the one-loop term; also finite_over_born and pole_over_born\n"
      "  born_tl, real_nn      any other name that this command prints\n"
      "'=', ':' or a space may follow the label. Lines such as 'alpha_s = 0.118' give inputs, and\n"
      "a row of momenta may start with its particle's name or PDG code.\n"
      "The exit status is 1 unless every result agrees, or if a number that may be one is unread.",
      options_of(taken_by::point, with_output_options("table", own)), run_point};
}

}  // namespace ttspin::cli
