// Spoil any one row of a file that passes, in any way, and the file never simply passes.
#include <fmt/core.h>

#include "formats/text_file.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

using Words = std::vector<std::string>;

const Options coupling = {{"alpha_s", "0.118"}};

/// From an independent calculation. No small edit makes the wrong value the right one.
const std::vector<Words> right_rows = {{"360.0", "727.235384"},
                                       {"400.0", "830.619774"},
                                       {"500.0", "647.890074"},
                                       {"800.0", "278.802515"}};
constexpr const char* wrong_value = "911.163463";

struct TableLayout {
  std::string head;
  /// With a place for the energy, the value and the row's number.
  std::string row;
  std::string foot{};
  Options options{};
};

const std::vector<TableLayout> table_layouts = {
    {"sqrt_s sigma\n", "{0} {1}"},
    {"My results\n# sqrt_s sigma\n", "  {0}   {1}", "CPU time: 0.12 s\n"},
    {"sqrt_s,sigma\n", "{0},{1}"},
    {",sqrt_s,sigma\n", "{2},{0},{1}"},
    {"sqrt_s;sigma\nGeV;fb\n", "{0};{1}"},
    {"sqrt_s\tsigma\n", "{0}\t{1}"},
    {"| sqrt_s | sigma |\n|--|--|\n", "| {0} | {1} |"},
    {"\\begin{tabular}{cc}\n$\\sqrt s$ & $\\sigma$ \\\\\n", "{0} & {1} \\\\", "\\end{tabular}\n"},
    {"{{\"sqrt_s\", \"sigma\"},\n", "{{{0}, {1}}},", "}\n"},
    {"   sqrt_s       sigma\n", "{2}   {0}  {1}"},
    {"             sigma\nsqrt_s\n", "{0}   {1}"},
    {"", "sqrt_s = {0}  sigma = {1}"},
    {"Cross section at 1 loop\n", "sqrt(s) = {0} GeV  sigma = {1}"},
    {"", "sqrt_s = {0}\nsigma = {1}"},
    {"sqrt_s,sigma\n", "{0} GeV,{1}"},
    {"", R"({{"sqrt_s": {0}, "sigma": {1}}})"},
    {"", "{0} {1}", "", {{"columns", "sqrt_s,sigma"}}}};

std::string table_with(const TableLayout& layout, std::size_t place,
                       const std::function<std::string(std::string)>& spoil) {
  std::string text = layout.head;
  for (std::size_t i = 0; i < right_rows.size(); ++i) {
    const std::string row = fmt::format(fmt::runtime(layout.row), right_rows[i][0],
                                        i == place ? wrong_value : right_rows[i][1], i);
    text += (i == place ? spoil(row) : row) + '\n';
  }
  return text + layout.foot;
}

/// Odd ways to write the value, and the line, that leave the wrong number plain to see.
const Words odd_values = {"({},3.1)",         "({}+3.1j)", "{}*",  "{}?", "~{}",    "<{}",
                          "{} <- check this", "{} (old)",  "'{}'", "{}f", "{} 1 2", "approx {}",
                          "{} (stat)",        "{}_dp",     "{}..", "={}"};
const Words odd_lines = {"* {}", "-> {}", "WARNING: {}", "x{}",       "{} !!",
                         "({})", "[{}]",  "\"{}\"",      "old {} new"};

std::vector<std::function<std::string(std::string)>> odd_writings(const std::string& value) {
  std::vector<std::function<std::string(std::string)>> all;
  for (const std::string& form : odd_values) {
    all.emplace_back([=](const std::string& row) {
      return detail::replaced(row, value, fmt::format(fmt::runtime(form), value));
    });
  }
  for (const std::string& form : odd_lines)
    all.emplace_back([=](const std::string& row) { return fmt::format(fmt::runtime(form), row); });
  return all;
}

/// It never starts a comment, which would be text.
std::string mangled(std::string row, Random& random) {
  const std::string alphabet = "0123456789.,;:\t \"'-+=eExj*^{}[]()&|\\<>";
  for (std::size_t edits = 1 + random.below(3); edits > 0; --edits)
    row.replace(random.below(row.size()), random.below(3), random.below(2),
                alphabet[random.below(alphabet.size())]);
  return row;
}

enum class Reply { simply_passes, names_a_gap, does_not_pass };

Reply answer_to(const std::string& text, Options options = {}, bool is_point = false) try {
  options.insert(coupling.begin(), coupling.end());
  const auto of = [](bool passed, const Words& gaps) {
    return !passed        ? Reply::does_not_pass
           : gaps.empty() ? Reply::simply_passes
                          : Reply::names_a_gap;
  };
  if (is_point) {
    const PointFile file = read_point_text(text, options);
    return of(file.passed, file.not_compared);
  }
  const CheckReport report = check_text(text, options);
  return of(report.passed(), report.not_compared);
} catch (const std::domain_error&) {
  return Reply::does_not_pass;
}

/// The momenta of this case, whose result is 10 % too high.
std::string case_momenta() {
  const std::string text = content_of(data_path("cases/reading/point-unread-result.txt"));
  return text.substr(0, text.find('<'));
}
const std::string right_element = fmt::format("{:.9e}", 1.477059482123e-02 / 1.1);
const std::string wrong_element = "2.718954131e-02";

}  // namespace

TEST_CASE("a table with one wrong and oddly written row never passes") {
  Random random(28);
  for (const TableLayout& layout : table_layouts) {
    const std::string right = table_with(layout, right_rows.size(), {});
    INFO(right);
    REQUIRE(answer_to(right, layout.options) == Reply::simply_passes);
    for (const std::size_t place : {0, 1, 3}) {
      for (const auto& spoil : odd_writings(wrong_value)) {
        const std::string text = table_with(layout, place, spoil);
        INFO(text);
        CHECK(answer_to(text, layout.options) == Reply::does_not_pass);
      }
      for (int i = 0; i < 12; ++i) {
        const std::string text =
            table_with(layout, place, [&](const std::string& row) { return mangled(row, random); });
        INFO(text);
        CHECK(answer_to(text, layout.options) != Reply::simply_passes);
      }
    }
  }
}

TEST_CASE("a point or a dump with one wrong and oddly written result never passes") {
  Random random(29);
  const std::string momenta = case_momenta();
  for (const std::size_t points : {1, 3}) {
    const auto text_with = [&](std::size_t place, const std::string& line) {
      std::string text;
      for (std::size_t i = 0; i < points; ++i)
        text += fmt::format("Event {}\n{}{}\n", i, momenta,
                            i == place ? line : "ME = " + right_element);
      return text;
    };
    REQUIRE(answer_to(text_with(points, ""), {}, points == 1) == Reply::simply_passes);
    for (std::size_t place = 0; place < points; ++place) {
      const std::string line = "ME = " + wrong_element;
      for (const auto& spoil : odd_writings(wrong_element)) {
        INFO(points << " points, at " << place << ": " << spoil(line));
        CHECK(answer_to(text_with(place, spoil(line)), {}, points == 1) == Reply::does_not_pass);
      }
      for (int i = 0; i < 40; ++i) {
        const std::string spoiled = mangled(line, random);
        INFO(points << " points, at " << place << ": " << spoiled);
        CHECK(answer_to(text_with(place, spoiled), {}, points == 1) != Reply::simply_passes);
      }
    }
  }
}

TEST_CASE("a result or an input among names with values cannot turn into text") {
  for (const char* middle : {"sqrt_s = 500\nsigma is 911.16", "sqrt_s = 500\nsigma* = 911.16",
                             "sqrt_s = 500 GeV -> 911.16", "sqrt_s ~ 500\nsigma = 647.890074",
                             "sqrt_s = 500  sigma (rerun) = 911.16"}) {
    const std::string text = fmt::format(
        "sqrt_s = 400\nsigma = 830.619774\n{}\nsqrt_s = 800\nsigma = 278.802515\n", middle);
    INFO(text);
    CHECK(contains(refusal([&] { check_text(text, coupling); }), "cannot be read"));
  }
}

TEST_CASE("an unknown name among names with values is a column that is not compared") {
  CHECK(answer_to("m_higgs = 125.1\nsqrt_s = 400\nsigma = 830.619774\nratio = 0.51\n"
                  "sqrt_s = 800\nsigma = 278.802515\nratio = 0.52\n") == Reply::names_a_gap);
}

TEST_CASE("a number in round brackets may be negative, and is not guessed at") {
  CHECK(answer_to("sqrt_s,sigma\n400,830.619774\n500,(647.890074)\n") == Reply::does_not_pass);
}

TEST_CASE("titles, logs and footers are text") {
  const std::string table = "sqrt_s sigma\n400 830.619774\n500 647.890074\n";
  for (const std::string line :
       {"Results of run 2, 2024-05-01 12:00:03", "MadGraph 3.5.1", "m_t = 174.6, Gamma_t = 1.4915",
        "Generated 100000 events in 12.5 s", "Total 1478.509848", "Elapsed: 12.34567 s",
        "# 600 999.1"}) {
    INFO(line);
    CHECK(answer_to(fmt::format("{}\n{}", line, table)) == Reply::simply_passes);
    CHECK(answer_to(table + line) == Reply::simply_passes);
  }
}

TEST_CASE("a result is read as people paste it, and the verdict is the last line") {
  const std::string momenta = case_momenta();
  for (const char* form : {"ME = ({}+0j)", "ME = np.float64({})", "ME = [{}]", "ME = array([{}])",
                           "<|M|^2> = {}", "ME =\n{}", "|M|^2:\n   {}", "ME = ({},0.0)",
                           "ME = ( {} , 0.0 )", "ME = tensor({}, dtype=torch.float64)"}) {
    INFO(form);
    const auto pasted = [&](const std::string& value) {
      return read_point_text(momenta + fmt::format(fmt::runtime(form), value), coupling);
    };
    CHECK(pasted(right_element).text().ends_with("The point passes. Compared: born_00 (ok).\n"));
    CHECK(pasted(wrong_element).summary() == "The point fails. Compared: born_00 (FAIL).");
  }
  for (const char* line : {"", "# made on 1 May, weight 0.12345", "mass = 174.6", "seed = 12"})
    CHECK(read_point_text(momenta + line, coupling).passed);
  CHECK(read_point_text(momenta, coupling).summary() ==
        "There is no verdict: no result was compared.");
  for (const char* line :
       {"0.0134", "answer = 0.0134", "ME = (0.0134+0.2j)", "born, finite = 0.0134, 0.002"}) {
    const PointFile file = read_point_text(momenta + line, coupling);
    CHECK(!file.passed);
    CHECK(file.summary().starts_with(
        "The verdict is unsure: no result was compared. Not compared: "));
  }
  CHECK(!read_point_text(momenta + "ME = " + right_element + "\nvirtual = 0.1.2", coupling).passed);
}

}  // namespace ttspin::test
