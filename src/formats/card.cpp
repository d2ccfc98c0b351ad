#include "ttspin/formats/card.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "formats/markup.hpp"
#include "formats/pdg_codes.hpp"
#include "formats/text_file.hpp"

namespace ttspin {
namespace {

Decimal fortran_number(std::string text) {
  const std::size_t letter = text.find_first_not_of("+-.0123456789");
  if (letter != std::string::npos && letter > 0 && text[letter] == 'd') text[letter] = 'e';
  return Decimal(text);
}

std::optional<Decimal> number_if_any(const std::string& text) try {
  return fortran_number(text);
} catch (const std::domain_error&) {
  return std::nullopt;
}

std::optional<int> integer_if_any(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

Card Card::read(const std::filesystem::path& path) {
  detail::LineReader reader(detail::file_bytes(path.string()));
  Card card;
  while (const auto line = reader.next()) {
    if (!card.add_line(*line, reader.index())) break;
  }
  return card;
}

bool Card::add_line(std::string_view line, std::size_t index) {
  const std::string lower = detail::lower_case(line);
  const std::size_t mark = std::min(lower.find_first_of("#!"), lower.size());
  // A tag may share its line with the first or the last entry of what it encloses.
  std::string_view rest = detail::trimmed(std::string_view(lower).substr(0, mark));
  while (rest.starts_with('<')) {
    if (detail::is_tag(rest, "<event") || detail::is_tag(rest, "<eventgroup")) return false;
    expects_init_ = detail::is_tag(rest, "<init");
    block_.clear();
    rest = detail::after_tag(rest);
  }
  const std::string_view content = rest.substr(0, rest.find("</"));

  std::vector<std::string> words = detail::words_of(content);
  if (words.empty()) return true;
  const std::size_t equals = content.find('=');
  if (std::exchange(expects_init_, false)) {
    add_init(words);
  } else if (words[0] == "generate") {
    add_process(words);
  } else if (equals != std::string::npos && words[0] != "block") {
    add_run_setting(std::string(detail::trimmed(content.substr(equals + 1))),
                    std::string(detail::trimmed(content.substr(0, equals))));
  } else {
    add_slha(std::move(words), {index, "", lower.substr(mark)});
  }
  return true;
}

void Card::add_slha(std::vector<std::string> words, Entry entry) {
  if (words[0] == "block") {
    block_ = words.size() > 1 ? detail::upper_case(words[1]) : "";
    return;
  }
  std::string block = block_;
  if (words[0] == "decay" || words[0] == "xsection") {
    // The lines that follow are branching ratios or cross sections.
    block_.clear();
    block = detail::upper_case(words[0]);
    words.erase(words.begin());
  } else if (!block.empty() && number_if_any(words.back()).value_or(Decimal("1")) != Decimal() &&
             number_if_any(words[0]) && std::ranges::count(filled_blocks_, block) == 0) {
    filled_blocks_.push_back(block);
  }
  if (words.empty() || !detail::is_one_of(block, {"MASS", "SMINPUTS", "DECAY", "DIM6"})) return;
  const auto code = integer_if_any(words[0]);
  if (!code) return;
  entry.value = detail::joined({words.begin() + 1, words.end()}, " ");
  entries_.emplace(block + " " + std::to_string(*code), std::move(entry));
}

void Card::add_run_setting(const std::string& name, const std::string& value) {
  if (!name.ends_with('1') && !name.ends_with('2')) return;
  Beam& beam = beams_.at(name.back() - '1');
  const std::string_view stem = std::string_view(name).substr(0, name.size() - 1);
  if (stem == "ebeam") beam.energy = number_if_any(value);
  if (stem == "polbeam") beam.percent_polarised = number_if_any(value);
  if (stem == "lpp") beam.has_structure = integer_if_any(value) != 0;
}

void Card::add_process(const std::vector<std::string>& words) {
  for (std::size_t i = 0; i < 2 && i + 1 < words.size(); ++i) {
    if (words[i + 1] == "e-") beams_[i].particle = detail::pdg::electron;
    if (words[i + 1] == "e+") beams_[i].particle = -detail::pdg::electron;
  }
}

void Card::add_init(const std::vector<std::string>& words) {
  for (std::size_t i = 0; i < 2 && words.size() >= 4; ++i) {
    beams_[i].particle = integer_if_any(words[i]);
    beams_[i].energy = number_if_any(words[i + 2]);
  }
}

const Card::Entry* Card::find(const std::string& key) const {
  const auto found = entries_.lower_bound(key);
  return found == entries_.end() || found->first != key ? nullptr : &found->second;
}

std::string Card::key_commented(std::string_view block, std::string_view word) const {
  for (const auto& [key, entry] : entries_) {
    const std::vector<std::string> words =
        detail::words_of(detail::replaced(entry.comment, "#", " "));
    if (key.starts_with(block) && !words.empty() && words[0] == detail::lower_case(word))
      return key;
  }
  return "";
}

Decimal Card::number(const std::string& key) const {
  std::optional<Decimal> value;
  for (auto [entry, end] = entries_.equal_range(key); entry != end; ++entry) {
    const Entry& written = entry->second;
    detail::at_line(written.line, [&] {
      const Decimal read = detail::about(key, [&] { return fortran_number(written.value); });
      if (value && value != read)
        throw detail::refusal("{} is given twice, with different values", key);
      value = read;
    });
  }
  if (!value) throw std::domain_error(key + " is missing");
  return *value;
}

}  // namespace ttspin
