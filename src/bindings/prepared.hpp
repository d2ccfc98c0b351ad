// Options of the C interface, read once and ready for many points.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>

#include "formats/text_file.hpp"
#include "query/enclosed_query.hpp"
#include "query/options.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::detail {

/// Which arguments a call passes, beside its options.
enum class Call { from_v, from_xi, from_energy, integrated, at_angle, four_momenta, five_momenta };
inline constexpr std::size_t call_count = 7;

inline Quantities kind_of(Call call) {
  using enum Call;
  return call == integrated || call == at_angle         ? Quantities::observables
         : call == four_momenta || call == five_momenta ? Quantities::point
                                                        : Quantities::coefficients;
}

/// Stand-ins that are in range whatever the options are; the arguments replace them.
inline Options stand_ins(Call call) {
  if (call == Call::from_v) return {{"v", "0.5"}};
  if (call == Call::from_xi) return {{"xi", "0.5"}};
  if (call == Call::at_angle) return {{"sqrt_s", "1e1000"}, {"cos_theta", "0"}};
  if (kind_of(call) != Quantities::point) return {{"sqrt_s", "1e1000"}};
  // So energetic that any mass is on shell.
  const double e = std::ldexp(1.0, 400);
  const double beam = call == Call::four_momenta ? e : 2 * e;
  std::vector<FourVector<double>> momenta = {{beam, 0, 0, beam},
                                             {beam, 0, 0, -beam},
                                             {e, e, 0, 0},
                                             {e, call == Call::four_momenta ? -e : e, 0, 0}};
  if (call == Call::five_momenta) momenta.push_back({2 * e, -2 * e, 0, 0});
  return momentum_options(momenta);
}

/// Checks the user's options together with those that the function's arguments fix. Each note ends
/// in "; ".
inline Query query_of(Quantities kind, const char* text, const Options& fixed, std::string& notes) {
  Options options = fixed;
  for (const std::string& word : words_of(text == nullptr ? "" : text)) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw refusal("{} is not of the form name=value", detail::quoted(word));
    const std::string name = with_underscores(word.substr(0, equals));
    if (has_topic(name, {Topic::precision, Topic::selection}) ||
        !options.emplace(name, word.substr(equals + 1)).second) {
      throw refusal("{} is given twice, or is settled by the function and its arguments",
                    detail::quoted(word));
    }
  }
  if (auto card = options.extract("param_card")) {
    for (const std::string& line : apply_param_card(card.mapped(), kind, options))
      notes += line + "; ";
  }
  Query query(kind, options);
  for (const std::string& line : standing_notes(query)) notes += line + "; ";
  return query;
}

template <Real T>
struct Prepared {
  Prepared(Call call, const char* options)
      : query(query_of(kind_of(call), options, stand_ins(call), notes)) {
    if (call == Call::integrated && query.inputs[Input::cos_theta])
      throw std::domain_error("cos_theta is an argument here, not an option");
    if (call == Call::four_momenta && particle_count(query.inputs) != 4)
      throw std::domain_error("the momenta are an argument here, not options");
    if (has_no_rate(query, query.inputs)) throw std::domain_error(std::string(no_coupling));
    query.inputs[Input::sqrt_s].reset();
    inputs = rounded_inputs<T>(query.inputs);
    if (query.quantities == Quantities::point)
      element.emplace(setup_from(query, inputs), inputs[Input::mu]);
  }

  std::string notes;
  Query query;
  InputValues<T> inputs;
  /// For momenta.
  std::optional<MatrixElement<T>> element;
};

/// Every call, prepared at once. One that the options do not suit keeps its complaint.
template <Real T>
class PreparedCalls {
 public:
  explicit PreparedCalls(const char* options) {
    for (std::size_t i = 0; i < call_count; ++i) {
      try {
        calls_[i].emplace(static_cast<Call>(i), options);
      } catch (const std::domain_error& complaint) {
        complaints_[i] = complaint.what();
      }
    }
  }

  /// Throws that complaint.
  const Prepared<T>& operator[](Call call) const {
    const auto& prepared = calls_[static_cast<std::size_t>(call)];
    if (!prepared) throw std::domain_error(complaints_[static_cast<std::size_t>(call)]);
    return *prepared;
  }

  /// Throws if the options suit no call.
  void require_any() const {
    if (std::ranges::none_of(complaints_, &std::string::empty)) (void)(*this)[Call::integrated];
  }

 private:
  std::array<std::optional<Prepared<T>>, call_count> calls_;
  std::array<std::string, call_count> complaints_;
};

}  // namespace ttspin::detail

struct ttspin_handle {
  std::tuple<ttspin::detail::PreparedCalls<double>, ttspin::detail::PreparedCalls<ttspin::quad>>
      calls;
};
