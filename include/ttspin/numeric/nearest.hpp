// From balls to the nearest numbers of a binary type.
#pragma once

#include <functional>

#include "ttspin/numeric/unpacked.hpp"

namespace ttspin::detail {

/// Replaces x by its rounded midpoint, and returns whether all of it rounds to that.
bool round_to(BinaryFormat format, Ball& x);

/// The same for a result, whose entry 00 is `scale`. One that may be zero, and is narrower than
/// 2^-80 of that, becomes zero; for a type with more bits than double the share is smaller by as
/// many. An undefined result stays so.
bool round_result(BinaryFormat format, Ball& x, const Ball& scale = 1);

/// Whether round_result() holds for all. `scale_of(i)` is the place of the entry 00 for value i, if
/// it has one. A value that is not decided becomes unknown.
using ScaleOf = std::function<std::optional<std::size_t>(std::size_t)>;
bool round_results(BinaryFormat format, std::vector<Ball>& values, const ScaleOf& scale_of = {});

/// Runs `enclose` at rising precision until round_results() holds, or 2^14 bits are not enough.
std::vector<Ball> nearest_values(BinaryFormat format, long expected_loss,
                                 const std::function<std::vector<Ball>()>& enclose,
                                 const ScaleOf& scale_of = {});

/// Throws for a type that has no nearest numbers in this sense.
template <Real T>
BinaryFormat nearest_format() {
  if (Differentiable<T> || Limits<T>::radix != 2)
    throw std::domain_error("nearest: only a binary type without derivatives can be rounded so");
  return format_of<T>;
}

}  // namespace ttspin::detail
