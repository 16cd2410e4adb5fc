#include "logic/rational.hpp"

namespace ctlfo::core::logic {
namespace {

// Products of two such numbers, and sums of two such products, fit a word.
bool is_half_word(const Integer& a) {
  constexpr std::int64_t limit = std::int64_t{1} << 30;
  return a.is_small() && a.small() > -limit && a.small() < limit;
}

bool are_half_words(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
  return is_half_word(a) && is_half_word(b) && is_half_word(c) && is_half_word(d);
}

}  // namespace

Rational::Rational(const Integer& numerator, const Integer& denominator) {
  const Integer divisor = gcd(numerator, denominator) * denominator.sign();
  numerator_ = divisor.is_one() ? numerator : numerator / divisor;
  denominator_ = divisor.is_one() ? denominator : denominator / divisor;
}

Rational Rational::from_words(std::int64_t numerator, std::int64_t denominator) {
  // The numerator is usually much the longer, and one division spares the binary algorithm a round for each bit.
  const std::int64_t common = word_gcd(numerator % denominator, denominator);
  const std::int64_t divisor = denominator < 0 ? -common : common;
  if (divisor == 1) return {numerator, denominator, Reduced()};
  return {numerator / divisor, denominator / divisor, Reduced()};
}

Rational Rational::add_fractions(const Rational& a, const Rational& b, int sign) {
  if (are_half_words(a.numerator_, a.denominator_, b.numerator_, b.denominator_)) {
    const std::int64_t left = a.denominator_.small();
    const std::int64_t right = b.denominator_.small();
    if (left == right) return from_words(a.numerator_.small() + sign * b.numerator_.small(), left);
    const std::int64_t numerator = a.numerator_.small() * right + sign * b.numerator_.small() * left;
    const std::int64_t shared = word_gcd(left, right);
    if (shared == 1) return {numerator, left * right, Reduced()};
    // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1).
    const std::int64_t divisor = shared * word_gcd(numerator / shared % shared, shared);
    return {numerator / divisor, left * right / divisor, Reduced()};
  }
  const Integer common = gcd(a.denominator_, b.denominator_);
  const Integer left = a.denominator_ / common;
  const Integer numerator = a.numerator_ * (b.denominator_ / common) + b.numerator_ * left * sign;
  if (numerator.is_zero()) return {};
  const Integer divisor = gcd(numerator, common);
  return {numerator / divisor, left * (b.denominator_ / divisor), Reduced()};
}

Rational Rational::product(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
  if (are_half_words(a, b, c, d)) return from_words(a.small() * c.small(), b.small() * d.small());
  if (a.is_zero() || c.is_zero()) return {};
  const Integer first = gcd(a, d) * d.sign();
  const Integer second = gcd(c, b);
  return {(a / first) * (c / second), (b / second) * (d / first), Reduced()};
}

std::string Rational::to_string() const {
  return is_integer() ? numerator_.to_string() : numerator_.to_string() + "/" + denominator_.to_string();
}

}  // namespace ctlfo::core::logic
