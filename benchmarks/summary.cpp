#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "cases.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "formats/gnuplot.hpp"

namespace ttspin::bench {
namespace {

using Measurements = std::vector<Measurement>;

/// The slowest of its variants.
const Measurement* find(const Measurements& all, const std::string& group) {
  const Measurement* slowest = nullptr;
  for (const Measurement& m : all) {
    if (m.what->group() == group &&
        (slowest == nullptr || m.seconds_per_point > slowest->seconds_per_point))
      slowest = &m;
  }
  return slowest;
}

std::string duration(double seconds) {
  for (const auto& [unit, size] : {std::pair{"s", 1.0}, {"ms", 1e-3}, {"µs", 1e-6}}) {
    if (seconds >= 0.9995 * size) return fmt::format("{:.3g} {}", seconds / size, unit);
  }
  return fmt::format("{:.3g} ns", seconds * 1e9);
}

/// Each case's name up to its regime, work by work.
std::vector<const Case*> rows_of(const Measurements& all) {
  std::vector<const Case*> rows;
  for (const char* work : {"dilog", "coefficients", "matrix", "angles", "point", "scan", "check"}) {
    for (const Measurement& m : all) {
      const auto is_same = [&](const Case* row) {
        return row->work == work && row->type == m.what->type && row->method == m.what->method;
      };
      if (m.what->work == work && std::ranges::none_of(rows, is_same)) rows.push_back(m.what);
    }
  }
  return rows;
}

void print_table(const Measurements& all) {
  fmt::print(
      "Time for one point on {}, and in brackets the least correct digits:\n\n| {:12} | {:11} | "
      "{:21} |",
      simd_target(), "work", "type", "method");
  for (const Regime& regime : regimes()) fmt::print(" {:16} |", regime.name);
  fmt::print("\n|--------------|-------------|-----------------------|");
  for (std::size_t i = 0; i < regimes().size(); ++i) fmt::print("------------------|");
  for (const Case* row : rows_of(all)) {
    fmt::print("\n| {:12} | {:11} | {:21} |", row->work, row->type, row->method);
    for (const Regime& regime : regimes()) {
      const Measurement* m =
          find(all, fmt::format("{}/{}/{}/{}", row->work, row->type, row->method, regime.name));
      const std::string digits =
          m != nullptr && m->digits >= 0 ? fmt::format(" ({:.1f})", m->digits) : "";
      fmt::print(" {:16} |", m == nullptr ? "" : duration(m->seconds_per_point) + digits);
    }
  }
  fmt::print("\n");
}

void print_ratios(const Measurements& all) {
  struct Ratio {
    std::string ours, peer, target;
  };
  const std::string plain = "coefficients/double/closed+GSL";
  const std::vector<Ratio> ratios = {
      {"point/double/born-batch", plain, "48"},
      {"point/double/born", plain, "7"},
      {"point/double/virtual-batch", plain, "16"},
      {"point/double/virtual", plain, "4"},
      {"point/double/real-batch", plain, "16"},
      {"point/double/real", plain, "4"},
      {"matrix/double/batch", plain, "22"},
      {"matrix/double/single", plain, "9"},
      {"point/double/nearest-born-batch", plain, "18"},
      {"point/double/nearest-born", plain, "2"},
      {"point/double/nearest-virtual-batch", plain, "6"},
      {"point/double/nearest-virtual", plain, "0.8"},
      {"point/double/nearest-real-batch", plain, "6"},
      {"point/double/nearest-real", plain, "0.8"},
      {"matrix/double/nearest-batch", plain, "5"},
      {"matrix/double/nearest-single", plain, "2"},
      {"angles/double/batch", plain, "100"},
      {"angles/double/single", plain, "40"},
      {"coefficients/double/batch", plain, "70"},
      {"coefficients/double/stable", plain, "44"},
      {"coefficients/double/stable", "coefficients/double/closed", "10"},
      {"coefficients/double/from-C", "coefficients/double/stable", "0.77"},
      {"coefficients/long-double/stable", "coefficients/long-double/closed", "30"},
      {"coefficients/quad/stable", "coefficients/quad/closed+Arb", "80"},
      {"coefficients/mp50/stable", "coefficients/mp50/closed+Arb", "40"},
      {"matrix/quad/single", "coefficients/quad/closed+Arb", "25"},
      {"matrix/quad/stable", "coefficients/quad/closed+Arb", "25"},
      {"dilog/double/ttspin", "dilog/double/GSL", "6"},
      {"dilog/mp50/ttspin", "dilog/mp50/Arb", "1"},
      {"scan/double/threads-2", "scan/double/threads-1", "1.8"}};
  fmt::print("\n| {:34} | {:34} | speed-up | target |\n|{:-<36}|{:-<36}|----------|--------|\n",
             "work", "beside", "", "");
  for (const auto& [ours, peer, target] : ratios) {
    const Measurement* fast = find(all, ours + "/spread");
    const Measurement* slow = find(all, peer + "/spread");
    if (fast == nullptr || slow == nullptr) continue;
    fmt::print("| {:34} | {:34} | {:8.2f} | {:>6} |\n", ours, peer,
               slow->seconds_per_point / fast->seconds_per_point, target);
  }

  std::pair<double, std::string> slowest;
  for (const Measurement& m : all) {
    const Measurement* middle =
        find(all, fmt::format("{}/{}/{}/middle", m.what->work, m.what->type, m.what->method));
    if (middle == nullptr || (m.what->method != "stable" && m.what->method != "ttspin")) continue;
    slowest = std::max(slowest, {m.seconds_per_point / middle->seconds_per_point, m.what->name()});
  }
  if (slowest.first > 0)
    fmt::print("\nThe slowest regime, {}, takes {:.2f} times the middle one (target: at most 3).\n",
               slowest.second, slowest.first);
}

void draw_plot(const Measurements& all) {
  std::map<std::string, std::string> series;
  for (const Measurement& m : all) {
    if (m.what->work != "coefficients" || m.what->regime != "spread") continue;
    const bool is_proven = m.what->type == "ball";
    series[is_proven ? "proven" : m.what->method] +=
        fmt::format("{:g} {:g} \"{}\"\n", m.seconds_per_point, std::max(m.digits, 1.0),
                    m.what->method == "stable" ? m.what->type : "");
  }
  if (series.empty()) return;
  std::string script = detail::plot_style(860, 520);
  std::string plots;
  int style = 0;
  for (const auto& [name, points] : series) {
    script += fmt::format("$data{} << END\n{}END\n", ++style, points);
    const int colour = name == "stable" ? 2 : name == "proven" ? 3 : 1;
    plots += fmt::format(
        "{0} $data{1} using 1:2 with points pointtype {2} pointsize 1.2 linetype {3} title '{4}' "
        "noenhanced, "
        "$data{1} using 1:2:3 with labels right offset -1,0 notitle",
        style == 1 ? "plot" : ",", style, colour == 1 ? 2 * style + 2 : 7, colour, name);
  }
  script +=
      "set title 'The 70 coefficients, for v from 0.02 to 0.999'\nset logscale xy\nset format x "
      "'10^{%L}'\nset xrange [1e-8:*]\n"
      "set yrange [0.8:*]\nset xlabel 'seconds for one point'\nset ylabel 'least correct digits "
      "(none: drawn at 1)'\nset key top left Left reverse\n";
  const auto picture = detail::draw(script + plots + '\n');
  if (picture) cli::write_whole(TTSPIN_PLOT, *picture);
  cli::note(picture ? "the plot is " TTSPIN_PLOT
                    : fmt::format("there is no plot: {}", detail::gnuplot_missing));
}

}  // namespace

void summarise(const Measurements& measurements) {
  if (measurements.empty()) return;
  print_table(measurements);
  print_ratios(measurements);
  draw_plot(measurements);
}

}  // namespace ttspin::bench
