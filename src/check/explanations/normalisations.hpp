// The factors by which generators' matrix elements differ from ttspin's.
#pragma once

#include <array>
#include <string_view>

namespace ttspin::detail {

struct Normalisation {
  /// Theirs over ours.
  double factor;
  std::string_view cause;
};

inline constexpr auto usual_normalisations = std::to_array<Normalisation>({
    {4, "the average over the beams' spins is missing (a factor of 4)"},
    {2, "the average over one beam's spin is missing (a factor of 2)"},
    {1.0 / 4, "the pair's spins are averaged, not summed (a factor of 1/4)"},
    {1.0 / 3, "the sum over colours is missing, or is an average (a factor of 1/3)"},
    {1.0 / 9, "the colours of both quarks are averaged (a factor of 1/9)"},
    {3, "the sum over colours is there twice (a factor of 3)"},
    {3.0 / 4, "the colour factor CF is missing (a factor of 3/4)"},
    {4.0 / 3,
     "the sum over colours and the average over the beams' spins are missing (a factor of 4/3)"},
    {1.0 / 12, "the pair's colours and spins are averaged (a factor of 1/12)"},
});

}  // namespace ttspin::detail
