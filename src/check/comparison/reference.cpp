#include "check/comparison/reference.hpp"

#include <algorithm>
#include <mutex>

#include "amplitudes/point_terms.hpp"
#include "check/comparison/slipped.hpp"
#include "check/readers/claims.hpp"
#include "formats/text_file.hpp"
#include "query/enclosed_query.hpp"
#include "query/options.hpp"
#include "ttspin/physics/production.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin::detail {
namespace {

constexpr long spare_digits = 6;

/// By how much the results can magnify a rounding of the inputs.
double conditioning(const InputValues<double>& inputs) {
  double factor = 1;
  if (particle_count(inputs) == 0) {
    const Kinematics<double> k = kinematics_from(inputs);
    factor += inputs[Input::v] ? 1 / k.one_minus_v() : 1 / k.v_squared();
  }
  for (const Input input :
       {Input::cos_theta, Input::cos_min, Input::cos_max, Input::pol_e, Input::pol_p}) {
    const double distance = 1 - abs(inputs[input].value_or(0));
    if (distance != 0) factor += 1 / distance;
  }
  return factor + 2 / (inputs[Input::cos_max].value_or(1) - inputs[Input::cos_min].value_or(-1));
}

InputValues<Enclosure> enclosures_of(const InputValues<Decimal>& exact) {
  const WorkingPrecision scope(3L * limb_bits);
  InputValues<Enclosure> enclosed;
  rounded_inputs<Ball>(exact).for_each(
      [&](Input input, const Ball& x) { enclosed[input] = enclosure_of(x); });
  // Balls add it at the threshold, but another row has another energy.
  if (!exact[Input::v]) enclosed[Input::v].reset();
  return enclosed;
}

template <Number T>
void evaluate_row(const Query& query, const InputValues<Decimal>& exact,
                  const InputValues<T>& inputs, Evaluation<T>& result) {
  if (!evaluate_without_rate(query, exact, result)) evaluate(query, inputs, result);
}

void evaluate_row(const Query& query, const InputValues<Decimal>& exact,
                  const InputValues<Enclosure>& inputs, Evaluation<Enclosure>& result) {
  const auto as_ball = [&](Input input) { return Ball(exact.at(input)); };
  enclose(query, inputs, as_ball, result);
}

/// Rounded to so many bits, if any are given.
InputValues<Ball> held_in(std::optional<long> bits, InputValues<Ball> inputs) {
  if (!bits) return inputs;
  InputValues<Ball> held;
  inputs.for_each(
      [&](Input input, const Ball& x) { held[input] = exact_ball(rounded_binary(x, *bits)); });
  return held;
}

bool lacks_energy(const Query& query, const InputValues<Decimal>& exact) {
  const auto& energy = exact[Input::sqrt_s];
  const auto& mass = exact[Input::mass];
  return query.quantities == Quantities::observables && energy && mass && *energy < mass->doubled();
}

/// At the first row, or if that is below the threshold, at the highest energy.
Query first_query(const Table& table, Quantities kind, const Options& options) try {
  return Query(kind, with_row(table, options));
} catch (const std::domain_error&) {
  const InputColumn* energy = table.column_of(Input::sqrt_s);
  if (energy == nullptr || kind != Quantities::observables) throw;
  std::size_t highest = 0;
  for (std::size_t row = 1; row < table.lines.size(); ++row)
    highest = energy->cells[row].value > energy->cells[highest].value ? row : highest;
  return Query(kind, with_row(table, options, highest));
}

/// For columns of one kind and order.
Query query_for(const Table& table, const Options& options, const std::vector<std::size_t>& columns,
                long digits) {
  const ResultColumn& first = table.results[columns.front()];
  const auto has = [&](auto predicate) {
    return std::ranges::any_of(columns, predicate,
                               [&](std::size_t i) { return table.results[i].entry; });
  };
  Options own = options;
  if (first.order) own["order"] = first.order == Order::lo ? "lo" : "nlo";
  if (table.supposed.is_misprinted) own["method"] = "printed";
  own["all"] = has(&ResultEntry::is_derived) ? "true" : "false";
  own["helicities"] = has(&ResultEntry::is_helicity) ? "true" : "false";
  own["density"] = has(&ResultEntry::is_density) ? "true" : "false";
  // Without a mass the query then says why there is none.
  if (has(&ResultEntry::is_virtual)) own.emplace("order", "nlo");
  Query query = first_query(table, first.entry->quantities, own);
  query.inputs = without_restated_couplings(query.inputs);
  query.tolerates_undefined = true;
  query.checks_momenta = false;
  query.needs_offdiag_uu =
      has([](const ResultEntry* entry) { return entry->name == "offdiag_uu"; });
  query.estimated_bits =
      digits <= most_digits_of_double && precision_bits<long double> > precision_bits<double>
          ? precision_bits<long double>
          : widest_table_bits;
  return query;
}

/// The real emission, if the quarks' propagators are supposed to have a width.
template <Scalar T>
std::optional<T> with_width(const Table& table, const ResultColumn& column, const Query& query,
                            const InputValues<T>& inputs) {
  if constexpr (Number<T>) {
    if (!table.supposed.width || column.entry->name != "real_00") return std::nullopt;
    const WorkingPrecision scope(Real<T> ? 2L * limb_bits : WorkingPrecision::bits());
    InputValues<Ball> exact;
    inputs.for_each([&](Input input, const T& x) { exact[input] = convert<Ball>(x); });
    Setup<Ball> setup = setup_from(query, exact);
    if (!setup.scale) setup.scale = exact[Input::mu];
    return convert<T>(
        real_with_width({Part::real, setup, exact[Input::mu], momenta_from(query, exact)},
                        Ball(*table.supposed.width)));
  }
  return std::nullopt;
}

template <Scalar T>
T in_their_unit(const Table& table, const ResultColumn& column, const InputValues<T>& inputs, T x) {
  if (table.conversion_ratio && column.entry->unit == Unit::femtobarn)
    x = x * supposed<T>(*table.conversion_ratio);
  if (column.is_per_solid_angle) x = x / (2 * pi<T>());
  return column.is_per_cosine ? x / (inputs.at(Input::cos_max) - inputs.at(Input::cos_min)) : x;
}

}  // namespace

long double approximately(const Decimal& x) {
  constexpr long exact_digits = 19;
  constexpr long reach = 400;
  static const std::vector<long double> powers = [] {
    std::vector<long double> all;
    for (long power = -reach; power <= reach; ++power)
      all.push_back(from_decimal<long double>(Decimal(false, "1", power)));
    return all;
  }();
  if (std::abs(x.exponent()) + 2 * exact_digits > reach) return from_decimal<long double>(x);
  long double value = 0;
  for (long first = 0; first < std::min(2 * exact_digits, std::ssize(x.digits()));
       first += exact_digits) {
    const std::string_view digits = std::string_view(x.digits()).substr(first, exact_digits);
    std::uint64_t whole = 0;
    for (const char digit : digits) whole = 10 * whole + (digit - '0');
    const long place = x.exponent() + 1 - first - std::ssize(digits);
    // Dividing by an exact power keeps short decimals correctly rounded.
    value += place < 0 ? whole / powers[reach - place] : whole * powers[reach + place];
  }
  return x.is_negative() ? -value : value;
}

bool has_pieces(const ResultEntry& result, Basis basis, bool is_at_angle) {
  if (result.quantities != Quantities::observables || result.unit == Unit::femtobarn ||
      result.name == "K_factor" || result.name == "A_FB")
    return true;
  return result.is_spin_observable() && basis != Basis::off_diagonal &&
         (is_at_angle || !properties(basis).turns_with_angle);
}

Ball exact_conversion() { return 2 * cross_section_unit() / Ball::pi(); }

int richness_of(const Query& query) {
  const int inputs = query.quantities == Quantities::point         ? 2
                     : query.quantities == Quantities::observables ? 1
                                                                   : 0;
  return 2 * inputs + (query.order == Order::nlo ? 1 : 0);
}

struct Reference::KeptRows {
  std::mutex mutex;
  std::map<std::size_t, std::pair<std::size_t, std::vector<Expected<Ball>>>> places;
};

Reference::Reference(const Table& table, const Options& options, long digits)
    : table_(table), digits_(digits + spare_digits), kept_(std::make_shared<KeptRows>()) {
  std::map<std::pair<Quantities, std::optional<Order>>, std::vector<std::size_t>> sorted;
  for (std::size_t i = 0; i < table.results.size(); ++i)
    sorted[{table.results[i].entry->quantities, table.results[i].order}].push_back(i);
  for (const auto& [key, columns] : sorted) {
    Group& group = groups_.emplace_back(Group{query_for(table, options, columns, digits), {}, {}});
    const std::vector<std::string> names = result_names(group.query);
    for (const std::size_t i : columns) {
      const ResultColumn& column = table.results[i];
      const std::size_t place =
          column.is_per_cosine ? 0 : std::ranges::find(names, column.entry->name) - names.begin();
      if (place == names.size())
        throw std::domain_error(
            column.name + " is not a result at these inputs, " +
            (group.query.quantities == Quantities::point
                 ? std::string("with this many momenta, or at this order")
                 : "or in the basis " + std::string(properties(group.query.basis).name)));
      group.columns.emplace_back(i, place);
    }
    if (std::ranges::none_of(table.inputs, feeds_couplings, &InputColumn::input))
      group.fixed = enclosures_of(group.query.inputs);
  }
  std::ranges::stable_sort(groups_, std::greater(),
                           [](const Group& group) { return richness_of(group.query); });
}

long Reference::bits() const { return bits_for_digits(digits_); }

bool Reference::uses(Input input) const {
  return std::ranges::any_of(
      groups_, [&](const Group& group) { return group.query.inputs[input].has_value(); });
}

bool Reference::is_estimated() const {
  return std::ranges::any_of(groups_,
                             [](const Group& group) { return group.query.resolves_gluon(); });
}

bool Reference::can_sift() const {
  return precision_bits<long double> > precision_bits<double> && !table_.supposed.width &&
         std::ranges::all_of(groups_, can_enclose, &Group::query);
}

InputValues<Decimal> Reference::inputs(const Group& group, std::size_t row,
                                       const std::optional<Shift>& shift) const {
  InputValues<Decimal> exact = group.query.inputs;
  for (std::size_t i = 0; i < table_.inputs.size(); ++i) {
    const InputColumn& column = table_.inputs[i];
    const Decimal printed = column.cells[row].value;
    Decimal value = column.converted(
        shift && shift->column == i ? printed + shift->distance : printed, digits_);
    validate_input(column.input, value);
    if (exact[column.input]) exact[column.input] = std::move(value);
  }
  if (shift || !lacks_energy(group.query, exact)) validate_exactly(exact);
  if (!shift) validate_momenta(group.query, exact);
  return exact;
}

InputValues<Enclosure> Reference::enclosed(const Group& group, const InputValues<Decimal>& exact,
                                           bool is_shifted) const {
  InputValues<Enclosure> values = group.fixed ? *group.fixed : enclosures_of(exact);
  for (const InputColumn& column : table_.inputs) {
    const std::optional<Decimal>& x = exact[column.input];
    if (!x) continue;
    values[column.input] = column.holds_doubles && !is_shifted ? Enclosure(from_decimal<double>(*x))
                                                               : enclosure_of(*x);
  }
  return values;
}

template <Scalar T>
void Reference::fill(const Group& group, const InputValues<Decimal>& exact,
                     const InputValues<T>& inputs, std::vector<Expected<T>>& expected,
                     bool wants_pieces) const {
  Evaluation<T> result;
  // With the names there, evaluate() spends no time on them.
  result.names.resize(result_catalogue().size());
  evaluate_row(group.query, exact, inputs, result);
  std::shared_ptr<const SlippedRow<T>> pieces;
  if ((wants_pieces || !table_.supposed.slips.empty()) && !group.query.resolves_gluon())
    pieces = std::make_shared<SlippedRow<T>>(group.query, inputs);
  for (const auto& [i, place] : group.columns) {
    const ResultColumn& column = table_.results[i];
    T value = with_width(table_, column, group.query, inputs).value_or(result.values[place]);
    const bool is_mapped = column.is_suspect && !column.is_zero;
    const T factor =
        is_mapped && table_.supposed.factor ? supposed<T>(*table_.supposed.factor) : T(1);
    const T unit = in_their_unit(table_, column, inputs, factor);
    std::function<T(const Slips&)> slipped;
    if (pieces && is_mapped)
      slipped = [=, &result = *column.entry](const Slips& slips) {
        return unit * (*pieces)(result, value, slips);
      };
    value = slipped && !wants_pieces ? slipped(table_.supposed.slips) : unit * value;
    if (is_mapped && table_.supposed.offset) value += supposed<T>(*table_.supposed.offset);
    // Where the exact value is zero, only the absolute error means anything.
    const bool is_relative =
        column.entry->digits == ResultEntry::Digits::relative && certainly_less(T(0), abs(value));
    const T size = abs(midpoint(value));
    expected[i] = {column.is_zero ? T(0) : value, is_relative ? size : larger(size, T(1)), T(0),
                   std::move(slipped)};
    if (column.entry->digits != ResultEntry::Digits::of_rate) continue;
    const T rate =
        abs(factor) * result.scales.at(place / (spin_entry_count + helicity_names.size()));
    if (certainly_less(T(0), rate)) expected[i].scale = midpoint(rate);
  }
}

bool Reference::is_below_threshold(std::size_t row) const {
  return lacks_energy(query(), inputs(row));
}

std::vector<Expected<Ball>> Reference::in_balls(std::size_t row, const std::optional<Shift>& shift,
                                                std::optional<long> type_bits) const {
  std::vector expected(table_.results.size(), Expected<Ball>{0, 1, 0});
  for (const Group& group : groups_) {
    const InputValues<Decimal> exact = inputs(group, row, shift);
    if (lacks_energy(group.query, exact)) continue;
    const long first_bits = bits() + limb_bits + expected_loss(exact);
    // The markers of a singular matrix keep half of the bits.
    for (const long working_bits : {first_bits, 2 * first_bits + 4L * limb_bits}) {
      const WorkingPrecision scope(working_bits);
      fill(group, exact, held_in(type_bits, rounded_inputs<Ball>(exact)), expected);
      const auto is_settled = [&](const auto& column) {
        const Ball& x = expected[column.first].value;
        const bool is_relative =
            table_.results[column.first].entry->digits == ResultEntry::Digits::relative;
        return x.is_undefined() ||
               certainly_at_most(ldexp(x.radius(), bits()),
                                 is_relative ? abs(midpoint(x)) : expected[column.first].scale);
      };
      if (group.query.resolves_gluon() || std::ranges::all_of(group.columns, is_settled)) break;
    }
  }
  for (Expected<Ball>& cell : expected) {
    cell.doubt = cell.value.radius();
    cell.value = midpoint(cell.value);
  }
  return expected;
}

std::vector<Expected<Ball>> Reference::proven(std::size_t row) const {
  constexpr std::size_t size = 128;
  std::unique_lock lock(kept_->mutex);
  auto& [kept_row, values] = kept_->places[row % size];
  if (kept_row == row && !values.empty()) return values;
  lock.unlock();
  std::vector<Expected<Ball>> found = in_balls(row, std::nullopt, std::nullopt);
  lock.lock();
  kept_row = row;
  return values = std::move(found);
}

std::vector<Expected<long double>> Reference::quick(std::size_t row,
                                                    const std::optional<Shift>& shift) const {
  std::vector enclosures(table_.results.size(), Expected<Enclosure>{0, 1, 0});
  for (const Group& group : groups_) {
    const InputValues<Decimal> exact = inputs(group, row, shift);
    if (!lacks_energy(group.query, exact))
      fill(group, exact, enclosed(group, exact, shift.has_value()), enclosures);
  }
  // For reading their value into a long double, and for the few operations of a comparison.
  constexpr long double of_comparing = 16 * std::numeric_limits<long double>::epsilon();
  std::vector<Expected<long double>> expected;
  expected.reserve(enclosures.size());
  for (const auto& [x, scale, doubt, slipped] : enclosures) {
    const long double value = isfinite(x) ? x.high + static_cast<long double>(x.low) : NAN;
    expected.push_back(
        {value, scale.high, x.radius * radius_margin + of_comparing * (abs(value) + scale.high)});
  }
  return expected;
}

std::vector<Expected<double>> Reference::rough(std::size_t row, bool wants_pieces) const {
  std::vector expected(table_.results.size(), Expected<double>{0, 1, 0});
  // The printed formulas cancel, and have no stable method.
  if (table_.supposed.is_misprinted) {
    std::ranges::transform(proven(row), expected.begin(), [](const Expected<Ball>& cell) {
      const auto size = from_ball<double>(cell.scale);
      return Expected<double>{from_ball<double>(cell.value), size, 4 * epsilon<double>() * size};
    });
    return expected;
  }
  // Twice what the observables promise.
  constexpr int epsilons = 64;
  for (const Group& group : groups_) {
    const InputValues<Decimal> exact = inputs(group, row, std::nullopt);
    if (lacks_energy(group.query, exact)) continue;
    InputValues<double> rounded;
    enclosed(group, exact).for_each([&](Input input, Enclosure x) { rounded[input] = x.high; });
    fill(group, exact, rounded, expected, wants_pieces);
    const double relative_doubt = (epsilons + 8 * conditioning(rounded)) * epsilon<double>();
    for (const auto& [i, place] : group.columns)
      expected[i].doubt = relative_doubt * expected[i].scale;
  }
  return expected;
}

bool Reference::has_exact_momenta(std::size_t row) const {
  const InputValues<Decimal> exact = inputs(row);
  std::array<Decimal, 4> excess;
  for (std::size_t i = 0; i < particle_count(exact); ++i) {
    Decimal shell = i == 2 || i == 3 ? exact.at(Input::mass) * exact.at(Input::mass) : Decimal();
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const Decimal& x = exact.at(momentum_input(i, axis));
      shell = axis == 0 ? shell - x * x : shell + x * x;
      excess.at(axis) = i < 2 ? excess.at(axis) - x : excess.at(axis) + x;
    }
    if (!shell.is_zero()) return false;
  }
  return std::ranges::all_of(excess, &Decimal::is_zero);
}

double Reference::log_u(std::size_t row) const {
  const InputValues<Decimal> exact = inputs(groups_.front(), row, std::nullopt);
  if (particle_count(exact) > 0) return 0;
  if (lacks_energy(query(), exact)) return -std::numeric_limits<double>::infinity();
  const WorkingPrecision scope(limb_bits + input_bits(exact));
  const Kinematics<Ball> k = kinematics_from(rounded_inputs<Ball>(exact));
  return k.is_at_threshold() ? -std::numeric_limits<double>::infinity()
                             : from_ball<double>(log(k.v_squared() / k.xi()));
}

Record Reference::fixed_inputs() const {
  Record record = query().record();
  std::erase_if(record, [&](const auto& option) {
    const auto& [name, value] = option;
    const auto input = input_named(name);
    return !is_physics(name) || value == "false" || (input && table_.column_of(*input) != nullptr);
  });
  return record;
}

}  // namespace ttspin::detail
