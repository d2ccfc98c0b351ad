#pragma once

#include <cstring>

#include "support/support.hpp"

namespace ttspin::test {

/// Unlike ==, it tells -0 from 0.
template <std::semiregular Result>
bool have_same_bits(const Result& a, const Result& b) {
  using Bits = std::array<std::uint64_t, sizeof(Result) / sizeof(std::uint64_t)>;
  return std::bit_cast<Bits>(a) == std::bit_cast<Bits>(b);
}

/// batch(first, results) must give the bits of single(index): on every SIMD target, and wherever
/// the batches begin and end.
template <std::semiregular Result>
void check_batch(std::size_t count, const std::function<Result(std::size_t)>& single,
                 const std::function<void(std::size_t, std::span<Result>)>& batch) {
  std::vector<Result> expected;
  for (std::size_t i = 0; i < count; ++i) expected.push_back(single(i));
  Random random(count);
  on_every_simd_target([&] {
    std::vector<Result> results(count);
    for (std::size_t first = 0, size = 0; first < count; first += size) {
      size = std::min(count - first, random.below(2) == 0 ? random.below(20) : random.below(count));
      batch(first, std::span(results).subspan(first, size));
    }
    const auto differing = std::ranges::mismatch(results, expected, have_same_bits<Result>).in1;
    CHECK(static_cast<std::size_t>(differing - results.begin()) == count);
  });
}

/// The batch must name `index` and `cause`, and write the results before it and no others.
template <std::semiregular Result>
void check_bad_point(std::size_t count, std::size_t index, const std::string& cause,
                     const std::function<void(std::span<Result>)>& batch) {
  std::vector<Result> results(count, Result{});
  try {
    batch(results);
    FAIL("a bad point was accepted");
  } catch (const BadPoint& bad) {
    CHECK(bad.index() == index);
    CHECK(contains(bad.what(), "index " + std::to_string(index) + ": "));
    CHECK(contains(bad.cause(), cause));
  }
  for (std::size_t i = 0; i < count; ++i)
    CHECK(have_same_bits(results[i], Result{}) == (i >= index));
}

}  // namespace ttspin::test
