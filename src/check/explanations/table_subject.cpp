#include "check/explanations/subjects.hpp"

#include <algorithm>

#include "query/card_remarks.hpp"

namespace ttspin::detail {
namespace {

/// Spread evenly over the rows, both ends included.
std::vector<std::size_t> spread(std::size_t count, std::size_t rows) {
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < std::min(count, rows); ++i)
    chosen.push_back(rows <= count ? i : i * (rows - 1) / (count - 1));
  return chosen;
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

}  // namespace

TableSubject::TableSubject(const ClaimReader& reader, const Judgement& judgement,
                           const CheckSettings& settings, const ResultColumn* only)
    : Subject(settings, richest_query(judgement)), reader_(reader), only_(only) {
  for (const JudgedTable& judged : judgement.tables) {
    add_facts(judged);
    choose_sample(judged);
  }
  facts_.width = judgement.claims.width;
  if (settings.card && facts_.query.fermion == Fermion::top)
    facts_.card_couplings = dim6top_options(*settings.card, settings.options, BeamLepton::electron);
  constexpr std::size_t most_remedies = 40;
  for (const Leftover& leftover : judgement.claims.leftovers) {
    if (facts_.remedies.size() < most_remedies)
      std::ranges::copy(leftover.remedies, std::back_inserter(facts_.remedies));
  }
}

bool TableSubject::is_left_out(const ResultColumn& column) const {
  return only_ != nullptr && (column.header != only_->header || column.order != only_->order);
}

void TableSubject::add_facts(const JudgedTable& judged) {
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const ResultColumn& column = judged.table.results[i];
    if (is_left_out(column)) continue;
    const Query& query = facts_.query;
    facts_.is_slow = facts_.is_slow || (query.quantities == Quantities::observables &&
                                        !judged.comparison.reference().can_sift());
    const bool disagrees = judged.columns[i].ruling.disagrees;
    compared_ += judged.columns[i].evidence.compared;
    if (disagrees) disagreeing_.insert(column.header);
    if (disagrees) disagreeing_names_.insert(column.name);
    auto known = std::ranges::find_if(facts_.results, [&](const Facts::Result& r) {
      return r.header == column.header && r.name == column.name;
    });
    if (known == facts_.results.end())
      known = facts_.results.insert(
          known, {column.header, column.spelling, column.entry, false, false, column.name});
    known->disagrees = known->disagrees || disagrees;
    known->has_errors = known->has_errors || !column.errors.empty();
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

void TableSubject::choose_sample(const JudgedTable& judged) {
  const std::size_t sample_size = facts_.is_slow || facts_.results.size() > 2 ? 2 : 4;
  constexpr std::size_t context_size = 100;
  const std::vector<std::size_t>& lines = judged.table.lines;
  std::vector<std::size_t> kept;
  for (const auto& [row, finding] : judged.columns[0].findings) kept.push_back(lines[row]);
  is_abridged_ = is_abridged_ || kept.size() < lines.size();
  kept_.insert(kept.begin(), kept.end());
  for (const std::size_t place : spread(sample_size, kept.size())) sample_.insert(kept[place]);
  for (const std::size_t row : spread(context_size, lines.size())) context_.insert(lines[row]);
  std::size_t worst_rows = 0;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const JudgedColumn& column = judged.columns[i];
    const std::string& header = judged.table.results[i].header;
    if (is_left_out(judged.table.results[i])) continue;
    if (column.ruling.disagrees && ++worst_rows <= sample_size / 2)
      sample_.insert(lines[column.worst_row]);
    kept_.insert(lines[column.worst_row]);
    for (const auto& [row, finding] : column.findings) {
      if (finding.leeway > 1e-15) leeways_[{lines[row], header}] = finding.leeway;
    }
  }
  context_.insert(sample_.begin(), sample_.end());
}

Claims TableSubject::read(const CheckSettings& settings, const std::set<std::size_t>* lines) const {
  Claims claims = reader_(settings, lines);
  if (only_ == nullptr) return claims;
  for (Table& table : claims.tables)
    std::erase_if(table.results, [&](const ResultColumn& c) { return is_left_out(c); });
  std::erase_if(claims.tables, [](const Table& table) { return table.results.empty(); });
  claims.failed_inputs.clear();
  claims.leftovers.clear();
  return claims;
}

void TableSubject::apply(const ValueMap& map, Table& table) const {
  for (ResultColumn& column : table.results) {
    column.is_cut_off = map.is_cut_off;
    if (!disagreeing_names_.contains(column.name) || column.is_zero) continue;
    column.factor = map.factor;
    column.offset = map.offset;
  }
  table.width = map.width;
  table.is_misprinted = map.is_misprinted;
  if (map.is_pair_exchanged) exchange_pair(table);
}

std::vector<Table>& TableSubject::tables_for(const Options& options, Extent extent) {
  Options key = options;
  for (auto& [name, value] : key) {
    if (is_parameter(name)) value.clear();
  }
  auto& [last_key, tables] = last_read_.at(static_cast<std::size_t>(extent));
  if (last_key != key) {
    const bool needs_all =
        !is_abridged_ || std::ranges::any_of(facts_.results, &Facts::Result::has_errors);
    tables.clear();
    last_key.reset();
    tables = read(settings_.with(options), extent == Extent::sample ? &context_
                                           : needs_all              ? nullptr
                                                                    : &kept_)
                 .tables;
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

std::vector<Residual> TableSubject::residuals(const Change& change, Extent extent) {
  std::vector<Residual> all;
  for (Table& table : tables_for(change.options, extent)) {
    if (table.lines.empty()) continue;
    Options options = table.options;
    for (const auto& [name, value] : change.options) {
      if (is_parameter(name)) options[name] = value;
    }
    apply(change.map, table);

    const auto leeway = [&](std::size_t column, std::size_t row) {
      const auto found = leeways_.find({table.lines[row], table.results[column].header});
      return found == leeways_.end() ? 0 : found->second;
    };
    try {
      std::ranges::move(quick_residuals(table, options, settings_.min_digits, leeway),
                        std::back_inserter(all));
    } catch (const std::domain_error&) {
      last_read_ = {};
      throw;
    }
    // The tables are kept, and must be as they were read.
    if (change.map.is_pair_exchanged) exchange_pair(table);
  }
  return all;
}

Subject::Outcome TableSubject::outcome(const Change& change) {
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
    is_mended = is_mended || (disagreeing_.contains(judged.table.results[i].header) && agrees &&
                              !column.predicts_only_zeros);
  });
  if (judgement.disagrees() || !is_mended || compared < compared_) return Outcome::disagrees;
  return judgement.passed ? Outcome::passes : Outcome::agrees;
}

}  // namespace ttspin::detail
