#include "check/readers/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

using Role = Meaning::Role;

/// What a column of numbers is most often, if it is no result.
constexpr auto likely_names = std::to_array<const char*>(
    {"error", "mass", "pol_e", "pol_p", "alpha_s", "scale", "cos_theta", "sin2w"});

/// Whether the labels are 0, 1, 2 or run_01, run_02, or all the same.
bool only_counts(const Cells& labels) {
  const auto parts = [](const std::string& label) {
    constexpr std::size_t most_digits = 9;
    const std::size_t start = std::max(label.find_last_not_of("0123456789") + 1,
                                       label.size() - std::min(label.size(), most_digits));
    return std::pair(label.substr(0, start), std::atol(label.c_str() + start));
  };
  const auto [stem, first] = parts(labels.front());
  // Rows may have been taken out.
  const auto is_break = [](const auto& a, const auto& b) { return a.first != b.first || a >= b; };
  return std::ranges::count(labels, labels.front()) == std::ssize(labels) ||
         (first < 10 && !stem.ends_with('.') &&
          std::ranges::adjacent_find(labels, is_break, parts) == labels.end());
}

/// Whether these are counts that are too large for any input or error.
bool are_counts(const std::string& name, const PackedTexts& cells) {
  const Decimal least(lower_case(name).starts_with('n') ? "100" : "1e5");
  return std::ranges::all_of(cells, [&](std::string_view cell) {
    const Decimal x =
        is_number(cell) ? read_number(cell).value.without_trailing_zeros() : Decimal();
    return x >= least && std::ssize(x.digits()) <= x.exponent() + 1;
  });
}

std::string first_distinct(const Cells& labels) {
  constexpr std::size_t most_shown = 6;
  Cells shown;
  for (const std::string& label : labels) {
    if (std::ranges::count(shown, detail::quoted(label)) > 0) continue;
    if (shown.size() == most_shown) return joined(shown, ", ") + " and more";
    shown.push_back(detail::quoted(label));
  }
  return joined(shown, ", ");
}

class Namer {
 public:
  Namer(const TableBlock& block, const CheckSettings& settings, Claims& claims)
      : block_(block), settings_(settings), claims_(claims) {}

  std::vector<NamedRole> roles() && {
    for (const std::string& header : block_.names) {
      std::string name = renamed(header, settings_);
      if (name == "value" && !block_.value_name.empty() &&
          renamed(block_.value_name, settings_) != block_.value_name)
        name = renamed(block_.value_name, settings_);
      const bool is_skipped = name == "-" || (name.empty() && columns_.empty());
      const NamedRole& column = columns_.emplace_back(
          NamedRole{header, name, is_skipped ? Meaning{Role::label} : meaning_of(name)});
      if (!column.meaning.problem.empty()) column.refuse(block_, column.meaning.problem);
    }
    particles_ = has(momentum_input(4, 0)) ? 5 : has(Input::p1_E) ? 4 : 0;
    for (NamedRole& column : columns_) settle_by_kind(column);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      NamedRole& column = columns_[i];
      if (column.meaning.role == Role::label) {
        leave_labels(column, Cells(block_.cells[i].begin(), block_.cells[i].end()));
      } else if (column.meaning.role == Role::unknown) {
        leave_unknown(column, block_.cells[i]);
      } else if (const std::string misfit = misfit_of(column); !misfit.empty()) {
        leave_misfit(column, misfit);
      } else {
        doubt_correlation(column);
      }
    }
    return std::move(columns_);
  }

 private:
  [[nodiscard]] bool is_named_by_user(const NamedRole& column) const {
    return column.name != column.header ||
           (!settings_.columns.empty() && block_.value_name.empty());
  }

  [[nodiscard]] bool has_column(Input input) const {
    return std::ranges::any_of(columns_, [&](const NamedRole& c) {
      return c.meaning.role == Role::input && c.meaning.input == input;
    });
  }

  [[nodiscard]] bool has(Input input) const {
    return has_column(input) || settings_.options.contains(name_of(input)) ||
           claims_.provenance.recorded.contains(name_of(input));
  }

  [[nodiscard]] bool has_result(std::string_view name) const {
    return std::ranges::any_of(columns_, [&](const NamedRole& c) {
      return c.meaning.role == Role::result && c.meaning.result->name == name;
    });
  }

  /// Names whose meaning the other columns settle.
  void settle_by_kind(NamedRole& column) const {
    Meaning& meaning = column.meaning;
    const std::string_view name = trimmed(column.name).substr(meaning.is_negated ? 1 : 0);
    const std::string stem = lower_case(name.substr(0, name.find_first_of(" [(")));
    if (stem == "pole" && particles_ == 0)
      meaning = meaning_of(meaning.is_negated ? "-pol_e" : "pol_e");
    const bool is_edge = stem == "lo" && has_column(Input::cos_max);
    if (is_edge) meaning.alternative.clear();
    // With five momenta the Born term is the tree, unless another column is.
    const bool is_tree = meaning.is_tree || (stem == "lo" && !is_edge) ||
                         (meaning.is_born && (particles_ == 4 || !has_result("real_00")));
    if (is_tree && particles_ > 0) {
      const Meaning tree = meaning_of(particles_ == 5 ? "real_00" : "born_00");
      meaning = {.role = meaning.role == Role::error ? Role::error : Role::result,
                 .result = tree.result,
                 .unit = meaning.unit,
                 .is_negated = meaning.is_negated};
    }
    // Beside a cross section and no angle, "dsigma" is its error.
    if (stem != "dsigma" || !has_result("sigma_fb")) return;
    if (has_column(Input::cos_theta) || has_column(Input::cos_min) || has_column(Input::cos_max))
      column.refuse(block_, "could be an error or a distribution; give " +
                                column.renaming(settings_, "sigma_err") + " or " +
                                column.renaming(settings_, "dsigma_dcos"));
    meaning = {.role = Role::error, .result = meaning_of("sigma").result, .unit = meaning.unit};
  }

  /// Why the name cannot be trusted in this table; empty if it can.
  [[nodiscard]] std::string misfit_of(const NamedRole& column) const {
    const Meaning& meaning = column.meaning;
    if (is_named_by_user(column)) return "";
    if (meaning.role == Role::error && !meaning.alternative.empty())
      return "could be an error or a difference";
    if (meaning.role == Role::input && !meaning.alternative.empty())
      return "could be a result at leading order or the edge of a bin";
    if (meaning.role != Role::result) return "";
    const ResultEntry& entry = *meaning.result;
    if (entry.quantities != Quantities::point) {
      if (particles_ > 0) return "is no result at momenta";
      const bool lacks_angle =
          entry.angle == ResultEntry::Angle::fixed && entry.is_derived && !has(Input::cos_theta);
      return lacks_angle ? "is one of ttspin's results only at an angle, and the table has none"
                         : "";
    }
    if (particles_ == 0)
      return "is one of ttspin's results only beside momenta, and the table has none";
    if (entry.is_density) return "";
    if (!has_part(entry.part, particles_, Order::nlo))
      return fmt::format("is no result at {} momenta", particles_ == 5 ? "five" : "four");
    const bool is_leading =
        settings_.options.contains("order") && settings_.options.at("order") == "lo";
    if (!is_leading || has_part(entry.part, particles_, Order::lo)) return "";
    return "is no result at leading order";
  }

  void leave_misfit(NamedRole& column, const std::string& misfit) {
    const std::string& alternative = column.meaning.alternative;
    Leftover leftover{"the column " + detail::quoted(column.header) + " " + misfit,
                      detail::quoted(column.header), column.meaning.role == Role::error};
    if (!alternative.empty() && particles_ == 0) {
      leftover.text += fmt::format("; if it is {}, give {}",
                                   leftover.could_excuse ? "an error" : "the cross section",
                                   column.renaming(settings_, alternative));
      leftover.remedies.push_back({{"rename", column.header + "=" + alternative}});
    }
    claims_.leftovers.push_back(std::move(leftover));
    column.meaning = {};
  }

  /// Only its case tells the contact term c_LL from the correlation C_ll.
  void doubt_correlation(const NamedRole& column) {
    const std::string letters = replaced(column.name, "_", "");
    if (is_named_by_user(column) || (letters != "cLL" && letters != "cRR")) return;
    const std::string remedy =
        column.renaming(settings_, "contact_" + lower_case(letters.substr(1)));
    const std::string text = fmt::format(
        "the column {} is taken for a spin correlation; if it is a contact term, give {}",
        detail::quoted(column.header), remedy);
    claims_.leftovers.push_back({text, "", true});
  }

  void leave_labels(const NamedRole& column, const Cells& labels) {
    if (column.name == "-") {
      if (column.header != "-")
        claims_.readings.push_back(detail::quoted(column.header) + " is skipped");
      return;
    }
    const bool are_numbers = std::ranges::all_of(labels, is_number);
    const bool says_nothing = only_counts(labels) || (are_numbers && !column.header.empty());
    const std::string subject =
        column.header.empty() ? "the first cell" : detail::quoted(column.header);
    if (says_nothing) {
      claims_.readings.push_back(subject + " only labels the rows" +
                                 (are_numbers ? "" : ": " + first_distinct(labels)));
      return;
    }
    claims_.leftovers.push_back(
        {fmt::format("the rows' labels {} are not understood; {} skips them",
                     first_distinct(labels), column.renaming(settings_, "-")),
         "", true, are_numbers ? guesses(column) : std::vector<Options>()});
  }

  static std::vector<Options> guesses(const NamedRole& column) {
    std::vector<Options> all;
    for (const char* name : likely_names) all.push_back({{"rename", column.header + "=" + name}});
    return all;
  }

  void leave_unknown(NamedRole& column, const PackedTexts& cells) {
    if (column.header.empty() && std::ranges::all_of(cells, &std::string_view::empty)) return;
    if (column.name == "value" && !block_.value_name.empty()) {
      claims_.leftovers.push_back(
          {fmt::format("a histogram does not say what it holds; for the cross section in pb "
                       "against cos theta, give {}",
                       column.renaming(settings_, "sigma_pb"))});
      return;
    }
    const std::string nearest = nearest_name(column.name);
    const std::string hint = nearest.empty() ? "" : "; the nearest name is " + nearest;
    if (is_named_by_user(column) || !settings_.columns.empty())
      throw refusal("{} is not the name of an input or a result{}", detail::quoted(column.name),
                    hint);
    const std::optional<Order> order = order_named(column.name);
    const bool is_result = order || meaning_of(nearest).role == Role::result;
    const bool could_excuse =
        !is_result &&
        (!nearest.empty() || !(is_bookkeeping(column.name) || are_counts(column.name, cells)));
    Leftover leftover{"the column " + detail::quoted(column.name) + " is unknown" + hint,
                      detail::quoted(column.name), could_excuse};
    if (order && particles_ == 0)
      leftover.text +=
          "; if it is the cross section, give " + column.renaming(settings_, "sigma_nlo");
    if (could_excuse) leftover.remedies = guesses(column);
    if (!is_result && !nearest.empty())
      leftover.remedies.push_back({{"rename", column.header + "=" + nearest}});
    claims_.leftovers.push_back(std::move(leftover));
  }

  const TableBlock& block_;
  const CheckSettings& settings_;
  Claims& claims_;
  std::vector<NamedRole> columns_;
  int particles_ = 0;
};

}  // namespace

std::vector<NamedRole> column_roles(const TableBlock& block, const CheckSettings& settings,
                                    Claims& claims) {
  return Namer(block, settings, claims).roles();
}

}  // namespace ttspin::detail
