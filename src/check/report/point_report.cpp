// The verdict on a pasted point as text and JSON.
#include <fmt/core.h>

#include <algorithm>

#include "check/report/wording.hpp"
#include "formats/text_file.hpp"
#include "ttspin/check/points.hpp"

namespace ttspin {

using detail::floored;

std::string PointComparison::text() const {
  const std::string line = fmt::format(
      "{:4} {}: yours {}, ours {}; {:.1f} digits agree, {}",
      name_of(agrees ? Verdict::ok : verdict), name, theirs, ours, floored(digits),
      floored(digits) >= floored(visible_digits)
          ? "which is all that the printed numbers can show"
          : fmt::format("though the printed numbers could show {:.1f}", floored(visible_digits)));
  return cause.empty() ? line : line + "\n     " + cause;
}

std::string PointFile::summary() const {
  std::vector<std::string> parts;
  for (const Verdict verdict : {Verdict::failed, Verdict::unsure, Verdict::ok}) {
    std::vector<std::string> names;
    for (const PointComparison& comparison : comparisons) {
      if (comparison.verdict == verdict) names.push_back(comparison.name);
    }
    if (!names.empty())
      parts.push_back(fmt::format("{} ({})", detail::joined(names, ", "), name_of(verdict)));
  }
  const bool fails =
      std::ranges::count(comparisons, Verdict::failed, &PointComparison::verdict) > 0;
  const bool is_unsure =
      !passed && (parts.empty() ? !not_compared.empty()
                                : !std::ranges::all_of(comparisons, &PointComparison::agrees));
  std::string text = fails                   ? "The point fails"
                     : is_unsure             ? "The verdict is unsure"
                     : !passed               ? "A strict check fails"
                     : parts.empty()         ? "There is no verdict"
                     : !not_compared.empty() ? "What was compared passes"
                                             : "The point passes";
  text += parts.empty() ? ": no result was compared."
                        : ". Compared: " + detail::joined(parts, "; ") + ".";
  return not_compared.empty() ? text
                              : text + " Not compared: " + detail::joined(not_compared, "; ") + ".";
}

std::string PointFile::text() const {
  std::string lines;
  for (PointComparison comparison : comparisons) {
    // The explanations follow once for all results.
    comparison.cause = comparison.doubt;
    lines += comparison.text() + '\n';
  }
  if (disagrees) lines += detail::explanations_text(explanations);
  return lines + summary() + '\n';
}

std::string PointFile::json() const {
  detail::Json json = {{"passed", passed},
                       {"comparisons", detail::Json::array()},
                       {"explanations", detail::explanations_json(explanations)},
                       {"notes", notes}};
  for (const PointComparison& comparison : comparisons) {
    json["comparisons"].push_back({{"name", comparison.name},
                                   {"verdict", name_of(comparison.verdict)},
                                   {"digits", floored(comparison.digits)},
                                   {"visible_digits", floored(comparison.visible_digits)},
                                   {"cause", comparison.cause}});
    if (comparison.agrees) json["comparisons"].back()["rules_out"] = comparison.rules_out;
  }
  return detail::dumped(json);
}

}  // namespace ttspin
