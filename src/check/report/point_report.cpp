// The verdict on a pasted point as text and JSON.
#include <fmt/core.h>

#include "check/report/wording.hpp"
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

std::string PointFile::text() const {
  std::string lines;
  for (PointComparison comparison : comparisons) {
    // The explanations follow once for all results.
    comparison.cause = comparison.doubt;
    lines += comparison.text() + '\n';
  }
  return disagrees ? lines + detail::explanations_text(explanations) : lines;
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
