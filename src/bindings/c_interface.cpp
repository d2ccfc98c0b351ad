#include <algorithm>
#include <climits>
#include <cstring>
#include <optional>
#include <string>
#include <tuple>
#include <variant>

#include "formats/text_file.hpp"
#include "query/enclosed_query.hpp"
#include "query/options.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/query/rows.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::detail {

// Options of the C interface, read once and ready for many points.

/// Which arguments a call passes, beside its options.
enum class Call { from_v, from_xi, from_energy, integrated, at_angle, four_momenta, five_momenta };
constexpr std::size_t call_count = 7;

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

/// Checks the user's options together with those that the function's arguments fix. Each note ends
/// in "; ".
Query query_of(Quantities kind, const char* text, const Options& fixed, std::string& notes) {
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

namespace ttspin::detail {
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
  if (pointer == nullptr) throw refusal("{} is NULL", name);
}

/// The last options of each call: a loop passes the same text each time.
template <Real T>
const Prepared<T>& prepared_from(Call call, const char* text) {
  static thread_local std::array<std::optional<std::pair<std::string, Prepared<T>>>, call_count>
      slots;
  auto& slot = slots.at(static_cast<std::size_t>(call));
  const std::string_view options = text == nullptr ? "" : text;
  // A card may have changed since the last call.
  if (slot && slot->first == options && !contains(options, "param")) return slot->second;
  return slot.emplace(options, Prepared<T>(call, text)).second;
}

/// Where a call has its options.
using Source = std::variant<const char*, const ttspin_handle*>;

template <Real T>
const Prepared<T>& prepared(Call call, Source source) {
#ifdef TTSPIN_NO_QUAD
  if (std::same_as<T, quad>)
    throw std::runtime_error("this compiler has no type for IEEE binary128");
#endif
  if (const auto* text = std::get_if<const char*>(&source)) return prepared_from<T>(call, *text);
  const ttspin_handle* handle = std::get<const ttspin_handle*>(source);
  if (handle == nullptr)
    throw std::domain_error("the handle is not open, or options were given beside it");
  return std::get<PreparedCalls<T>>(handle->calls)[call];
}

/// What the message says about the points of a call.
struct PointNotes {
  bool needs_resummation = false;
  bool has_large_logarithm = false;
  /// Of an integral over the gluon.
  std::optional<double> largest_error{};

  bool has_strong_contact = false;

  [[nodiscard]] int finish_after(const std::string& notes, int status = TTSPIN_OK) const {
    std::string own;
    if (has_strong_contact) own.append(strong_contact_note).append("; ");
    if (has_large_logarithm) own.append(low_cut_note).append("; ");
    if (largest_error) own.append(integration_note(*largest_error)).append("; ");
    if (needs_resummation) own.append(resummation_note).append("; ");
    const std::string_view all = own.empty() ? notes : own.insert(0, notes);
    return report(status, all.substr(0, all.empty() ? 0 : all.size() - 2));
  }
};

template <Real T>
void evaluate_into(const Prepared<T>& call, Input input, const T* value, const T* cos_theta,
                   T* results, PointNotes& notes, bool helicities = false) {
  static thread_local Evaluation<T> result;
  InputValues<T> inputs = call.inputs;
  inputs[input] = *value;
  if (cos_theta != nullptr) inputs[Input::cos_theta] = *cos_theta;
  std::optional<Query> extended;
  if (helicities) {
    extended.emplace(call.query).helicities = true;
    if (extended->resolves_gluon() && extended->method != Method::stable)
      throw std::domain_error("method: helicities have only the stable one");
  }
  const Query& query = extended ? *extended : call.query;
  evaluate(query, inputs, result);
  if (!std::ranges::all_of(result.values, [](const T& x) { return isfinite(x); }))
    reject(name_of(input), *value, "the closed forms overflow here; use the stable method");
  std::ranges::copy(std::span(result.values).subspan(helicities ? spin_entry_count : 0), results);
  notes.needs_resummation |=
      query.quantities == Quantities::observables && result.needs_resummation;
  notes.has_strong_contact |= result.has_strong_contact;
  if (!query.resolves_gluon()) return;
  notes.has_large_logarithm |= result.has_large_logarithm;
  notes.largest_error =
      std::max(notes.largest_error.value_or(0), static_cast<double>(result.errors.back()));
}

template <Real T>
const Prepared<T>& for_coefficients(Source source, int input) {
  if (input < TTSPIN_V || input > TTSPIN_SQRT_S)
    reject<double>("input", input, "must be TTSPIN_V, TTSPIN_XI or TTSPIN_SQRT_S");
  static_assert(static_cast<int>(Input::xi) == TTSPIN_XI &&
                static_cast<int>(Call::from_energy) == TTSPIN_SQRT_S);
  return prepared<T>(static_cast<Call>(input), source);
}

// The functions that take void pointers read them as T: C's quad and Boost's are the same bytes.

template <Real T>
int coefficients_into(Source source, int input, const void* value, void* results) noexcept {
  return guarded([&] {
    require_pointer("the input", value);
    require_pointer("results", results);
    const Prepared<T>& call = for_coefficients<T>(source, input);
    const T x = *static_cast<const T*>(value);
    if (call.query.order == Order::nlo && call.query.method == Method::stable) {
      const auto k = input == TTSPIN_V ? Kinematics<T>::from_velocity(x)
                     : input == TTSPIN_XI
                         ? Kinematics<T>::from_xi(x)
                         : Kinematics<T>::from_energy(x, call.inputs.at(Input::mass));
      // In place, since a copy would add a fifth to the time.
      new (results) Coefficients<T>(nlo_coefficients(k));
      return call.notes.empty() ? report(TTSPIN_OK, {}) : PointNotes().finish_after(call.notes);
    }
    PointNotes notes;
    evaluate_into<T>(call, static_cast<Input>(input), &x, nullptr, static_cast<T*>(results), notes);
    return notes.finish_after(call.notes);
  });
}

template <Real T>
int observables_into(Source source, const void* sqrt_s, const void* cos_theta, void* results,
                     bool helicities = false) noexcept {
  return guarded([&] {
    require_pointer("the input", sqrt_s);
    require_pointer("results", results);
    const Prepared<T>& call =
        prepared<T>(cos_theta == nullptr ? Call::integrated : Call::at_angle, source);
    PointNotes notes;
    evaluate_into(call, Input::sqrt_s, static_cast<const T*>(sqrt_s),
                  static_cast<const T*>(cos_theta), static_cast<T*>(results), notes, helicities);
    return notes.finish_after(call.notes);
  });
}

template <Real T>
const Prepared<T>& for_point(Source source, int part, int count) {
  if (part < TTSPIN_BORN || part > TTSPIN_DENSITY)
    reject<double>(
        "part", part,
        "must be TTSPIN_BORN, TTSPIN_FINITE, TTSPIN_POLE, TTSPIN_REAL or TTSPIN_DENSITY");
  const int needed = part == TTSPIN_REAL || (part == TTSPIN_DENSITY && count == 5) ? 5 : 4;
  const char* counts = part == TTSPIN_DENSITY ? "4 or 5" : needed == 5 ? "5" : "4";
  if (count != needed)
    reject<double>("count", count, fmt::format("this part needs {} momenta", counts));
  const Prepared<T>& call =
      prepared<T>(count == 5 ? Call::five_momenta : Call::four_momenta, source);
  if (call.query.order == Order::lo && (part == TTSPIN_FINITE || part == TTSPIN_POLE)) {
    throw std::domain_error(call.query.inputs.at(Input::mass).is_zero()
                                ? "mass = 0: " + std::string(why_mass_is_needed)
                                : "order = lo has no virtual correction");
  }
  return call;
}

template <Real T>
void squared_into(const Prepared<T>& call, int part, int count, const T* components, T* results,
                  PointNotes& notes) {
  std::array<FourVector<T>, most_particles> momenta;
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const T* p = components + 4 * i;
    momenta[i] = {p[0], p[1], p[2], p[3]};
  }
  if (call.query.is_positron_first) std::swap(momenta[0], momenta[1]);
  const std::span<const FourVector<T>> given(momenta.data(), count);
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): a call with momenta has one
  const MatrixElement<T>& element = call.element.value();
  if (has_contact_terms(call.inputs)) {
    InputValues<T> inputs = call.inputs;
    for (std::size_t i = 0; i < 8; ++i) inputs[momentum_input(0, i)] = components[i];
    notes.has_strong_contact |= is_contact_strong(inputs);
  }
  if (part == TTSPIN_DENSITY) {
    const DensityMatrix<T> rho = element.density(given);
    for (const DensityPart& entry : density_parts) *results++ = entry.in(rho);
    for (std::size_t i = 0; i < rho.size(); ++i) *results++ = rho[i][i].re;
    return;
  }
  const SquaredAmplitude<T> squared = part == TTSPIN_REAL     ? element.real(given)
                                      : part == TTSPIN_BORN   ? element.born(given)
                                      : part == TTSPIN_FINITE ? element.virtual_part(given).finite
                                                              : element.virtual_part(given).pole;
  std::ranges::copy(squared.spins, results);
  std::ranges::copy(squared.helicities, results + spin_entry_count);
}

template <Real T>
int point_into(Source source, int part, int count, const void* components, void* results) noexcept {
  return guarded([&] {
    require_pointer("momenta", components);
    require_pointer("results", results);
    const Prepared<T>& call = for_point<T>(source, part, count);
    PointNotes notes;
    squared_into(call, part, count, static_cast<const T*>(components), static_cast<T*>(results),
                 notes);
    return notes.finish_after(call.notes);
  });
}

constexpr int bits_of_double = CHAR_BIT * sizeof(double);

/// Options beside a handle would be ignored, so the two together are refused like no handle.
Source source_of(const char* options, const ttspin_handle* const* handle) {
  return handle == nullptr ? Source(options) : Source(*options == '\0' ? *handle : nullptr);
}

/// `single` does a point that no batch serves, or says what is wrong with it.
int rows_into(const Prepared<double>& call, BatchRows rows, std::size_t& written,
              const std::function<void(std::size_t, double*, PointNotes&)>& single,
              bool has_batch = true) {
  if (rows.count > 0) {
    require_pointer("the input", rows.columns.front().values);
    require_pointer("results", rows.results);
  }
  InputValues<double> inputs = call.inputs;
  PointNotes notes;
  while (true) {
    if (has_batch) written = evaluate_in_batches(call.query, inputs, rows, written);
    if (written == rows.count) break;
    run_point(written, [&](std::size_t i) { single(i, rows.results + i * rows.width, notes); });
    ++written;
  }
  notes.needs_resummation |= rows.needs_resummation;
  return notes.finish_after(call.notes);
}

/// Calls batch(count of written points).
template <std::invocable<std::size_t&> Batch>
int guarded_batch(std::size_t* written, const Batch& batch) noexcept {
  std::size_t count = 0;
  const int status = guarded([&] { return batch(count); });
  if (written != nullptr) *written = count;
  return status;
}

/// All results, or the one that `name` gives.
int prove_into(Quantities kind, const char* name, const char* options, int digits, char* texts,
               std::size_t width) noexcept {
  return guarded([&] {
    require_pointer("the text buffer", texts);
    std::string notes;
    const ResultEntry* entry = result_named(name == nullptr ? "" : name);
    Query query = query_of(entry == nullptr ? kind : entry->quantities, options, {}, notes);
    if (entry != nullptr) {
      query.all = entry->is_derived;
      query.helicities = entry->is_helicity;
      query.density = entry->is_density;
    }
    ProvenResults results = proven_results(query, digits);
    const PointNotes own{.needs_resummation = results.needs_resummation,
                         .has_strong_contact = results.has_strong_contact};
    if (name != nullptr) results = {{name}, {results[name]}};

    int status = TTSPIN_OK;
    std::string remarks;
    for (std::size_t i = 0; i < results.values.size(); ++i) {
      const ProvenValue& value = results.values[i];
      if (const std::size_t needed = value.text().size() + 1; needed > width) {
        return report(TTSPIN_NO_ROOM, fmt::format("{} needs {} characters, but the width is {}",
                                                  results.names[i], needed, width));
      }
      if (value.is_certain()) continue;
      status = TTSPIN_UNPROVEN;
      remarks += results.names[i] + ": " + value.remark() + "; ";
    }
    for (std::size_t i = 0; i < results.values.size(); ++i)
      std::strncpy(texts + i * width, results.values[i].text().c_str(), width);
    return own.finish_after(remarks + notes, status);
  });
}

}  // namespace

extern "C" {

// Both views below are of string literals, which end in a zero.
const char* ttspin_version(void) { return version().data(); }

const char* ttspin_coefficient_name(int index) {
  return index >= 0 && index < TTSPIN_COEFFICIENT_COUNT ? coefficient_names[index].data() : nullptr;
}

const char* ttspin_message(void) { return message.data(); }

int ttspin_coefficient_index(const char* name) {
  const std::size_t index = index_of(name == nullptr ? "" : name, coefficient_names);
  return index < coefficient_count ? static_cast<int>(index) : -1;
}

int ttspin_coefficients(int input, double value, const char* options, double* results) {
  return coefficients_into<double>(options, input, &value, results);
}

int ttspin_coefficients_quad(int input, const ttspin_quad* value, const char* options,
                             ttspin_quad* results) {
  return coefficients_into<quad>(options, input, value, results);
}

int ttspin_observables(double sqrt_s, const double* cos_theta, const char* options,
                       double* results) {
  return observables_into<double>(options, &sqrt_s, cos_theta, results);
}

int ttspin_observables_quad(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                            const char* options, ttspin_quad* results) {
  return observables_into<quad>(options, sqrt_s, cos_theta, results);
}

int ttspin_point(int part, int count, const double* momenta, const char* options, double* results) {
  return point_into<double>(options, part, count, momenta, results);
}

int ttspin_point_quad(int part, int count, const ttspin_quad* momenta, const char* options,
                      ttspin_quad* results) {
  return point_into<quad>(options, part, count, momenta, results);
}

int ttspin_open(const char* options, ttspin_handle** handle) {
  return guarded([&] {
    require_pointer("handle", static_cast<const void*>(handle));
    *handle = nullptr;
    PreparedCalls<quad> wide(options);
    wide.require_any();
    *handle = new ttspin_handle{{PreparedCalls<double>(options), std::move(wide)}};
    return report(TTSPIN_OK, {});
  });
}

void ttspin_close(ttspin_handle* handle) { delete handle; }

int ttspin_coefficients_with(int input, double value, const ttspin_handle* handle,
                             double* results) {
  return coefficients_into<double>(handle, input, &value, results);
}

int ttspin_coefficients_quad_with(int input, const ttspin_quad* value, const ttspin_handle* handle,
                                  ttspin_quad* results) {
  return coefficients_into<quad>(handle, input, value, results);
}

int ttspin_observables_with(double sqrt_s, const double* cos_theta, const ttspin_handle* handle,
                            double* results) {
  return observables_into<double>(handle, &sqrt_s, cos_theta, results);
}

int ttspin_observables_quad_with(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                                 const ttspin_handle* handle, ttspin_quad* results) {
  return observables_into<quad>(handle, sqrt_s, cos_theta, results);
}

int ttspin_point_with(int part, int count, const double* momenta, const ttspin_handle* handle,
                      double* results) {
  return point_into<double>(handle, part, count, momenta, results);
}

int ttspin_point_quad_with(int part, int count, const ttspin_quad* momenta,
                           const ttspin_handle* handle, ttspin_quad* results) {
  return point_into<quad>(handle, part, count, momenta, results);
}

int ttspin_helicities(double sqrt_s, const double* cos_theta, const char* options,
                      double* results) {
  return observables_into<double>(options, &sqrt_s, cos_theta, results, true);
}

int ttspin_helicities_with(double sqrt_s, const double* cos_theta, const ttspin_handle* handle,
                           double* results) {
  return observables_into<double>(handle, &sqrt_s, cos_theta, results, true);
}

int ttspin_helicities_quad(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                           const char* options, ttspin_quad* results) {
  return observables_into<quad>(options, sqrt_s, cos_theta, results, true);
}

int ttspin_helicities_quad_with(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                                const ttspin_handle* handle, ttspin_quad* results) {
  return observables_into<quad>(handle, sqrt_s, cos_theta, results, true);
}

int ttspin_coefficients_batch(int input, size_t points, const double* values,
                              const ttspin_handle* handle, double* results, size_t* written) {
  return guarded_batch(written, [&](size_t& done) {
    const Prepared<double>& call = for_coefficients<double>(handle, input);
    const VaryingInput column{static_cast<Input>(input), values};
    const auto single = [&](size_t i, double* row, PointNotes& notes) {
      evaluate_into<double>(call, column.input, values + i, nullptr, row, notes);
    };
    return rows_into(call, {{&column, 1}, points, results, coefficient_count}, done, single);
  });
}

int ttspin_observables_batch(size_t points, const double* sqrt_s, const double* cos_theta,
                             const ttspin_handle* handle, double* results, size_t* written) {
  return guarded_batch(written, [&](size_t& done) {
    const bool is_integrated = cos_theta == nullptr;
    const auto& call = prepared<double>(is_integrated ? Call::integrated : Call::at_angle, handle);
    const std::array<VaryingInput, 2> both = {
        {{Input::sqrt_s, sqrt_s}, {Input::cos_theta, cos_theta}}};
    const auto columns = std::span(both).first(is_integrated ? 1 : 2);
    const auto single = [&](size_t i, double* row, PointNotes& notes) {
      evaluate_into(call, Input::sqrt_s, sqrt_s + i, is_integrated ? nullptr : cos_theta + i, row,
                    notes);
    };
    return rows_into(call, {columns, points, results, spin_entry_count}, done, single);
  });
}

int ttspin_point_batch(int part, int count, size_t points, const double* momenta,
                       const ttspin_handle* handle, double* results, size_t* written) {
  return guarded_batch(written, [&](size_t& done) {
    const Prepared<double>& call = for_point<double>(handle, part, count);
    if (points == 0) return PointNotes().finish_after(call.notes);
    require_pointer("momenta", momenta);
    const std::ptrdiff_t stride = 4L * count;
    std::vector<VaryingInput> columns;
    for (std::ptrdiff_t i = 0; i < stride; ++i)
      columns.push_back({momentum_input(i / 4, i % 4), momenta + i, stride});
    const std::size_t first_value = part == TTSPIN_REAL ? 0 : part * TTSPIN_POINT_COUNT;
    const auto single = [&](size_t i, double* row, PointNotes& notes) {
      squared_into(call, part, count, momenta + i * stride, row, notes);
    };
    return rows_into(call, {columns, points, results, TTSPIN_POINT_COUNT, first_value}, done,
                     single, part != TTSPIN_DENSITY);
  });
}

// For the Fortran module: one function for each family of those above.

int ttspin_detail_coefficients(int bits, int input, const char* options,
                               const ttspin_handle* const* handle, const void* value,
                               void* results) {
  const auto into = bits == bits_of_double ? coefficients_into<double> : coefficients_into<quad>;
  return into(source_of(options, handle), input, value, results);
}

int ttspin_detail_observables(int bits, int by_helicity, const char* options,
                              const ttspin_handle* const* handle, const void* sqrt_s,
                              const void* cos_theta, void* results) {
  const auto into = bits == bits_of_double ? observables_into<double> : observables_into<quad>;
  return into(source_of(options, handle), sqrt_s, cos_theta, results, by_helicity != 0);
}

int ttspin_detail_point(int bits, int part, int count, const char* options,
                        const ttspin_handle* const* handle, const void* momenta, void* results) {
  const auto into = bits == bits_of_double ? point_into<double> : point_into<quad>;
  return into(source_of(options, handle), part, count, momenta, results);
}

/// Fortran alone knows the shapes of its arrays.
int ttspin_detail_refuse(const char* text) { return report(TTSPIN_BAD_INPUT, text); }

int ttspin_proven_coefficients(const char* options, int digits, char* texts, size_t width) {
  return prove_into(Quantities::coefficients, nullptr, options, digits, texts, width);
}

int ttspin_proven_observables(const char* options, int digits, char* texts, size_t width) {
  return prove_into(Quantities::observables, nullptr, options, digits, texts, width);
}

int ttspin_proven(const char* name, const char* options, int digits, char* text, size_t width) {
  if (name == nullptr) return report(TTSPIN_BAD_INPUT, "name is NULL");
  return prove_into(Quantities::observables, name, options, digits, text, width);
}

}  // extern "C"
}  // namespace ttspin::detail
