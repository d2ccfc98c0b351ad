// The tables of src/numeric/dilog_table.hpp and src/numeric/double_double.hpp.
#pragma once

#include <sstream>

#include "chebyshev_fit.hpp"
#include "numeric/dilog_table.hpp"
#include "numeric/double_double.hpp"
#include "numeric/flint.hpp"

namespace ttspin::tools {

/// The zero of Re Li2 near 12.6, by Newton's method.
inline Ball dilog_root() {
  constexpr int steps = 10;
  Ball x = 12;
  for (int i = 0; i < steps; ++i) x = midpoint(x + dilog(x) * x / log(x - 1));
  return x;
}

inline double rounding_tail(const Ball& x) { return detail::DoubleDouble(x).low; }

inline void write_dilog_piece(std::ostream& out, const Ball& centre, const Ball& half_width,
                              const Ball& far_root) {
  using detail::dilog_terms;
  // Within a factor of two of the root, x - root is exact.
  const Ball root = certainly_less(far_root, 2 * (centre - half_width)) &&
                            certainly_less(centre + half_width, 2 * far_root)
                        ? far_root
                        : 0;
  const Fit fit = chebyshev_fits([&](const Ball& x) { return Balls{dilog(x) / (x - root)}; },
                                 centre, half_width, dilog_terms + 6)[0];
  if (!certainly_less(fit.beyond(dilog_terms), ldexp(abs(fit.terms[0]), -56)))
    throw std::runtime_error("the dilogarithm needs more terms");
  const Balls terms = monomials(fit, dilog_terms, half_width);
  out << '{' << from_ball<double>(centre) << ',' << from_ball<double>(root) << ','
      << rounding_tail(root) << ',' << rounding_tail(terms[0]) << ",{";
  for (const Ball& term : terms) out << from_ball<double>(term) << ',';
  out << "}},\n";
}

inline std::string function_table_text() {
  const WorkingPrecision scope(4L * detail::limb_bits);
  const Ball far_root = dilog_root();
  constexpr int pieces = 1 << detail::dilog_piece_bits;
  std::ostringstream out;
  out << "decltype(dilog_table) dilog_table = {{\n" << std::hexfloat;
  for (const int side : {-1, 1}) {
    for (int number = 0; number < int{detail::dilog_pieces_per_side}; ++number) {
      const Ball half_width = ldexp(Ball(1), number / pieces - detail::dilog_reach) / (2 * pieces);
      write_dilog_piece(out, 1 + side * half_width * (2 * (pieces + number % pieces) + 1),
                        half_width, far_root);
    }
  }
  const auto write_wide = [&](const Ball& x, std::string_view after) {
    out << '{' << from_ball<double>(x) << ',' << rounding_tail(x) << '}' << after;
  };
  out << "}};\ndecltype(log_table) log_table = {{\n";
  constexpr int entries = 1 << detail::log_table_bits;
  for (int i = 0; i < entries; ++i) {
    const Ball inverse =
        to_ball(on_grid(Ball(2 * entries) / (2 * (entries + i) + 1), -detail::log_table_bits - 1));
    for (const int end : {i, i + 1}) {
      if (!certainly_at_most(abs(inverse * (entries + end) - entries), 1))
        throw std::runtime_error("the logarithm's reduced argument would round");
    }
    out << '{' << from_ball<double>(inverse) << ',';
    write_wide(-log(inverse), "},\n");
  }
  out << "}};\nconst DoubleDouble ln_two";
  write_wide(log(Ball(2)), ";\nconst DoubleDouble zeta_two");
  write_wide(square(Ball::pi()) / 6, ";\ndecltype(bernoulli_terms) bernoulli_terms = {");
  Ball factorial = 6;
  for (std::size_t n = 2; n < std::tuple_size_v<decltype(detail::bernoulli_terms)> + 2; ++n) {
    factorial *= 2 * n * (2 * n + 1);
    Ball number;
    arb_bernoulli_ui(detail::raw(number), 2 * n, WorkingPrecision::bits());
    out << from_ball<double>(number / factorial) << ',';
  }
  out << "};\n";
  return out.str();
}

}  // namespace ttspin::tools
