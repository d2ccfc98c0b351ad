// Options of the C interface, read once and ready for many points.
#pragma once

#include <optional>
#include <string>

#include "ttspin/multiprecision.hpp"

namespace ttspin::detail {

/// Which arguments a call passes, beside its options.
enum class Call { from_v, from_xi, from_energy, integrated, at_angle, four_momenta, five_momenta };
inline constexpr std::size_t call_count = 7;

/// Checks the user's options together with those that the function's arguments fix. Each note ends
/// in "; ".
Query query_of(Quantities kind, const char* text, const Options& fixed, std::string& notes);

template <Real T>
struct Prepared {
  Prepared(Call call, const char* options);

  std::string notes;
  Query query;
  InputValues<T> inputs;
  /// For momenta.
  std::optional<MatrixElement<T>> element;
};

extern template struct Prepared<double>;
extern template struct Prepared<quad>;

}  // namespace ttspin::detail
