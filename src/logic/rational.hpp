// Exact rationals in lowest terms, with a positive denominator. Whole numbers, which most values in a solver are,
// take an inline path that costs one test beyond the integer operation.
#pragma once

#include "logic/integer.hpp"

namespace ctlfo::core::logic {

class Rational {
 public:
  Rational() = default;
  Rational(int value) : numerator_(value) {}
  Rational(Integer value) : numerator_(std::move(value)) {}
  // Requires a denominator other than zero.
  Rational(const Integer& numerator, const Integer& denominator);

  const Integer& numerator() const { return numerator_; }
  const Integer& denominator() const { return denominator_; }
  bool is_integer() const { return denominator_.is_one(); }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_one() const { return numerator_.is_one() && is_integer(); }
  bool is_small() const { return Integer::both_small(numerator_, denominator_); }
  int sign() const { return numerator_.sign(); }
  Integer floor() const { return is_integer() ? numerator_ : floor_div(numerator_, denominator_); }
  Integer ceiling() const { return is_integer() ? numerator_ : floor() + 1; }
  std::uint64_t hash() const { return numerator_.hash() * 31 + denominator_.hash(); }
  std::string to_string() const;

  friend Rational operator+(const Rational& a, const Rational& b) {
    return both_integers(a, b) ? Rational(a.numerator_ + b.numerator_) : add_fractions(a, b, 1);
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    return both_integers(a, b) ? Rational(a.numerator_ - b.numerator_) : add_fractions(a, b, -1);
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    if (both_integers(a, b)) return a.numerator_ * b.numerator_;
    return product(a.numerator_, a.denominator_, b.numerator_, b.denominator_);
  }
  friend Rational operator/(const Rational& a, const Rational& b) {
    return b.is_one() ? a : product(a.numerator_, a.denominator_, b.denominator_, b.numerator_);
  }
  Rational operator-() const { return {-numerator_, denominator_, Reduced()}; }

  Rational& operator+=(const Rational& other) {
    if (!both_integers(*this, other)) return *this = add_fractions(*this, other, 1);
    numerator_ += other.numerator_;
    return *this;
  }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  // *this += factor * other, without temporaries.
  void add_product(const Integer& factor, const Rational& other) {
    if (both_integers(*this, other)) {
      numerator_ += factor * other.numerator_;
    } else {
      *this += Rational(factor) * other;
    }
  }

  friend bool operator==(const Rational&, const Rational&) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (both_integers(a, b)) return a.numerator_ <=> b.numerator_;
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }

 private:
  struct Reduced {};
  Rational(Integer numerator, Integer denominator, Reduced /*unused*/)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {}

  static bool both_integers(const Rational& a, const Rational& b) {
    return (a.denominator_.word_ | b.denominator_.word_) == 2;
  }
  static Rational from_words(std::int64_t numerator, std::int64_t denominator);
  static Rational add_fractions(const Rational& a, const Rational& b, int sign);
  // (a / b) (c / d), for fractions in lowest terms.
  static Rational product(const Integer& a, const Integer& b, const Integer& c, const Integer& d);

  Integer numerator_;
  Integer denominator_ = 1;
};

inline Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }

}  // namespace ctlfo::core::logic
