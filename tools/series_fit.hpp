// The expansions at one end, in the form that src/evaluate/tables.hpp describes.
#pragma once

#include <vector>

#include "chebyshev_fit.hpp"
#include "ttspin/numeric/log_series.hpp"

namespace ttspin::tools {

class SeriesFit {
 public:
  SeriesFit(std::vector<detail::LogSeries> members, int log_origin)
      : members_(std::move(members)), log_origin_(log_origin) {}

  [[nodiscard]] int power(std::size_t member) const { return members_[member].leading_power(); }

  [[nodiscard]] int logs() const {
    return std::ranges::max(members_, {}, &detail::LogSeries::log_count).log_count();
  }

  /// The factor of w^(power + k) ln^j(w / w0), by the binomial theorem.
  [[nodiscard]] Ball coefficient(std::size_t member, int k, int j) const {
    const detail::LogSeries& series = members_[member];
    const Ball shift = log_origin_ * log(Ball(2));
    Ball sum;
    Ball weight = 1;
    for (int i = j; i < series.log_count(); ++i) {
      sum += weight * series.coefficient(power(member) + k, i);
      weight *= shift * (i + 1) / (i + 1 - j);
    }
    return sum;
  }

  /// Terms for a relative truncation error of 2^-bits at the switch point, in every member.
  [[nodiscard]] int terms_for(long bits) const {
    int terms = 1;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      Balls sizes;
      Ball value;
      for (int k = 0; power(i) + k < members_[i].order(); ++k) {
        Ball size;
        for (int j = 0; j < members_[i].log_count(); ++j) size += abs(coefficient(i, k, j));
        sizes.push_back(ldexp(size, long{k} * log_origin_));
        value += ldexp(coefficient(i, k, 0), long{k} * log_origin_);
      }
      terms = std::max(terms, terms_needed(sizes, abs(value), bits));
    }
    return terms;
  }

 private:
  std::vector<detail::LogSeries> members_;
  int log_origin_;
};

}  // namespace ttspin::tools
