#include "check/explanations/hypotheses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

/// How this column came to have only so many right digits; empty if it does not show.
std::string sign_of_loss(const ResultColumn& column, double digits, bool is_unexplained) {
  constexpr long padding = 3;
  constexpr double least_digits_of_floats = 4;
  constexpr double unlikely = 0.02;
  long needed = 0;
  FloatSigns floats;
  for (const PrintedNumber& cell : column.cells) {
    if (cell.kind != PrintedNumber::Kind::finite) continue;
    const PrintedNumber theirs =
        PrintedNumber(cell).times_power_of_ten(column.unit == nullptr ? 0 : -column.unit->power);
    const auto x = from_decimal<double>(theirs.value);
    if (!std::isfinite(x)) return "";
    needed = std::max(needed, std::ssize(Decimal(to_text(x)).without_trailing_zeros().digits()));
    floats.add(theirs);
  }
  if (needed + padding <= std::min(column.format.most_digits(), 16L) &&
      digits >= static_cast<double>(std::max(needed - 2, 2L)))
    return fmt::format("values that were rounded to {} digits before they were printed", needed);
  const bool are_floats = floats.chance() && (is_unexplained || floats.chance() < unlikely);
  return are_floats && digits >= least_digits_of_floats
             ? "only the digits of single precision, as every value could be a float"
             : "";
}

/// The verdict under one more option, unless something still disagrees.
std::optional<Explanation> tried(const ClaimReader& reader, const CheckSettings& settings,
                                 const std::string& meaning, const std::string& name,
                                 const std::string& value) try {
  const CheckSettings changed = settings.with({{name, value}});
  const Judgement judgement(reader(changed, nullptr), changed);
  if (judgement.disagrees()) return std::nullopt;
  std::string doubt;
  judgement.for_each_column([&](const JudgedTable& judged, std::size_t i) {
    if (doubt.empty()) doubt = judged.columns[i].ruling.doubt;
  });
  const std::string option = fmt::format("{} ({})", meaning, settings.spelled(name, value));
  if (judgement.passed) return Explanation{"it would pass with " + option, {{name, value}}};
  return Explanation{"it would agree with " + option + ", but still be unsure" +
                     (doubt.empty() ? "" : ": " + doubt)};
} catch (const std::domain_error&) {
  return std::nullopt;
}

/// Nobody rounds to get 400, 450 and 0.5.
bool may_be_rounded(const InputColumn& column) {
  return !column.is_fixed && !is_momentum(column.input) &&
         std::ranges::any_of(column.cells, [](const PrintedNumber& cell) {
           const Decimal x = cell.value.without_trailing_zeros();
           return !x.is_zero() && !x.digits().ends_with('5') &&
                  x.exponent() < std::ssize(x.digits()) &&
                  (x.digits().size() > 1 || x.exponent() < 0);
         });
}

}  // namespace

std::optional<Explanation> lost_digits(const ClaimReader& reader, const Judgement& judgement,
                                       const CheckSettings& settings, bool is_unexplained) {
  std::optional<std::string> sign;
  double digits = settings.min_digits;
  bool has_rounded_inputs = false;
  judgement.for_each_column([&](const JudgedTable& judged, std::size_t i) {
    const JudgedColumn& column = judged.columns[i];
    if (!column.ruling.disagrees) return;
    has_rounded_inputs |= std::ranges::any_of(judged.table.inputs, may_be_rounded);
    digits = std::min(digits, column.worst().digits);
    if (sign != "")
      sign = column.statistics || judged.table.is_single_precision
                 ? ""
                 : sign_of_loss(judged.table.results[i], column.worst().digits, is_unexplained);
  });
  if (sign && !sign->empty()) {
    if (auto found =
            tried(reader, settings, *sign, "min_digits", std::to_string(static_cast<int>(digits))))
      return found;
  }
  if (!is_unexplained || !has_rounded_inputs || settings.rounding != InputRounding::automatic)
    return std::nullopt;
  return tried(reader, settings, "inputs that were rounded when they were printed", "inputs",
               "rounded");
}

}  // namespace ttspin::detail
