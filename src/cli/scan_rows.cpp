#include "cli/scan_rows.hpp"

#include <fmt/core.h>

#include <charconv>

#include "cli/table_format.hpp"
#include "query/with_precision.hpp"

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
    is_first_cell_ = true;
    if (format_ == Format::json) block_.text += row == 0 ? "\n    {" : ",\n    {";
  }

  void cell(std::string_view name, std::string_view number) {
    std::string& text = block_.text;
    if (!std::exchange(is_first_cell_, false)) text += format_ == Format::table ? ' ' : ',';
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

 private:
  RowBlock& block_;
  Format format_;
  bool as_strings_;
  std::size_t width_;
  std::size_t row_ = 0;
  bool is_first_cell_ = true;
  bool is_explained_ = false;
  std::vector<std::string> remarks_;
};

/// Walks the rows, keeping query.inputs current. `changed` hears of each new value, and `results`
/// writes the rest of the row.
void for_each_row(Query& query, const Grid& grid, RowWriter& writer, std::size_t first,
                  std::size_t end, const std::function<void(Input, const Decimal&)>& changed,
                  const std::function<void()>& results) {
  const std::vector<Axis>& axes = grid.axes();
  std::vector<std::string> texts(axes.size());
  for (std::size_t row = first; row < end; ++row) {
    try {
      writer.begin(row);
      for (std::size_t a = 0; a < axes.size(); ++a) {
        const std::size_t index = grid.index_along(a, row);
        if (row == first || index != grid.index_along(a, row - 1)) {
          const Decimal& value = query.inputs[axes[a].input()].emplace(axes[a][index]);
          texts[a] = value.short_text();
          changed(axes[a].input(), value);
        }
        writer.cell(name_of(axes[a].input()), texts[a]);
      }
      results();
      writer.end();
    } catch (const std::domain_error& error) {
      throw std::domain_error(fmt::format("row {}: {}", row + 1, error.what()));
    }
  }
}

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
  if (const std::optional<int> digits = query.digits) {
    for_each_row(
        current, grid, writer, first, end, [](Input, const Decimal&) {},
        [&] {
          validate_exactly(current.inputs);
          ProvenResults results = proven_results(current, *digits);
          writer.explain_undefined(results.remark);
          for (std::size_t i = 0; i < results.names.size(); ++i) {
            writer.cell(results.names[i], results.values[i].text());
            writer.remark(results.names[i], results.values[i].remark());
          }
          block.needs_resummation |= results.needs_resummation;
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
    for_each_row(current, grid, writer, first, end, changed, [&] {
      if (std::exchange(couplings_are_stale, false)) inputs = rounded_inputs<T>(current.inputs);
      evaluate(query, inputs, result);
      writer.explain_undefined(result.remark);
      for (std::size_t i = 0; i < result.values.size(); ++i)
        writer.cell(result.names[i], result.values[i]);
      block.needs_resummation |= result.needs_resummation;
      block.has_large_logarithm |= result.has_large_logarithm;
      if (!result.errors.empty())
        block.largest_error =
            std::max(block.largest_error, static_cast<double>(result.errors.back()));
    });
    block.names = std::move(result.names);
  });
  return block;
}

}  // namespace ttspin::cli
