// libFuzzer's entry for everything that reads a table, a card, momenta or events. See
// docs/architecture.md.
#include <cstdint>
#include <sstream>

#include "check/readers/table.hpp"
#include "formats/pasted_point.hpp"
#include "formats/text_file.hpp"
#include "ttspin/check/events.hpp"

namespace {

template <std::invocable Read>
void read_or_refuse(Read read) {
  try {
    read();
  } catch (const std::domain_error&) {
    return;  // A refusal is the right answer to most inputs.
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace detail = ttspin::detail;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  read_or_refuse([&] {
    const detail::CheckSettings settings({}, {});
    std::istringstream in(bytes);
    detail::TextTable text = detail::read_table(detail::stream_bytes(in), settings);
    const detail::Provenance provenance = provenance_of(text);
    ttspin::CheckReport report;
    for (detail::TableBlock& block : text.blocks)
      interpret(std::move(block), provenance, settings, report);
  });
  read_or_refuse([&] {
    std::istringstream in(bytes);
    ttspin::Card card;
    std::size_t index = 0;
    for (const std::string& line : detail::read_lines(in)) card.add_line(line, index++);
    ttspin::Options options = {{"sqrt_s", "500"}};
    apply_card(card, ttspin::Quantities::observables, options);
  });
  read_or_refuse([&] {
    std::istringstream in(bytes);
    detail::read_pasted_point(detail::read_lines(in));
  });
  read_or_refuse([&] { ttspin::check_events_text(bytes); });
  return 0;
}
