// A generator's matrix element against ttspin's, at one point or towards a limit (docs/momenta.md).
#pragma once

#include <concepts>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "ttspin/amplitudes/phase_space.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin {

/// A result that was printed beside the momenta.
struct PointComparison {
  std::string name;
  std::string theirs;
  std::string ours;
  double digits = 0;
  /// As many as the digits of the momenta and of the result let one see.
  double visible_digits = 0;
  bool agrees = false;
  /// As in ColumnReport.
  std::string cause;
  Verdict verdict = Verdict::failed;
  std::string doubt{};
  double rules_out = 0;

  [[nodiscard]] std::string text() const;
};

struct PointFile {
  /// The options given, with the momenta and with the parameters that the text or a card holds:
  /// all that Query(Quantities::point, options) needs.
  Options options;
  std::vector<std::string> notes;
  std::vector<PointComparison> comparisons;
  /// Every result agrees; there may be none, unless the option `strict` is given.
  bool passed = true;
  bool disagrees = false;
  std::vector<Explanation> explanations{};

  /// The comparisons, and the explanations if any result disagrees.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;
};

/// Reads momenta as people paste them; "-" is standard input. The options are those of a query, and
/// rename, min_digits, inputs and strict as for a table. Throws std::domain_error.
PointFile read_point(const std::filesystem::path& path, const Options& options = {},
                     OptionStyle style = OptionStyle::keyword);
PointFile read_point_text(const std::string& text, const Options& options = {},
                          OptionStyle style = OptionStyle::keyword);

/// The options p1_E to p5_z, as exact decimals.
Options momentum_options(std::span<const FourVector<double>> momenta);

/// Takes region, count, seed, particles and sqrt_s out of the options, and reads the mass.
PointSample take_point_sample(Options& options);

namespace detail {

CheckReport audit_as_text(
    const std::function<std::string(std::span<const FourVector<double>>)>& function,
    const std::string& name, Options options);

}  // namespace detail

/// Audits `function`, which takes the momenta as a span of FourVector<T> and returns the result
/// `name`, such as "real_00". The options are those of `scan points` and of `check`.
template <Real T = double, std::invocable<std::span<const FourVector<T>>> Function>
CheckReport audit_momenta(Function function, const std::string& name, const Options& options = {}) {
  const auto as_text = [&](std::span<const FourVector<double>> momenta) {
    std::vector<FourVector<T>> typed;
    for (const auto& [e, x, y, z] : momenta) typed.push_back({T(e), T(x), T(y), T(z)});
    return to_text(T(function(std::span<const FourVector<T>>(typed))));
  };
  return detail::audit_as_text(as_text, name, options);
}

}  // namespace ttspin
