#pragma once

#include <sys/wait.h>

#include "support/support.hpp"

namespace ttspin::test {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

/// Runs the built command. `before` goes in front of it in the shell.
inline Outcome run(const std::string& arguments, const std::string& before = "") {
  const ScratchDirectory scratch;
  const std::string line = "(" + before + " '" TTSPIN_COMMAND "' " + arguments + ") >'" +
                           scratch / "out" + "' 2>'" + scratch / "err" + "' </dev/null";
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), content_of(scratch / "out"), content_of(scratch / "err")};
}

}  // namespace ttspin::test
