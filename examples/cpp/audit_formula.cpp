// Audits one formula as someone might type it from the paper, and finds where it breaks down.
#include <cstdio>
#include <ttspin/ttspin.hpp>

/// The single-spin coefficient l0_14L, in plain double.
double naive_formula(const ttspin::Kinematics<double>& k) {
  const double v = k.v();
  const double xi = k.xi();
  const double s = std::sqrt(xi);
  const double l2 = std::log((2 - s) / s);
  const double l3 = std::log((1 + v) / (1 - v));
  const double integral = l3 * l3 / 4 + ttspin::dilog((1 - v) / 2) + ttspin::dilog((1 + v) / 2) -
                          2 * ttspin::dilog(s / 2);
  return 4 * (1 - s) * (2 - 6 * s + 13 * xi) + 2 * xi * (24 - 7 * xi) * l2 - 52 * xi * v * l3 +
         2 * xi * (10 + 3 * xi) * integral;
}

int main() try {
  const ttspin::AuditResult result = ttspin::audit<double>(naive_formula, "l0_14L");
  const auto range = result.range_with(10);
  const auto loss = result.loss_at_threshold();
  if (!range || !loss) {
    std::puts("The formula is wrong everywhere.");
    return 1;
  }
  std::printf("Ten digits from v = %.2f up to sqrt(xi) = %.1e.\n", range->first.v(),
              range->second.sqrt_xi());
  std::printf("Towards threshold it loses %.1f digits for each decade of v.\n", *loss);
  std::printf("The worst point keeps %.1f digits: ttspin coefficients %s\n", result.worst().digits,
              result.worst().point.option().c_str());
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
