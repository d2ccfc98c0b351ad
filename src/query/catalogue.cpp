#include "ttspin/query/catalogue.hpp"

#include <algorithm>

#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/query/derived_results.hpp"

namespace ttspin {
namespace {

using enum Unit;
using Angle = ResultEntry::Angle;
using Digits = ResultEntry::Digits;
using Results = std::vector<ResultEntry>;

void add_observables(Results& results, Basis basis) {
  results.insert(results.end(),
                 {{"sigma_fb", "The cross section", femtobarn, Digits::relative,
                   "sigma xsec xs cross cross_section xsection sigma_tot", Angle::integrated},
                  {"dsigma_dcos_fb", "dsigma / dcos(theta)", femtobarn, Digits::relative,
                   "dsigma dsigma_dcos dsigma_dcosth dsigma_dcos_theta dsigma/dcos "
                   "dsigma/dcosth dsigma/dcos_theta dsigma/dcos(theta) dsdcos",
                   Angle::fixed}});
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    const std::string axes = detail::axes_of(entry, basis);
    results.push_back(
        {.name = "O_" + axes,
         .meaning = "The quark's spin along the first axis, the antiquark's along the second",
         .unit = fraction,
         .bases = {basis},
         .axes = axes});
  }
  for (std::size_t i = 0; i < helicity_results.size(); ++i) {
    const std::string_view meaning =
        i < helicity_names.size() ? "Fractions of the rate by each particle's helicity along its "
                                    "own momentum, the quark first"
                                  : "The means of both helicities' product, and of the antiquark's";
    results.emplace_back(ResultEntry{std::string(helicity_results[i]), meaning, fraction})
        .is_helicity = true;
  }
  for (const auto& row : detail::derived_rows<double>) {
    results.push_back({std::string(row.name).append(row.letter(basis)),
                       row.meaning.empty() ? results.back().meaning : row.meaning, row.unit,
                       row.digits, std::string(row.spellings), row.angle, Quantities::observables,
                       true, std::vector(row.axis == 0 ? 0 : 1, basis)});
  }
}

void add_point_results(Results& results) {
  for (const detail::PointPart& row : detail::point_parts) {
    for (std::size_t i = 0; i < spin_entry_count + helicity_names.size(); ++i) {
      const std::string axes = i < spin_entry_count ? detail::axes_of(i, Basis::tnl) : "";
      results.push_back({.name = std::string(row.prefix)
                                     .append(axes.empty() ? helicity_names[i - spin_entry_count]
                                                          : std::string_view(axes)),
                         .meaning = row.meaning,
                         .unit = row.unit,
                         .digits = Digits::of_rate,
                         .spellings = std::string(i == 0 ? row.spellings : ""),
                         .quantities = Quantities::point,
                         .part = row.part,
                         .axes = axes});
    }
  }
  for (const auto part : {ResultEntry::Part::finite, ResultEntry::Part::pole}) {
    results.push_back({.name = std::string(detail::row_of(part).prefix) + "over_born",
                       .meaning = "Their 00 entries over Born x alpha_s / 2 pi",
                       .quantities = Quantities::point,
                       .is_derived = true,
                       .part = part});
  }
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

/// Every result, with the names of one basis.
const Results& results_in(Basis basis) {
  static const auto by_basis = [] {
    std::array<Results, bases.size()> all;
    for (std::size_t i = 0; i < all.size(); ++i) {
      add_observables(all[i], static_cast<Basis>(i));
      for (const std::string_view name : coefficient_names) {
        all[i].push_back({.name = std::string(name),
                          .meaning = "A coefficient of Eq. (B1)",
                          .digits = Digits::relative,
                          .quantities = Quantities::coefficients,
                          .axes = std::string(name.substr(0, 2))});
      }
      add_point_results(all[i]);
    }
    return all;
  }();
  return by_basis.at(static_cast<std::size_t>(basis));
}

/// Bases share some of their names, such as O_nn. A new name follows those of the same meaning.
Results in_all_bases() {
  Results results = results_in(Basis::tnl);
  for (std::size_t i = 0; i < bases.size(); ++i) {
    const auto basis = static_cast<Basis>(i);
    for (const ResultEntry& entry : results_in(basis)) {
      if (entry.bases.empty() || basis == Basis::tnl) continue;
      const auto known = std::ranges::find(results, entry.name, &ResultEntry::name);
      if (known != results.end()) {
        known->bases.push_back(basis);
        continue;
      }
      const auto last =
          std::ranges::find(results.rbegin(), results.rend(), entry.meaning, &ResultEntry::meaning);
      results.insert(last.base(), entry);
    }
  }
  return results;
}

bool gives(const Query& query, const ResultEntry& entry) {
  const Angle other = query.inputs[Input::cos_theta] ? Angle::integrated : Angle::fixed;
  return entry.quantities == query.quantities && entry.angle != other &&
         (!entry.is_derived || query.all) && (!entry.is_helicity || query.helicities) &&
         (!entry.is_density || query.density) &&
         (entry.part == ResultEntry::Part::none ||
          detail::has_part(entry.part, detail::particle_count(query.inputs), query.order));
}

}  // namespace

std::string_view symbol_of(Unit unit) {
  constexpr auto symbols =
      std::to_array<std::string_view>({"", "", "GeV", "1/GeV^2", "fb", "rad", "1/TeV^2"});
  return symbols.at(static_cast<std::size_t>(unit));
}

std::span<const InputEntry> input_catalogue() {
  static constexpr auto entries = [] {
    std::array<InputEntry, detail::input_rows.size()> all{};
    std::ranges::transform(detail::input_rows, all.begin(), [](const detail::InputRow& row) {
      return InputEntry{row.input, row.unit, row.meaning, row.default_value, row.spellings};
    });
    return all;
  }();
  return entries;
}

const InputEntry& entry_of(Input input) {
  return *std::ranges::find(input_catalogue(), detail::row_of(input).input, &InputEntry::input);
}

const std::vector<ResultEntry>& result_catalogue() {
  static const Results results = in_all_bases();
  return results;
}

const ResultEntry* detail::result_named(std::string_view name) {
  const auto found = std::ranges::find(result_catalogue(), name, &ResultEntry::name);
  return found == result_catalogue().end() ? nullptr : &*found;
}

std::vector<std::string> result_names(const Query& query) {
  std::vector<std::string> names;
  for (const ResultEntry& entry : results_in(query.basis)) {
    if (gives(query, entry)) names.push_back(entry.name);
  }
  return names;
}

}  // namespace ttspin
