#include "check/event_texts.hpp"
#include "cli/shell.hpp"

namespace ttspin::test {

TEST_CASE("events reports by its status, and never replaces its input") {
  const ScratchDirectory scratch;
  const std::string text = EventGenerator().text();
  const std::string path = scratch.write("sample.lhe", text);
  const Outcome right = run("events - --format csv --plot " + scratch / "spins.svg" + " <" + path);
  CHECK(right.status == 0);
  CHECK(right.out.starts_with("name,measured,error,predicted,pull\nO_0t,"));
  CHECK(contains(content_of(scratch / "spins.svg"), "O_ll"));
  const Outcome exchanged = run("events " + path + " --pol-e 30% --pol-p -80%");
  CHECK(exchanged.status == 1);
  CHECK(contains(exchanged.out, "the polarisations of the two beams exchanged"));

  const std::string other =
      scratch.write("other.lhe", EventGenerator{.count = 100, .seed = 2}.text());
  CHECK(run("events " + path + " --basis krn " + other).out.starts_with("2100 events"));
  CHECK(run("events " + other + " " + path + " --out " + path).status == 2);
  CHECK(content_of(path) == text);
}

TEST_CASE("events explains recorded beams that the polarisations do not give") {
  const ScratchDirectory scratch;
  // More events than stay in memory.
  using enum EventGenerator::Shown;
  const EventGenerator sample{.count = 17000,
                              .shown = {helicity, helicity},
                              .is_in_lab = true,
                              .records_beams = true,
                              .header = "0 = polbeam1\n0 = polbeam2\n"};
  const std::string command = "events " + scratch.write("sample.lhe", sample.text());
  for (const std::string& before :
       {std::string("ulimit -f 100;"), "TMPDIR=" + scratch / "missing"}) {
    const Outcome without_file = run(command, before);
    CHECK(without_file.status == 1);
    CHECK(contains(without_file.out, "no temporary file could hold the events"));
  }
  const Outcome outcome = run(command);
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.out, "it would pass with --pol-e -0.8 --pol-p 0.3"));
}

}  // namespace ttspin::test
