// The one input that explains a mismatch.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "check/explanations/causes.hpp"
#include "check/readers/row_inputs.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

using enum Input;
using Outcome = Finding::Outcome;

/// An input, and the range in which some program might have it.
struct Suspect {
  Input input;
  double low;
  double high;
};

struct Match {
  Input input;
  std::string options;
  int digits;
};

class Fitter {
 public:
  explicit Fitter(const Mismatch& mismatch)
      : mismatch_(mismatch),
        rows_(mismatch.sample_rows(sample_size)),
        sample_(mismatch.table.subset(rows_)) {}

  /// `fixed` changes further options, which the advice then names too.
  [[nodiscard]] std::optional<Match> match(const Suspect& suspect,
                                           const Options& fixed = {}) const {
    const std::string name(name_of(suspect.input));
    const auto options_at = [&](const std::string& value) {
      Options options = sample_.options;
      for (const auto& [other, text] : fixed) override_option(options, other, text);
      override_option(options, name, value);
      return options;
    };
    const Residuals residuals = [&](double x) { return residuals_with(options_at(to_text(x))); };
    const auto [best, least] = minimum(residuals, suspect);
    if (!(least < cost_of(residuals_with(sample_.options)) / 2)) return std::nullopt;

    // The shortest number that fits as well: a round one is likely the true one.
    const double acceptable =
        has_errors()
            ? least + 1
            : std::max(4 * least, static_cast<double>(rows_.size() * sample_.results.size()));
    int attempts = 2;
    for (int digits = 1; digits <= std::numeric_limits<double>::digits10 && attempts > 0;
         ++digits) {
      const std::string value =
          std::abs(best) < 1e-12 ? "0" : rounded_midpoint(to_ball(best), digits).short_text();
      const Options options = options_at(value);
      if (!(cost_of(residuals_with(options)) <= acceptable)) continue;
      --attempts;
      if (!mismatch_.passes(sample_, options) || !mismatch_.passes(mismatch_.table, options))
        continue;
      const CheckSettings& settings = mismatch_.standards.settings;
      std::string text = settings.spelled(name, value);
      for (const auto& [other, fixed_value] : fixed)
        text += " " + settings.spelled(other, fixed_value);
      return Match{suspect.input, text, digits};
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t sample_size = 10;
  /// Empty where the calculation does not exist.
  using Residuals = std::function<std::vector<double>(double)>;

  static double cost_of(const std::vector<double>& residuals) {
    return residuals.empty()
               ? std::numeric_limits<double>::infinity()
               : std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
  }

  [[nodiscard]] bool has_errors() const {
    return std::ranges::any_of(sample_.results,
                               [](const ResultColumn& column) { return !column.errors.empty(); });
  }

  [[nodiscard]] std::vector<double> residuals_with(const Options& options) const try {
    const Reference reference(sample_, options, most_digits_of_double);
    std::vector<double> residuals;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const std::vector<Expected<double>> expected = reference.quick<double>(row);
      for (std::size_t i = 0; i < expected.size(); ++i) {
        const Finding& cell = mismatch_.verdicts[i][rows_[row]];
        if (cell.outcome <= Outcome::undecided || cell.tolerance == 0) continue;
        const auto theirs = static_cast<double>(approximately(sample_.results[i].cells[row].value));
        const double resolution = 64 * epsilon<double>() * std::abs(theirs);
        residuals.push_back((expected[i].value - theirs) / (cell.tolerance + resolution));
      }
    }
    return residuals;
  } catch (const std::domain_error&) {
    return {};
  }

  /// Gauss-Newton steps from each dip of a coarse grid. Returns the place and the cost there.
  static std::pair<double, double> minimum(const Residuals& residuals, const Suspect& suspect) {
    constexpr int intervals = 16;
    const auto point = [&](int i) {
      return suspect.low + (suspect.high - suspect.low) * i / intervals;
    };
    std::vector<double> costs;
    for (int i = 0; i <= intervals; ++i) costs.push_back(cost_of(residuals(point(i))));
    std::pair best{0.0, std::numeric_limits<double>::infinity()};
    for (int i = 0; i <= intervals; ++i) {
      const bool is_dip = std::isfinite(costs[i]) && (i == 0 || costs[i] < costs[i - 1]) &&
                          (i == intervals || costs[i] <= costs[i + 1]);
      if (!is_dip) continue;
      const auto found = descend(residuals, suspect, point(i));
      if (found.second < best.second) best = found;
    }
    return best;
  }

  static std::pair<double, double> descend(const Residuals& residuals, const Suspect& suspect,
                                           double x) {
    constexpr int most_steps = 30;
    constexpr int most_halvings = 8;
    const double width = suspect.high - suspect.low;
    std::vector<double> here = residuals(x);
    for (int count = 0; count < most_steps; ++count) {
      const double probe = (x - suspect.low > width / 2 ? -1e-7 : 1e-7) * width;
      const std::vector<double> beside = residuals(x + probe);
      if (beside.size() != here.size()) break;
      double gradient = 0;
      double curvature = 0;
      for (std::size_t i = 0; i < here.size(); ++i) {
        const double slope = (beside[i] - here[i]) / probe;
        gradient += slope * here[i];
        curvature += slope * slope;
      }
      const double start = x;
      for (int halvings = 0; halvings < most_halvings && x == start && curvature > 0; ++halvings) {
        const double next = std::clamp(start - std::ldexp(gradient / curvature, -halvings),
                                       suspect.low, suspect.high);
        std::vector<double> there = std::isfinite(next) ? residuals(next) : here;
        if (!(cost_of(there) < cost_of(here))) continue;
        x = next;
        here = std::move(there);
      }
      if (x == start) break;
    }
    return {x, cost_of(here)};
  }

  const Mismatch& mismatch_;
  std::vector<std::size_t> rows_;
  Table sample_;
};

/// One input can always be fitted to one value, so others must be left to confirm it.
bool has_rows_to_spare(const Mismatch& mismatch) {
  std::set<Decimal> off;
  std::map<std::size_t, std::set<Decimal>> off_by_column;
  std::set<Decimal> all;
  bool has_errors = false;
  constexpr std::size_t enough_rows = 100;
  for (const std::size_t row : mismatch.sample_rows(enough_rows)) {
    for (std::size_t i = 0; i < mismatch.verdicts.size(); ++i) {
      const Finding& cell = mismatch.verdicts[i][row];
      if (cell.outcome == Outcome::not_a_number) return false;
      const Decimal& value = mismatch.table.results[i].cells[row].value;
      has_errors = has_errors || cell.outcome == Outcome::statistical;
      if (cell.outcome != Outcome::missing) all.insert(value);
      if (!is_off(cell)) continue;
      off.insert(value);
      off_by_column[i].insert(value);
    }
  }
  // Within one row, some columns nearly repeat others.
  constexpr std::size_t enough_in_one_row = 4;
  const bool has_two_rows = std::ranges::any_of(
      off_by_column, [](const auto& column) { return column.second.size() > 1; });
  return (has_two_rows || off.size() >= enough_in_one_row) && (!has_errors || all.size() > 2);
}

std::vector<Suspect> suspects(const Mismatch& mismatch) {
  const Query& query = mismatch.judge.reference().query();
  const Options& given = mismatch.table.options;
  const auto is_used = [&](Input input) { return query.inputs[input].has_value(); };
  const auto is_default = [&](Input input) {
    return is_used(input) && !query.ew_scheme &&
           (mismatch.table.is_ours || !given.contains(name_of(input))) &&
           mismatch.table.column_of(input) == nullptr;
  };
  std::vector<Suspect> all;
  const auto add = [&](Input input, double low, double high, bool can_replace = false) {
    if ((is_used(input) || can_replace) && mismatch.table.column_of(input) == nullptr)
      all.push_back({input, low, high});
  };
  const double usual_mass = is_used(mass) ? from_decimal<double>(query.inputs.at(mass)) : 0;
  // Momenta show their mass themselves.
  if (query.quantities != Quantities::point) add(mass, usual_mass / 2, usual_mass * 3 / 2);
  const auto has_column = [&](Input input) { return mismatch.table.column_of(input) != nullptr; };
  add(alpha_s, 0.05, 0.4, is_used(alpha_s_mz) && !has_column(alpha_s_mz) && !has_column(scale));
  add(alpha_s_mz, 0.09, 0.15);
  add(alpha, 1 / 140.0, 1 / 124.0,
      is_default(gf) || (is_used(alpha_inverse) && !has_column(alpha_inverse)));
  add(alpha_inverse, 124, 140, is_default(gf) || (is_used(alpha) && !has_column(alpha)));
  add(gf, 1.16e-5, 1.17e-5);
  add(sin2w, 0.2, 0.26);
  add(mw, 78, 82, is_default(sin2w));
  add(mz, 89, 93);
  add(gamma_z, 0, 4);
  add(pol_e, -1, 1);
  add(pol_p, -1, 1);
  return all;
}

/// Two ways to state the same thing are one match.
void merge_equivalent(std::vector<Match>& matches, Input first, Input second) {
  const auto one = std::ranges::find(matches, first, &Match::input);
  const auto other = std::ranges::find(matches, second, &Match::input);
  if (one == matches.end() || other == matches.end()) return;
  if (other->digits < one->digits) one->options += " (" + other->options + ")";
  one->digits = std::min(one->digits, other->digits);
  matches.erase(other);
}

}  // namespace

FittedCause fitted_cause(const Mismatch& mismatch) {
  if (!has_rows_to_spare(mismatch)) return {};
  const Fitter fitter(mismatch);
  const std::vector<Suspect> all = suspects(mismatch);
  std::vector<Match> matches;
  for (const Suspect& suspect : all) {
    if (auto match = fitter.match(suspect)) matches.push_back(std::move(*match));
  }
  constexpr int round_digits = 7;
  // Both beams are often polarised, and the positron then has one of a few values.
  const auto is_beam = [](Input input) { return input == pol_e || input == pol_p; };
  const bool is_settled =
      std::ranges::any_of(matches, [](const Match& m) { return m.digits <= round_digits; });
  if (!is_settled && std::ranges::count_if(all, is_beam, &Suspect::input) == 2) {
    for (const char* positron :
         {"0", "0.3", "-0.3", "0.6", "-0.6", "0.2", "-0.2", "0.8", "-0.8", "1", "-1"}) {
      const auto match = fitter.match({pol_e, -1, 1}, {{"pol_p", positron}});
      if (match && match->digits <= 2) matches.push_back(*match);
    }
  }
  merge_equivalent(matches, alpha, alpha_inverse);
  merge_equivalent(matches, alpha, gf);
  merge_equivalent(matches, sin2w, mw);
  if (matches.empty()) return {};

  // Beside a round number, one that needs many digits is a coincidence of having one energy.
  constexpr int many_more_digits = 4;
  std::ranges::stable_sort(matches, {}, &Match::digits);
  const Match best = matches.front();
  std::vector<std::string> texts;
  for (const Match& match : matches) {
    if (match.digits < best.digits + many_more_digits) texts.push_back(match.options);
  }
  const bool is_normalisation =
      best.input == alpha || best.input == alpha_inverse || best.input == gf;
  return {"it matches with " + joined(texts, ", or with ") +
              (texts.size() > 1 ? "; the table cannot tell which" : ""),
          is_normalisation, best.digits <= round_digits};
}

}  // namespace ttspin::detail
