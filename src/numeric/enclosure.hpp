// A scalar of about 30 digits that carries a proven bound on its error: a ball, but a hundred times
// as fast. `Enclosure` holds one point, and `Enclosures` a block of them, with the same bits.
//
// Each operation is a call into code for this processor's instruction set. So the formulas are
// compiled once and stay small; inlined, they would take minutes to compile.
#pragma once

#include <atomic>
#include <utility>

#include "numeric/enclosure_steps.hpp"
#include "numeric/lane_blocks.hpp"

namespace ttspin::detail {

struct EnclosureColumns {
  LaneColumn high, low, radius;
};

using OneEnclosure = EnclosureParts<double>;

/// `Data` is one of the two above. The first argument is the result, and a mask has a bit for each
/// point.
template <std::semiregular Data>
struct EnclosureKernels {
  using In = const Data&;
  void (*copy)(Data&, In), (*negate)(Data&, In), (*root)(Data&, In), (*logarithm)(Data&, In);
  void (*centre)(Data&, In);
  void (*scale)(Data&, In, double power_of_two);
  void (*fill)(Data&, double high, double low, double radius);
  void (*add)(Data&, In, In), (*subtract)(Data&, In, In), (*multiply)(Data&, In, In);
  void (*divide)(Data&, In, In), (*widen)(Data&, In, In error);
  void (*dot2)(Data&, In, In, In, In), (*cross2)(Data&, In, In, In, In);
  void (*dot3)(Data&, In, In, In, In, In, In);
  void (*select)(Data&, unsigned mask, In, In);
  unsigned (*less)(In, In), (*equal)(In, In);
  unsigned (*round)(double* nearest, In, In scale);
};

using AllEnclosureKernels =
    std::pair<EnclosureKernels<OneEnclosure>, EnclosureKernels<EnclosureColumns>>;

extern std::atomic<const AllEnclosureKernels*> enclosure_kernels;

template <std::semiregular Data>
const EnclosureKernels<Data>& kernels_for() {
  return std::get<EnclosureKernels<Data>>(*enclosure_kernels.load(std::memory_order_relaxed));
}

/// Call this before a calculation. Without it the bits are the same, but come slowly.
void choose_enclosure_kernels();

/// For a block of points, what a bool is for one.
struct BlockMask {
  unsigned bits;

  explicit BlockMask(unsigned given) : bits(given) {}
  friend BlockMask operator&&(BlockMask a, BlockMask b) { return BlockMask(a.bits & b.bits); }
};

/// A copy by narrow moves would make the wide loads that follow it wait.
struct EnclosureBlock : EnclosureColumns {
  EnclosureBlock() = default;
  // NOLINTNEXTLINE(bugprone-copy-constructor-init): the kernel copies the base
  EnclosureBlock(const EnclosureBlock& other) {
    kernels_for<EnclosureColumns>().copy(*this, other);
  }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it is harmless
  EnclosureBlock& operator=(const EnclosureBlock& other) {
    kernels_for<EnclosureColumns>().copy(*this, other);
    return *this;
  }
};

template <std::size_t points>
class Enclosed;
using Enclosure = Enclosed<1>;
using Enclosures = Enclosed<block_points>;

Enclosure enclosure_of(const Ball& x);

template <std::size_t points>
class Enclosed : public std::conditional_t<points == 1, OneEnclosure, EnclosureBlock> {
 public:
  static constexpr bool is_single = points == 1;
  using Mask = std::conditional_t<is_single, bool, BlockMask>;

  Enclosed() : Enclosed(0.0) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas write 1 - x
  Enclosed(std::same_as<int> auto x) : Enclosed(static_cast<double>(x)) {}
  explicit Enclosed(std::same_as<double> auto x) : Enclosed(x, 0, 0) {}
  Enclosed(double head, double tail, double error) {
    if constexpr (is_single) {
      static_cast<OneEnclosure&>(*this) = {head, tail, error};
    } else {
      kernels().fill(*this, head, tail, error);
    }
  }
  /// The same for every point.
  template <std::size_t one>
  requires(one == 1 && !is_single)
      Enclosed(const Enclosed<one>& x)  // NOLINT(google-explicit-constructor)
      : Enclosed(x.high, x.low, x.radius) {}
  explicit Enclosed(const std::same_as<Ball> auto& x) requires is_single
      : Enclosed(enclosure_of(x)) {}

  [[nodiscard]] Enclosed<1> point(std::size_t i) const {
    if constexpr (is_single) {
      return *this;
    } else {
      return {this->high[i], this->low[i], this->radius[i]};
    }
  }

  void set_point(std::size_t i, const OneEnclosure& x) {
    if constexpr (is_single) {
      static_cast<OneEnclosure&>(*this) = x;
    } else {
      this->high[i] = x.high;
      this->low[i] = x.low;
      this->radius[i] = x.radius;
    }
  }

  /// Writes the nearest double for each point, and returns a bit for each where that is proven. A
  /// value that may be zero, and is negligible against `scale`, counts as zero.
  unsigned round_into(double* nearest, const Enclosed& scale) const {
    return kernels().round(nearest, *this, scale);
  }

  Enclosed& operator+=(const Enclosed& other) {
    kernels().add(*this, *this, other);
    return *this;
  }

  using In = const Enclosed&;
  friend Enclosed operator-(In x) { return by(kernels().negate, x); }
  friend Enclosed operator+(In a, In b) { return by(kernels().add, a, b); }
  friend Enclosed operator-(In a, In b) { return by(kernels().subtract, a, b); }
  friend Enclosed operator*(In a, In b) { return by(kernels().multiply, a, b); }
  friend Enclosed operator/(In a, In b) { return by(kernels().divide, a, b); }
  friend Enclosed operator*(std::same_as<int> auto n, In x) {
    return is_power_of_two(n) ? by(kernels().scale, x, 1.0 * n) : Enclosed(n) * x;
  }
  friend Enclosed operator/(In x, std::same_as<int> auto n) {
    return is_power_of_two(n) ? by(kernels().scale, x, 1.0 / n) : x / Enclosed(n);
  }
  friend Enclosed dot2(In a, In x, In b, In y) { return by(kernels().dot2, a, x, b, y); }
  friend Enclosed cross2(In a, In x, In b, In y) { return by(kernels().cross2, a, x, b, y); }
  friend Enclosed dot3(In a, In x, In b, In y, In c, In z) {
    return by(kernels().dot3, a, x, b, y, c, z);
  }

  // These mean what they do for a Ball.
  friend bool isfinite(In x) requires is_single { return std::isfinite(x.high + x.low + x.radius); }
  friend Enclosed abs(In x) requires is_single { return x.high < 0 ? -x : x; }
  friend Enclosed larger(In a, In b) requires is_single {
    return certainly_less(a, b) ? b : certainly_less(b, a) ? a : widened(a, a - b);
  }
  friend Enclosed sqrt(In x) { return by(kernels().root, x); }
  friend Enclosed log(In x) { return by(kernels().logarithm, x); }
  friend Enclosed log1p(In x) { return log(1 + x); }
  friend Enclosed midpoint(In x) { return by(kernels().centre, x); }
  friend Enclosed widened(In x, In error) { return by(kernels().widen, x, error); }
  friend Mask certainly_less(In a, In b) { return static_cast<Mask>(kernels().less(a, b)); }
  friend Mask certainly_equal(In a, In b) { return static_cast<Mask>(kernels().equal(a, b)); }
  friend Enclosed where(BlockMask mask, In chosen, In otherwise) {
    return by(kernels().select, mask.bits, chosen, otherwise);
  }

 private:
  struct Unset {};
  explicit Enclosed(Unset /*tag*/) {}

  static const auto& kernels() {
    return kernels_for<std::conditional_t<is_single, OneEnclosure, EnclosureColumns>>();
  }

  template <std::copyable Kernel, std::copyable... Arguments>
  static Enclosed by(Kernel kernel, const Arguments&... arguments) {
    Enclosed result{Unset()};
    kernel(result, arguments...);
    return result;
  }

  static bool is_power_of_two(int n) {
    return std::has_single_bit(static_cast<unsigned>(std::abs(n)));
  }
};

Enclosure enclosure_of(const Decimal& x);
Enclosure enclosure_of(long double x);
inline Enclosure enclosure_of(double x) { return Enclosure(x); }
Ball ball_of(const Enclosure& x);

/// Li2(x) for x < 1.
template <std::size_t points>
Enclosed<points> dilog(const Enclosed<points>& x);

/// Sets `result` if x is narrow enough: for `nearest` as round_into() says, and otherwise if the
/// error is within half an epsilon of the larger of |x| and `scale`.
template <std::floating_point T>
bool settle(const Enclosure& x, double scale, bool nearest, T& result) {
  if (nearest) {
    if constexpr (std::same_as<T, double>) return x.round_into(&result, Enclosure(scale)) != 0;
    return false;
  }
  // The middle, or 0 if x may be zero.
  result = std::abs(x.high) <= x.radius ? T(0) : static_cast<T>(x.high) + static_cast<T>(x.low);
  return isfinite(x) && x.radius <= epsilon<T>() / 4 * std::max(std::abs(x.high), std::abs(scale));
}

}  // namespace ttspin::detail

template <>
inline ttspin::detail::Enclosures ttspin::pi() {
  return pi<detail::Enclosure>();
}
