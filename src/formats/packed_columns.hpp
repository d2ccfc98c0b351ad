// Columns that take little more memory than their text. Each gives its cells by value.
#pragma once

#include <concepts>
#include <cstdint>
#include <iterator>
#include <memory>
#include <string>
#include <vector>

#include "formats/number.hpp"

namespace ttspin::detail {

template <std::semiregular Cell, class Column>
struct RowIterator {
  using value_type = Cell;
  using difference_type = std::ptrdiff_t;
  using iterator_concept = std::forward_iterator_tag;

  const Column* column = nullptr;
  std::size_t row = 0;

  Cell operator*() const { return (*column)[row]; }
  RowIterator& operator++() {
    ++row;
    return *this;
  }
  RowIterator operator++(int) { return {column, row++}; }
  bool operator==(const RowIterator&) const = default;
};

class PackedTexts {
 public:
  PackedTexts() = default;
  explicit PackedTexts(const std::vector<std::string>& texts);

  /// Throws std::domain_error beyond 4 GiB.
  void push_back(std::string_view text);
  /// Adds empty cells until it has so many.
  void fill_up(std::size_t rows);

  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  /// Valid until a cell is added.
  std::string_view operator[](std::size_t row) const {
    const std::size_t start = row == 0 ? 0 : ends_[row - 1];
    return std::string_view(characters_).substr(start, ends_[row] - start);
  }
  [[nodiscard]] RowIterator<std::string_view, PackedTexts> begin() const { return {this, 0}; }
  [[nodiscard]] RowIterator<std::string_view, PackedTexts> end() const { return {this, size()}; }
  bool operator==(const PackedTexts&) const = default;

 private:
  std::string characters_;
  std::vector<std::uint32_t> ends_;
};

/// A double's 17 digits take 16 bytes here, and 112 in a vector.
class PackedNumbers {
 public:
  void push_back(const PrintedNumber& number);
  /// Adds missing numbers until it has so many.
  void fill_up(std::size_t rows) { own_bytes().fill_up(rows); }

  /// Calls change(number, row) for each.
  template <std::invocable<PrintedNumber&, std::size_t> Change>
  void update(Change change) {
    PackedNumbers changed;
    for (std::size_t row = 0; row < size(); ++row) {
      PrintedNumber number = (*this)[row];
      change(number, row);
      changed.push_back(number);
    }
    *this = std::move(changed);
  }

  [[nodiscard]] std::size_t size() const { return bytes_ ? bytes_->size() : 0; }
  [[nodiscard]] bool empty() const { return size() == 0; }
  PrintedNumber operator[](std::size_t row) const;
  [[nodiscard]] RowIterator<PrintedNumber, PackedNumbers> begin() const { return {this, 0}; }
  [[nodiscard]] RowIterator<PrintedNumber, PackedNumbers> end() const { return {this, size()}; }

 private:
  PackedTexts& own_bytes();

  /// Copies share them until one changes, so that copying a table copies no cells.
  std::shared_ptr<PackedTexts> bytes_;
};

}  // namespace ttspin::detail
