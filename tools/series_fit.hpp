// The expansions at one end, in the form that src/evaluate/tables.hpp describes.
#pragma once

#include <algorithm>
#include <vector>

#include "chebyshev_fit.hpp"
#include "evaluate/tables.hpp"
#include "ttspin/numeric/log_series.hpp"

namespace ttspin::tools {

struct SeriesFit {
  int logs;
  std::vector<int> powers;
  /// Row k logs + j multiplies t^k ln^j t.
  std::vector<Fit> members;

  SeriesFit(const std::vector<detail::LogSeries>& all, int origin, int least_logs)
      : logs(std::max(least_logs,
                      std::ranges::max(all, {}, &detail::LogSeries::log_count).log_count())) {
    const Ball shift = origin * log(Ball(2));
    for (const detail::LogSeries& series : all) {
      const int power = powers.emplace_back(series.leading_power());
      if (power < 0 || power > detail::highest_leading_power || logs > detail::most_logs)
        throw std::runtime_error("an expansion has a pole, starts too late or has too many logs");
      Fit& fit = members.emplace_back();
      for (int row = 0; power + row / logs < series.order(); ++row) {
        // By the binomial theorem.
        const int j = row % logs;
        Ball sum;
        Ball weight = 1;
        for (int i = j; i < series.log_count(); ++i) {
          sum += weight * series.coefficient(power + row / logs, i);
          weight *= shift * (i + 1) / (i + 1 - j);
        }
        fit.terms.push_back(ldexp(sum, long{row / logs} * origin));
      }
      fit.rest = 2 * fit.beyond(fit.terms.size() - 2L * logs);
    }
  }
};

}  // namespace ttspin::tools
