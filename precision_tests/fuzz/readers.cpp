// libFuzzer's entry for everything that reads a table, a card, momenta or events. See
// docs/architecture.md.
#include <cstdint>
#include <sstream>

#include "check/readers/point_claims.hpp"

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
  const detail::CheckSettings settings({}, {});
  read_or_refuse([&] {
    std::istringstream in(bytes);
    claims_of(detail::read_table(detail::lines_of(detail::stream_bytes(in)), settings), settings);
  });
  read_or_refuse([&] {
    std::istringstream in(bytes);
    ttspin::Card card;
    detail::LineReader lines(detail::stream_bytes(in));
    while (const auto line = lines.next()) card.add_line(*line, lines.index());
    ttspin::Options options = {{"sqrt_s", "500"}};
    apply_card(card, ttspin::Quantities::observables, options);
  });
  read_or_refuse([&] {
    std::istringstream in(bytes);
    claims_of(detail::read_pasted_point(detail::stream_bytes(in)), settings);
  });
  read_or_refuse([&] {
    std::istringstream in(bytes);
    detail::LineSource lines = detail::lines_of(detail::stream_bytes(in));
    if (detail::holds_point_blocks(detail::peek(lines, 100)))
      (void)detail::PointDump(std::move(lines), settings).claims(settings, nullptr);
  });
  read_or_refuse([&] { ttspin::check_events_text(bytes); });
  read_or_refuse([&] { ttspin::check_events_text(bytes, {{"weight", "1"}}); });
  return 0;
}
