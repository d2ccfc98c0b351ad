#include "numeric/enclosure.hpp"

#include "support/support.hpp"

namespace ttspin::test {
namespace {

using detail::ball_of;
using detail::Enclosure;
using detail::Enclosures;
using Operands = std::array<Enclosure, 6>;

/// Enough for the exact sum of any two doubles.
constexpr long exact_bits = 2300;

/// With the largest low part that the steps allow, and any radius.
Enclosure random_enclosure(Random& random, double size) {
  const double high = random.below(2) == 0 ? size : -size;
  const double low = random.below(4) == 0 ? 0 : high * 0x1p-51 * random.uniform(-1, 1);
  return {high, low, random.below(2) == 0 ? 0 : size * random.log_uniform(1e-35, 3)};
}

/// Ordinary sizes, the edges of the exponent range, zeros, and pairs that cancel.
Operands random_operands(Random& random) {
  const std::array<std::pair<double, double>, 6> ranges = {{{0.3, 3},
                                                            {1e-5, 1e5},
                                                            {5e-324, 1e-290},
                                                            {1e290, 1.7e308},
                                                            {1e-170, 1e-140},
                                                            {1e-300, 1e300}}};
  Operands x;
  const std::size_t usual = random.below(ranges.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const auto [low, high] = ranges[random.below(4) == 0 ? random.below(ranges.size()) : usual];
    x[i] = random_enclosure(random, random.below(30) == 0 ? 0 : random.log_uniform(low, high));
    if (i > 0 && random.below(4) == 0) x[i] = random_enclosure(random, std::abs(x[i - 1].high));
  }
  return x;
}

/// The middle or an end.
Ball point_in(const Enclosure& x, Random& random) {
  return to_ball(x.high) + to_ball(x.low) +
         to_ball(x.radius) * (static_cast<int>(random.below(3)) - 1);
}

template <class Operation>
void check_operation(const char* name, Operation operation, int cases = 3000) {
  const WorkingPrecision scope(exact_bits);
  Random random(std::string_view(name).size());
  int escaped = 0;
  int differing = 0;
  int narrow = 0;
  for (int i = 0; i < cases; ++i) {
    const Operands x = random_operands(random);
    const Enclosure result = operation(x);
    std::array<Enclosures, 6> block;
    const std::size_t place = random.below(detail::block_points);
    for (std::size_t j = 0; j < x.size(); ++j) block[j].set_point(place, x[j]);
    const Enclosure of_block = operation(block).point(place);
    if (!isfinite(result)) {
      differing += isfinite(of_block) ? 1 : 0;
      continue;
    }
    differing += of_block.high == result.high && of_block.low == result.low &&
                         of_block.radius == result.radius
                     ? 0
                     : 1;
    narrow += result.radius < 0x1p-85 * std::abs(result.high) ? 1 : 0;
    std::array<Ball, 6> exact;
    std::ranges::transform(x, exact.begin(),
                           [&](const Enclosure& e) { return point_in(e, random); });
    const Ball truth = operation(exact);
    // A root is that of the part that is not negative.
    if (truth.is_undefined() && std::string_view(name) == "sqrt") continue;
    escaped += ball_of(result).overlaps(truth) && isfinite(truth) &&
                       std::abs(result.low) <= 0x1p-51 * std::abs(result.high)
                   ? 0
                   : 1;
  }
  INFO(name);
  CHECK(escaped == 0);
  CHECK(differing == 0);
  CHECK(narrow > cases / 1000);
}

}  // namespace

TEST_CASE("each operation of an enclosure holds the exact result, for one point and in a block") {
  using detail::cross2, detail::dot2, detail::dot3;
  on_every_simd_target([] {
    detail::choose_enclosure_kernels();
    check_operation("sum", [](const auto& x) { return x[0] + x[1]; });
    check_operation("difference", [](const auto& x) { return -x[0] - x[1]; });
    check_operation("product", [](const auto& x) { return x[0] * x[1]; });
    check_operation("multiples", [](const auto& x) { return 3 * (16 * x[0]) / 4 / 5; });
    check_operation("quotient", [](const auto& x) { return x[0] / x[1]; });
    check_operation("sqrt", [](const auto& x) { return sqrt(x[0]); });
    check_operation(
        "log", [](const auto& x) { return log(x[0]); }, 1000);
    check_operation("dot2", [](const auto& x) { return dot2(x[0], x[2], x[1], x[3]); });
    check_operation("cross2", [](const auto& x) { return cross2(x[0], x[2], x[1], x[3]); });
    check_operation(
        "dot3", [](const auto& x) { return dot3(x[0], x[3], x[1], x[4], x[2], x[5]); }, 6000);
  });
}

TEST_CASE("the logarithm and the dilogarithm of an enclosure hold the exact result") {
  const WorkingPrecision scope(256);
  Random random(3);
  for (int i = 0; i < 2000; ++i) {
    const double x = i % 2 == 0 ? random.uniform(-2, 1) : 1 - random.log_uniform(1e-12, 1e12);
    const Enclosure given(x, x * 0x1p-54, 0);
    const Ball exact = to_ball(given.high) + to_ball(given.low);
    INFO(x);
    for (const auto& [found, truth] :
         {std::pair{dilog(given), dilog(exact)}, {log(1 - given), log(1 - exact)}}) {
      CHECK(ball_of(found).overlaps(truth));
      CHECK(found.radius < 0x1p-82 * (1 + std::abs(found.high)) / std::min(1.0, 1e5 * (1 - x)));
    }
  }
  CHECK(!isfinite(dilog(Enclosure(1.5))));
}

TEST_CASE("a comparison of enclosures holds for all their points") {
  const WorkingPrecision scope(exact_bits);
  Random random(4);
  int decided = 0;
  for (int i = 0; i < 5000; ++i) {
    const Operands x = random_operands(random);
    if (!certainly_less(x[0], x[1])) continue;
    ++decided;
    CHECK(certainly_less(point_in(x[0], random), point_in(x[1], random)));
  }
  CHECK(decided > 1000);
  CHECK(certainly_equal(Enclosure(3.0) - 1, 2));
  CHECK(!certainly_equal(Enclosure(2, 0, 1e-300), 2));
}

TEST_CASE("an enclosure is rounded only if all of it rounds alike") {
  const WorkingPrecision scope(exact_bits);
  Random random(5);
  int decided = 0;
  constexpr int cases = 20000;
  for (int i = 0; i < cases; ++i) {
    // Next to a tie, also where the spacing changes.
    const double high =
        i % 3 == 0 ? std::ldexp(1.0, i % 600 - 300) : random.log_uniform(1e-100, 1e100);
    const double half = (std::nextafter(high, i % 2 == 0 ? 0 : INFINITY) - high) / 2;
    const Enclosure x(high, half * (1 + random.log_uniform(1e-17, 1e-9) * (i % 5 < 2 ? -1 : 1)),
                      std::abs(half) * random.log_uniform(1e-17, 1e-9));
    double nearest = 0;
    if (x.round_into(&nearest, 0) == 0) continue;
    ++decided;
    CHECK(from_ball<double>(point_in(x, random)) == nearest);
  }
  CHECK(decided > cases / 4);

  double value = 1;
  CHECK(Enclosure(1e-30, 0, 1e-29).round_into(&value, 1) == 1);
  CHECK(value == 0);
  CHECK(Enclosure(1e-30, 0, 0x1p-81).round_into(&value, 1) == 0);
  CHECK(Enclosure(1e-28, 0, 1e-29).round_into(&value, 1) == 0);
  CHECK((Enclosure(1e300) * Enclosure(1e300)).round_into(&value, 1) == 0);
}

TEST_CASE("decimals, balls and long doubles become enclosures of themselves") {
  const WorkingPrecision scope(exact_bits);
  Random random(6);
  for (int i = 0; i < 2000; ++i) {
    std::string digits = "1";
    for (std::size_t count = random.below(i % 2 == 0 ? 19 : 40); count-- > 0;)
      digits += static_cast<char>('0' + random.below(10));
    const long reach = i % 3 == 0 ? 330 : 20;
    const Decimal x(i % 5 == 0, digits, static_cast<long>(random.below(2 * reach)) - reach);
    const Enclosure enclosed = detail::enclosure_of(x);
    INFO(x.text());
    CHECK(ball_of(enclosed).overlaps(Ball(x)));
    if (reach == 20) CHECK(enclosed.radius <= 0x1p-97 * std::abs(enclosed.high));
    const auto wide = from_decimal<long double>(x);
    CHECK(ball_of(detail::enclosure_of(wide)).overlaps(to_ball(wide)));
  }
}

}  // namespace ttspin::test
