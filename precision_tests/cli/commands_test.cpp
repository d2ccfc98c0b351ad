#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/shell.hpp"
#include "ttspin/check/sweep.hpp"

namespace ttspin::test {

namespace fs = std::filesystem;

TEST_CASE("eval prints the reference values in each format") {
  const std::string point =
      "eval --sqrt-s 500 --cos-theta 0.5 --pol-e -80% --pol-p 0.3 --alpha-s 0.1 ";
  const Outcome table = run(point + "--digits 40");
  const Outcome csv = run(point + "--digits 40 --format csv");
  const auto json = nlohmann::json::parse(run(point + "--format json").out);
  const auto wide = nlohmann::json::parse(run(point + "--format json --precision quad").out);
  CHECK(table.err.empty());
  CHECK(contains(table.out, "pol_e = -0.8"));
  for (const auto& row : data_rows("observables.csv")) {
    CHECK(contains(table.out, row[1]));
    CHECK(contains(csv.out, row[0] + "," + row[1]));
    CHECK(relative(json["values"][row[0]].get<double>(), std::stod(row[1])) < 1e-14);
    CHECK(wide["values"][row[0]].get<std::string>().starts_with(row[1].substr(0, 30)));
  }
  CHECK(contains(run("eval --sqrt-s 350").err, "Coulomb"));
  CHECK(contains(run("eval --sqrt-s 500 --all").err, "fictitious"));
  CHECK(contains(run("--version").out, version()));
  CHECK(contains(run("scan --help").out, "Examples"));
}

TEST_CASE("bad input ends with status 2 and a message that names it") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"eval --sqrt-s 300", "300: below the threshold"},
      {"eval --sqrt-s 500 --cos-theta 1.0000000000000000000001", "between -1 and 1"},
      {"eval --sqrt-s 500 --pol-e -80", "-80%"},
      {"eval --sqrt-s 500 --pol-e 1 --pol-p 100%", "no rate"},
      {"eval --sqrt-s 500 --pol-e 1 --pol-p 1 --digits 20", "no rate"},
      {"eval --sqrt-s nan", "'nan'"},
      {"eval --sqrt-s 500GeV", "'GeV' after the number"},
      {"eval --sqrt-s 500 --digits 20 --precision quad", "contradicts"},
      {"eval --sqrt-s 500 --fermion tau --alpha-s 0.1", "contradicts"},
      {"eval --sqrt-s 91.1876 --fermion tau --gamma-z 0 --digits 9", "Z pole"},
      {"eval --sqrt-s 500 --digits 10001", "1 to 10000"},
      {"eval --sqrt-s 500 --sqrt-s 600", "--sqrt-s"},
      {"eval --sqrt-s 1e400", "range of this precision"},
      {"eval", "required"},
      {"coefficients --v 0.5 --xi 0.5", "contradicts"},
      {"coefficients --xi 0", "xi = 0"},
      {"coefficients --v 1e-1001 --digits 5", "limit"},
      {"coefficients --v 0.99999999999999999999", "rounds to 1"},
      {"scan --sqrt-s 500:300:5", "below the threshold"},
      {"scan --sqrt-s 400:500", "from:to:count"},
      {"scan coefficients --v 0:0.5:5:log", "positive"},
      {"verify --v 1e-9", "0.001"},
      {"audit --min-v 2", "min_v = 2"},
      {"figures", "--out"},
      {"check /dev/zero", "limit"},
      {"evaluate", "evaluate"},
  };
  for (const auto& [arguments, message] : cases) {
    INFO(arguments);
    const Outcome outcome = run(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK(contains(outcome.err, message));
  }
}

TEST_CASE("a scan has the same bytes for any thread count, and can be made again") {
  const std::string scan = "scan --sqrt-s 350:1e4:70:log --cos-theta -1:1:101 --pol-e -80%";
  const std::string table = run(scan + " --threads 1").out;
  CHECK(std::ranges::count(table, '\n') > 7070);
  CHECK(contains(table, "\n350,-0.98,"));
  CHECK(contains(table, "\n10000,0,"));
  CHECK((run(scan + " --threads 5").out == table));
  const std::size_t start = table.find("scan observables");
  CHECK((run(table.substr(start, table.find('\n', start) - start)).out == table));

  const auto json =
      nlohmann::json::parse(run("scan coefficients --v 0.01,0.6 --digits 30 --format json").out);
  CHECK(json["rows"][1]["00_11U"] == "32.7272542393793847937743059455");
}

TEST_CASE("a failed scan leaves the old file, and nothing else") {
  const ScratchDirectory scratch;
  const std::string path = scratch.write("table.csv", "precious");
  const Outcome late = run("scan --sqrt-s 500 --scale 100:0.01:9000 --out " + path);
  CHECK(late.status == 2);
  CHECK(contains(late.err, "row 89"));
  const Outcome full = run("scan --sqrt-s 400:500:9000 --out " + path, "ulimit -f 8;");
  CHECK(full.status == 2);
  CHECK(contains(full.err, "cannot write"));
  CHECK(run("scan --sqrt-s 400:500:2000000000 --out " + path, "timeout -s TERM 0.3").status == 124);
  CHECK(content_of(path) == "precious");
  CHECK(std::distance(fs::directory_iterator(scratch / ""), {}) == 1);
  CHECK(contains(run("eval --sqrt-s 500 >/dev/full").err, "No space left"));
}

TEST_CASE("--out writes through descriptors and links, in the format of its extension") {
  const ScratchDirectory scratch;
  const std::string eval = "eval --sqrt-s 500 --out ";
  const std::string table = run(eval + "-").out;
  const std::string log = scratch / "log";
  const std::string by_its_name = log + " >>" + log;
  for (const std::string& target :
       {"/dev/stdout >>" + log, "/dev/stderr 2>>" + log, "/dev/fd/7 7>>" + log,
        "/proc/self/fd/1 >>" + log, by_its_name}) {
    INFO(target);
    CHECK(run(eval + target, "echo earlier >" + log + ";").status == 0);
    CHECK(content_of(log) == "earlier\n" + table);
  }

  fs::create_directory(scratch / "elsewhere");
  fs::create_symlink("elsewhere/new", scratch / "second");
  fs::create_symlink("second", scratch / "first");
  CHECK(run(eval + scratch / "first").status == 0);
  CHECK((fs::is_symlink(scratch / "first") && fs::is_symlink(scratch / "second")));
  CHECK(content_of(scratch / "elsewhere/new") == table);
  fs::create_symlink("loop", scratch / "loop");
  CHECK(contains(run(eval + scratch / "loop").err, "symbolic links"));

  for (const auto& [arguments, start] :
       {std::pair{"x.json", "{"}, {"x.CSV", "# ttspin"}, {"x.txt", "Inputs"}}) {
    CHECK(run(eval + scratch / arguments).status == 0);
    CHECK(content_of(scratch / arguments).starts_with(start));
  }
  CHECK(run(eval + scratch / "x.json" + " --format csv").status == 0);
  CHECK(content_of(scratch / "x.json").starts_with("# ttspin"));
}

TEST_CASE("a scan goes on past beams that have no rate") {
  const double unpolarised = Production(Setup<double>{.sqrt_s = 500}).integrated().cross_section;
  for (const char* how : {"", " --digits 20", " --all --precision quad"}) {
    const Outcome scan =
        run("scan --sqrt-s 500 --pol-e -1,1 --pol-p -1,1 --format json" + std::string(how));
    REQUIRE(scan.status == 0);
    CHECK(contains(scan.err, "equal helicity"));
    const auto rows = nlohmann::json::parse(scan.out)["rows"];
    double sum = 0;
    for (const auto& row : rows) {
      const auto& sigma = row["sigma_fb"];
      sum += sigma.is_string() ? std::stod(sigma.get<std::string>()) : sigma.get<double>();
      CHECK(row["O_ll"].is_null() == (row["pol_e"] == row["pol_p"]));
    }
    CHECK(relative(sum / 4, unpolarised) < 1e-14);
  }
  CHECK(contains(run("scan --sqrt-s 400,500 --pol-e 1 --pol-p 1").err, "no rate"));
}

TEST_CASE("a scan derives the couplings afresh in each row") {
  const std::string card =
      " --sqrt-s 500 --format json --param-card " + data_path("param_card.dat");
  for (const auto& [option, values] :
       {std::pair{"--mz", "90,91"}, {"--mw", "79,81"}, {"--alpha-inverse", "128,130"}}) {
    const auto rows =
        nlohmann::json::parse(run("scan " + std::string(option) + " " + values + card).out)["rows"];
    const auto last = nlohmann::json::parse(
        run("eval " + std::string(option) + " " + cli::split(values, ',')[1] + card).out);
    CHECK(rows[1]["sigma_fb"] == last["values"]["sigma_fb"]);
  }
}

TEST_CASE("scan points writes doubles, which point evaluates and check accepts") {
  const ScratchDirectory scratch;
  const std::string scan = "scan points --region collinear --fermion muon --count 300 --seed 5";
  const std::string table = run(scan + " --threads 1").out;
  CHECK((run(scan + " --threads 3").out == table));
  const std::size_t start = table.find("scan points");
  CHECK((run(table.substr(start, table.find('\n', start) - start)).out == table));

  std::string momenta;
  std::size_t count = 0;
  for (const std::string& cell : cli::split(cli::split(table, '\n').end()[-2], ',')) {
    CHECK(to_ball(std::stod(cell)).overlaps(Ball(Decimal(cell))));
    momenta += cell + (++count % 4 == 0 ? "\n" : " ");
  }
  const std::string point = "point --fermion muon " + scratch.write("momenta", momenta);
  for (const char* how :
       {" --format csv", " --format json --digits 40", " --format csv --precision quad"}) {
    REQUIRE(run(point + how + " --out " + scratch / "table").status == 0);
    CHECK(run("check --strict --min-digits 14 " + scratch / "table").status == 0);
  }
  CHECK(contains(run(point).out, "real_plus_minus"));
  const std::string born =
      scratch.write("born", "5 0 0 5\n5 0 0 -5\n5 3 0 0\n5 -3 0 0\nborn = 1.000000\n");
  const Outcome wrong = run("point --mass 4 " + born);
  CHECK((wrong.status == 1 && contains(wrong.out, "finite_over_born") &&
         contains(wrong.out, "FAIL born_00")));
  const std::string card =
      run("point --mass 4 --format csv " + born + " --param-card " + data_path("param_card.dat"))
          .out;
  CHECK(contains(card, "# alpha_s = 0.118\n"));
}

TEST_CASE("figures are written as data, scripts and pictures, and edits are kept") {
  const ScratchDirectory scratch;
  const std::string figures = "figures --points 11 --alpha-s 0.1185 --out ";
  REQUIRE(run(figures + "\"" + scratch / "it's here" + "\"").status == 0);
  CHECK(std::distance(fs::directory_iterator(scratch / "it's here"), {}) == 45);
  CHECK(contains(content_of(scratch / "it's here/fig01_O_ll.svg"), "400 GeV"));
  CHECK(contains(content_of(scratch / "it's here/chsh.csv"), "cos_theta,nlo_400,lo_400"));

  const std::string script = scratch.write("it's here/chsh.gp", "# mine");
  CHECK(contains(run(figures + "\"" + scratch / "it's here" + "\"").err, "chsh.gp was edited"));
  CHECK(content_of(script) == "# mine");

  const Outcome bare = run(figures + scratch / "bare", "PATH=/nonexistent");
  CHECK(bare.status == 0);
  CHECK(contains(bare.err, "gnuplot is not installed"));
  CHECK(std::distance(fs::directory_iterator(scratch / "bare"), {}) == 30);
}

TEST_CASE("verify and audit report by their status") {
  CHECK(run("verify --v 0.3").status == 0);
  const Outcome printed = run("verify --v 0.3 --method printed");
  CHECK(printed.status == 1);
  CHECK(contains(printed.out, "FAIL  nn_12U"));

  const ScratchDirectory scratch;
  CHECK(run("audit --points-per-decade 2 --out " + scratch / "").status == 0);
  const std::string page = content_of(scratch / "report.html");
  CHECK(contains(page, "<svg"));
  CHECK(page.find("src=") == std::string::npos);
  CHECK(nlohmann::json::parse(content_of(scratch / "audit.json"))["quantities"].size() ==
        8 * (70 + 18 + 3 + 16) + 4 * 80);
  CHECK(contains(run("audit --v 0.01 --explain tt_11U").out, "The terms cancel"));

  // The closed forms under the stable method's name must break its promise.
  auto runs = sweep({.points_per_decade = 1}, {Precision::binary64});
  CHECK(broken_promises(runs).empty());
  runs[0].method = Method::stable;
  CHECK(!broken_promises(runs).empty());
}

}  // namespace ttspin::test
