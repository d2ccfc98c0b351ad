#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_template_test_macros.hpp>
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "support/random.hpp"
#include "ttspin/ttspin.hpp"

namespace ttspin::test {

/// |a - b| / scale, as a double that Catch2 can show; for balls its upper bound. NaN counts as
/// infinite.
template <Number T>
double distance(const T& a, const std::type_identity_t<T>& b,
                const std::type_identity_t<T>& scale = T(1)) {
  T ratio = abs(T((a - b) / scale));
  if constexpr (std::same_as<T, Ball>) ratio = ratio.magnitude_bound();
  return isfinite(ratio) ? convert<double>(ratio) : std::numeric_limits<double>::infinity();
}

template <Number T>
double relative(const T& a, const std::type_identity_t<T>& b) {
  return certainly_equal(a, b) && isfinite(a) ? 0 : distance(a, b, b);
}

template <Number T>
double largest_difference(const SpinMatrix<T>& a, const SpinMatrix<T>& b) {
  double largest = 0;
  for (std::size_t i = 0; i < spin_entry_count; ++i)
    largest = std::max(largest, distance(a[i], b[i]));
  return largest;
}

/// |computed - exact| / scale in units of epsilon.
template <Real T>
double epsilons(const T& computed, const Ball& exact, const Ball& scale) {
  return distance(to_ball(computed), exact, scale * to_ball(epsilon<T>()));
}

/// The message of the std::domain_error that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()>& action);
bool contains(const std::string& text, std::string_view part);

std::string data_path(const std::string& name);
std::string content_of(const std::filesystem::path& path);
/// Packed by the gzip program.
std::string gzipped(const std::string& content);
/// The rows of a CSV file in data/, without comments and header.
std::vector<std::vector<std::string>> data_rows(const std::string& name);
/// The 70 rows of coefficients.csv for one input.
std::vector<std::vector<std::string>> reference_coefficients_at(const std::string& input);

/// Runs `action` once on each SIMD target of this machine.
void on_every_simd_target(const std::function<void()>& action);

class ScratchDirectory {
 public:
  ScratchDirectory();
  ~ScratchDirectory();
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;

  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace ttspin::test
