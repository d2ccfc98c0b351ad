// The steps of an enclosure, compiled for each instruction set.
#include "numeric/enclosure.hpp"
#include "numeric/lane_targets.hpp"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numeric/enclosure_kernels.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "numeric/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

// The overloads for lanes must not hide those for a double.
using detail::where, ttspin::abs, ttspin::certainly_equal;

/// How the kernels reach one point.
struct OfOne {
  using Data = OneEnclosure;
  using T = double;
  static constexpr std::size_t points = 1, width = 1;

  static Data load(const Data& x, std::size_t /*first*/) { return {x.high, x.low, x.radius}; }
  static void store(const Data& x, Data& out, std::size_t /*first*/) {
#if HWY_TARGET == HWY_SCALAR
    out = x;
#else
    // In the pieces that a copy reads, which would otherwise wait for them.
    const hn::CappedTag<double, 2> pair;
    hn::StoreU(hn::InterleaveLower(pair, hn::Set(pair, x.high), hn::Set(pair, x.low)), pair,
               &out.high);
    out.radius = x.radius;
#endif
  }
  static void store(double x, double* out) { *out = x; }
  static unsigned bits_of(bool mask) { return mask ? 1 : 0; }
  static bool mask_of(unsigned bits) { return (bits & 1U) != 0; }
};

/// How they reach the points of a block from `first` on.
struct OfBlock {
  using Data = EnclosureColumns;
  using T = Lanes;
  static constexpr std::size_t points = block_points, width = lane_width;

  static EnclosureParts<T> load(const Data& x, std::size_t first) {
    return {T::load(x.high, first), T::load(x.low, first), T::load(x.radius, first)};
  }
  static void store(const EnclosureParts<T>& x, Data& out, std::size_t first) {
    x.high.store(out.high, first);
    x.low.store(out.low, first);
    x.radius.store(out.radius, first);
  }
  static void store(const T& x, double* out) { hn::StoreU(x.raw(), LaneTag(), out); }
  static unsigned bits_of(const LaneMask& mask) { return mask.bits(); }
  static LaneMask mask_of(unsigned bits) {
    const std::array<std::uint8_t, 8> bytes = {static_cast<std::uint8_t>(bits)};
    return LaneMask(hn::LoadMaskBits(LaneTag(), bytes.data()));
  }
};

template <std::default_initializable Of>
struct Kernels {
  using Data = typename Of::Data;
  using T = typename Of::T;
  using Parts = EnclosureParts<T>;
  using In = const Parts&;
  using Mask = decltype(Of::mask_of(0));

  static Parts same(In x) { return x; }
  static Parts joined(const T& high, const T& low, const T& radius) { return {high, low, radius}; }
  static Parts centre(In x) { return {x.high, x.low, T(0)}; }
  static Parts difference(In a, In b) { return steps::sum(a, steps::negated(b)); }
  static Parts product(In a, In b) { return steps::Products<T>(a, b).result(); }
  static Parts widened(In x, In error) {
    return {x.high, x.low, x.radius + (abs(error.high) + error.radius)};
  }
  static Parts dot2(In a, In x, In b, In y) { return steps::Products<T>(a, x).add(b, y).result(); }
  static Parts cross2(In a, In x, In b, In y) { return dot2(a, x, steps::negated(b), y); }
  static Parts dot3(In a, In x, In b, In y, In c, In z) {
    return steps::Products<T>(a, x).add(b, y).add(c, z).result();
  }
  static Parts chosen(const Mask& mask, In a, In b) {
    return {where(mask, a.high, b.high), where(mask, a.low, b.low),
            where(mask, a.radius, b.radius)};
  }
  static auto is_less(In a, In b) {
    const Parts gap = difference(b, a);
    return gap.radius + gap.radius < gap.high;
  }
  static auto is_equal(In a, In b) {
    return certainly_equal(a.high, b.high) && certainly_equal(a.low, b.low) &&
           certainly_equal(T(a.radius + b.radius), T(0));
  }

  // What a step gets for each kind of argument.
  static Parts load(const Data& x, std::size_t first) { return Of::load(x, first); }
  static T load(double x, std::size_t /*first*/) { return T(x); }
  static Mask load(unsigned bits, std::size_t first) { return Of::mask_of(bits >> first); }

  template <auto step, std::copy_constructible... Arguments>
  TTSPIN_LANE_KERNEL static void apply(Data& out, Arguments... arguments) {
    for (std::size_t first = 0; first < Of::points; first += Of::width)
      Of::store(step(load(arguments, first)...), out, first);
  }

  template <auto relation>
  TTSPIN_LANE_KERNEL static unsigned compare(const Data& a, const Data& b) {
    unsigned bits = 0;
    for (std::size_t first = 0; first < Of::points; first += Of::width)
      bits |= Of::bits_of(relation(Of::load(a, first), Of::load(b, first))) << first;
    return bits;
  }

  TTSPIN_LANE_KERNEL static unsigned round(double* out, const Data& x, const Data& scale) {
    unsigned bits = 0;
    for (std::size_t first = 0; first < Of::points; first += Of::width) {
      T nearest;
      bits |= Of::bits_of(steps::round(Of::load(x, first), Of::load(scale, first).high, nearest))
              << first;
      Of::store(nearest, out + first);
    }
    return bits;
  }

  static constexpr EnclosureKernels<Data> table = {.copy = apply<same>,
                                                   .negate = apply<steps::negated<T>>,
                                                   .root = apply<steps::root<T>>,
                                                   .logarithm = apply<steps::logarithm<T>>,
                                                   .centre = apply<centre>,
                                                   .scale = apply<steps::scaled<T>>,
                                                   .fill = apply<joined>,
                                                   .add = apply<steps::sum<T>>,
                                                   .subtract = apply<difference>,
                                                   .multiply = apply<product>,
                                                   .divide = apply<steps::quotient<T>>,
                                                   .widen = apply<widened>,
                                                   .dot2 = apply<dot2>,
                                                   .cross2 = apply<cross2>,
                                                   .dot3 = apply<dot3>,
                                                   .select = apply<chosen>,
                                                   .less = compare<is_less>,
                                                   .equal = compare<is_equal>,
                                                   .round = round};
};

constexpr AllEnclosureKernels kernels_of_target = {Kernels<OfOne>::table, Kernels<OfBlock>::table};

const AllEnclosureKernels* target_kernels() { return &kernels_of_target; }

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin::detail {

HWY_EXPORT(target_kernels);

constinit std::atomic<const AllEnclosureKernels*> enclosure_kernels =
    &HWY_STATIC_DISPATCH(kernels_of_target);

void choose_enclosure_kernels() {
  const AllEnclosureKernels* best = HWY_DYNAMIC_DISPATCH(target_kernels)();
  // A store at each call would make threads fight for the cache line.
  if (enclosure_kernels.load(std::memory_order_relaxed) != best) enclosure_kernels = best;
}

}  // namespace ttspin::detail
#endif
