#include "ttspin/check/check.hpp"

#include <algorithm>
#include <functional>
#include <sstream>
#include <utility>

#include "check/judge.hpp"
#include "check/readers/point_claims.hpp"
#include "formats/layouts.hpp"
#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin {
namespace detail {
namespace {

/// With the rows on these lines alone.
TextTable shortened(const TextTable& text, const std::set<std::size_t>& lines) {
  TextTable part{{}, text.remarks, text.stray_lines, text.unread_lines, text.title, text.left_out};
  for (const TableBlock& block : text.blocks)
    part.blocks.push_back(block.with_rows(
        [&](std::size_t row) { return row == 0 || lines.contains(block.lines[row]); }));
  return part;
}

CheckReport check_claims(const ClaimReader& reader, const CheckSettings& settings) {
  const DefaultFloatingPoint environment;
  Claims claims = reader(settings, nullptr);
  if (claims.tables.empty()) {
    std::vector<std::string> unknown;
    for (const Leftover& leftover : claims.leftovers) {
      if (!leftover.text.empty()) unknown.push_back(leftover.text);
    }
    throw std::domain_error("no column holds a result, so nothing was compared" +
                            (unknown.empty() ? "" : " (" + joined(unknown, "; ") + ")") +
                            "; name one with " + settings.spelled("rename", "THEIRS=OURS"));
  }
  CheckReport report = judge(std::move(claims), reader, settings);
  const auto is_empty = [](const ColumnReport& column) { return column.verdict == Verdict::empty; };
  if (std::ranges::all_of(report.columns, is_empty))
    throw std::domain_error(
        report.columns[0].determined_digits.value_or(1) < 1
            ? "the frame is so fast that the momenta determine no digit, so nothing was compared"
            : "every result is empty, so nothing was compared");
  return report;
}

CheckReport check_blocks(const TextTable& text, const CheckSettings& settings) {
  const auto reader = [&](const CheckSettings& changed, const std::set<std::size_t>* lines) {
    return lines == nullptr ? claims_of(text, changed)
                            : claims_of(shortened(text, *lines), changed);
  };
  return check_claims(reader, settings);
}

CheckReport check_bytes(ByteSource source, const CheckSettings& settings) {
  // A generator may list its parameters first.
  constexpr std::size_t lines_to_tell_a_dump = 1000;
  LineSource lines = lines_of(std::move(source));
  refuse_foreign_file(lines);
  const std::vector<NumberedLine> first = peek(lines, lines_to_tell_a_dump);
  if (!settings.columns.empty() || !holds_point_blocks(first) ||
      has_plain_header(first, vocabulary_of(settings)))
    return check_blocks(read_table(std::move(lines), settings), settings);
  const PointDump dump(std::move(lines), settings);
  return check_claims(std::bind_front(&PointDump::claims, &dump), settings);
}

}  // namespace
}  // namespace detail

NamedColumn::NamedColumn(std::string header, const std::vector<double>& values)
    : name(std::move(header)) {
  for (const double value : values) cells.push_back(to_text(value));
}

CheckReport check_table(const std::filesystem::path& path, const Options& options,
                        const CheckContext& context) {
  const detail::CheckSettings settings(options, context);
  try {
    return detail::check_bytes(detail::named_bytes(path.string()), settings);
  } catch (const std::domain_error& error) {
    throw detail::error_in_file(path.string(), error);
  }
}

CheckReport check_text(const std::string& text, const Options& options,
                       const CheckContext& context) {
  std::istringstream in(text);
  return detail::check_bytes(detail::stream_bytes(in), {options, context});
}

CheckReport check_columns(std::vector<NamedColumn> columns, const Options& options,
                          const CheckContext& context) {
  const detail::CheckSettings settings(options, context);
  if (columns.empty() || columns.front().cells.empty())
    throw std::domain_error("the table has no rows, so nothing was compared");
  if (!settings.columns.empty() && settings.columns.size() != columns.size())
    throw detail::refusal("columns: {} names for {} columns", settings.columns.size(),
                          columns.size());
  detail::TextTable text;
  detail::TableBlock& block = text.blocks.emplace_back();
  for (std::size_t row = 0; row < columns.front().cells.size(); ++row) block.lines.push_back(row);
  for (NamedColumn& column : columns) {
    if (column.cells.size() != block.lines.size()) {
      throw detail::refusal("the column {} has {} rows, but the first has {}",
                            detail::quoted(column.name), column.cells.size(), block.lines.size());
    }
    block.names.push_back(settings.columns.empty() ? column.name
                                                   : settings.columns[block.names.size()]);
    block.cells.emplace_back(std::exchange(column.cells, {}));
  }
  return detail::check_blocks(text, settings);
}

std::vector<Explanation> explanations_of(const AuditResult& audited) {
  // The paper's formulas keep nine digits there, typed in as they stand.
  constexpr double least_v = 0.4;
  constexpr double most_v = 0.97;
  std::vector<double> velocities;
  std::vector<double> values;
  for (const AuditSample& sample : audited.samples) {
    if (sample.point.v() < least_v || sample.point.v() > most_v) continue;
    velocities.push_back(sample.point.v());
    values.push_back(sample.value);
  }
  if (values.empty() || detail::result_named(audited.name) == nullptr) return {};
  return check_columns({{"v", velocities}, {audited.name, values}}, {{"min_digits", "8"}})
      .explanations;
}

}  // namespace ttspin
