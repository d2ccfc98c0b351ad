#include "cli/grid.hpp"

#include <fmt/core.h>

#include <charconv>
#include <unordered_map>

#include "cli/table_format.hpp"
#include "query/enclosed_query.hpp"
#include "query/with_precision.hpp"
#include "ttspin/query/answer.hpp"
#include "ttspin/query/rows.hpp"

namespace ttspin::cli {
namespace {

/// Appends cells to a block in one of the formats.
class RowWriter {
 public:
  RowWriter(RowBlock& block, Format format, const Query& query)
      : block_(block),
        format_(format),
        as_strings_(needs_strings(query)),
        width_(column_width(query)) {}

  void begin(std::size_t row) {
    row_ = row;
    cells_ = 0;
    if (format_ == Format::json) block_.text += row == 0 ? "\n    {" : ",\n    {";
  }

  void cell(std::string_view name, std::string_view number) {
    std::string& text = block_.text;
    if (cells_++ > 0) text += format_ == Format::table ? ' ' : ',';
    if (format_ == Format::json) {
      text.append("\"").append(name).append("\":").append(json_number(number, as_strings_));
      return;
    }
    if (format_ == Format::table && number.size() < width_)
      text.append(width_ - number.size(), ' ');
    text += number;
  }

  template <Real T>
  void cell(std::string_view name, const T& value) {
    if (!isfinite(value)) remark(name, std::string(detail::not_finite_remark));
    if constexpr (std::same_as<T, double>) {
      // Most of a scan's time goes here, so the text stays off the heap.
      if (isfinite(value) && value != 0) {
        std::array<char, 32> buffer;
        const char* end = std::to_chars(buffer.begin(), buffer.end(), value).ptr;
        return cell(name, std::string_view(buffer.data(), end));
      }
    }
    cell(name, to_text(value));
  }

  void remark(std::string_view name, const std::string& text) {
    if (text.empty() || is_explained_) return;
    remarks_.push_back(fmt::format("{}: {}", name, text));
    if (block_.remark_count++ == 0)
      block_.first_remark = fmt::format("row {}, {}", row_ + 1, remarks_.back());
  }

  /// One remark in place of one for each value.
  void explain_undefined(const std::string& cause) {
    remark("the observables are undefined", cause);
    is_explained_ = !cause.empty();
  }

  void end() {
    std::string& text = block_.text;
    if (format_ == Format::json) {
      for (std::size_t i = 0; i < remarks_.size(); ++i)
        text += (i == 0 ? ",\"remarks\":[" : ",") + json_string(remarks_[i]);
      text += remarks_.empty() ? "}" : "]}";
    } else {
      text += '\n';
      for (const std::string& remark : remarks_)
        text += fmt::format("# row {}, {}\n", row_ + 1, remark);
    }
    remarks_.clear();
    is_explained_ = false;
  }

  /// A text that grows by doubling makes malloc return its pages and fetch them again for each
  /// block, which costs more than the rows do.
  void reserve(std::size_t rows) {
    constexpr std::size_t quotes_and_name = 24;
    const std::size_t cell = width_ + 1 + (format_ == Format::json ? quotes_and_name : 0);
    block_.text.reserve(rows * cells_ * cell);
  }

 private:
  RowBlock& block_;
  Format format_;
  bool as_strings_;
  std::size_t width_;
  std::size_t row_ = 0;
  std::size_t cells_ = 0;
  bool is_explained_ = false;
  std::vector<std::string> remarks_;
};

/// The inputs of a block of rows. Each value of an axis is worked out once.
class BlockInputs {
 public:
  struct Value {
    Decimal exact;
    std::string text;
  };

  const Grid& grid;
  std::size_t first, end;

  BlockInputs(const Grid& whole, std::size_t first_row, std::size_t end_row)
      : grid(whole), first(first_row), end(end_row), values_(whole.axes().size()) {}

  const Value& at(std::size_t axis, std::size_t row) {
    const auto [place, is_new] = values_[axis].try_emplace(grid.index_along(axis, row));
    if (is_new) {
      place->second.exact = grid.axes()[axis][place->first];
      place->second.text = place->second.exact.short_text();
    }
    return place->second;
  }

  [[nodiscard]] bool changes(std::size_t axis, std::size_t row) const {
    return row == first || grid.index_along(axis, row) != grid.index_along(axis, row - 1);
  }

 private:
  std::vector<std::unordered_map<std::size_t, Value>> values_;
};

/// Walks the rows, keeping query.inputs current. `changed` hears of each new value, and `results`
/// writes the rest of the row.
void for_each_row(Query& query, BlockInputs& block, RowWriter& writer,
                  const std::function<void(Input, const Decimal&)>& changed,
                  const std::function<void(std::size_t)>& results) {
  const std::vector<Axis>& axes = block.grid.axes();
  for (std::size_t row = block.first; row < block.end; ++row) {
    try {
      writer.begin(row);
      for (std::size_t a = 0; a < axes.size(); ++a) {
        const auto& [exact, text] = block.at(a, row);
        if (block.changes(a, row))
          changed(axes[a].input(), query.inputs[axes[a].input()].emplace(exact));
        writer.cell(name_of(axes[a].input()), text);
      }
      results(row);
      writer.end();
      if (row == block.first) writer.reserve(block.end - block.first);
    } catch (const std::domain_error& error) {
      throw refusal("row {}: {}", row + 1, error.what());
    }
  }
}

/// The rows of a block in double, as far as batches serve them.
class BatchedRows {
 public:
  BatchedRows(const Query& query, BlockInputs& block)
      : query_(query), first_(block.first), names_(result_names(query)) {
    const std::vector<Axis>& axes = block.grid.axes();
    const std::size_t count = block.end - block.first;
    inputs_.reserve(axes.size() * count);
    for (std::size_t a = 0; a < axes.size(); ++a) {
      columns_.push_back({axes[a].input(), inputs_.data() + a * count});
      for (std::size_t row = block.first; row < block.end; ++row) {
        inputs_.push_back(block.changes(a, row) ? from_decimal<double>(block.at(a, row).exact)
                                                : inputs_.back());
      }
    }
    results_.resize(count * names_.size());
    rows_ = {columns_, count, results_.data(), names_.size()};
  }

  /// For each row in turn. Returns false for one that is left to evaluate().
  bool take(std::size_t row, const InputValues<double>& inputs, Evaluation<double>& result) {
    row -= first_;
    if (row >= done_) {
      InputValues<double> moving = inputs;
      done_ = detail::evaluate_in_batches(query_, moving, rows_, row);
    }
    if (row == done_) return false;
    if (result.names.empty()) result.names = names_;
    const auto values = std::span(results_).subspan(row * rows_.width, rows_.width);
    result.values.assign(values.begin(), values.end());
    result.remark.clear();
    result.needs_resummation = rows_.needs_resummation;
    return true;
  }

 private:
  const Query& query_;
  std::size_t first_;
  std::vector<std::string> names_;
  std::vector<double> inputs_, results_;
  std::vector<detail::VaryingInput> columns_;
  detail::BatchRows rows_{};
  std::size_t done_ = 0;
};

}  // namespace

std::size_t column_width(const Query& query) {
  // The sign, the point and the exponent; and the longest name.
  constexpr std::size_t decoration = 8;
  constexpr std::size_t longest_name = 17;
  if (query.digits) return std::max(*query.digits + decoration, longest_name);
  return decoration + detail::with_precision(query.precision, []<Real T>(std::type_identity<T>) {
           return std::numeric_limits<T>::max_digits10;
         });
}

RowBlock scan_rows(const Query& query, const Grid& grid, Format format, std::size_t first,
                   std::size_t end) {
  RowBlock block;
  RowWriter writer(block, format, query);
  Query current = query;
  BlockInputs rows(grid, first, end);
  if (const std::optional<int> digits = query.digits) {
    for_each_row(
        current, rows, writer, [](Input, const Decimal&) {},
        [&](std::size_t /*row*/) {
          validate_exactly(current.inputs);
          ProvenResults results = proven_results(current, *digits);
          writer.explain_undefined(results.remark);
          for (std::size_t i = 0; i < results.names.size(); ++i) {
            writer.cell(results.names[i], results.values[i].text());
            writer.remark(results.names[i], results.values[i].remark());
          }
          block.needs_resummation |= results.needs_resummation;
          block.has_strong_contact |= results.has_strong_contact;
          block.names = std::move(results.names);
        });
    return block;
  }
  detail::with_precision(query.precision, [&]<Real T>(std::type_identity<T>) {
    InputValues<T> inputs = rounded_inputs<T>(query.inputs);
    Evaluation<T> result;
    bool couplings_are_stale = false;
    const auto changed = [&](Input input, const Decimal& value) {
      inputs[input] = rounded_input<T>(input, value);
      couplings_are_stale |=
          detail::feeds_couplings(input) && detail::derives_couplings(current.inputs);
    };
    std::optional<BatchedRows> batched;
    if (std::same_as<T, double> &&
        !(grid.varies(detail::feeds_couplings) && detail::derives_couplings(query.inputs)))
      batched.emplace(query, rows);
    const auto is_batched = [&]([[maybe_unused]] std::size_t row) {
      if constexpr (std::same_as<T, double>) return batched && batched->take(row, inputs, result);
      return false;
    };
    for_each_row(current, rows, writer, changed, [&](std::size_t row) {
      if (std::exchange(couplings_are_stale, false)) inputs = rounded_inputs<T>(current.inputs);
      if (!detail::evaluate_without_rate(query, current.inputs, result) && !is_batched(row))
        evaluate(query, inputs, result);
      writer.explain_undefined(result.remark);
      for (std::size_t i = 0; i < result.values.size(); ++i)
        writer.cell(result.names[i], result.values[i]);
      block.needs_resummation |= result.needs_resummation;
      block.has_large_logarithm |= result.has_large_logarithm;
      block.has_strong_contact |= result.has_strong_contact;
      if (!result.errors.empty())
        block.largest_error =
            std::max(block.largest_error, static_cast<double>(result.errors.back()));
    });
    block.names = std::move(result.names);
  });
  return block;
}

}  // namespace ttspin::cli
