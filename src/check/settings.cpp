#include "check/settings.hpp"

#include <algorithm>

#include "formats/layouts.hpp"
#include "formats/text_file.hpp"
#include "ttspin/evaluate/proven.hpp"

namespace ttspin::detail {
namespace {

/// It may be a percentage.
Decimal number_for(const std::string& name, const std::string& text) {
  const bool is_percentage = text.ends_with('%');
  const std::string number = text.substr(0, text.size() - (is_percentage ? 1 : 0));
  return about(name,
               [&] { return exact_number(number).times_power_of_ten(is_percentage ? -2 : 0); });
}

/// A name in a LaTeX table may be given with its markup or without.
std::string key_of_header(std::string_view header) {
  const bool has_markup = header.find_first_of("$\\") != no_match;
  return lower_case(has_markup ? plain_latex(header) : std::string(trimmed(header)));
}

void add_renamings(const std::string& text, std::map<std::string, std::string>& renamed) {
  std::string pair;
  for (const std::string& piece : split(text, ',')) {
    // Their name may hold a comma.
    const std::size_t equals = pair.append(pair.empty() ? "" : ",").append(piece).rfind('=');
    if (equals == no_match) continue;
    renamed[key_of_header(pair.substr(0, equals))] = trimmed(pair.substr(equals + 1));
    pair.clear();
  }
  if (!pair.empty() || text.empty())
    throw std::domain_error("rename: " + detail::quoted(pair) + " is not of the form theirs=ours");
}

}  // namespace

CheckSettings::CheckSettings(const Options& given, CheckContext where) : context(std::move(where)) {
  for (const auto& [spelling, text] : given) set(with_underscores(spelling), text);
}

void CheckSettings::set(const std::string& name, const std::string& text) {
  const auto require = [&](bool holds, const char* complaint) {
    if (!holds) throw std::domain_error(name + " = " + detail::quoted(text) + ": " + complaint);
  };
  if (name == "min_digits") {
    min_digits = parse_integer(name, text, 0, max_proven_digits);
    is_min_digits_given = true;
  } else if (name == "inputs") {
    rounding = static_cast<InputRounding>(parse_choice(name, text, {"auto", "exact", "rounded"}));
  } else if (name == "strict") {
    is_strict = parse_choice(name, text, {"false", "true"}) == 1;
  } else if (name == "false_alarm") {
    false_alarm = from_decimal<double>(number_for(name, text));
    require(false_alarm > 0 && false_alarm < 1, "must lie between 0 and 1");
  } else if (name == "bin_width") {
    bin_width = number_for(name, text);
    require(bin_width >= Decimal("1e-15") && bin_width <= Decimal("2"), "must be from 1e-15 to 2");
  } else if (name == "columns") {
    for (const std::string& column : split(text, ',')) columns.emplace_back(trimmed(column));
  } else if (name == "rename") {
    add_renamings(text, renamed);
    rename.append(rename.empty() ? "" : ",").append(text);
  } else if (name == "histogram") {
    histogram = text;
  } else if (name == "param_card") {
    card_path = text;
    card = std::make_shared<Card>(about(card_title(text), [&] { return Card::read(text); }));
  } else {
    if (const auto input = input_named(name)) parse_input(*input, text);
    options[name] = text;
  }
}

CheckSettings CheckSettings::with(const Options& more) const {
  CheckSettings changed = *this;
  changed.context.progress = nullptr;
  for (const auto& [name, text] : more) {
    if (input_named(name)) override_option(changed.options, name, text);
  }
  for (const auto& [name, text] : more) changed.set(name, text);
  return changed;
}

std::string CheckSettings::spelled(std::string_view name, std::string_view value) const {
  const bool is_keyword = context.style == OptionStyle::keyword;
  if (!is_keyword && value == "true") value = "";
  const auto is_plain = [&](unsigned char c) {
    return std::isalnum(c) != 0 || contains("_-+.,%/", c) || (c == '=' && !is_keyword);
  };
  if (std::ranges::all_of(value, is_plain) && !value.starts_with('='))
    return spelled_option(context.style, name, value);
  std::string text = "'";
  for (const char c : value) {
    if (c == '\'') text += is_keyword ? "\\" : "'\\'";
    text += static_cast<unsigned char>(c) < ' ' ? '?' : c;
  }
  return spelled_option(context.style, name, text + "'");
}

std::vector<Note> CheckSettings::apply_card(Quantities kind, Options& inputs) const {
  std::vector<Note> notes;
  if (card)
    notes = about(card_title(card_path),
                  [&] { return merge_card(*card, kind, inputs, context.style); });
  for (Note& note : notes) note.text.insert(0, "param card: ");
  for (std::string& text : apply_preset(kind, inputs)) notes.push_back({std::move(text)});
  return notes;
}

void override_option(Options& options, const std::string& name, const std::string& value) {
  const auto drop = [&](std::string_view names) {
    for (const std::string& other : words_of(names)) options.erase(other);
  };
  if (name == "alpha_s") drop(row_of(Input::alpha_s).excludes.names);
  if (name == "alpha_s_mz" || name == "scale") drop("alpha_s");
  if (name == "alpha" || name == "alpha_inverse") drop("alpha alpha_inverse");
  if (options.contains("sin2w") && is_one_of(name, {"alpha", "alpha_inverse", "gf"}))
    drop("alpha alpha_inverse gf");
  if (name == "mw" || name == "ew_scheme") drop("sin2w");
  options[name] = value;
}

std::string renamed(std::string_view header, const CheckSettings& settings) {
  if (settings.renamed.empty()) return std::string(header);
  // The unit may stay as it is.
  for (const std::size_t end :
       {header.size(), std::min(header.find_first_of("[("), header.size())}) {
    const auto found = settings.renamed.find(key_of_header(header.substr(0, end)));
    if (found == settings.renamed.end()) continue;
    return found->second == "-" ? "-" : found->second + std::string(header.substr(end));
  }
  return std::string(header);
}

}  // namespace ttspin::detail
