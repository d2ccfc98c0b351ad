// A query in double at many rows of inputs. This is how C, Python and scans reach the batches.
#pragma once

#include <span>

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

/// An input that changes from row to row.
struct VaryingInput {
  Input input;
  const double* values;
  /// In doubles.
  std::ptrdiff_t stride = 1;

  double operator[](std::size_t row) const {
    return values[static_cast<std::ptrdiff_t>(row) * stride];
  }
};

struct BatchRows {
  std::span<const VaryingInput> columns;
  std::size_t count;
  /// For each row in turn, `width` of the values that evaluate() gives, from `first_value` on.
  double* results;
  std::size_t width;
  std::size_t first_value = 0;
  /// Becomes true if it is so for a row that a batch has done.
  bool needs_resummation = false;

  void set_inputs(std::size_t row, InputValues<double>& inputs) const {
    for (const VaryingInput& column : columns) inputs[column.input] = column[row];
  }
};

/// Does the rows from `first` on in batches, with the bits of evaluate(), and returns the row where
/// it stops. That one is left to evaluate(): it is bad, or no batch serves it.
std::size_t evaluate_in_batches(const Query& query, InputValues<double>& inputs, BatchRows& rows,
                                std::size_t first);

}  // namespace ttspin::detail
