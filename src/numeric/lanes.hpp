// A scalar that holds one point in each SIMD lane, so that the templates for one point serve many.
// Each operation rounds as it does for a double, so no result depends on the target or on the other
// lanes. Highway reads this file once for each target.
#if defined(TTSPIN_NUMERIC_LANES_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef TTSPIN_NUMERIC_LANES_HPP
#undef TTSPIN_NUMERIC_LANES_HPP
#else
#define TTSPIN_NUMERIC_LANES_HPP
#endif

#include <hwy/highway.h>

#include "numeric/double_double.hpp"
#include "numeric/lane_blocks.hpp"

// The templates are compiled for the plainest processor, and become fast only inside a function
// with this mark. Neither the last resort, which has one lane, nor a sanitizer is worth the time
// to compile that.
#undef TTSPIN_LANE_KERNEL
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || defined(__SANITIZE_ADDRESS__)
#define TTSPIN_LANE_KERNEL
#else
#define TTSPIN_LANE_KERNEL HWY_FLATTEN HWY_NOINLINE
#endif

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using LaneTag = hn::CappedTag<double, widest_vector>;
inline constexpr std::size_t lane_width = hn::MaxLanes(LaneTag());

// The templates are compiled for another target, which has no such registers. So Lanes holds plain
// doubles, and both classes have a copy constructor, which makes a call pass them in memory.
struct LaneMask {
  hn::Mask<LaneTag> raw;

  explicit LaneMask(hn::Mask<LaneTag> mask) : raw(mask) {}
  LaneMask(const LaneMask& other) : raw(other.raw) {}
  LaneMask& operator=(const LaneMask&) = default;

  /// Bit i is lane i.
  [[nodiscard]] unsigned bits() const {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(LaneTag(), raw, bytes.data());
    return bytes[0];
  }
};

struct alignas(sizeof(hn::Vec<LaneTag>)) Lanes {
  std::array<double, lane_width> values;

  Lanes() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): formulas write 1 - x
  Lanes(double x) : Lanes(hn::Set(LaneTag(), x)) {}
  explicit Lanes(hn::Vec<LaneTag> vector) { hn::Store(vector, LaneTag(), values.data()); }
  Lanes(const Lanes& other) : Lanes(other.raw()) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it is harmless
  Lanes& operator=(const Lanes& other) {
    hn::Store(other.raw(), LaneTag(), values.data());
    return *this;
  }

  [[nodiscard]] hn::Vec<LaneTag> raw() const { return hn::Load(LaneTag(), values.data()); }

  static Lanes load(const LaneColumn& column, std::size_t first) {
    return Lanes(hn::Load(LaneTag(), &column[first]));
  }
  void store(LaneColumn& column, std::size_t first) const {
    hn::Store(raw(), LaneTag(), &column[first]);
  }

  Lanes& operator+=(const Lanes& other) { return *this = Lanes(hn::Add(raw(), other.raw())); }
};

inline Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(hn::Add(a.raw(), b.raw())); }
inline Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(hn::Sub(a.raw(), b.raw())); }
/// In this form the compiler folds the sign into a neighbouring operation.
inline Lanes operator-(const Lanes& x) { return -0.0 - x; }
inline Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(hn::Mul(a.raw(), b.raw())); }
inline Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(hn::Div(a.raw(), b.raw())); }
inline Lanes sqrt(const Lanes& x) { return Lanes(hn::Sqrt(x.raw())); }
inline Lanes abs(const Lanes& x) { return Lanes(hn::Abs(x.raw())); }
inline Lanes midpoint(const Lanes& x) { return x; }

/// With one rounding, which Highway's MulAdd does not promise.
inline Lanes fma(const Lanes& a, const Lanes& b, const Lanes& c) {
#if HWY_NATIVE_FMA
  return Lanes(hn::MulAdd(a.raw(), b.raw(), c.raw()));
#else
  Lanes result;
  for (std::size_t i = 0; i < lane_width; ++i)
    result.values[i] = std::fma(a.values[i], b.values[i], c.values[i]);
  return result;
#endif
}

inline LaneMask operator<(const Lanes& a, const Lanes& b) {
  return LaneMask(hn::Lt(a.raw(), b.raw()));
}
inline LaneMask operator<=(const Lanes& a, const Lanes& b) {
  return LaneMask(hn::Le(a.raw(), b.raw()));
}
inline LaneMask certainly_less(const Lanes& a, const Lanes& b) { return a < b; }
inline LaneMask certainly_equal(const Lanes& a, const Lanes& b) {
  return LaneMask(hn::Eq(a.raw(), b.raw()));
}
inline LaneMask isfinite(const Lanes& x) { return abs(x) <= std::numeric_limits<double>::max(); }

inline LaneMask operator!(const LaneMask& mask) { return LaneMask(hn::Not(mask.raw)); }
inline LaneMask operator&&(const LaneMask& a, const LaneMask& b) {
  return LaneMask(hn::And(a.raw, b.raw));
}
inline LaneMask operator||(const LaneMask& a, const LaneMask& b) {
  return LaneMask(hn::Or(a.raw, b.raw));
}
inline LaneMask isnormal(const Lanes& x) { return isfinite(x) && 0x1p-1022 <= abs(x); }
inline Lanes where(const LaneMask& mask, const Lanes& chosen, const Lanes& otherwise) {
  return Lanes(hn::IfThenElse(mask.raw, chosen.raw(), otherwise.raw()));
}

using WideLanes = DoubleWord<Lanes>;

/// As for a double.
inline ReducedLog<Lanes> reduced_log(const Lanes& x) {
  const LaneTag tag;
  const hn::RebindToUnsigned<LaneTag> words;
  const auto bits = hn::BitCast(words, x.raw());
  const auto entry =
      hn::And(hn::ShiftRight<52 - log_table_bits>(bits), hn::Set(words, log_table.size() - 1));
  static_assert(sizeof(LogEntry) == 3 * sizeof(double));
  const auto places =
      hn::BitCast(hn::RebindToSigned<LaneTag>(), hn::Add(entry, hn::Add(entry, entry)));
  const Lanes significand(
      hn::Or(hn::BitCast(tag, hn::ShiftRight<12>(hn::ShiftLeft<12>(bits))), hn::Set(tag, 1)));
  const Lanes offset_exponent(
      hn::Or(hn::BitCast(tag, hn::ShiftRight<52>(bits)), hn::Set(tag, 0x1p52)));
  return {offset_exponent - (0x1p52 + 1023),
          {Lanes(hn::GatherIndex(tag, &log_table[0].logarithm.high, places)),
           Lanes(hn::GatherIndex(tag, &log_table[0].logarithm.low, places))},
          fma(significand, Lanes(hn::GatherIndex(tag, &log_table[0].inverse, places)), -1)};
}

/// From an array for each lane.
template <std::size_t size, std::derived_from<std::array<double, size>> Row>
void transpose(const Row* rows, std::array<Lanes, size>& columns) {
  static_assert(size % 2 == 0);
  auto* out = reinterpret_cast<double*>(columns.data());
  for (std::size_t i = 0; i < size; i += 2, out += 2 * lane_width) {
#if HWY_TARGET == HWY_SCALAR
    std::copy_n(&(*rows)[i], 2, out);
#else
    using Pair = hn::CappedTag<double, 2>;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < lane_width; lane += 2) {
      const auto first = hn::LoadU(Pair(), &rows[lane][i]);
      const auto second = hn::LoadU(Pair(), &rows[lane + 1][i]);
      hn::Store(hn::InterleaveLower(Pair(), first, second), Pair(), out + lane);
      hn::Store(hn::InterleaveUpper(Pair(), first, second), Pair(), out + lane_width + lane);
    }
#endif
  }
}

/// Calls work(first) for each vector of a block that holds points, and joins the masks that it
/// returns.
template <std::invocable<std::size_t> Work>
unsigned for_each_vector(std::size_t points, const Work& work) {
  unsigned bits = 0;
  for (std::size_t first = 0; first < points; first += lane_width)
    bits |= work(first).bits() << first;
  return bits;
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

template <>
inline ttspin::detail::HWY_NAMESPACE::Lanes ttspin::pi() {
  return pi<double>();
}

template <>
inline ttspin::detail::HWY_NAMESPACE::WideLanes ttspin::pi() {
  return detail::HWY_NAMESPACE::WideLanes(pi<detail::DoubleDouble>());
}

#endif
