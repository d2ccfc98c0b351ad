// Each hypothesis is fitted to a few rows. Those that could pass are narrowed down on more rows,
// ranked by their evidence, and then confirmed by the real check.
#include "check/explanations/search.hpp"

#include <map>

#include "check/comparison/reference.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

using Extent = Subject::Extent;
using Kind = Hypothesis::Kind;

/// The digits by which the cells are off, all together. A repeated row tells nothing new.
double digits_off(const std::vector<Residual>& residuals) {
  // Beyond this a pull is a fault like any other, and no longer a matter of chance.
  constexpr double far_pull = 6;
  std::map<double, double> digits;
  for (const Residual& r : residuals) {
    const double size = std::abs(r.difference) / r.unit;
    digits[std::abs(r.difference)] = r.is_pull ? square(std::min(size, far_pull)) / std::log(100) +
                                                     std::log10(std::max(size / far_pull, 1.0))
                                               : std::log10(std::max(size, 1.0));
  }
  double sum = residuals.empty() ? NAN : 0;
  for (const auto& [difference, own] : digits) sum += own;
  return std::isnan(sum) ? std::numeric_limits<double>::infinity() : sum;
}

/// Hypotheses of one class are taken as equally likely, and so are the classes.
using Class = std::tuple<Kind, bool, bool>;
Class class_of(const Hypothesis& h) { return {h.kind, h.free.has_value(), h.is_convention}; }

Decimal as_number(double x) { return Decimal(to_text(x)); }

/// Guesses whose numbers are still rough, and the fit of the last one to the sample.
struct Attempt {
  Guesses guesses;
  Fitted fit;
  /// The higher the better.
  double rank = 0;

  /// One with two numbers has no fit yet.
  [[nodiscard]] bool is_promising() const {
    return fit.residuals.empty() || could_pass(fit.residuals);
  }
};

template <std::movable Item>
void keep_best(std::vector<Item>& items, double Item::*rank, std::size_t count) {
  std::ranges::stable_sort(items, std::greater(), rank);
  items.erase(items.begin() + std::min(count, items.size()), items.end());
}

class Search {
 public:
  Search(Subject& subject, const std::vector<Hypothesis>& all) : subject_(subject), all_(all) {
    for (const Hypothesis& hypothesis : all) ++tried_[class_of(hypothesis)];
  }

  std::vector<Supposition> run(bool goes_on) {
    std::vector<Attempt> singles = attempts({}, Kind::suggested, Kind::piece);
    confirm(singles);
    // A slip in a formula moves more than a row or two.
    const std::vector<Residual>& cells = before(Extent::sample);
    const auto wrong = std::ranges::count_if(
        cells, [](const Residual& r) { return std::abs(r.difference) > r.unit; });
    if (wrong <= 2 && 2 * wrong < std::ssize(cells) && subject_.facts().count > 0) return found_;
    // No detail can rival a simple explanation.
    if (found_.empty() ||
        cost_of(found_[0].guesses) >
            std::log10(tried_[{Kind::detail, true, false}] + 1) + slight_evidence) {
      const std::vector<Attempt> details = attempts({}, Kind::detail, Kind::detail);
      confirm(details);
      singles.insert(singles.end(), details.begin(), details.end());
    }
    if (found_.empty() && goes_on) {
      std::vector<Attempt> pairs;
      for (const Attempt& base : bases_among(singles))
        std::ranges::move(attempts(base, Kind::suggested, Kind::detail), std::back_inserter(pairs));
      std::erase_if(pairs, [](const Attempt& pair) { return !pair.is_promising(); });
      keep_best(pairs, &Attempt::rank, 60);
      confirm(pairs);
    }
    if (!found_.empty() || !goes_on) return found_;
    return closest_among(std::move(singles));
  }

 private:
  std::vector<Residual> residuals(const Guesses& guesses, Extent extent) try {
    poll_interrupt();
    if (extent == Extent::whole && ++whole_passes_ > 7 * most_checks_) return {};
    return subject_.residuals(change_of(guesses), extent);
  } catch (const std::domain_error&) {
    return {};
  }

  const std::vector<Residual>& before(Extent extent) {
    if (!before_.contains(extent)) before_[extent] = residuals({}, extent);
    return before_[extent];
  }

  /// The digits that it takes to single these out of all that are tried.
  double rarity_of(const Guesses& guesses) {
    double digits = 0;
    for (const Guess& guess : guesses) digits += std::log10(tried_[class_of(*guess.hypothesis)]);
    return digits;
  }

  double cost_of(const Guesses& guesses) {
    double digits = rarity_of(guesses);
    for (const auto& [hypothesis, number] : guesses)
      digits += hypothesis->free ? digits_of(number, *hypothesis->free) : 0;
    return digits;
  }

  Supposition weighed(Guesses guesses, Extent extent) {
    std::vector<Residual> after = residuals(guesses, extent);
    const double evidence = digits_off(before(extent)) - digits_off(after) - cost_of(guesses);
    return {std::move(guesses), std::move(after), evidence};
  }

  /// As a function of the number of one guess. The free number of an earlier guess follows it.
  Residuals along(Guesses guesses, std::size_t place) {
    return [this, guesses, place](double x, Extent extent) mutable {
      guesses[place].number = as_number(x);
      const std::optional<Range>& earlier = guesses[0].hypothesis->free;
      if (place == 0 || !earlier) return residuals(guesses, extent);
      const Fitted inner =
          fitted(along(guesses, 0), *earlier, extent, supposed<double>(guesses[0].number));
      return inner.leaves(inner.residuals);
    };
  }

  static bool excludes(const Guesses& base, const Hypothesis& other) {
    return std::ranges::any_of(base, [&](const Guess& guess) {
      const Options options = guess.hypothesis->change(guess.number).options;
      return guess.hypothesis == &other ||
             (!other.family.empty() && other.family == guess.hypothesis->family) ||
             std::ranges::any_of(other.change(guess.number).options, [&](const auto& option) {
               return option.first != "rename" && options.contains(option.first);
             });
    });
  }

  /// Each hypothesis of these kinds on top of the base, whose number follows to first order.
  std::vector<Attempt> attempts(const Attempt& base, Kind first, Kind last) {
    std::vector<Attempt> all;
    for (const Hypothesis& hypothesis : all_) {
      if (hypothesis.kind < first || hypothesis.kind > last || excludes(base.guesses, hypothesis))
        continue;
      Guesses guesses = base.guesses;
      guesses.push_back({&hypothesis});
      const Residuals at = [&](double x, Extent extent) {
        guesses.back().number = as_number(x);
        return base.fit.leaves(residuals(guesses, extent));
      };
      Fitted fit = hypothesis.free ? fitted(at, *hypothesis.free, Extent::sample)
                                   : Fitted{0, at(0, Extent::sample)};
      guesses.back().number = as_number(fit.x);
      const double rank = -digits_off(fit.residuals) - rarity_of(guesses);
      if (std::isfinite(rank)) all.push_back({std::move(guesses), std::move(fit), rank});
    }
    if (base.fit.slopes.empty()) return all;
    // The first order shows which are worth fitting with both numbers.
    keep_best(all, &Attempt::rank, 4);
    for (Attempt& attempt : all) attempt.fit = {};
    return all;
  }

  /// The conventions, the guesses that gain the most, and those that would with a second number.
  std::vector<Attempt> bases_among(std::vector<Attempt> singles) {
    const Facts& facts = subject_.facts();
    const bool is_slow = facts.is_slow || facts.is_of_events;
    std::vector<Attempt> bases;
    for (const Attempt& single : singles) {
      if (!single.guesses[0].hypothesis->is_convention) continue;
      for (std::size_t i = 0, count = is_slow ? 0 : bases.size(); i < count; ++i) {
        if (bases[i].guesses.size() == 1 && bases[i].fit.slopes.empty() &&
            single.fit.slopes.empty())
          bases.push_back({{bases[i].guesses[0], single.guesses[0]}, {}});
      }
      bases.push_back(single);
    }
    const auto add_best = [&](std::size_t count, std::predicate<const Hypothesis&> auto fits) {
      std::ranges::stable_sort(singles, std::greater(), &Attempt::rank);
      for (auto single = singles.begin(); single != singles.end() && count > 0; ++single) {
        const auto is_known = [&](const Attempt& base) {
          return base.guesses[0].hypothesis == single->guesses[0].hypothesis;
        };
        if (!fits(*single->guesses[0].hypothesis) || std::ranges::any_of(bases, is_known)) continue;
        bases.push_back(*single);
        --count;
      }
    };
    add_best(is_slow ? 1 : 2, [](const Hypothesis& h) { return h.kind <= Kind::usual && !h.free; });
    add_best(1, [](const Hypothesis& /*any*/) { return true; });
    if (facts.is_of_events) return bases;
    std::erase_if(singles, [](const Attempt& single) { return single.fit.slopes.empty(); });
    for (Attempt& single : singles) rank_with_partner(single, singles);
    add_best(1, [](const Hypothesis& h) { return h.kind <= Kind::usual; });
    add_best(is_slow ? 0 : 3, [](const Hypothesis& /*any*/) { return true; });
    return bases;
  }

  /// Two slips of a similar size gain little alone, but show in the plane of their slopes.
  void rank_with_partner(Attempt& single, const std::vector<Attempt>& partners) {
    const std::vector<Residual> left = single.fit.leaves(single.fit.residuals);
    Fitted best{0, left};
    Fitted across = best;
    for (const Attempt& partner : partners) {
      if (&partner == &single || partner.fit.slopes.size() != left.size()) continue;
      std::vector<Residual> slopes = left;
      for (std::size_t i = 0; i < left.size(); ++i) slopes[i].difference = partner.fit.slopes[i];
      across.slopes.clear();
      for (const Residual& slope : single.fit.leaves(std::move(slopes)))
        across.slopes.push_back(slope.difference);
      if (Fitted both{0, across.leaves(left)}; both.cost() < best.cost()) best = std::move(both);
    }
    single.rank += digits_off(single.fit.residuals) - digits_off(best.residuals);
  }

  /// With simple numbers in place of the rough ones of the first `count` guesses.
  std::vector<Guesses> settled(Guesses guesses, std::size_t count, Extent extent) {
    if (count == 0) return {guesses};
    Guess& guess = guesses[count - 1];
    const std::optional<Range>& range = guess.hypothesis->free;
    if (!range) return settled(guesses, count - 1, extent);
    const Fitted fit =
        fitted(along(guesses, count - 1), *range, extent, supposed<double>(guess.number));
    std::vector<Guesses> all;
    for (const Decimal& number : fitted_numbers(fit, *range, before(extent))) {
      guess.number = number;
      std::ranges::move(settled(guesses, count - 1, extent), std::back_inserter(all));
    }
    return all;
  }

  /// One attempt with each of the numbers that are worth a check, in that order.
  struct Candidate {
    const Attempt* attempt;
    std::vector<Supposition> readings{};
    double evidence = 0;
  };

  void narrow(std::vector<Candidate>& candidates, Extent extent, std::size_t most_pieces) {
    for (auto& [attempt, readings, evidence] : candidates) {
      readings.clear();
      for (Guesses& guesses : settled(attempt->guesses, attempt->guesses.size(), extent)) {
        if (Supposition reading = weighed(std::move(guesses), extent);
            could_pass(reading.residuals))
          readings.push_back(std::move(reading));
      }
      evidence = readings.empty() ? -std::numeric_limits<double>::infinity() : readings[0].evidence;
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::evidence);
    std::size_t pieces = 0;
    std::erase_if(candidates, [&](const Candidate& c) {
      // A few rows may be too few to confirm a number.
      if (Supposition{c.attempt->guesses}.has_piece())
        return c.readings.empty() || ++pieces > most_pieces;
      return extent != Extent::sample && c.attempt->guesses.size() > 1 && c.readings.empty();
    });
  }

  /// A usual hypothesis is worth knowing even on weak evidence, unless another has far more.
  [[nodiscard]] bool has_evidence(const Supposition& supposition) const {
    const double evidence = supposition.evidence;
    const Hypothesis& first = *supposition.guesses[0].hypothesis;
    const double lead = found_.empty() ? 0 : found_[0].evidence - evidence;
    // Two odd factors fit almost any smooth difference.
    const auto is_odd = [](const Guess& guess) {
      const Hypothesis& h = *guess.hypothesis;
      return h.kind > Kind::usual && h.free &&
             digits_of(guess.number, *h.free) > 2 * slight_evidence;
    };
    if (supposition.guesses.size() > 1 && std::ranges::any_of(supposition.guesses, is_odd))
      return false;
    if (supposition.has_piece()) return evidence > slight_evidence;
    if (supposition.guesses.size() > 1 && (!first.is_convention || first.free))
      return evidence > slight_evidence && lead < 2 * slight_evidence;
    return evidence > 0 || (evidence > -3 * slight_evidence && lead < 2 * slight_evidence);
  }

  /// A piece needs to rival the best, and a free number yields to a fixed one of its family.
  [[nodiscard]] bool is_outdone(const Supposition& own) const {
    const auto yields_to = [&](const Guess& rival) {
      const Hypothesis& fixed = *rival.hypothesis;
      return !fixed.free && !fixed.family.empty() &&
             std::ranges::any_of(own.guesses, [&](const Guess& guess) {
               return guess.hypothesis->free && guess.hypothesis->family == fixed.family;
             });
    };
    return std::ranges::any_of(found_, [&](const Supposition& other) {
      return (own.has_piece() && own.evidence < other.evidence - slight_evidence) ||
             std::ranges::any_of(other.guesses, yields_to);
    });
  }

  void confirm(const std::vector<Attempt>& attempts) {
    std::vector<Candidate> candidates;
    for (const Attempt& attempt : attempts) {
      if (attempt.is_promising()) candidates.push_back({&attempt});
    }
    narrow(candidates, Extent::sample, 24);
    narrow(candidates, Extent::spread, 8);
    if (subject_.facts().has_many_rows) narrow(candidates, Extent::whole, 8);
    for (Candidate& candidate : candidates) {
      for (Supposition& reading : candidate.readings) {
        if (!has_evidence(reading) || is_outdone(reading) || ++checks_ > most_checks_) continue;
        reading.outcome = outcome(change_of(reading.guesses));
        if (reading.outcome == Subject::Outcome::disagrees) continue;
        found_.push_back(std::move(reading));
        std::ranges::stable_sort(found_, std::greater(), &Supposition::evidence);
        break;
      }
    }
    std::vector<Supposition> kept = found_;
    std::erase_if(kept, [&](const Supposition& own) { return is_outdone(own); });
    found_ = std::move(kept);
  }

  Subject::Outcome outcome(const Change& change) try {
    return subject_.outcome(change);
  } catch (const std::domain_error&) {
    return Subject::Outcome::disagrees;
  }

  /// With as many digits in its number as pay for themselves.
  std::vector<Supposition> closest_among(std::vector<Attempt> singles) {
    constexpr int longest_number = 8;
    keep_best(singles, &Attempt::rank, 16);
    std::vector<Supposition> all;
    for (auto& [guesses, fit, rank] : singles) {
      const Range range =
          guesses[0].hypothesis->free.value_or(Range{.numbers = Range::Numbers::whole});
      const bool is_whole = range.numbers == Range::Numbers::whole;
      for (int digits = 1; digits <= (is_whole ? 1 : longest_number); ++digits) {
        guesses[0].number = is_whole ? as_number(std::round(fit.x)) : rounded(fit.x, digits);
        all.push_back(weighed(guesses, Extent::sample));
      }
    }
    keep_best(all, &Supposition::evidence, 1);
    if (all.empty() || all[0].evidence < slight_evidence) return {};
    return {weighed(all[0].guesses, Extent::spread)};
  }

  Subject& subject_;
  const std::vector<Hypothesis>& all_;
  std::map<Class, double> tried_;
  std::map<Extent, std::vector<Residual>> before_;
  std::vector<Supposition> found_;
  /// All rows of a large table are gone through only a few times: by the real check, and by fits.
  std::size_t most_checks_ = std::max<std::size_t>(30'000 / (subject_.facts().count + 1), 3);
  std::size_t checks_ = 0;
  std::size_t whole_passes_ = 0;
};

}  // namespace

Change change_of(const Guesses& guesses) {
  Change all;
  for (const auto& [hypothesis, number] : guesses) {
    Change more = hypothesis->change(number);
    for (const auto& [name, value] : more.options) {
      std::string& own = all.options[name];
      own = name == "rename" && !own.empty() ? own.append(",").append(value) : value;
    }
    all.map.add(std::move(more.map));
  }
  return all;
}

std::vector<Supposition> search(Subject& subject, const std::vector<Hypothesis>& all,
                                bool goes_on) {
  return Search(subject, all).run(goes_on);
}

}  // namespace ttspin::detail
