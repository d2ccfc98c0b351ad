#include "check/reference.hpp"

#include <algorithm>

#include "ttspin/ttspin.hpp"

namespace ttspin::detail {

bool is_judged_relatively(const KnownColumn& column) {
  return column.quantities == Quantities::coefficients || column.name.ends_with("_fb") ||
         column.name == "one_minus_trace" || column.name == "K_factor";
}

Reference::Reference(const Table& table, Options options, long digits)
    : table_(table), options_(std::move(options)), bits_(detail::bits_for_digits(digits)) {
  for (const Quantities kind : {Quantities::coefficients, Quantities::observables}) {
    if (std::ranges::any_of(table.results,
                            [&](const Column& column) { return column.known.quantities == kind; }))
      kinds_.push_back(kind);
  }
  const bool has_derived = std::ranges::any_of(
      table.results, [](const Column& column) { return column.known.is_derived; });
  options_["all"] = has_derived ? "true" : "false";
}

Query Reference::query(Quantities kind, std::size_t row) const {
  Options options = options_;
  for (const Column& column : table_.inputs) {
    const PrintedNumber& cell = column.cells[row];
    if (cell.kind != PrintedNumber::Kind::finite)
      throw std::domain_error("the input " + column.known.name + " is not a number");
    options[column.known.name] = cell.value.text();
  }
  Query query(kind, options);
  query.tolerates_undefined = true;
  return query;
}

void Reference::fill(Quantities kind, std::size_t row, std::optional<std::size_t> shifted,
                     const Ball& shift, std::vector<Ball>& values) const {
  const Query current = query(kind, row);
  const long first_bits = bits_ + detail::limb_bits + detail::expected_loss(current.inputs);
  Evaluation<Ball> result;
  // The markers of a singular matrix keep half of the bits.
  for (const long bits : {first_bits, 2 * first_bits + 4L * detail::limb_bits}) {
    const WorkingPrecision scope(bits);
    InputValues<Ball> inputs = rounded_inputs<Ball>(current.inputs);
    if (shifted) {
      const Input input = table_.inputs[*shifted].known.input.value_or(Input::v);
      if (std::optional<Ball>& value = inputs[input]) *value += shift;
      if ((input == Input::sqrt_s || input == Input::mass) && !current.inputs[Input::v])
        inputs[Input::v].reset();
    }
    evaluate(current, inputs, result);

    bool is_settled = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const KnownColumn& column = table_.results[i].known;
      if (column.quantities != kind) continue;
      const auto found = std::ranges::find(result.names, column.name);
      if (found == result.names.end()) {
        throw std::domain_error(column.name +
                                " is not a result at these inputs: it depends on --basis, and on "
                                "whether cos_theta is given");
      }
      values[i] = result.values[found - result.names.begin()];
      const Ball scale = is_judged_relatively(column) ? abs(midpoint(values[i])) : Ball(1);
      is_settled = is_settled && certainly_at_most(values[i].radius(), ldexp(scale, -bits_));
    }
    if (is_settled) return;
  }
}

std::vector<Ball> Reference::values(std::size_t row, std::optional<std::size_t> shifted,
                                    const Ball& shift) const {
  std::vector<Ball> values(table_.results.size());
  for (const Quantities kind : kinds_) fill(kind, row, shifted, shift, values);
  return values;
}

double Reference::log_u(std::size_t row) const {
  const InputValues<Decimal> inputs = query(kinds_.front(), row).inputs;
  const WorkingPrecision scope(detail::limb_bits + detail::expected_loss(inputs));
  const Kinematics<Ball> k = kinematics_from(rounded_inputs<Ball>(inputs));
  return k.is_at_threshold() ? std::numeric_limits<double>::lowest()
                             : from_ball<double>(log(k.v_squared() / k.xi()));
}

Record Reference::fixed_inputs() const {
  Record record = query(kinds_.back(), 0).record();
  std::erase_if(record, [&](const auto& input) {
    const auto& [name, value] = input;
    return name == "method" || name == "precision" || name == "all" || value == "false" ||
           std::ranges::any_of(table_.inputs, [&](const Column& column) {
             return column.known.name == input.first;
           });
  });
  return record;
}

}  // namespace ttspin::detail
