#include "formats/packed_columns.hpp"

#include <limits>
#include <stdexcept>

namespace ttspin::detail {
namespace {

// A number is a byte of these flags, its exponent, and its digits, two to a byte. A missing one has
// no bytes.
constexpr unsigned failed_flag = 1;
constexpr unsigned negative_flag = 2;
constexpr unsigned exponent_flag = 4;
constexpr unsigned exact_flag = 8;
constexpr unsigned odd_flag = 16;
/// Its digits do not tell how it was printed, so that stands beside the exponent.
constexpr unsigned irregular_flag = 32;

template <std::integral Field>
void put_field(std::string& bytes, long value) {
  const auto field = static_cast<Field>(value);
  bytes.append(reinterpret_cast<const char*>(&field), sizeof field);
}

template <std::integral Field>
long take_field(std::string_view& bytes) {
  Field field = 0;
  bytes.copy(reinterpret_cast<char*>(&field), sizeof field);
  bytes.remove_prefix(sizeof field);
  return field;
}

}  // namespace

PackedTexts::PackedTexts(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) push_back(text);
}

void PackedTexts::push_back(std::string_view text) {
  if (characters_.size() + text.size() > std::numeric_limits<std::uint32_t>::max())
    throw std::domain_error("a column of more than the limit of 4 GiB");
  characters_ += text;
  ends_.push_back(characters_.size());
}

void PackedTexts::fill_up(std::size_t rows) {
  while (size() < rows) push_back({});
}

PackedTexts& PackedNumbers::own_bytes() {
  if (bytes_.use_count() != 1)
    bytes_ = std::make_shared<PackedTexts>(bytes_ ? *bytes_ : PackedTexts());
  return *bytes_;
}

void PackedNumbers::push_back(const PrintedNumber& number) {
  if (number.kind == PrintedNumber::Kind::missing) return own_bytes().push_back({});
  const std::string& digits = number.value.digits();
  const long exponent = number.value.exponent();
  const bool is_regular = number.digits == std::ssize(digits) &&
                          number.last_place == exponent + 1 - number.digits &&
                          std::abs(exponent) < std::numeric_limits<std::int16_t>::max();
  std::string bytes;
  put_field<std::uint8_t>(
      bytes, (number.kind == PrintedNumber::Kind::failed ? failed_flag : 0) |
                 (number.value.is_negative() ? negative_flag : 0) |
                 (number.has_exponent ? exponent_flag : 0) | (number.is_exact ? exact_flag : 0) |
                 (digits.size() % 2 == 1 ? odd_flag : 0) | (is_regular ? 0 : irregular_flag));
  if (is_regular) {
    put_field<std::int16_t>(bytes, exponent);
  } else {
    for (const long field : {exponent, number.digits, number.last_place})
      put_field<std::int32_t>(bytes, field);
  }
  for (std::size_t i = 0; i < digits.size(); i += 2)
    put_field<std::uint8_t>(
        bytes, 10 * (digits[i] - '0') + (i + 1 < digits.size() ? digits[i + 1] - '0' : 0));
  own_bytes().push_back(bytes);
}

PrintedNumber PackedNumbers::operator[](std::size_t row) const {
  std::string_view bytes = (*bytes_)[row];
  if (bytes.empty()) return {};
  const auto has = [flags = take_field<std::uint8_t>(bytes)](unsigned flag) {
    return (flags & flag) != 0;
  };
  PrintedNumber number;
  number.kind = has(failed_flag) ? PrintedNumber::Kind::failed : PrintedNumber::Kind::finite;
  number.has_exponent = has(exponent_flag);
  number.is_exact = has(exact_flag);
  const long exponent =
      has(irregular_flag) ? take_field<std::int32_t>(bytes) : take_field<std::int16_t>(bytes);
  const std::size_t count = 2 * bytes.size() - (has(odd_flag) ? 1 : 0);
  number.digits = has(irregular_flag) ? take_field<std::int32_t>(bytes) : static_cast<long>(count);
  number.last_place =
      has(irregular_flag) ? take_field<std::int32_t>(bytes) : exponent + 1 - number.digits;
  // Kept, so that most cells need no allocation for it.
  thread_local std::string digits;
  digits.resize(2 * bytes.size());
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    digits[2 * i] = static_cast<char>('0' + bytes[i] / 10);
    digits[2 * i + 1] = static_cast<char>('0' + bytes[i] % 10);
  }
  if (has(odd_flag)) digits.pop_back();
  number.value = Decimal(has(negative_flag), digits, exponent);
  return number;
}

}  // namespace ttspin::detail
