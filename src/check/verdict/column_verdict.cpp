#include "check/verdict/column_verdict.hpp"

#include <numbers>

namespace ttspin::detail {
namespace {

/// The fewest of any cross section that disagrees; nothing if none does.
std::optional<double> digits_of_wrong_rates(const JudgedTable& judged) {
  std::optional<double> least;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const double digits = judged.columns[i].worst().digits;
    if (judged.table.results[i].entry->unit == Unit::femtobarn &&
        judged.columns[i].ruling.disagrees)
      least = std::min(least.value_or(digits), digits);
  }
  return least;
}

/// With the exact (hbar c)^2, or with one to the ten digits of the Review of Particle Physics, if
/// no more are asked for and all cross sections then agree.
JudgedTable with_best_conversion(Table& table, const Standards& standards, Claims& claims) {
  constexpr int tabulated_digits = 10;
  JudgedTable exact = judged_table(table, standards);
  if (standards.settings.min_digits > tabulated_digits ||
      digits_of_wrong_rates(exact).value_or(0) < tabulated_digits - 1.2)
    return exact;
  const Decimal hbar_c("197.3269804");
  for (const auto& [in_fb, name] :
       {std::pair{Decimal("0.3893793721e12"), "(hbar c)^2 = 0.3893793721 mb GeV^2"},
        {(hbar_c * hbar_c).times_power_of_ten(7), "hbar c = 197.3269804 MeV fm"}}) {
    {
      const WorkingPrecision scope(2L * limb_bits);
      table.conversion_ratio =
          rounded_midpoint(Ball(in_fb) / exact_conversion(), 3 * tabulated_digits);
    }
    JudgedTable tabulated = judged_table(table, standards);
    if (digits_of_wrong_rates(tabulated)) continue;
    claims.notes.push_back(std::string("the cross sections are compared for ") + name +
                           ", which has ten of the exact constant's digits");
    return tabulated;
  }
  table.conversion_ratio.reset();
  return exact;
}

}  // namespace

PullStatistics pull_statistics(std::span<const double> pulls) {
  PullStatistics statistics{pulls.size()};
  const auto count = static_cast<double>(pulls.size());
  for (const double pull : pulls) {
    statistics.chi_squared += square(pull);
    statistics.mean_pull += pull / count;
    if (std::abs(pull) > std::abs(statistics.largest_pull)) statistics.largest_pull = pull;
  }
  // Far out the tail is zero in double anyway, and Boost would report an overflow.
  constexpr double far_out = 1e4;
  const double tail = statistics.chi_squared < far_out * count
                          ? p_above_chi_squared(statistics.chi_squared, count)
                          : 0;
  const double smallest = std::min({tail, count * p_of_pull(statistics.largest_pull),
                                    p_of_pull(statistics.mean_pull * std::sqrt(count))});
  // For one row the three tests are the same.
  statistics.p_value = std::min(1.0, (pulls.size() == 1 ? 1 : 3) * smallest);
  return statistics;
}

bool Judgement::disagrees() const {
  bool found = !claims.failed_inputs.empty();
  for_each_column([&](const JudgedTable& judged, std::size_t i) {
    found = found || judged.columns[i].ruling.disagrees;
  });
  return found;
}

Judgement::Judgement(Claims read, const CheckSettings& settings) : claims(std::move(read)) {
  std::size_t columns_with_errors = 0;
  for (const Table& table : claims.tables)
    columns_with_errors += std::ranges::count_if(
        table.results, [](const ResultColumn& c) { return !c.errors.empty(); });
  const double false_alarm =
      settings.false_alarm / static_cast<double>(std::max<std::size_t>(columns_with_errors, 1));
  for (Table& table : claims.tables) {
    const Standards standards{
        settings, false_alarm, std::ranges::any_of(claims.leftovers, &Leftover::could_excuse),
        table.proven_digits, std::ranges::any_of(claims.leftovers, &Leftover::is_unread_data)};
    tables.push_back(with_best_conversion(table, standards, claims));
  }
  bool is_all_compared =
      std::ranges::all_of(claims.leftovers, &std::string::empty, &Leftover::name);
  passed = claims.failed_inputs.empty();
  for_each_column([&](const JudgedTable& judged, std::size_t i) {
    const JudgedColumn& column = judged.columns[i];
    passed =
        passed && (column.ruling.verdict == Verdict::ok || column.ruling.verdict == Verdict::empty);
    is_all_compared = is_all_compared && column.evidence.compared == column.outcomes.size();
  });
  passed = passed && (is_all_compared || !settings.is_strict);
}

}  // namespace ttspin::detail
