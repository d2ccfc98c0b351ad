#include "bindings/prepared.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "query/enclosed_query.hpp"
#include "query/options.hpp"

namespace ttspin::detail {
namespace {

Quantities kind_of(Call call) {
  using enum Call;
  return call == integrated || call == at_angle         ? Quantities::observables
         : call == four_momenta || call == five_momenta ? Quantities::point
                                                        : Quantities::coefficients;
}

/// Stand-ins that are in range whatever the options are; the arguments replace them.
Options stand_ins(Call call) {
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

}  // namespace

Query query_of(Quantities kind, const char* text, const Options& fixed, std::string& notes) {
  Options options = fixed;
  for (const std::string& word : words_of(text == nullptr ? "" : text)) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw std::domain_error(detail::quoted(word) + " is not of the form name=value");
    const std::string name = with_underscores(word.substr(0, equals));
    if (has_topic(name, {Topic::precision, Topic::selection}) ||
        !options.emplace(name, word.substr(equals + 1)).second) {
      throw std::domain_error(detail::quoted(word) +
                              " is given twice, or is settled by the function and its arguments");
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
Prepared<T>::Prepared(Call call, const char* options)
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

template <Real T>
PreparedCalls<T>::PreparedCalls(const char* options) {
  for (std::size_t i = 0; i < call_count; ++i) {
    try {
      calls_[i].emplace(static_cast<Call>(i), options);
    } catch (const std::domain_error& complaint) {
      complaints_[i] = complaint.what();
    }
  }
}

template <Real T>
void PreparedCalls<T>::require_any() const {
  if (std::ranges::none_of(complaints_, &std::string::empty)) (void)(*this)[Call::integrated];
}

template class PreparedCalls<double>;
template class PreparedCalls<quad>;
template struct Prepared<double>;
template struct Prepared<quad>;

}  // namespace ttspin::detail
