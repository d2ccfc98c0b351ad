#include "check/readers/event_sample.hpp"

#include <unistd.h>

#include <algorithm>
#include <stdexcept>

#include "formats/text_file.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t records_in_memory = 1 << 14;
constexpr std::size_t most_bytes = std::size_t{4} << 30;

}  // namespace

void RecordFile::add_bytes(const void* record) {
  if (recent_.size() == records_in_memory * record_size_) spill();
  const auto* bytes = static_cast<const char*>(record);
  recent_.insert(recent_.end(), bytes, bytes + record_size_);
  ++size_;
}

void RecordFile::spill() {
  if (is_whole_ && !file_) file_.reset(temporary_file());
  is_whole_ = is_whole_ && file_ &&
              size_ * record_size_ < std::min(most_bytes, largest_file_size()) &&
              std::fwrite(recent_.data(), 1, recent_.size(), file_.get()) == recent_.size() &&
              std::fflush(file_.get()) == 0;
  if (!is_whole_) file_.reset();
  recent_.clear();
}

void RecordFile::visit_bytes(std::size_t most,
                             const std::function<void(const char*)>& visit) const {
  // Runs of neighbours are read quickly, and do not beat with events that come in turns.
  constexpr std::size_t run = 32;
  const std::size_t on_disk = size_ - recent_.size() / record_size_;
  const std::size_t stride = run * (size_ <= most ? 1 : size_ / most + 1);
  std::vector<char> read(run * record_size_);
  static_assert(records_in_memory % run == 0, "a run lies wholly on the disk or in memory");
  for (std::size_t first = 0; first < size_; first += stride) {
    poll_interrupt();
    if (first < on_disk &&
        (!file_ || pread(fileno(file_.get()), read.data(), read.size(),
                         static_cast<off_t>(first * record_size_)) != std::ssize(read)))
      throw std::runtime_error("cannot read the events back from their temporary file");
    const char* bytes = first < on_disk ? read.data() : &recent_[(first - on_disk) * record_size_];
    for (std::size_t i = 0; i < std::min(run, size_ - first); ++i) visit(bytes + i * record_size_);
  }
}

}  // namespace ttspin::detail
