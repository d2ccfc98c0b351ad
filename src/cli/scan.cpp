#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/grid.hpp"
#include "cli/output.hpp"
#include "cli/table_format.hpp"
#include "query/options.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/query/answer.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::cli {
namespace {

constexpr int most_threads = 1024;
constexpr std::size_t points_per_block = 256;

/// A few milliseconds of work, so that threads rarely wait and the progress line moves.
std::size_t rows_per_block(const Query& query) {
  const bool is_averaged =
      properties(query.basis).turns_with_angle && !query.inputs[Input::cos_theta];
  const bool is_light = !query.all && !is_averaged;
  if (query.resolves_gluon()) return query.precision == Precision::binary64 ? 16 : 1;
  if (query.digits) return is_light && *query.digits <= 100 ? 8 : 1;
  if (query.precision == Precision::binary64) return is_light ? 2048 : 64;
  return is_light ? 64 : 1;
}

/// All before the first row.
std::string opening(const std::string& command, const Record& record, const Record& given,
                    const std::vector<std::string>& columns, Format format) {
  if (format == Format::json) return json_preamble(command, record) + "  \"rows\": [";
  return csv_preamble(command, record, given) +
         detail::joined(columns, format == Format::csv ? "," : " ") + '\n';
}

std::string opening(const Query& query, const Grid& grid, Format format,
                    const std::vector<std::string>& results) {
  Record record = query.record();
  Record given = given_record(query);
  std::vector<std::string> columns;
  for (const Axis& axis : grid.axes()) {
    columns.emplace_back(name_of(axis.input()));
    for (Record* inputs : {&record, &given})
      std::ranges::find(*inputs, columns.back(), &Record::value_type::first)->second = axis.text();
  }
  columns.insert(columns.end(), results.begin(), results.end());
  const std::string command =
      fmt::format("scan {}", quantities_names.at(static_cast<std::size_t>(query.quantities)));
  for (std::string& column : columns)
    column = fmt::format("{:>{}}", column, format == Format::table ? column_width(query) : 1);
  return opening(command, record, given, columns, format);
}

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

/// `scan points`: momenta for another program to add its results to.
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
  output.write(opening("scan points", record, record, names, format));
  const auto write_block = [&](std::size_t block) -> detail::Finish {
    std::string text;
    const std::size_t end = std::min(sample.count, (block + 1) * points_per_block);
    for (std::size_t row = block * points_per_block; row < end; ++row) {
      std::vector<FourVector<double>> momenta = sample[row];
      if (query.is_positron_first) std::swap(momenta[0], momenta[1]);
      text += row_text(momentum_options(momenta), format, row);
    }
    return [&output, text] { output.write(text); };
  };
  detail::run_in_order((sample.count + points_per_block - 1) / points_per_block, threads,
                       path ? progress_line("scan") : nullptr, write_block);
  output.commit(format == Format::json ? "\n  ]\n}\n" : "");
  for (const std::string& text : detail::standing_notes(query)) note(text);
  return success;
}

int run_scan(Options options) {
  const auto kind = static_cast<Quantities>(
      detail::parse_choice("KIND", take(options, "KIND").value_or("observables"),
                           {"coefficients", "observables", "points"}));
  const auto path = take(options, "out");
  const Format format = take_format(options, Format::csv, path);
  const int threads = take_integer(options, "threads", 1, most_threads).value_or(0);
  if (kind == Quantities::point) return scan_points(std::move(options), format, path, threads);
  for (const auto& [name, text] : options) {
    if (detail::has_topic(name, {detail::Topic::sample, detail::Topic::judge}))
      throw std::domain_error(flag_for(name) + " belongs to `scan points`");
  }
  const Grid grid(options);
  take_param_card(options, kind);
  Query query(kind, options);
  query.tolerates_undefined = true;
  if (grid.varies(detail::feeds_couplings))
    query.inputs = detail::without_restated_couplings(query.inputs);
  if (query.method == Method::integrate) {
    throw std::domain_error(
        "method = integrate: a scan has no place for its error estimates; use `coefficients`");
  }
  grid.validate(query);

  Output output(path);
  RowBlock totals;
  const std::size_t step = rows_per_block(query);
  // Rows on the same terminal show the progress themselves.
  const bool shows_rows = (!path || *path == "-") && isatty(STDOUT_FILENO) != 0;
  detail::run_in_order(
      (grid.size() + step - 1) / step, threads, shows_rows ? nullptr : progress_line("scan"),
      [&](std::size_t index) -> detail::Finish {
        return [&, index,
                block = scan_rows(query, grid, format, index * step,
                                  std::min(grid.size(), (index + 1) * step))] {
          if (index == 0) output.write(opening(query, grid, format, block.names));
          output.write(block.text);
          totals.needs_resummation |= block.needs_resummation;
          totals.has_large_logarithm |= block.has_large_logarithm;
          totals.has_strong_contact |= block.has_strong_contact;
          totals.largest_error = std::max(totals.largest_error, block.largest_error);
          if (totals.remark_count == 0) totals.first_remark = block.first_remark;
          totals.remark_count += block.remark_count;
        };
      });
  output.commit(format == Format::json ? "\n  ]\n}\n" : "");

  if (totals.remark_count > 0) {
    note(fmt::format("the table has {} remarks; the first is {}", totals.remark_count,
                     totals.first_remark));
  }
  if (totals.needs_resummation) note(fmt::format("in some rows, {}", detail::resummation_note));
  if (totals.has_large_logarithm) note(fmt::format("in some rows, {}", detail::low_cut_note));
  if (totals.has_strong_contact) note(fmt::format("in some rows, {}", detail::strong_contact_note));
  if (totals.largest_error > 0) note(detail::integration_note(totals.largest_error));
  for (const std::string& text : detail::standing_notes(query)) note(text);
  return success;
}

}  // namespace

Command scan_command() {
  const std::vector<Option> own = {
      {"KIND", "TEXT", "observables, coefficients or points [observables]"},
      {"--exact-in", "TYPE", "The type that holds the momenta exactly: float or double [double]",
       "Momenta"},
      {"--threads", "N", "How many threads [all cores]"},
  };
  return {"scan", "A table over lists and ranges of the inputs",
          "  ttspin scan --sqrt-s 400,500,800,1000 --cos-theta -1:1:41 --out table.csv\n"
          "  ttspin scan coefficients --v 1e-6:0.9:50:log --digits 40 --format json\n"
          "  ttspin scan points --region soft --count 200 --sqrt-s 500\n\n"
          "Any number may be a list a,b,c or a range from:to:count or from:to:count:log.",
          options_of(taken_by::scan, with_output_options("csv", own)), run_scan};
}

}  // namespace ttspin::cli
