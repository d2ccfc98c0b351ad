#include "cli/shell.hpp"

namespace ttspin::test {

TEST_CASE("whatever ttspin writes passes its own check") {
  const ScratchDirectory scratch;
  for (const std::string arguments :
       {"eval --sqrt-s 500 --all", "eval --sqrt-s 349.2 --cos-theta 1 --all --pol-e -1",
        "eval --sqrt-s 349.2000001 --expanded --precision quad",
        "eval --v 1e-9 --digits 3 --order lo --all --cos-theta 0",
        "eval --sqrt-s 91.2 --fermion bottom --basis beamline --cos-min 0 --precision mp50",
        "coefficients --sqrt-s 349.2000000000001", "coefficients --v 1e-60",
        "coefficients --xi 1e-30 --digits 80", "coefficients --v 0.05 --method integrate",
        "coefficients --sqrt-s 500 --mass 173 --order lo --precision long-double",
        "coefficients --v 0",
        "scan --sqrt-s 349.2:1e5:9:log --cos-theta -1,0.3 --mass 170,174.6 --basis krn",
        "scan --sqrt-s 500 --pol-e -1,1 --pol-p -1,1",
        "scan --sqrt-s 500 --mw 79,80 --alpha-inverse 128",
        "eval --sqrt-s 500 --alpha-inverse 129 --gf 1.2e-5 --digits 90",
        "scan coefficients --v 1e-9:0.999999:20:log",
        "scan --xi 0.1,0.2 --digits 12 --all --cos-theta 0.5"}) {
    for (const char* format : {" --format csv", " --format json"}) {
      INFO(arguments << format);
      REQUIRE(run(arguments + format + " --out " + scratch / "table").status == 0);
      const Outcome checked = run("check - <" + scratch / "table");
      INFO(checked.out << checked.err);
      CHECK(checked.status == 0);
    }
  }
}

TEST_CASE("stored tables of format 1 open, and those of a later format are refused") {
  for (const char* name : {"format1_scan.csv", "format1_scan.json", "format1_eval.csv",
                           "format1_eval.json", "observables.csv"}) {
    CHECK(run("check --min-digits 13 " + data_path(name)).status == 0);
  }
  CHECK(contains(refusal([] { check_text("# ttspin 9.0.0\n# format = 2\nv,00_11U\n0.5,1"); }),
                 "newer"));
}

TEST_CASE("unknown columns are listed with the nearest name") {
  const ScratchDirectory scratch;
  const Outcome outcome =
      run("check " + scratch.write("t", "v,tn_14L,tt11U\n0.5,4.71238898038469,1\n"));
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "'tt11U' is unknown; the nearest name is tt_11U"));
  CHECK(outcome.out.ends_with("Not compared: 'tt11U'.\n"));
  CHECK(run("check --strict " + scratch / "t").status == 1);
  CHECK(run("check " + scratch.write("t", "v,tn_14L\n0.5,4.72238898038469\n")).status == 1);
  const Outcome nothing = run("check " + scratch.write("t", "v,tt11U\n0.5,1\n"));
  CHECK(nothing.status == 2);
  CHECK(contains(nothing.err, "nothing was compared"));
}

TEST_CASE("tables of every kind get their right verdict") {
  const auto status = [](const std::string& arguments) {
    const Outcome outcome = run("check " + data_path("cases/") + arguments);
    UNSCOPED_INFO(arguments << outcome.out << outcome.err);
    return outcome.status;
  };
  for (const char* wrong : {"wrong-alphas-passes.txt", "wrong-alphas-passes.txt --min-digits 15",
                            "wrong-mass-passes.csv", "unit-suffix-skipped.csv", "pb-skipped.csv"})
    CHECK(status(wrong) == 1);
  for (const std::string right :
       {"mc-error-column.txt", "mc-plus-minus.txt", "mc-brackets.txt",
        "madgraph-scan.txt --sqrt-s 500", "beta.txt", "costh.txt", "mt.txt",
        "false-cause-polbeam.txt", "theta-degrees.txt", "krn.txt", "pandas-index.tsv",
        "r-row-names.txt", "fortran-wrapped.txt", "mathematica-wrapped.m",
        "mathematica-fractions.tsv", "footer.txt", "second-header-ignored.txt",
        "no-header.txt --columns sqrt_s,sigma_fb,O_ll", "no-header.txt --columns sqrt_s,-,O_ll"}) {
    CHECK(status(right + " --strict") == 0);
  }
  CHECK(contains(run("check " + data_path("cases/no-header.txt")).err, "--columns"));
  CHECK(contains(run("check " + data_path("cases/theta-degrees.txt")).out, "in degrees"));
}

TEST_CASE("check draws its picture, and keeps the table's text out of it") {
  const ScratchDirectory scratch;
  const std::string table = scratch.write(
      "t", "ecm sigma O_ll `touch${IFS}x`\n400 795.82(79) 0.478297 1\n500 630.38(63) 0.651454 1\n");
  REQUIRE(run("check " + table + " --plot " + scratch / "p.svg").status == 0);
  const std::string picture = content_of(scratch / "p.svg");
  CHECK((contains(picture, "pull") && contains(picture, "correct digits") &&
         contains(picture, "sqrt_s (GeV)")));
  CHECK(picture.find("touch") == std::string::npos);
  for (const char* host : {"env -u LANG -u LC_ALL -u LC_CTYPE", "env --ignore-signal=CHLD"}) {
    const Outcome outcome = run("check " + table + " --plot " + scratch / "q.svg", host);
    CHECK((outcome.status == 0 && outcome.err.empty()));
    CHECK(content_of(scratch / "q.svg") == picture);
  }
  CHECK(contains(run("check " + table + " --plot " + table).err, "would replace the input"));
  CHECK(contains(run("check " + table + " --plot " + table + ".png").err, ".svg"));
  CHECK(contains(run("check " + table + " --plot " + scratch / "p.svg", "PATH=/nonexistent").err,
                 "gnuplot is not installed"));
  CHECK(content_of(scratch / "p.svg") == picture);
}

}  // namespace ttspin::test
