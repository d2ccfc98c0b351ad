// `scan points`: momenta for another program to add its results to.
#include <fmt/core.h>

#include "cli/grid.hpp"
#include "cli/output.hpp"
#include "cli/table_format.hpp"
#include "query/options.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin::cli {
namespace {

constexpr std::size_t points_per_block = 256;

/// The sample, and the physics that `check` will take from the table.
Record record_of(const PointSample& sample, const Query& query) {
  Record record = {
      {"region", std::string(region_names.at(static_cast<std::size_t>(sample.region)))},
      {"count", std::to_string(sample.count)},
      {"seed", std::to_string(sample.seed)},
      {"particles", std::to_string(sample.particles)}};
  if (sample.is_exact_in_float) record.emplace_back("exact_in", "float");
  if (sample.region != Region::threshold && sample.region != Region::high_energy)
    record.emplace_back("sqrt_s", to_text(sample.sqrt_s));
  for (const auto& [name, value] : given_record(query)) {
    if (detail::is_physics(name) && !detail::has_topic(name, {detail::Topic::momentum}))
      record.emplace_back(name, value);
  }
  return record;
}

std::string row_text(const Options& texts, Format format, std::size_t row) {
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    const std::string name(name_of(momentum_input(0, i)));
    cells.push_back(format == Format::json ? fmt::format("\"{}\":{}", name, texts.at(name))
                                           : texts.at(name));
  }
  if (format == Format::json)
    return fmt::format("{}\n    {{{}}}", row == 0 ? "" : ",", detail::joined(cells, ","));
  return detail::joined(cells, format == Format::csv ? "," : " ") + '\n';
}

}  // namespace

int scan_points(Options options, Format format, const std::optional<std::string>& path,
                int threads) {
  const PointSample sample = take_point_sample(options);
  options.merge(momentum_options(sample[0]));
  take_param_card(options, Quantities::point);
  const Query query(Quantities::point, options);
  const Record record = record_of(sample, query);

  Output output(path);
  std::vector<std::string> names;
  for (int i = 0; i < 4 * sample.particles; ++i) names.emplace_back(name_of(momentum_input(0, i)));
  output.write(format == Format::json
                   ? json_preamble("scan points", record) + "  \"rows\": ["
                   : csv_preamble("scan points", record, record) +
                         detail::joined(names, format == Format::csv ? "," : " ") + '\n');
  detail::run_in_order((sample.count + points_per_block - 1) / points_per_block, threads,
                       path ? progress_line("scan") : nullptr,
                       [&](std::size_t block) -> detail::Finish {
                         std::string text;
                         for (std::size_t row = block * points_per_block;
                              row < std::min(sample.count, (block + 1) * points_per_block); ++row) {
                           std::vector<FourVector<double>> momenta = sample[row];
                           if (query.is_positron_first) std::swap(momenta[0], momenta[1]);
                           text += row_text(momentum_options(momenta), format, row);
                         }
                         return [&output, text] { output.write(text); };
                       });
  output.commit(format == Format::json ? "\n  ]\n}\n" : "");
  for (const std::string& text : detail::standing_notes(query)) note(text);
  return success;
}

}  // namespace ttspin::cli
