// Seeded event files, and changes to their text.
#pragma once

#include "support/support.hpp"
#include "trials/event_generator.hpp"

namespace ttspin::test {

inline std::string replaced(std::string text, const std::string& from, const std::string& to,
                            bool everywhere = false) {
  std::size_t place = text.find(from);
  REQUIRE(place != std::string::npos);
  for (; place != std::string::npos;
       place = everywhere ? text.find(from, place + to.size()) : std::string::npos)
    text.replace(place, from.size(), to);
  return text;
}

}  // namespace ttspin::test
