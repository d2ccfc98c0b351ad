#include "check/readers/event_store.hpp"

#include <unistd.h>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t events_in_memory = 1 << 14;
constexpr std::size_t most_bytes = std::size_t{4} << 30;

static_assert(std::is_trivially_copyable_v<TopPair>);

}  // namespace

void EventStore::add(const TopPair& pair) {
  if (recent_.size() == events_in_memory) spill();
  recent_.push_back(pair);
  ++size_;
}

void EventStore::spill() {
  if (is_whole_ && !file_) file_.reset(std::tmpfile());
  is_whole_ =
      is_whole_ && file_ && size_ * sizeof(TopPair) < most_bytes &&
      std::fwrite(recent_.data(), sizeof(TopPair), recent_.size(), file_.get()) == recent_.size() &&
      std::fflush(file_.get()) == 0;
  if (!is_whole_) file_.reset();
  recent_.clear();
}

void EventStore::for_each(std::size_t most, const std::function<void(const TopPair&)>& visit) {
  const std::size_t on_disk = size_ - recent_.size();
  const std::size_t stride = size_ <= most ? 1 : size_ / most + 1;
  constexpr std::size_t longest_read = 256;
  std::vector<TopPair> read;
  std::size_t first_read = 0;
  for (std::size_t i = 0; i < size_; i += stride) {
    if (i >= on_disk) {
      visit(recent_[i - on_disk]);
      continue;
    }
    if (i >= first_read + read.size()) {
      poll_interrupt();
      first_read = i;
      read.resize(std::min(stride < longest_read ? longest_read : 1, on_disk - i));
      const auto bytes = static_cast<ssize_t>(read.size() * sizeof(TopPair));
      if (!file_ || pread(fileno(file_.get()), read.data(), bytes,
                          static_cast<off_t>(i * sizeof(TopPair))) != bytes)
        throw std::runtime_error("cannot read the events back from their temporary file");
    }
    visit(read[i - first_read]);
  }
}

}  // namespace ttspin::detail
