#include "cli/single_point.hpp"
#include "cli/table_format.hpp"

namespace ttspin::cli {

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
