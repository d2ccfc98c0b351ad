#include <hwy/targets.h>

#include <algorithm>
#include <iostream>

#include "cases.hpp"
#include "cli/output.hpp"

namespace ttspin::bench {
namespace {

constexpr double seconds_per_repetition = 0.04;
constexpr int repetitions = 5;

/// Keeps the median time of each case for the summary, which replaces the usual listing.
class Collector : public benchmark::BenchmarkReporter {
 public:
  explicit Collector(const std::vector<Case>& cases) : cases_(cases) {}

  bool ReportContext(const Context& context) override {
    PrintBasicContext(&std::cerr, context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name != "median") continue;
      const Case& what = *std::ranges::find(cases_, run.run_name.function_name, &Case::name);
      const double seconds =
          run.GetAdjustedRealTime() / benchmark::GetTimeUnitMultiplier(run.time_unit);
      measurements.push_back(
          {&what, seconds / static_cast<double>(what.points), what.digits ? what.digits() : -1});
      if (progress_) progress_(measurements.size(), cases_.size());
    }
  }

  std::vector<Measurement> measurements;

 private:
  const std::vector<Case>& cases_;
  detail::ProgressReport progress_ = cli::progress_line("bench");
};

std::vector<Measurement> measure(const std::vector<Case>& cases) {
  for (const Case& what : cases) {
    benchmark::RegisterBenchmark(what.name().c_str(),
                                 [&what](benchmark::State& state) {
                                   while (state.KeepRunning()) what.pass();
                                 })
        ->MinTime(seconds_per_repetition)
        ->Repetitions(repetitions)
        ->UseRealTime();
  }
  Collector collector(cases);
  benchmark::RunSpecifiedBenchmarks(&collector);
  std::ranges::sort(collector.measurements, {}, &Measurement::what);
  return collector.measurements;
}

}  // namespace
}  // namespace ttspin::bench

int main(int argc, char** argv) try {
  // Interleaving makes a busy moment of the machine hit no case more than another.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, interleave.data());
  if (std::erase(arguments, std::string_view("--without-avx512")) > 0)
    hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
  auto count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;
  std::vector<ttspin::bench::Case> cases;
  ttspin::bench::add_dilog_cases(cases);
  ttspin::bench::add_matrix_cases(cases);
  ttspin::bench::add_batch_cases(cases);
  ttspin::bench::add_point_cases(cases);
  ttspin::bench::summarise(ttspin::bench::measure(cases));
  benchmark::Shutdown();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "ttspin_bench: " << error.what() << '\n';
  return 1;
}
