#include "check/explanations/subject.hpp"

#include <algorithm>

#include "query/card_remarks.hpp"

namespace ttspin::detail {
namespace {

/// So many of them, spread evenly and with both ends.
void add_spread(const std::vector<std::size_t>& all, std::size_t count, std::set<std::size_t>& to) {
  for (std::size_t i = 0; i < std::min(count, all.size()); ++i)
    to.insert(all[all.size() <= count ? i : i * (all.size() - 1) / (count - 1)]);
}

/// The spacing of the column's distinct values, if it is even.
std::optional<Decimal> even_spacing(const InputColumn& column) {
  constexpr std::size_t most_bins = 100'000;
  std::set<Decimal> values;
  for (const PrintedNumber& cell : column.cells) {
    values.insert(cell.value);
    if (values.size() > most_bins) return std::nullopt;
  }
  if (values.size() < 2) return std::nullopt;
  constexpr int digits = 12;
  const WorkingPrecision scope(2L * limb_bits);
  return rounded_midpoint(Ball(*values.rbegin() - *values.begin()) / (values.size() - 1), digits)
      .without_trailing_zeros();
}

Query richest_query(const Judgement& judgement) {
  const auto richness = [](const JudgedTable& t) {
    return richness_of(t.comparison.reference().query());
  };
  return std::ranges::max_element(judgement.tables, {}, richness)->comparison.reference().query();
}

/// Whether a table holds the input as an option, which can change without a new reading.
bool is_parameter(const std::string& name) {
  return !is_energy_or_angle(input_named(name).value_or(Input::v));
}

void exchange_pair(Table& table) {
  for (InputColumn& column : table.inputs) {
    const int place = static_cast<int>(column.input) - static_cast<int>(momentum_input(2, 0));
    if (place >= 0 && place < 8) column.input = momentum_input(2, (place + 4) % 8);
  }
}

class TableSubject final : public Subject {
 public:
  TableSubject(const ClaimReader& reader, const Judgement& judgement, const CheckSettings& settings,
               const ResultColumn* only)
      : Subject(settings, richest_query(judgement)), reader_(reader), only_(only) {
    for (const JudgedTable& judged : judgement.tables) {
      add_facts(judged);
      choose_sample(judged);
    }
    facts_.width = judgement.claims.width;
    if (settings.card && facts_.query.fermion == Fermion::top)
      facts_.card_couplings =
          dim6top_options(*settings.card, settings.options, BeamLepton::electron);
    constexpr std::size_t most_remedies = 40;
    for (const Leftover& leftover : judgement.claims.leftovers) {
      if (facts_.remedies.size() < most_remedies)
        std::ranges::copy(leftover.remedies, std::back_inserter(facts_.remedies));
    }
  }

  std::vector<Residual> residuals(const Change& change, Extent extent) override {
    if (change.map.slips.empty())
      return with_slips(cells_of(tables_for(change.options, extent), change), {});
    std::pair key(change, extent);
    key.first.map.slips.clear();
    if (ready_for_ != key) {
      ready_ = cells_of(tables_for(change.options, extent), change);
      ready_for_ = std::move(key);
    }
    return with_slips(ready_, change.map.slips);
  }

  std::vector<Residual> residuals_at(const Change& change, Input input,
                                     const char* value) override {
    const std::string name(name_of(input));
    const auto is_replaced = [&](Input other) {
      return other == input ||
             (input == Input::v && (other == Input::sqrt_s || other == Input::xi));
    };
    if (change.options.contains(name)) return {};
    std::vector<Table> tables = tables_for(change.options, Extent::sample);
    for (Table& table : tables) {
      std::erase_if(table.inputs,
                    [&](const InputColumn& column) { return is_replaced(column.input); });
      override_option(table.options, name, value);
    }
    return with_slips(cells_of(tables, change), change.map.slips);
  }

  Outcome outcome(const Change& change) override {
    const CheckSettings settings = settings_.with(change.options);
    Claims claims = read(settings, nullptr);
    for (Table& table : claims.tables) apply(change.map, table);
    const Judgement judgement(std::move(claims), settings);
    std::size_t compared = 0;
    bool is_mended = false;
    judgement.for_each_column([&](const JudgedTable& judged, std::size_t i) {
      const JudgedColumn& column = judged.columns[i];
      compared += column.evidence.compared;
      // What merely predicts zero explains nothing.
      const bool agrees = column.ruling.verdict == Verdict::ok || column.ruling.would_pass;
      is_mended = is_mended || (is_wrong(&Facts::Result::header, judged.table.results[i].header) &&
                                agrees && !column.predicts_only_zeros);
    });
    if (judgement.disagrees() || !is_mended || compared < facts_.count) return Outcome::disagrees;
    return judgement.passed ? Outcome::passes : Outcome::agrees;
  }

 private:
  bool is_left_out(const ResultColumn& column) const {
    return only_ != nullptr && (column.header != only_->header || column.order != only_->order);
  }

  bool is_wrong(std::string Facts::Result::*key, const std::string& text) const {
    return std::ranges::any_of(facts_.results,
                               [&](const auto& r) { return r.disagrees && r.*key == text; });
  }

  void add_facts(const JudgedTable& judged) {
    for (std::size_t i = 0; i < judged.columns.size(); ++i) {
      const ResultColumn& column = judged.table.results[i];
      if (is_left_out(column)) continue;
      facts_.is_slow |= (facts_.query.quantities == Quantities::observables &&
                         !judged.comparison.reference().can_sift());
      const bool disagrees = judged.columns[i].ruling.disagrees;
      facts_.count += judged.columns[i].evidence.compared;
      auto known = std::ranges::find_if(facts_.results, [&](const Facts::Result& r) {
        return r.header == column.header && r.name == column.name;
      });
      if (known == facts_.results.end())
        known = facts_.results.insert(
            known, {column.header, column.spelling, column.entry, false, false, column.name});
      known->disagrees |= disagrees;
      known->has_errors |= !column.errors.empty();
    }
    for (const InputColumn& column : judged.table.inputs) {
      if (column.is_fixed) continue;
      // The edges of bins around centres keep the header of the centres.
      const bool is_centre = settings_.bin_width && column.input == Input::cos_min;
      facts_.input_columns.push_back({column.header, column.spelling,
                                      is_centre ? Input::cos_theta : column.input,
                                      column.conversion});
      if ((column.input == Input::cos_theta || column.input == Input::cos_min) &&
          column.conversion == Conversion::none)
        facts_.spacing = even_spacing(column);
    }
  }

  void choose_sample(const JudgedTable& judged) {
    const std::size_t sample_size =
        facts_.is_slow ? 3 : std::clamp<std::size_t>(36 / (facts_.results.size() + 1), 3, 10);
    const std::size_t spread_size = facts_.is_slow ? 50 : 200;
    const std::vector<std::size_t>& lines = judged.table.lines;
    std::vector<std::size_t> kept;
    for (const auto& [row, finding] : judged.columns[0].findings) kept.push_back(lines[row]);
    add_spread(kept, sample_size, sample_);
    add_spread(kept, spread_size, spread_);
    std::size_t worst_rows = 0;
    for (std::size_t i = 0; i < judged.columns.size(); ++i) {
      const JudgedColumn& column = judged.columns[i];
      const std::string& header = judged.table.results[i].header;
      if (is_left_out(judged.table.results[i])) continue;
      facts_.has_many_rows |= column.statistics && lines.size() > spread_size;
      if (column.ruling.disagrees && ++worst_rows <= 2) sample_.insert(lines[column.worst_row]);
      spread_.insert(lines[column.worst_row]);
      for (const auto& [row, finding] : column.findings) {
        if (finding.leeway > 1e-15) leeways_[{lines[row], header}] = finding.leeway;
      }
    }
    spread_.insert(sample_.begin(), sample_.end());
  }

  Claims read(const CheckSettings& settings, const std::set<std::size_t>* lines) const {
    Claims claims = reader_(settings, lines);
    if (only_ == nullptr) return claims;
    for (Table& table : claims.tables)
      std::erase_if(table.results, [&](const ResultColumn& c) { return is_left_out(c); });
    std::erase_if(claims.tables, [](const Table& table) { return table.results.empty(); });
    claims.failed_inputs.clear();
    claims.leftovers.clear();
    return claims;
  }

  void apply(const ValueMap& map, Table& table) const {
    for (ResultColumn& column : table.results)
      column.is_suspect = is_wrong(&Facts::Result::name, column.name);
    if (map.is_pair_exchanged != table.supposed.is_pair_exchanged) exchange_pair(table);
    table.supposed = map;
  }

  /// As they are read with these options, but for the values of the parameters among them.
  std::vector<Table>& tables_for(const Options& options, Extent extent) {
    Options key = options;
    for (auto& [name, value] : key) {
      if (is_parameter(name)) value.clear();
    }
    auto& [last_key, tables] = last_read_.at(static_cast<std::size_t>(extent));
    if (last_key != key) {
      tables.clear();
      last_key.reset();
      tables = read(settings_.with(options), extent == Extent::whole ? nullptr : &spread_).tables;
      last_key = key;
      for (Table& table : tables) {
        std::vector<std::size_t> rows;
        for (std::size_t row = 0; row < table.lines.size(); ++row) {
          if (sample_.contains(table.lines[row]) && rows.size() < 4 * sample_.size())
            rows.push_back(row);
        }
        if (extent == Extent::sample) table = table.subset(rows);
      }
    }
    return tables;
  }

  /// Without the slips, but ready for any.
  std::vector<QuickCell> cells_of(std::vector<Table>& tables, const Change& change) const {
    std::vector<QuickCell> all;
    for (Table& table : tables) {
      if (table.lines.empty()) continue;
      Options options = table.options;
      for (const auto& [name, value] : change.options) {
        if (is_parameter(name)) options[name] = value;
      }
      apply(change.map, table);
      table.supposed.slips.clear();
      const auto leeway = [&](std::size_t column, std::size_t row) {
        const auto found = leeways_.find({table.lines[row], table.results[column].header});
        return found == leeways_.end() ? 0 : found->second;
      };
      std::ranges::move(
          quick_cells(table, options, settings_.min_digits, leeway, !change.map.slips.empty()),
          std::back_inserter(all));
    }
    return all;
  }

  std::vector<Residual> with_slips(const std::vector<QuickCell>& cells, const Slips& slips) const {
    const double needed = std::pow(10.0, -settings_.min_digits);
    std::vector<Residual> all;
    all.reserve(cells.size());
    for (const auto& [residual, slipped, unslipped] : cells) {
      const double shift = slipped ? slipped(slips) - unslipped : 0;
      Residual& moved = all.emplace_back(residual);
      moved.difference -= shift;
      // The digits of a rate count from its own first digit.
      if (residual.is_pull || residual.scale != std::abs(unslipped)) continue;
      moved.scale = std::abs(unslipped + shift);
      for (double* unit : {&moved.unit, &moved.tight_unit})
        *unit += needed * (moved.scale - residual.scale);
    }
    return all;
  }

  const ClaimReader& reader_;
  const ResultColumn* only_;
  /// The lines of the extents `sample` and `spread`. The second also shows the table's formats.
  std::set<std::size_t> sample_;
  std::set<std::size_t> spread_;
  /// By line and header: how far rounded inputs may have moved the right value, over its scale.
  std::map<std::pair<std::size_t, std::string>, double> leeways_;
  /// For each extent the tables that were read last, and the options without the inputs' values.
  std::array<std::pair<std::optional<Options>, std::vector<Table>>, 3> last_read_;
  /// The last cells that were made ready for slips, and what for.
  std::optional<std::pair<Change, Extent>> ready_for_;
  std::vector<QuickCell> ready_;
};

}  // namespace

std::unique_ptr<Subject> table_subject(const ClaimReader& reader, const Judgement& judgement,
                                       const CheckSettings& settings, const ResultColumn* only) {
  return std::make_unique<TableSubject>(reader, judgement, settings, only);
}

}  // namespace ttspin::detail
