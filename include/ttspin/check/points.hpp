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
  /// Every result agrees, and no other number could be one. There may be none, unless the option
  /// `strict` is given.
  bool passed = true;
  bool disagrees = false;
  std::vector<Explanation> explanations{};
  /// The labels and lines that could be results.
  std::vector<std::string> not_compared{};

  /// The last line of text().
  [[nodiscard]] std::string summary() const;
  /// The comparisons, the explanations if any result disagrees, and the verdict.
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

/// Takes region, count, seed, particles, exact_in and sqrt_s out of the options, and reads the
/// mass.
PointSample take_point_sample(Options& options);

namespace detail {

/// What a function gave at each point, and its time for one.
struct AuditedValues {
  std::vector<std::string> texts;
  double nanoseconds = 0;
};

using AuditedPoints = std::vector<std::vector<FourVector<double>>>;

/// `bits` are those of the function's type.
CheckReport audit_as_text(const std::function<AuditedValues(const AuditedPoints&)>& function,
                          const std::string& name, Options options, long bits);

}  // namespace detail

/// Audits `function`, which takes the momenta as a span of FourVector<T> and returns the result
/// `name`, such as "real_00". The options are those of `scan points` and of `check`. With T = float
/// the momenta are floats, and the digits asked for are those of single precision.
template <Real T = double, std::invocable<std::span<const FourVector<T>>> Function>
CheckReport audit_momenta(Function function, const std::string& name, const Options& options = {}) {
  const auto as_text = [&](const detail::AuditedPoints& points) {
    std::vector<std::vector<FourVector<T>>> typed(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const auto& [e, x, y, z] : points[i]) typed[i].push_back({T(e), T(x), T(y), T(z)});
    }
    std::vector<std::conditional_t<std::same_as<T, float>, double, T>> values(points.size());
    detail::AuditedValues found{{}, detail::time_for_each(points.size(), [&](std::size_t i) {
                                  values[i] = T(function(std::span<const FourVector<T>>(typed[i])));
                                })};
    for (const auto& value : values) found.texts.push_back(to_text(value));
    return found;
  };
  return detail::audit_as_text(as_text, name, options, precision_bits<T>);
}

}  // namespace ttspin
