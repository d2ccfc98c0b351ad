#include <sstream>

#include "check/table.hpp"
#include "formats/text_file.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

detail::Table read(const std::string& bytes) {
  std::istringstream in(bytes);
  return detail::read_table(detail::read_lines(in));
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
    CHECK(table.results.at(0).known.name == "O_ll");
    CHECK(table.results.at(0).cells[0].value == Decimal("-0.00125"));
    CHECK(table.results.at(0).cells[1].value == Decimal("3e-100"));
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
      {"{\"a\": 1}", "JSON"},
  };
  for (const auto& [text, message] : cases)
    CHECK(contains(refusal([&bytes = text] { read(bytes); }), message));
}

TEST_CASE("a damaged table is read whole or refused, and nothing else") {
  Random random(15);
  const std::string alphabet = std::string("0123456789.,;\t \n\r\"#-+eEdD*^`{}xp\xff\xfe") + '\0';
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
      for (const auto* columns : {&table.inputs, &table.results}) {
        for (const detail::Column& column : *columns)
          CHECK(column.cells.size() == table.lines.size());
      }
    });
  }
  CHECK(accepted > 500);
  CHECK(accepted < 4500);
}

}  // namespace ttspin::test
