// Options of the C interface, read once and ready for many points.
#pragma once

#include <optional>
#include <string>
#include <tuple>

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

/// Every call, prepared at once. One that the options do not suit keeps its complaint.
template <Real T>
class PreparedCalls {
 public:
  explicit PreparedCalls(const char* options);

  /// Throws that complaint.
  const Prepared<T>& operator[](Call call) const {
    const auto& prepared = calls_[static_cast<std::size_t>(call)];
    if (!prepared) throw std::domain_error(complaints_[static_cast<std::size_t>(call)]);
    return *prepared;
  }

  /// Throws if the options suit no call.
  void require_any() const;

 private:
  std::array<std::optional<Prepared<T>>, call_count> calls_;
  std::array<std::string, call_count> complaints_;
};

extern template class PreparedCalls<double>;
extern template class PreparedCalls<quad>;

}  // namespace ttspin::detail

struct ttspin_handle {
  std::tuple<ttspin::detail::PreparedCalls<double>, ttspin::detail::PreparedCalls<ttspin::quad>>
      calls;
};
