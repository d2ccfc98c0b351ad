// What was read from a sample, kept in a nameless temporary file so that it can be gone through
// again.
#pragma once

#include <concepts>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>
#include <vector>

namespace ttspin::detail {

class RecordFile {
 public:
  explicit RecordFile(std::size_t record_size) : record_size_(record_size) {}

  /// False if there was no room for the file.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 protected:
  void add_bytes(const void* record);
  void visit_bytes(std::size_t most, const std::function<void(const char*)>& visit) const;

 private:
  void spill();

  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::size_t record_size_;
  /// The last ones. A small sample never reaches the disk.
  std::vector<char> recent_;
  std::unique_ptr<std::FILE, Close> file_;
  std::size_t size_ = 0;
  bool is_whole_ = true;
};

template <std::semiregular Item>
requires std::is_trivially_copyable_v<Item>
class EventStore : public RecordFile {
 public:
  EventStore() : RecordFile(sizeof(Item)) {}

  void add(const Item& item) { add_bytes(&item); }

  /// At most `most` of them, spread over the whole sample and the same each time.
  template <std::invocable<const Item&> Visit>
  void for_each(std::size_t most, Visit visit) const {
    Item item;
    visit_bytes(most, [&](const char* bytes) {
      std::memcpy(&item, bytes, sizeof item);
      visit(item);
    });
  }
};

}  // namespace ttspin::detail
