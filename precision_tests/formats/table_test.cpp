#include <sstream>

#include "check/readers/claims.hpp"
#include "formats/text_file.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

/// The cells as check() understands them.
detail::Table read(const std::string& bytes) {
  const detail::CheckSettings settings({}, {});
  std::istringstream in(bytes);
  const detail::TextTable text =
      detail::read_table(detail::lines_of(detail::stream_bytes(in)), settings);
  detail::Claims claims;
  claims.provenance = provenance_of(text);
  return interpret(text.blocks.front(), std::nullopt, settings, claims);
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xfe\xff" : "\xff\xfe";
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

/// Each holds v = 0.5 with O_ll = -0.00125, and v = 0.25 with O_ll = 3e-100.
const std::vector<std::string> spellings = {
    "v,O_ll\n0.5,-0.00125\n0.25,3e-100\n",
    "\xef\xbb\xbfV\to_LL\r\n0.5\t-1.25E-3\r\n\r\n0.25\t3e-100",
    "My results for O_ll, run 2\n\n   v      O_ll\n ------------\n  0.5D+00  -1.25D-03\n  0.25  "
    "3.0-100\n",
    "# v O_ll\n5.0e-01,-1.25e-03\n2.5e-01,3e-100\n",
    "# v, O_ll\n# O_ll is from run 2\n5.0e-01 -1.25e-03\n2.5e-01 3e-100 # the last\n",
    "sep=;\nv;O_ll;;\n0,5;\u22120,00125;;\n;;;\n0,25;3E-100;;\n",
    "\"v\",\"O_ll\"\n\"0,5\",\"-0,00125\"\n\"0,25\",\"3e-100\"\n",
    "{{\"v\", \"O_ll\"},\n {0.5`, -1.25`17.*^-3},\n {0.25`20., 3.*^-100}}\n",
    "v O_ll\r0x1p-1 -0.00125\r0X.4P0 3e-100\r",
    ",v,O_ll\n0,0.5,-0.00125\n1,0.25,3e-100\n",
    "v,O_ll\n(1),(none)\n0.5,-0.00125\nv,O_ll\n0.25,3e-100\n",
    "\tv\tO_ll\n0\t0.5\t-0.00125\n1\t0.25\t3e-100\n",
    "      v      O_ll\n0   0.5  -0.00125\n1  0.25    3e-100\n",
    "\"v\" \"O_ll\"\n\"7\" 0.5 -0.00125\n\"9\" 0.25 3e-100\n",
    "v O_ll\n1/2 -1/800\n1/4 3e-100\n\nTotal 12\nCPU time: 0.12 s\n",
    "# v O_ll\n0.5 -0.00125\n\n\n# O_ll v\n3e-100 0.25\n",
    "data = {{\"v\", \"O_ll\"}, {0.5,\n  -0.001\\\n25}, {0.25, 3.*^-100}};\n",
    "[['v', 'O_ll'], [0.5, -0.00125], [0.25, 3e-100]]",
    "| beta | $O^{ll}$ [%] |\n|:--|--:|\n| 0.5 | -0.125 |\n| 0.25 | 3e-98 |\n",
    "v & O_ll \\\\\n\\hline\n0.5 & -0.00125 \\\\\n0.25 & 3e-100 \\\\\n",
    "\\begin{tabular}{|c|c|}\\toprule $\\beta$ & $O^{ll}$ \\\\ \\midrule\n{\\bf 0.5} & "
    "$-1.25\\times10^{-3}$ \\\\[2pt] 0.25 & $3\\cdot 10^{-100}$ % 7\n\\end{tabular}",
    "v O_ll\n0.5 -0.125%\n0.25 3e-98%\n",
    utf16("v,O_ll\r\n0.5,-0.00125\r\n0.25,3e-100\r\n", false),
    utf16("v,O_ll\n0.5,-0.00125\n0.25,3e-100\n", true),
};

}  // namespace

TEST_CASE("tables are read as people have them") {
  for (const std::string& text : spellings) {
    INFO(text);
    const detail::Table table = read(text);
    REQUIRE(table.lines.size() == 2);
    CHECK(table.inputs.at(0).cells[0].value == Decimal("0.5"));
    CHECK(table.inputs.at(0).cells[1].value == Decimal("0.25"));
    CHECK(table.results.at(0).name == "O_ll");
    CHECK(table.results.at(0).cells[0].value == Decimal("-0.00125"));
    CHECK(table.results.at(0).cells[1].value == Decimal("3e-100"));
  }
}

TEST_CASE("a subset has the rows that were picked, and leaves its table whole") {
  const detail::Table table = read("v O_ll\n0.1 0.4(1)\n0.2 0.5(2)\n0.3 0.6(3)\n");
  const detail::Table part = table.subset({2, 0});
  CHECK(part.lines == std::vector<std::size_t>{3, 1});
  CHECK(part.inputs.at(0).cells[0].value == Decimal("0.3"));
  CHECK(part.results.at(0).errors[1].value == Decimal("0.1"));
  CHECK(part.results.at(0).lower_errors.empty());
  CHECK(table.results.at(0).cells.size() == 3);
}

TEST_CASE("a label without a letter is no name of a value") {
  CHECK(detail::has_letter("1/Z"));
  CHECK(!detail::has_letter("[1] -> _"));
  CHECK(read("v = 0.5 O_ll = 0.1\nv = 0.6 O_ll = 0.2\n-> 3\n").lines.size() == 2);
}

TEST_CASE("an empty cell beside an unnamed index shifts no column") {
  const detail::Table table = read("\tO_ll\tv\n0\t\t0.5\n");
  CHECK(table.inputs.at(0).cells[0].value == Decimal("0.5"));
  CHECK(table.results.at(0).cells[0].kind == detail::PrintedNumber::Kind::missing);
}

TEST_CASE("errors and units are read in every usual spelling") {
  for (const char* text :
       {"ecm sigma\n500 795.82(79)", "ecm sigma\n500 7.9582(79)e+02",
        "ecm sigma\n500 795.82 (0.79)", "ecm sigma\n500 795.82 +- 0.79",
        "ecm sigma\n500 795.82\u00b10.79", "ecm,sigma\n500,795.82 +/- 0.79",
        "ecm sigma +- error\n500 795.82 +- 0.79", "ecm sigma err\n500 795.82 +- 0.79",
        "ecm sigma\n500 (7.9582 +- 0.0079)e2", "ecm sigma\n500 GeV 0.79582 +- 0.00079 pb",
        "ecm[TeV] xsec(pb) dsigma\n0.5 0.79582 0.00079",
        "sigma_err_pb,E_cm/MeV,sigma_fb\n0.00079,500000,795.82",
        "ecm sigma error\nTeV nb nb\n0.5 7.9582e-4 7.9e-7",
        "ecm O_ll sigma\n(TeV) (pb)\n0.5 0.1 0.79582(79)",
        "{{\"ecm\", \"sigma\"}, {500, Around[795.82, 0.79]}}",
        "name value error\nsqrt_s 500 0\nsigma 795.82 0.79"}) {
    INFO(text);
    const detail::Table table = read(text);
    CHECK(table.inputs.at(0).cells[0].value == Decimal("500"));
    CHECK(table.results.back().cells[0].value == Decimal("795.82"));
    CHECK(table.results.back().errors[0].value == Decimal("0.79"));
  }
  for (const char* text : {"ecm sigma rel_err\n500 800 0.001", "ecm sigma err[%]\n500 800 0.1",
                           "ecm sigma\n500 800 +- 0.1%"})
    CHECK(read(text).results.at(0).errors[0].value == Decimal("0.8"));
}

TEST_CASE("two-sided errors are read in every usual spelling") {
  for (const char* text :
       {"ecm sigma err+ err-\n500 800 0.8 0.9", "ecm sigma err_down err_up\n500 800 -0.9 +0.8",
        "ecm sigma err_lo err_hi\n500 800 0.9 0.8", "ecm sigma +err -err\n500 800 0.8 0.9",
        "sigma_err_minus,ecm,sigma,sigma_err_plus\n0.9,500,800,0.8", "ecm sigma\n500 800 +0.8 -0.9",
        "ecm & sigma \\\\\n500 & $800_{-0.9}^{+0.8}$ \\\\", "ecm,sigma\n500,800+0.8/-0.9"}) {
    INFO(text);
    const detail::Table table = read(text);
    CHECK(table.results.at(0).cells[0].value == Decimal("800"));
    CHECK(table.results.at(0).errors[0].value == Decimal("0.8"));
    CHECK(table.results.at(0).lower_errors[0].value == Decimal("0.9"));
  }
}

TEST_CASE("text that is no data is refused at a stated limit") {
  const auto repeated = [](const std::string& line, std::size_t count) {
    std::string text;
    for (std::size_t i = 0; i < count; ++i) text += line;
    return text;
  };
  const std::string table = "v O_ll\n0.5 0.1\n";
  CHECK(read(table + repeated("\n", 999'999) + "0.6 0.2").lines.back() == 1'000'001);
  for (const std::string& text : {repeated("\n", 1'000'001), table + repeated("#\n", 1'000'001),
                                  table + repeated("# x\n", 110'000)}) {
    CHECK(contains(refusal([&] { read(text); }), "more than the limit"));
    CHECK(contains(refusal([&] { read_point_text(text); }), "more than the limit"));
  }
}

TEST_CASE("lines come out the same wherever the buffer ends, and through gzip") {
  Random random(21);
  std::vector<std::string> lines;
  std::string text;
  while (text.size() < 400'000) {
    lines.push_back("x" + std::string(random.below(40), 'y'));
    text += lines.back() + std::array{"\n", "\r\n", "\r"}.at(random.below(3));
  }
  const std::string half = text.substr(0, text.size() / 2);
  for (const std::string& bytes :
       {text, utf16(text, true), gzipped(half) + gzipped(text.substr(half.size())),
        gzipped(utf16(text, false)),
        gzipped(half) + std::string(70000, 0) + gzipped(text.substr(half.size())) +
            std::string(5, 0)}) {
    std::istringstream in(bytes);
    detail::LineReader reader(detail::stream_bytes(in));
    std::vector<std::string> read;
    while (const auto line = reader.next()) read.emplace_back(*line);
    CHECK((read == lines));
  }
}

TEST_CASE("an ambiguous or broken table is refused, with line and cause") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "no table"},
      {"0.5 1.5\n", "line 1: no header"},
      {"v,O_ll\n", "no rows"},
      {"v,O_ll\n0.5,0.1\n0,6,0,2\n", "line 3: 4 cells"},
      {"v O_ll\n0.5 0.1\n0.6\n", "line 3: 1 cells"},
      {"v,O_ll\n0.5,0.1x\n0.6,0.2\n", "line 2: O_ll: '0.1x' is not a number"},
      {"sqrt_s;sigma_fb\n1,000;2,500\n", "line 2: '1,000' is ambiguous"},
      {"sqrt_s;O_ll\n1,000;0.5\n", "one decimal mark"},
      {"v,O_ll,o_ll\n0.5,1,2\n", "O_ll appears twice"},
      {"v,O_ll\n0.5,0." + std::string(20000, '1') + "\n", "limit"},
      {"v,O_ll\n0.5,1e999999\n0.6,1\n", "limit"},
      {"v,O_ll\n" + std::string(3 << 20, ' '), "line 2: longer than the limit"},
      {std::string("PK\x03\x04\0\0", 6), "not a text file"},
      {"{\"a\": 1", "broken JSON"},
      {"sqrt_s O_ll\n400 795.3 0.47\n", "line 2: 3 cells"},
      {"v O_ll\n0.4 0.1\nx0.5 0.1\n0.6 0.2\n", "line 3: v: 'x0.5' is not a number"},
      {"{{\"v\", \"O_ll\"},\n {0.5, 0.1", "line 1: the list that opens here is never closed"},
      {"sqrt_s,sigma_fb [pb]\n500,1\n", "two units"},
      {"sqrt_s [furlong],O_ll\n500,1\n", "unknown unit 'furlong'"},
      {"sqrt_s [pb],O_ll\n500,1\n", "cannot be in pb"},
      {"sqrt_s theta O_ll\n500 1 0.5\n500 2 0.5\n",
       "degrees or in radians; give rename='theta=theta_deg'"},
      {"sqrt_s sigma err\n500 630 -1\n", "line 2: the error of sigma_fb is negative"},
      {"sqrt_s sigma\n500(1) 630\n", "only a result can have"},
  };
  for (const auto& [text, message] : cases)
    CHECK(contains(refusal([&bytes = text] { read(bytes); }), message));
}

TEST_CASE("a damaged table is read whole or refused, and nothing else") {
  Random random(15);
  const std::string alphabet =
      std::string("0123456789.,;\t \n\r\"#-+eEdD*^`{}[]()/%xp\xff\xfe") + '\0';
  int accepted = 0;
  for (int i = 0; i < 5000; ++i) {
    std::string text = spellings[random.below(spellings.size())];
    for (std::size_t edits = 1 + random.below(4); edits > 0; --edits) {
      text.replace(random.below(text.size()), random.below(3), random.below(2),
                   alphabet[random.below(alphabet.size())]);
    }
    refusal([&] {
      const detail::Table table = read(text);
      ++accepted;
      for (const auto& column : table.inputs) CHECK(column.cells.size() == table.lines.size());
      for (const auto& column : table.results) CHECK(column.cells.size() == table.lines.size());
    });
  }
  CHECK(accepted > 500);
  CHECK(accepted < 4500);
}

}  // namespace ttspin::test
