// Unbounded integers in one machine word.
//
// An even word holds a 63-bit value, doubled. An odd word points to a heap number, and is used only for values that
// do not fit, so each value has one representation. The heap type is known to integer.cpp alone.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ctlfo::core::logic {

inline std::int64_t word_gcd(std::int64_t a, std::int64_t b) {
  auto x = static_cast<std::uint64_t>(a < 0 ? -a : a);
  auto y = static_cast<std::uint64_t>(b < 0 ? -b : b);
  if (x == 0 || y == 0) return static_cast<std::int64_t>(x | y);
  if (x == 1 || y == 1) return 1;
  const int shift = __builtin_ctzll(x | y);
  x >>= __builtin_ctzll(x);
  y >>= __builtin_ctzll(y);
  while (x != y) {
    const int zeros = __builtin_ctzll(x - y);
    const std::uint64_t difference = x > y ? x - y : y - x;
    y = x < y ? x : y;
    x = difference >> zeros;
  }
  return static_cast<std::int64_t>(x << shift);
}

class Integer {
 public:
  // No product may be longer. This bounds the time of any single operation, which cannot poll the budget.
  static constexpr std::size_t max_bits = std::size_t{1} << 20;

  Integer() = default;
  Integer(int value) : word_(std::int64_t{value} * 2) {}
  Integer(std::int64_t value) {
    if (__builtin_add_overflow(value, value, &word_)) [[unlikely]] {
      word_ = spill(value);
    }
  }
  Integer(const Integer& other) : word_(other.is_small() ? other.word_ : other.clone()) {}
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(const Integer& other) {
    if (both_small(*this, other)) [[likely]] {
      word_ = other.word_;
      return *this;
    }
    return *this = Integer(other);
  }
  Integer& operator=(Integer&& other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) [[unlikely]] {
      release(word_);
    }
  }

  // `digits` must be digits of the base, without a sign.
  static Integer parse(std::string_view digits, int base = 10);
  std::string to_string() const;

  bool is_small() const { return (word_ & 1) == 0; }
  // Requires is_small().
  std::int64_t small() const { return word_ >> 1; }
  bool is_zero() const { return word_ == 0; }
  bool is_one() const { return word_ == 2; }
  bool is_unit() const { return word_ == 2 || word_ == -2; }
  int sign() const { return is_small() ? static_cast<int>(word_ > 0) - static_cast<int>(word_ < 0) : big_sign(); }
  // The machine words that the value occupies: a measure of the cost of computing with it.
  std::size_t words() const { return is_small() ? 1 : big_words(); }
  std::uint64_t hash() const { return is_small() ? static_cast<std::uint64_t>(word_) : big_hash(); }

  friend Integer operator+(const Integer& a, const Integer& b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_add_overflow(a.word_, b.word_, &word)) [[likely]] {
      return from_word(word);
    }
    return big(Operation::add, a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_sub_overflow(a.word_, b.word_, &word)) [[likely]] {
      return from_word(word);
    }
    return big(Operation::subtract, a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_mul_overflow(a.small(), b.word_, &word)) [[likely]] {
      return from_word(word);
    }
    return big(Operation::multiply, a, b);
  }
  // Truncates toward zero. Requires a divisor other than zero, as do floor_div and floor_mod.
  friend Integer operator/(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() / b.small()) : big(Operation::divide, a, b);
  }
  friend Integer operator%(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.small() % b.small()) : big(Operation::remainder, a, b);
  }
  friend Integer gcd(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(word_gcd(a.small(), b.small())) : big(Operation::gcd, a, b);
  }
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }
  Integer& operator/=(const Integer& other) { return *this = *this / other; }

  friend bool operator==(const Integer& a, const Integer& b) {
    return a.word_ == b.word_ || ((a.word_ & b.word_ & 1) != 0 && big_compare(a, b) == 0);
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return both_small(a, b) ? a.word_ <=> b.word_ : big_compare(a, b) <=> 0;
  }

 private:
  friend class Rational;
  friend struct BigAccess;
  enum class Operation { add, subtract, multiply, divide, remainder, gcd };

  static bool both_small(const Integer& a, const Integer& b) { return ((a.word_ | b.word_) & 1) == 0; }
  static Integer from_word(std::int64_t word) {
    Integer result;
    result.word_ = word;
    return result;
  }
  [[gnu::cold]] static Integer big(Operation operation, const Integer& a, const Integer& b);
  [[gnu::cold]] static int big_compare(const Integer& a, const Integer& b);
  [[gnu::cold]] static std::int64_t spill(std::int64_t value);
  [[gnu::cold]] static void release(std::int64_t word) noexcept;
  [[gnu::cold]] std::int64_t clone() const;
  [[gnu::cold]] int big_sign() const;
  [[gnu::cold]] std::size_t big_words() const;
  [[gnu::cold]] std::uint64_t big_hash() const;

  std::int64_t word_ = 0;
};

inline Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }
inline Integer lcm(const Integer& a, const Integer& b) { return a == b ? abs(a) : abs(a / gcd(a, b) * b); }

// The remainder that has the sign of the divisor.
inline Integer floor_mod(const Integer& a, const Integer& b) {
  Integer remainder = a % b;
  return remainder.sign() * b.sign() < 0 ? remainder + b : remainder;
}
inline Integer floor_div(const Integer& a, const Integer& b) { return (a - floor_mod(a, b)) / b; }

// The x in [0, modulus) with a x = 1 modulo `modulus`. Requires the two to be coprime.
Integer modular_inverse(const Integer& a, const Integer& modulus);

}  // namespace ctlfo::core::logic
