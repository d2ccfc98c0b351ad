#pragma once

#include "numeric/double_double.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin::detail {

/// The matrix of a Production<double> once more, in double-double, for the angles in a dip.
class WideProduction {
 public:
  explicit WideProduction(const Production<double>& production);

  /// Goes on to balls where this is not enough.
  [[nodiscard]] Observables<double> observables(const Angles<double>& angles) const;

 private:
  const Production<double>& production_;
  std::optional<Assembly<DoubleDouble>> assembly_;
};

}  // namespace ttspin::detail
