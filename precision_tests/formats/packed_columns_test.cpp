#include "formats/packed_columns.hpp"

#include "support/support.hpp"

namespace ttspin::test {

TEST_CASE("a packed number comes back with all that its spelling said") {
  Random random(6);
  std::vector<std::string> texts = {"",    "nan",      "0",       "-0.000",
                                    "1/3", "0x1.8p-3", "1e-9999", "1.50D+03"};
  while (texts.size() < 500) {
    std::string text = random.below(2) == 0 ? "-0." : "";
    for (std::size_t digits = 1 + random.below(40); digits > 0; --digits)
      text += std::to_string(random.below(10));
    texts.push_back(text + (random.below(2) == 0 ? "" : "e-" + std::to_string(random.below(400))));
  }
  detail::PackedNumbers packed;
  for (const std::string_view text : detail::PackedTexts(texts))
    packed.push_back(detail::read_number(text));
  const auto fields = [](const detail::PrintedNumber& x) {
    return std::tuple(x.kind, x.value.text(), x.digits, x.last_place, x.has_exponent, x.is_exact);
  };
  REQUIRE(packed.size() == texts.size());
  for (std::size_t row = 0; row < texts.size(); ++row) {
    INFO(texts[row]);
    CHECK((fields(packed[row]) == fields(detail::read_number(texts[row]))));
  }
}

TEST_CASE("a copy of packed numbers and its original change apart") {
  detail::PackedNumbers original;
  original.push_back(detail::read_number("1"));
  detail::PackedNumbers copy = original;
  copy.push_back(detail::read_number("2"));
  original.fill_up(3);
  CHECK(copy.size() == 2);
  CHECK(copy[1].value == Decimal("2"));
  CHECK(original[0].value == Decimal("1"));
  CHECK(original[1].kind == detail::PrintedNumber::Kind::missing);
}

}  // namespace ttspin::test
