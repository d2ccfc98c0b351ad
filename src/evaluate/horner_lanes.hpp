#pragma once

#include <cstddef>

namespace ttspin::detail {

/// out[lane] = sum of rows[j][k][lane] x^k y^j, on the best SIMD target of this processor.
/// `lanes` is a multiple of lane_multiple.
void horner_lanes(const double* rows, std::size_t lanes, int x_terms, int y_terms, double x,
                  double y, double* out);

}  // namespace ttspin::detail
