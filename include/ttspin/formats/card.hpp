// Parameter cards: SLHA, alone or inside the header of a Les Houches event file.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin {

class Card {
 public:
  struct Entry {
    /// Counted from 0.
    std::size_t line;
    /// Both as written, in lower case.
    std::string value;
    std::string comment;
  };

  /// A beam of MadGraph's run card, or of the <init> block.
  struct Beam {
    std::optional<int> particle;
    std::optional<Decimal> energy;
    std::optional<Decimal> percent_polarised;
    /// It has a spectrum, or radiates before it collides.
    bool has_structure = false;
  };

  /// Reads a plain or gzipped file up to its first event. Throws std::domain_error.
  static Card read(const std::filesystem::path& path);

  /// Takes the next line. Returns false at the first event, which ends the header.
  bool add_line(std::string_view line, std::size_t index);

  /// By names such as "MASS 6" and "DECAY 23"; null if there is none.
  [[nodiscard]] const Entry* find(const std::string& key) const;
  /// Throws std::domain_error if the entry is missing, is no number, or has two different values.
  [[nodiscard]] Decimal number(const std::string& key) const;
  /// The name of the entry of this block whose comment is this word; empty if there is none.
  [[nodiscard]] std::string key_commented(std::string_view block, std::string_view word) const;
  [[nodiscard]] bool has_entries() const { return !entries_.empty(); }

  /// The blocks that hold a value other than zero, in capitals and in the file's order.
  [[nodiscard]] const std::vector<std::string>& filled_blocks() const { return filled_blocks_; }
  [[nodiscard]] const std::array<Beam, 2>& beams() const { return beams_; }

 private:
  void add_slha(std::vector<std::string> words, Entry entry);
  void add_run_setting(const std::string& name, const std::string& value);
  void add_process(const std::vector<std::string>& words);
  void add_init(const std::vector<std::string>& words);

  std::multimap<std::string, Entry> entries_;
  std::vector<std::string> filled_blocks_;
  std::array<Beam, 2> beams_;
  std::string block_;
  bool expects_init_ = false;
};

}  // namespace ttspin
