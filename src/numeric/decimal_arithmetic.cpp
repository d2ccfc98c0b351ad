#include <gmp.h>

#include <algorithm>
#include <cstring>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin {
namespace {

long last_place(const Decimal& x) { return x.exponent() + 1 - std::ssize(x.digits()); }

/// A whole number of units of 10^place.
class Units {
 public:
  Units(const Decimal& x, long place) : place_(place) {
    const std::string digits = "0" + x.digits() + std::string(last_place(x) - place, '0');
    mpz_init_set_str(&count_, digits.c_str(), 10);
    if (x.is_negative()) mpz_neg(&count_, &count_);
  }
  ~Units() { mpz_clear(&count_); }
  Units(const Units&) = delete;
  Units& operator=(const Units&) = delete;

  Decimal plus(const Units& other) && {
    mpz_add(&count_, &count_, &other.count_);
    return decimal();
  }

  Decimal times(const Units& other) && {
    mpz_mul(&count_, &count_, &other.count_);
    place_ += other.place_;
    return decimal();
  }

 private:
  [[nodiscard]] Decimal decimal() const {
    std::string text(mpz_sizeinbase(&count_, 10) + 2, '\0');
    text.resize(std::strlen(mpz_get_str(text.data(), 10, &count_)));
    const bool negative = text.starts_with('-');
    const std::string_view digits = std::string_view(text).substr(negative ? 1 : 0);
    return {negative, digits, place_ + std::ssize(digits) - 1};
  }

  __mpz_struct count_{};
  long place_;
};

}  // namespace

Decimal operator-(const Decimal& x) { return {!x.is_negative(), x.digits(), x.exponent()}; }

Decimal operator+(const Decimal& a, const Decimal& b) {
  const long place = std::min(last_place(a), last_place(b));
  return Units(a, place).plus(Units(b, place));
}

Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }

Decimal operator*(const Decimal& a, const Decimal& b) {
  return Units(a, last_place(a)).times(Units(b, last_place(b)));
}

}  // namespace ttspin
