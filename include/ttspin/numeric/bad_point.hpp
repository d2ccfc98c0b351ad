// What all batches have in common (docs/batches.md).
#pragma once

#include <concepts>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {

/// A batch ends at its first bad point. The results before it are written, and no others.
class BadPoint : public std::domain_error {
 public:
  BadPoint(std::size_t index, const std::string& cause)
      : std::domain_error(
            "the point at index " + std::to_string(index) + ": " + cause +
            (index == 0 ? "; no result is written" : "; only the results before it are written")),
        index_(index),
        cause_(cause) {}

  /// Counted from 0.
  [[nodiscard]] std::size_t index() const { return index_; }
  /// What the single call would have said.
  [[nodiscard]] const char* cause() const { return cause_.what(); }

 private:
  std::size_t index_;
  /// Unlike a string, it is copied without throwing.
  std::domain_error cause_;
};

namespace detail {

inline void require_same_size(std::size_t inputs, std::size_t outputs) {
  if (inputs == outputs) return;
  throw std::domain_error(std::to_string(inputs) + " inputs but room for " +
                          std::to_string(outputs) + " results");
}

/// A span whose type is not deduced, so that vectors and arrays convert to it.
template <class Element>
using SpanOf = std::span<std::type_identity_t<Element>>;

/// Runs the single call for one point of a batch.
template <std::invocable<std::size_t> Single>
void run_point(std::size_t index, const Single& single) {
  poll_interrupt();
  try {
    single(index);
  } catch (const std::domain_error& error) {
    throw BadPoint(index, error.what());
  }
}

/// A batch without lanes.
template <std::invocable<std::size_t> Single>
void run_points(std::size_t count, const Single& single) {
  for (std::size_t i = 0; i < count; ++i) run_point(i, single);
}

}  // namespace detail
}  // namespace ttspin
