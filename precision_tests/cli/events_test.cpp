#include "check/event_samples.hpp"
#include "cli/shell.hpp"

namespace ttspin::test {

TEST_CASE("events reports by its status, and never replaces its input") {
  const ScratchDirectory scratch;
  const std::string text = Sample().text();
  const std::string path = scratch.write("sample.lhe", text);
  const Outcome right = run("events - --format csv --plot " + scratch / "spins.svg" + " <" + path);
  CHECK(right.status == 0);
  CHECK(right.out.starts_with("name,measured,error,predicted,pull\nO_0t,"));
  CHECK(contains(content_of(scratch / "spins.svg"), "O_ll"));
  CHECK(run("events " + path + " --pol-e 80%").status == 1);
  CHECK(run("events " + path + " --out " + path).status == 2);
  CHECK(content_of(path) == text);
}

}  // namespace ttspin::test
