// A pasted point, judged as a table of one row.
#include "ttspin/check/points.hpp"

#include <algorithm>
#include <sstream>

#include "check/judge.hpp"
#include "check/readers/point_claims.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin {
namespace detail {
namespace {

PointFile judge_point(ByteSource source, const CheckSettings& settings) {
  const DefaultFloatingPoint environment;
  const PastedPoint point = read_pasted_point(std::move(source));
  auto [options, claims] = claims_of(point, settings);
  const ClaimReader reader = [&](const CheckSettings& changed,
                                 const std::set<std::size_t>* /*lines*/) {
    return claims_of(point, changed).claims;
  };
  PointFile file{std::move(options), claims.notes, {}};
  const bool has_unread_data = std::ranges::any_of(claims.leftovers, &Leftover::is_unread_data);
  CheckReport report = judge(std::move(claims), reader, settings);
  for (const ColumnReport& column : report.columns) {
    file.comparisons.push_back({.name = column.name,
                                .theirs = column.theirs,
                                .ours = column.ours,
                                .digits = column.digits,
                                .visible_digits = column.visible_digits,
                                .agrees = column.verdict == Verdict::ok,
                                .cause = column.cause,
                                .verdict = column.verdict,
                                .doubt = column.doubt,
                                .rules_out = column.rules_out});
  }
  file.notes.insert(file.notes.end(), report.leftovers.begin(), report.leftovers.end());
  if (report.columns.empty())
    file.notes.emplace_back(
        "nothing was compared, as no line holds a result such as 'ME = 1.2e-3'");
  file.not_compared = report.not_compared;
  file.passed =
      report.passed() && !has_unread_data && (!settings.is_strict || !report.columns.empty());
  file.disagrees = report.disagrees();
  file.explanations = std::move(report.explanations);
  return file;
}

}  // namespace
}  // namespace detail

PointFile read_point(const std::filesystem::path& path, const Options& options,
                     OptionStyle style) try {
  return detail::judge_point(detail::named_bytes(path.string()), {options, {style}});
} catch (const std::domain_error& error) {
  throw detail::error_in_file(path.string(), error);
}

PointFile read_point_text(const std::string& text, const Options& options, OptionStyle style) {
  std::istringstream in(text);
  return detail::judge_point(detail::stream_bytes(in), {options, {style}});
}

}  // namespace ttspin
