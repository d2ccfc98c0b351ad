// The top pairs of a sample, kept in a nameless temporary file so that they can be gone through
// again.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>

#include "check/readers/top_pair.hpp"

namespace ttspin::detail {

class EventStore {
 public:
  void add(const TopPair& pair);

  /// False if there was no room for the file.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// At most `most` of them, evenly spread.
  void for_each(std::size_t most, const std::function<void(const TopPair&)>& visit);

 private:
  void spill();

  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  /// The last ones. A small sample never reaches the disk.
  std::vector<TopPair> recent_;
  std::unique_ptr<std::FILE, Close> file_;
  std::size_t size_ = 0;
  bool is_whole_ = true;
};

}  // namespace ttspin::detail
