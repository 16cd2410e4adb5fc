#include "logic/integer.hpp"

#ifdef CTLFO_WITHOUT_GMP
#include <boost/multiprecision/cpp_int.hpp>
#else
#include <boost/multiprecision/gmp.hpp>
#endif
#include <bit>

#include "logic/budget.hpp"

namespace ctlfo::core::logic {
namespace {

#ifdef CTLFO_WITHOUT_GMP
using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
#else
using Big = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
#endif

constexpr std::int64_t small_limit = std::int64_t{1} << 62;

Big* heap_number(std::int64_t word) { return std::bit_cast<Big*>(word - 1); }
std::int64_t heap_word(Big value) { return std::bit_cast<std::int64_t>(new Big(std::move(value))) + 1; }

}  // namespace

// Presents either representation as a heap number, without copying one that already is.
struct BigAccess {
  explicit BigAccess(const Integer& integer)
      : own(integer.is_small() ? Big(integer.small()) : Big()),
        value(integer.is_small() ? own : *heap_number(integer.word_)) {}

  static Integer narrow(Big value) {
    const bool above_least = value >= -small_limit;
    if (above_least && value < small_limit) return value.convert_to<std::int64_t>();
    return Integer::from_word(heap_word(std::move(value)));
  }

  Big own;
  const Big& value;
};

Integer Integer::big(Operation operation, const Integer& a, const Integer& b) {
  if (operation == Operation::multiply && (a.words() + b.words()) * 64 > max_bits) {
    throw Interruption(StopReason::number_size);
  }
  const BigAccess x(a);
  const BigAccess y(b);
  switch (operation) {
    case Operation::add: return BigAccess::narrow(x.value + y.value);
    case Operation::subtract: return BigAccess::narrow(x.value - y.value);
    case Operation::multiply: return BigAccess::narrow(x.value * y.value);
    case Operation::divide: return BigAccess::narrow(x.value / y.value);
    case Operation::remainder: return BigAccess::narrow(x.value % y.value);
    case Operation::gcd: break;
  }
  return BigAccess::narrow(boost::multiprecision::gcd(x.value, y.value));
}

int Integer::big_compare(const Integer& a, const Integer& b) {
  if (a.is_small()) return -b.big_sign();
  if (b.is_small()) return a.big_sign();
  return heap_number(a.word_)->compare(*heap_number(b.word_));
}

std::int64_t Integer::spill(std::int64_t value) { return heap_word(Big(value)); }
void Integer::release(std::int64_t word) noexcept { delete heap_number(word); }
std::int64_t Integer::clone() const { return heap_word(*heap_number(word_)); }
int Integer::big_sign() const { return heap_number(word_)->sign(); }
std::uint64_t Integer::big_hash() const { return (*this % Integer(small_limit - 57)).hash(); }

std::size_t Integer::big_words() const {
#ifdef CTLFO_WITHOUT_GMP
  return heap_number(word_)->backend().size();
#else
  return mpz_size(heap_number(word_)->backend().data());
#endif
}

Integer Integer::parse(std::string_view digits, int base) {
  constexpr std::size_t digits_in_word = 15;
  if (digits.size() > digits_in_word) {
    const std::size_t low = digits.size() / 2;
    const Integer shift = BigAccess::narrow(boost::multiprecision::pow(Big(base), static_cast<unsigned>(low)));
    return parse(digits.substr(0, digits.size() - low), base) * shift + parse(digits.substr(digits.size() - low), base);
  }
  std::int64_t value = 0;
  for (const char digit : digits) value = value * base + (digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10);
  return value;
}

std::string Integer::to_string() const { return is_small() ? std::to_string(small()) : heap_number(word_)->str(); }

Integer modular_inverse(const Integer& a, const Integer& modulus) {
  Integer remainder = modulus;
  Integer next_remainder = floor_mod(a, modulus);
  Integer factor = 0;
  Integer next_factor = 1;
  while (!next_remainder.is_zero()) {
    const Integer quotient = remainder / next_remainder;
    remainder = std::exchange(next_remainder, remainder - quotient * next_remainder);
    factor = std::exchange(next_factor, factor - quotient * next_factor);
  }
  return floor_mod(factor, modulus);
}

}  // namespace ctlfo::core::logic
