#include "ttspin/query/catalogue.hpp"

#include <algorithm>
#include <functional>

#include "formats/text_file.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/formulas/coefficients.hpp"

namespace ttspin {
namespace {

using enum Unit;
using Angle = ResultEntry::Angle;
using Digits = ResultEntry::Digits;
using Results = std::vector<ResultEntry>;

constexpr auto input_entries = std::to_array<InputEntry>({
    {Input::v, none, "The velocity, 0 <= v < 1", "", "beta velocity beta_t"},
    {Input::xi, none, "4 m^2 / q^2 = 1 - v^2", "", ""},
    {Input::sqrt_s, gev, "The c.m. energy", "", "ecm ecms sqrt(s) sqrt(q2) root_s rs energy"},
    {Input::cos_theta, none, "The quark's angle to the electron", "integrated",
     "costh cos(theta) cth ctheta cost cos"},
    {Input::cos_min, none, "Integrate from this cosine", "-1",
     "cos_lo cos_low costh_min costh_lo costh_low cos_theta_min cos_theta_lo cos_theta_low"},
    {Input::cos_max, none, "Integrate to this cosine", "1",
     "cos_hi cos_high costh_max costh_hi costh_high cos_theta_max cos_theta_hi cos_theta_high"},
    {Input::mass, gev, "The fermion's pole mass", "top: 174.6", "m mt mtop top_mass mass#6"},
    {Input::pol_e, fraction, "The electron's polarisation, as -0.8 or -80%", "0",
     "pe pe- pem pol_e- pol_em pol_electron polbeam1"},
    {Input::pol_p, fraction, "The positron's polarisation", "0",
     "pp pe+ pep pol_e+ pol_ep pol_positron polbeam2"},
    {Input::alpha_s, none, "A fixed strong coupling", "run from its value at mZ", "as als aqcd"},
    {Input::alpha_s_mz, none, "alpha_s at the Z mass", defaults::alpha_s_mz,
     "asmz alpha_s(mz) as(mz) sminputs#3"},
    {Input::scale, gev, "Run alpha_s to this scale", "the c.m. energy", ""},
    {Input::alpha, none, "The fine-structure constant", "from G_F", "alpha_em alpha_qed aew"},
    {Input::gf, per_gev_squared, "The Fermi constant", defaults::gf, "gmu gfermi sminputs#2"},
    {Input::mz, gev, "The Z mass", defaults::mz, "mass#23"},
    {Input::gamma_z, gev, "The Z width", defaults::gamma_z, "wz gz width_z decay#23 width#23"},
    {Input::sin2w, none, "sin^2 of the weak mixing angle", defaults::sin2w,
     "sw2 s2w sin2thw sin2thetaw"},
    {Input::mw, gev, "The W mass, from which sin2w follows", "", "mass#24"},
    {Input::alpha_inverse, none, "1 / alpha, in place of alpha", "", "aewm1 1/alpha alpha_inv"},
    {Input::mu, gev, "The renormalisation scale of a point", "the c.m. energy", "mu_r mu_ren"},
    {Input::min_gluon_energy, gev, "Only events with a gluon above this c.m. energy", "",
     "eg_min egmin"},
    {Input::max_gluon_energy, gev, "Only events with no gluon above this c.m. energy", "",
     "eg_max egmax"},
    {Input::delta_gl, none, "Added to the Z coupling of the left-handed fermion", "0", "dgl"},
    {Input::delta_gr, none, "Added to the Z coupling of the right-handed fermion", "0", "dgr"},
    {Input::contact_ll, per_tev_squared,
     "The contact term of a left-handed electron and a left-handed fermion", "0", ""},
    {Input::contact_lr, per_tev_squared,
     "The contact term of a left-handed electron and a right-handed fermion", "0", ""},
    {Input::contact_rl, per_tev_squared,
     "The contact term of a right-handed electron and a left-handed fermion", "0", ""},
    {Input::contact_rr, per_tev_squared,
     "The contact term of a right-handed electron and a right-handed fermion", "0", ""},
    {Input::p1_E, gev, "Momenta, with `p1_x`, `p1_y`, `p1_z` and so on up to `p5_z`", "", ""},
});

static_assert(input_entries.size() == static_cast<std::size_t>(Input::p1_E) + 1);

void add_each(Results& results, std::string_view names, const ResultEntry& pattern) {
  for (std::string& name : detail::words_of(names)) results.emplace_back(pattern).name = name;
}

/// Bases share some of their names, such as O_nn.
void add_for_bases(Results& results, const std::function<std::vector<std::string>(Basis)>& names,
                   const ResultEntry& pattern) {
  for (std::size_t i = 0; i < bases.size(); ++i) {
    for (const std::string& name : names(static_cast<Basis>(i))) {
      auto found = std::ranges::find(results, name, &ResultEntry::name);
      if (found == results.end()) found = results.insert(found, pattern);
      found->name = name;
      found->bases.push_back(static_cast<Basis>(i));
    }
  }
}

std::vector<std::string> spin_names(Basis basis) {
  const std::string letters = "0" + std::string(properties(basis).letters);
  std::vector<std::string> names;
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry)
    names.push_back({'O', '_', letters[entry / 4], letters[entry % 4]});
  return names;
}

std::vector<std::string> d_marker_names(Basis basis) {
  std::vector<std::string> names;
  for (const char letter : properties(basis == Basis::kpn ? Basis::tnl : basis).letters)
    names.push_back({'D', '_', letter});
  return names;
}

Results derived_results() {
  Results results = {
      {"K_factor", "The cross section over the Born one", none, Digits::relative, "kfac"},
      {"A_FB", "(forward - backward) / (forward + backward) within the interval", fraction,
       Digits::absolute, "", Angle::integrated},
      {"P_eff", "(h- - h+) / (1 - h- h+)", fraction},
      {"trace", "Tr O = O_tt + O_nn + O_ll"},
      {"one_minus_trace", "1 - Tr O, without cancellation", none, Digits::relative}};
  add_each(results, "sym_tn sym_tl sym_nl", {"", "(O_ab + O_ba) / 2"});
  add_each(results, "antisym_tn antisym_tl antisym_nl",
           {"", "(O_ab - O_ba) / 2, without cancellation"});
  add_each(results, "f_LL f_LR", {"", "The chiral couplings of Sec. 5"});
  add_each(results, "A_LR T L",
           {"", "The abbreviations of Sec. 5", none, Digits::absolute, "", Angle::fixed});
  constexpr std::string_view direction = "The direction of the quark's polarisation";
  results.insert(results.end(),
                 {{"theta_LR", direction, radian},
                  {"cos_theta_LR", direction},
                  {"chi_LR", direction, radian},
                  {"offdiag_uu", "(1 - O_zz) / 4 in the off-diagonal basis", fraction}});
  add_each(results, "rate_uu rate_ud rate_du rate_dd",
           {"", "Fractions of the rate, by both spins along the basis's axis", fraction});
  add_each(results, "B1 B2 C", {"", "The coefficients of the leptons' double-angle distribution"});
  results.push_back({"D", "Tr C / 3; below -1/3 it shows entanglement"});
  add_for_bases(results, d_marker_names, {"", "(C_aa - C_bb - C_cc) / 3; the same holds"});
  results.insert(results.end(), {{"purity", "Tr rho^2"},
                                 {"concurrence", "Wootters's concurrence"},
                                 {"negativity", "The negativity of the partial transpose"},
                                 {"chsh", "The CHSH value; above 2 it violates Bell's inequality"},
                                 {"magic", "The second stabiliser Renyi entropy"}});
  add_each(results, "max_eigenvalue second_eigenvalue third_eigenvalue min_eigenvalue",
           {"", "The eigenvalues of rho"});
  for (ResultEntry& entry : results) entry.is_derived = true;
  return results;
}

void add_point_results(Results& results) {
  const std::array<std::array<std::string_view, 3>, 4> parts = {
      {{"born", "The Born term at four momenta: its spin entries, and by the pair's helicities",
        "born"},
       {"finite", "The same for the finite part of the virtual correction", "finite virtual"},
       {"pole", "The same for its pole", "pole"},
       {"real", "The same for real emission, at five momenta",
        "real me2 m2 |m|2 msq amp2 matrix_element me tree"}}};
  for (const auto& [prefix, meaning, spellings] : parts) {
    const ResultEntry pattern{"",
                              meaning,
                              prefix == "real" ? per_gev_squared : none,
                              Digits::of_rate,
                              "",
                              Angle::any,
                              Quantities::point};
    const std::string stem = std::string(prefix) + "_";
    add_each(results, stem + "00", pattern);
    results.back().spellings = spellings;
    for (const std::string& name : spin_names(Basis::tnl))
      add_each(results, stem + name.substr(2), pattern);
    for (const std::string_view name : helicity_names)
      add_each(results, stem + std::string(name), pattern);
  }
  add_each(results, "finite_over_born pole_over_born",
           {"", "Their 00 entries over Born x alpha_s / 2 pi", none, Digits::absolute, "",
            Angle::any, Quantities::point, true});
  for (const DensityPart& part : density_parts) {
    results.push_back(
        {.name = part.name(),
         .meaning = "The density matrix of the tree as generators give it: the real and imaginary "
                    "parts of its upper triangle",
         .spellings = part.row == part.column ? part.name().substr(0, part.name().rfind('_')) : "",
         .quantities = Quantities::point,
         .is_density = true});
  }
}

/// Whether a point of this query has the result.
bool has_part(const Query& query, const ResultEntry& entry) {
  if (entry.is_density) return query.density;
  const std::string_view name = entry.name;
  if (detail::particle_count(query.inputs) == most_particles) return name.starts_with("real_");
  return query.order == Order::lo ? name.starts_with("born_") : !name.starts_with("real_");
}

Results all_results() {
  Results results = {{"sigma_fb", "The cross section", femtobarn, Digits::relative,
                      "sigma xsec xs cross cross_section xsection sigma_tot", Angle::integrated},
                     {"dsigma_dcos_fb", "dsigma / dcos(theta)", femtobarn, Digits::relative,
                      "dsigma dsigma_dcos dsigma_dcosth dsigma_dcos_theta dsigma/dcos "
                      "dsigma/dcosth dsigma/dcos_theta dsigma/dcos(theta) dsdcos",
                      Angle::fixed}};
  add_for_bases(
      results, spin_names,
      {"", "The quark's spin along the first axis, the antiquark's along the second", fraction});
  for (std::size_t i = 0; i < helicity_results.size(); ++i) {
    const std::string_view meaning =
        i < helicity_names.size() ? "Fractions of the rate by each particle's helicity along its "
                                    "own momentum, the quark first"
                                  : "The means of both helicities' product, and of the antiquark's";
    results.emplace_back(ResultEntry{std::string(helicity_results[i]), meaning, fraction})
        .is_helicity = true;
  }
  std::ranges::move(derived_results(), std::back_inserter(results));
  for (const std::string_view name : coefficient_names) {
    results.push_back({std::string(name), "A coefficient of Eq. (B1)", none, Digits::relative, "",
                       Angle::any, Quantities::coefficients});
  }
  add_point_results(results);
  return results;
}

}  // namespace

std::string_view symbol_of(Unit unit) {
  constexpr auto symbols =
      std::to_array<std::string_view>({"", "", "GeV", "1/GeV^2", "fb", "rad", "1/TeV^2"});
  return symbols.at(static_cast<std::size_t>(unit));
}

std::span<const InputEntry> input_catalogue() { return input_entries; }

const InputEntry& entry_of(Input input) {
  return *std::ranges::find(input_entries, std::min(input, Input::p1_E), &InputEntry::input);
}

const std::vector<ResultEntry>& result_catalogue() {
  static const Results results = all_results();
  return results;
}

std::vector<std::string> result_names(const Query& query) {
  const Angle angle = query.inputs[Input::cos_theta] ? Angle::fixed : Angle::integrated;
  std::vector<std::string> names;
  for (const ResultEntry& entry : result_catalogue()) {
    if (entry.quantities != query.quantities || (entry.is_derived && !query.all)) continue;
    if (entry.is_helicity && !query.helicities) continue;
    if (entry.quantities == Quantities::point && !has_part(query, entry)) continue;
    if (entry.bases.empty() && (entry.angle == Angle::any || entry.angle == angle))
      names.push_back(entry.name);
    // The names that follow the basis go in its own order.
    if (entry.name == "O_0t" || entry.name == "D_t") {
      std::ranges::move((entry.is_derived ? d_marker_names : spin_names)(query.basis),
                        std::back_inserter(names));
    }
  }
  return names;
}

}  // namespace ttspin
