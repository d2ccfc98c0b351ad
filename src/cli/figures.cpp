#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "cli/grid.hpp"
#include "cli/output.hpp"
#include "formats/gnuplot.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin::cli {
namespace {

namespace fs = std::filesystem;

struct Curve {
  std::string column;
  std::string legend;
  Options options;
  int colour;
  /// In place of the figure's; a minus sign may come first.
  std::string quantity{};
};

struct Abscissa {
  Input input = Input::cos_theta;
  std::string label = "cos θ";
  std::string range = "-1:1";
  bool is_logarithmic = false;

  [[nodiscard]] Axis axis(int points) const {
    if (!is_logarithmic) return {input, fmt::format("{}:{}", range, points)};
    // Each point is an integration there.
    constexpr int most_integrations = 41;
    return {input, fmt::format("{}:{}:log", range, std::min(points, most_integrations))};
  }
};

struct Figure {
  std::string name;
  std::string title;
  /// In gnuplot's enhanced text.
  std::string label;
  /// One of the results of `eval --all`.
  std::string quantity;
  std::vector<Curve> curves;
  Abscissa abscissa{};
};

/// The paper's four energies, or others, at NLO, and at LO as well if `with_born`.
std::vector<Curve> energy_curves(bool with_born, const Options& fixed = {},
                                 const std::vector<std::string>& energies = {"400", "500", "800",
                                                                             "1000"}) {
  std::vector<Curve> curves;
  int colour = 0;
  for (const std::string& energy : energies) {
    Options options = fixed;
    options["sqrt_s"] = energy;
    curves.push_back(
        {"nlo_" + energy, energy + " GeV" + (with_born ? ", NLO" : ""), options, ++colour});
    options["order"] = "lo";
    if (with_born) curves.push_back({"lo_" + energy, energy + " GeV, LO", options, colour});
  }
  return curves;
}

std::vector<Curve> coupling_curves() {
  std::vector<Curve> curves;
  for (const std::string order : {"nlo", "lo"}) {
    const Options options = {{"sqrt_s", "500"}, {"cos_theta", "0"}, {"order", order}};
    const std::string legend = ", " + detail::upper_case(order);
    curves.push_back({"O_t0_" + order, "O^{t0}" + legend, options, 1});
    curves.push_back({"concurrence_" + order, "concurrence" + legend, options, 2, "concurrence"});
  }
  return curves;
}

std::vector<Figure> all_figures() {
  const Options left_right = {{"pol_e", "-1"}, {"pol_p", "1"}};
  const auto beam = [](const char* column, const std::string& polarisation, int colour) {
    const Options options = {{"sqrt_s", "1000"}, {"pol_e", polarisation}};
    return Curve{column, "P_{eff} = " + polarisation, options, colour};
  };
  const std::vector<Curve> nlo = energy_curves(false);
  return {
      {"fig01_O_ll", "Fig. 1: longitudinal spin correlation", "O^{ll}", "O_ll", nlo},
      {"fig02_O_tt", "Fig. 2: transverse spin correlation", "O^{tt}", "O_tt", nlo},
      {"fig03_O_nn", "Fig. 3: normal spin correlation", "O^{nn}", "O_nn", nlo},
      {"fig04_sym_tl", "Fig. 4: symmetric off-diagonal part", "(O^{tl} + O^{lt}) / 2", "sym_tl",
       nlo},
      {"fig05_antisym_tl", "Fig. 5: antisymmetric off-diagonal part", "(O^{tl} − O^{lt}) / 2",
       "antisym_tl", nlo},
      {"fig06_trace", "Fig. 6: trace of the correlation matrix", "Tr O", "trace", nlo},
      {"fig07_O_ll_polarised",
       "Fig. 7: polarised beams at 1000 GeV",
       "O^{ll}",
       "O_ll",
       {beam("peff_minus", "-1", 1), beam("peff_zero", "0", 2), beam("peff_plus", "+1", 3)}},
      {"fig08_cos_theta_LR", "Fig. 8: polar angle of the polarisation, LR beams", "cos θ_{LR}",
       "cos_theta_LR", energy_curves(true, left_right)},
      {"fig09_chi_LR", "Fig. 9: the polarisation out of the plane, LR beams", "χ_{LR} (rad)",
       "chi_LR", energy_curves(true, left_right)},
      {"fig10_offdiag", "Fig. 10: like-spin rate in the off-diagonal basis, LR beams",
       "(ρ(↑↑) + ρ(↓↓)) / 2ρ", "offdiag_uu", energy_curves(false, left_right)},
      {"concurrence", "Concurrence", "concurrence", "concurrence", energy_curves(true)},
      {"chsh", "CHSH value (above 2: Bell violation)", "CHSH", "chsh", energy_curves(true)},
      {"concurrence_cut",
       "Concurrence at cos θ = 0, with the gluon below a cut",
       "concurrence",
       "concurrence",
       energy_curves(false, {{"cos_theta", "0"}}, {"800", "1000", "1500"}),
       {Input::max_gluon_energy, "largest gluon energy (GeV)", "50:800", true}},
      {"helicity_correlation",
       "Both spins along their own momenta, and both along the quark",
       "correlation",
       "helicity_correlation",
       {{"own_axes", "⟨h_1 h_2⟩", {{"helicities", "true"}}, 1},
        {"quark_axis", "−O^{ll}", {}, 2, "-O_ll"},
        {"lo", "both at LO", {{"order", "lo"}}, 3, "-O_ll"}},
       {Input::sqrt_s, "√q² (GeV)", "400:10000", true}},
      {"couplings",
       "A contact term at 500 GeV and cos θ = 0",
       "polarisation and concurrence",
       "O_t0",
       coupling_curves(),
       {Input::contact_ll, "c_{LL} (TeV^{−2})", "-1:2"}},
  };
}

using Answers = std::map<Options, Answer>;

/// Computes each point once, though several figures show it.
std::string value_of(const std::string& quantity, const Options& options, Answers& known) {
  if (quantity.starts_with('-'))
    return (-Decimal(value_of(quantity.substr(1), options, known))).short_text();
  if (!known.contains(options)) known.emplace(options, answer({Quantities::observables, options}));
  const Answer& found = known.at(options);
  return found.values.at(detail::index_of(quantity, found.names));
}

std::string data_of(const Figure& figure, const Axis& axis, const Options& model, Answers& known) {
  const std::string variable(name_of(axis.input()));
  const auto at = [&](const Curve& curve, std::size_t i) {
    Options options = curve.options;
    options.insert(model.begin(), model.end());
    options[variable] = axis[i].text();
    return options;
  };
  std::string text = fmt::format("# {} from ttspin {}\n", figure.quantity, version());
  std::string header = variable;
  for (const Curve& curve : figure.curves) {
    text += "# " + curve.column + ":";
    for (const auto& [name, value] : Query(Quantities::observables, at(curve, 0)).record()) {
      if (name != variable) text += fmt::format(" {}={}", name, value);
    }
    text += '\n';
    header += "," + curve.column;
  }
  text += header + '\n';
  for (std::size_t i = 0; i < axis.size(); ++i) {
    text += axis[i].short_text();
    for (const Curve& curve : figure.curves)
      text += "," + value_of(curve.quantity.empty() ? figure.quantity : curve.quantity,
                             at(curve, i), known);
    text += '\n';
  }
  return text;
}

/// Holds no text of the user's. `source` is a file name in quotes, or a data block.
std::string script_of(const Figure& figure, const std::string& source) {
  std::string script = detail::plot_style(860, 520);
  script += fmt::format(
      "set datafile separator comma\nset title '{}'\nset xlabel '{}'\nset ylabel '{}'\n"
      "set key outside right top Left reverse\n",
      figure.title, figure.abscissa.label, figure.label);
  if (figure.abscissa.is_logarithmic)
    script += "set logscale x\nset xtics 50,2\nset xrange [" + figure.abscissa.range + "]\n";
  script += "plot";
  for (const Curve& curve : figure.curves) {
    const bool is_born = curve.options.contains("order") && curve.options.at("order") == "lo";
    script += fmt::format(
        "{} \\\n  {} using '{}':'{}' with lines linetype {} dashtype {} title '{}'",
        &curve == figure.curves.data() ? "" : ",", source, name_of(figure.abscissa.input),
        curve.column, curve.colour, is_born ? "2" : "solid", curve.legend);
  }
  return script + '\n';
}

bool was_edited(const fs::path& path, const std::string& expected) {
  if (!fs::is_regular_file(path)) return false;
  std::ostringstream content;
  content << std::ifstream(path).rdbuf();
  return content.str() != expected;
}

int run_figures(Options options) {
  constexpr int most_points = 10001;
  const auto path = take(options, "out");
  const int points = take_integer(options, "points", 2, most_points).value_or(201);
  take_param_card(options, Quantities::observables);
  options["all"] = "true";
  Answers known;
  const std::vector<Figure> figures = all_figures();
  std::vector<std::string> data;
  for (const Figure& figure : figures)
    data.push_back(data_of(figure, figure.abscissa.axis(points), options, known));

  const fs::path directory = output_directory(path);
  bool has_gnuplot = true;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const std::string& name = figures[i].name;
    const std::string stem = (directory / name).string();
    const std::string script =
        fmt::format("# In this directory, `gnuplot {0}.gp` draws {0}.svg.\nset output '{0}.svg'\n",
                    name) +
        script_of(figures[i], "'" + name + ".csv'");
    write_whole(stem + ".csv", data[i]);
    if (was_edited(stem + ".gp", script)) {
      note(name +
           ".gp was edited, so it and its picture are kept; run gnuplot on it, or delete it");
      continue;
    }
    write_whole(stem + ".gp", script);
    const auto picture =
        detail::draw("$data << END\n" + data[i] + "END\n" + script_of(figures[i], "$data"));
    if (picture) write_whole(stem + ".svg", *picture);
    has_gnuplot = picture.has_value();
  }
  if (!has_gnuplot) note(fmt::format("no SVG pictures were drawn: {}", detail::gnuplot_missing));
  write_whole(std::nullopt,
              fmt::format("Wrote {} figures to {}\n", figures.size(), directory.string()));
  return success;
}

}  // namespace

Command figures_command() {
  const std::vector<Option> own = {
      {"--out", "DIR", "Where the CSV, gnuplot and SVG files go (required)"},
      {"--points", "N", "How many angles [201]"},
  };
  return {"figures", "The paper's ten figures, and five on entanglement, helicities and couplings",
          "  ttspin figures --out figures\n  ttspin figures --out figures --alpha-s 0.1185",
          options_of(taken_by::figures, own), run_figures};
}

}  // namespace ttspin::cli
