// Seeded files for the judge, each made with a known fault or with none.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/random.hpp"
#include "ttspin/ttspin.hpp"

namespace ttspin::test {

/// Numbers before they are printed.
struct Sheet {
  enum class Kind { energies, angles, bins, coefficients, momenta, point };

  Kind kind = Kind::energies;
  std::vector<std::string> input_names{};
  std::vector<std::string> result_names{};
  /// [row][column]
  std::vector<std::vector<double>> inputs{};
  std::vector<std::vector<double>> results{};
  /// What the digits of each result count against.
  std::vector<std::vector<double>> scales{};
};

struct Printing {
  int digits = 12;
  bool is_cut_off = false;
  /// One standard deviation over the scale; 0 for exact values.
  double noise = 0;
};

struct PrintedSheet {
  std::string layout;
  std::string text;
  Options options;
};

/// In a layout that it draws, with the noise added.
PrintedSheet printed(const Sheet& sheet, const Printing& printing, Random& random);

struct Trial {
  enum class Fault { none, listed, unlisted };

  Fault fault = Fault::none;
  /// For a listed fault, words that its explanation has.
  std::string fault_name;
  bool is_point = false;
  bool has_errors = false;
  PrintedSheet file;
  /// For each result, the largest fault over its scale, without the noise and the printing.
  std::vector<double> fault_sizes;
};

Trial drawn_trial(std::uint64_t seed);

}  // namespace ttspin::test
