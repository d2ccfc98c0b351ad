#include <algorithm>
#include <cstring>

#include "formats/text_file.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/ttspin.h"

namespace ttspin {
namespace {

static_assert(TTSPIN_COEFFICIENT_COUNT == coefficient_count &&
              TTSPIN_OBSERVABLE_COUNT == spin_entry_count);

/// A fixed buffer, so that reporting an error cannot fail in turn.
thread_local std::array<char, 16384> message;

int report(int status, std::string_view text) noexcept {
  message.at(text.copy(message.data(), message.size() - 1)) = '\0';
  return status;
}

template <std::invocable Action>
int guarded(Action action) noexcept {
  const DefaultFloatingPoint environment;
  try {
    return action();
  } catch (const std::domain_error& error) {
    return report(TTSPIN_BAD_INPUT, error.what());
  } catch (const std::exception& error) {
    return report(TTSPIN_FAILURE, error.what());
  } catch (...) {
    return report(TTSPIN_FAILURE, "an unknown error");
  }
}

void require_pointer(const char* name, const void* pointer) {
  if (pointer == nullptr) throw std::domain_error(std::string(name) + " is NULL");
}

/// Checks the user's options together with those that the function's arguments fix.
Query query_of(Quantities kind, const char* text, const Options& fixed, std::string& notes) {
  Options options = fixed;
  for (const std::string& word : detail::words_of(text == nullptr ? "" : text)) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw std::domain_error(detail::quoted(word) + " is not of the form name=value");
    std::string name = word.substr(0, equals);
    std::ranges::replace(name, '-', '_');
    if (name == "precision" || name == "digits" || name == "all" ||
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
  for (const std::string& line : detail::standing_notes(query)) notes += line + "; ";
  return query;
}

int finish(int status, std::string notes, bool needs_resummation) {
  if (needs_resummation) notes.append(detail::resummation_note).append("; ");
  return report(status, std::string_view(notes).substr(0, notes.rfind("; ")));
}

/// The last options of one kind, ready to use: a loop passes the same text each time.
template <Real T>
struct Prepared {
  std::string key;
  Query query;
  InputValues<T> inputs;
  std::string notes;
  Evaluation<T> result;
};

template <Real T>
Prepared<T>& prepared(Quantities kind, Input input, bool at_angle, const char* text) {
  static thread_local std::array<std::optional<Prepared<T>>, 2> slots;
  auto& slot = slots.at(static_cast<std::size_t>(kind));
  const std::string key =
      std::string(name_of(input)) + (at_angle ? '+' : '-') + (text == nullptr ? "" : text);
  // A card may have changed since the last call.
  if (slot && slot->key == key && key.find("param") == std::string::npos) return *slot;
  // Stand-ins that are in range whatever the options are; the arguments replace them.
  Options fixed = {{std::string(name_of(input)), input == Input::sqrt_s ? "1e1000" : "0.5"}};
  if (at_angle) fixed["cos_theta"] = "0";
  std::string notes;
  Query query = query_of(kind, text, fixed, notes);
  if (!at_angle && query.inputs[Input::cos_theta])
    throw std::domain_error("cos_theta is an argument here, not an option");
  query.inputs[input].reset();
  return slot.emplace(Prepared<T>{key, query, rounded_inputs<T>(query.inputs), notes, {}});
}

template <Real T, class Plain>
int evaluate_into(Quantities kind, int input, const Plain* value, const Plain* cos_theta,
                  const char* options, Plain* results) noexcept {
  return guarded([&] {
    require_pointer("the input", value);
    require_pointer("results", results);
    if (input < TTSPIN_V || input > TTSPIN_SQRT_S)
      detail::reject<double>("input", input, "must be TTSPIN_V, TTSPIN_XI or TTSPIN_SQRT_S");
    static_assert(static_cast<int>(Input::xi) == TTSPIN_XI &&
                  static_cast<int>(Input::sqrt_s) == TTSPIN_SQRT_S);
    auto& [key, query, inputs, notes, result] =
        prepared<T>(kind, static_cast<Input>(input), cos_theta != nullptr, options);
    inputs[static_cast<Input>(input)] = T(*value);
    if (cos_theta != nullptr) inputs[Input::cos_theta] = T(*cos_theta);
    evaluate(query, inputs, result);
    if (!std::ranges::all_of(result.values, [](const T& x) { return isfinite(x); })) {
      detail::reject(name_of(static_cast<Input>(input)), T(*value),
                     "the closed forms overflow here; use the stable method");
    }
    static_assert(sizeof(T) == sizeof(Plain));
    std::memcpy(results, static_cast<const void*>(result.values.data()),
                result.values.size() * sizeof(T));
    return finish(TTSPIN_OK, notes, result.needs_resummation);
  });
}

/// All results, or the one that `name` gives.
int prove_into(Quantities kind, const char* name, const char* options, int digits, char* texts,
               std::size_t width) noexcept {
  return guarded([&] {
    require_pointer("the text buffer", texts);
    std::string notes;
    Query query = query_of(kind, options, {}, notes);
    query.all = name != nullptr && !std::string_view(name).starts_with("O_") &&
                !std::string_view(name).ends_with("_fb");
    ProvenResults results = proven_results(query, digits);
    if (name != nullptr) results = {{name}, {results[name]}, results.needs_resummation};

    int status = TTSPIN_OK;
    std::string remarks;
    for (std::size_t i = 0; i < results.values.size(); ++i) {
      const ProvenValue& value = results.values[i];
      if (value.text().size() >= width) {
        return report(TTSPIN_NO_ROOM, results.names[i] + " needs " +
                                          std::to_string(value.text().size() + 1) +
                                          " characters, but the width is " + std::to_string(width));
      }
      if (value.is_certain()) continue;
      status = TTSPIN_UNPROVEN;
      remarks += results.names[i] + ": " + value.remark() + "; ";
    }
    for (std::size_t i = 0; i < results.values.size(); ++i)
      std::strncpy(texts + i * width, results.values[i].text().c_str(), width);
    return finish(status, remarks + notes, results.needs_resummation);
  });
}

}  // namespace
}  // namespace ttspin

using ttspin::coefficient_names;
using ttspin::evaluate_into;
using ttspin::prove_into;
using ttspin::Quantities;

// Both views below are of string literals, which end in a zero.
const char* ttspin_version(void) { return ttspin::version().data(); }

const char* ttspin_coefficient_name(int index) {
  return index >= 0 && index < TTSPIN_COEFFICIENT_COUNT ? coefficient_names[index].data() : nullptr;
}

const char* ttspin_message(void) { return ttspin::message.data(); }

int ttspin_coefficient_index(const char* name) {
  const auto* found = std::ranges::find(coefficient_names, name == nullptr ? "" : name);
  return found == coefficient_names.end() ? -1
                                          : static_cast<int>(found - coefficient_names.begin());
}

int ttspin_coefficients(int input, double value, const char* options, double* results) {
  return evaluate_into<double, double>(Quantities::coefficients, input, &value, nullptr, options,
                                       results);
}

int ttspin_coefficients_quad(int input, const ttspin_quad* value, const char* options,
                             ttspin_quad* results) {
  return evaluate_into<ttspin::quad, ttspin_quad>(Quantities::coefficients, input, value, nullptr,
                                                  options, results);
}

int ttspin_observables(double sqrt_s, const double* cos_theta, const char* options,
                       double* results) {
  return evaluate_into<double>(Quantities::observables, TTSPIN_SQRT_S, &sqrt_s, cos_theta, options,
                               results);
}

int ttspin_observables_quad(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                            const char* options, ttspin_quad* results) {
  return evaluate_into<ttspin::quad>(Quantities::observables, TTSPIN_SQRT_S, sqrt_s, cos_theta,
                                     options, results);
}

int ttspin_proven_coefficients(const char* options, int digits, char* texts, size_t width) {
  return prove_into(Quantities::coefficients, nullptr, options, digits, texts, width);
}

int ttspin_proven_observables(const char* options, int digits, char* texts, size_t width) {
  return prove_into(Quantities::observables, nullptr, options, digits, texts, width);
}

int ttspin_proven(const char* name, const char* options, int digits, char* text, size_t width) {
  if (name == nullptr) return ttspin::report(TTSPIN_BAD_INPUT, "name is NULL");
  const Quantities kind =
      ttspin_coefficient_index(name) >= 0 ? Quantities::coefficients : Quantities::observables;
  return prove_into(kind, name, options, digits, text, width);
}
