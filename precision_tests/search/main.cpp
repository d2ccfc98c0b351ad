// Climbs towards the worst error of the default results in double, in each family of inputs.
//     accuracy_search [TRIES [SEED [FAMILY]]]
// It fails if a worst error is above 24 epsilon, which leaves room below the promise of 32.
#include <algorithm>
#include <cstdio>

#include "search/families.hpp"
#include "support/random.hpp"

namespace ttspin::search {
namespace {

constexpr double allowed = 24;

struct Found {
  Genes genes{};
  double error = -1;
};

/// Large steps find the regions that magnify errors. Tiny ones change a few roundings and keep the
/// others, so the errors of a calculation line up one by one.
Genes mutated(Genes genes, test::Random& random) {
  for (std::size_t count = 1 + random.below(6); count-- > 0;) {
    double& gene = genes.at(random.below(genes.size()));
    const double step = random.log_uniform(random.below(2) == 0 ? 1e-15 : 1e-3, 1);
    gene = std::clamp(gene + (random.below(2) == 0 ? step : -step), 0.0, 1.0);
  }
  return genes;
}

/// The first tenth of the tries are at random.
Found climbed(const Family& family, long tries, test::Random& random) {
  Found best;
  for (long i = 0; i < tries; ++i) {
    Genes genes = mutated(best.genes, random);
    if (10 * i < tries) std::ranges::generate(genes, [&] { return random.uniform(0, 1); });
    const double error = family.error(genes, Truth::nearest);
    if (std::isnan(error)) return {genes, std::numeric_limits<double>::infinity()};
    if (error >= best.error) best = {genes, error};
  }
  return best;
}

bool keeps_promise(const Family& family, long tries, std::uint64_t seed) {
  constexpr long longest_climb = 20'000;
  test::Random random(seed);
  Found worst;
  for (long left = std::max(tries / family.cost, 10L); left > 0; left -= longest_climb) {
    const Found found = climbed(family, std::min(left, longest_climb), random);
    if (found.error > worst.error) worst = found;
  }
  const double error = family.error(worst.genes, Truth::balls);
  // The nearest doubles are within half an epsilon of the balls.
  const bool is_confirmed = std::abs(error - worst.error) <= 0.51;
  std::printf("%-24s %5.1f%s\n    %s\n", family.name.c_str(), error,
              is_confirmed ? "" : ", but the nearest doubles disagree with the balls",
              family.inputs(worst.genes).c_str());
  std::fflush(stdout);
  return is_confirmed && 0 < error && error <= allowed;
}

}  // namespace
}  // namespace ttspin::search

int main(int argc, char** argv) try {
  const long tries = argc > 1 ? std::stol(argv[1]) : 20'000;
  const std::uint64_t seed = argc > 2 ? std::stoul(argv[2]) : 1;
  bool is_kept = true;
  for (const ttspin::search::Family& family : ttspin::search::families()) {
    if (argc <= 3 || family.name.find(argv[3]) != std::string::npos)
      is_kept = ttspin::search::keeps_promise(family, tries, seed) && is_kept;
  }
  return is_kept ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "accuracy_search: %s\n", error.what());
  return 2;
}
