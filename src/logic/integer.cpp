// The numbers that do not fit a word.
//
// They live in Boost's cpp_int, which throws std::bad_alloc when memory runs out. GMP aborts the process instead, and
// its allocator belongs to the host. So GMP is used only through the functions that work on limbs that we have
// allocated, and only at sizes where those allocate nothing themselves.
#include "logic/integer.hpp"

#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <span>
#include <vector>

#ifndef CTLFO_WITHOUT_GMP
#include <gmp.h>
#endif

#include "logic/approximation.hpp"
#include "logic/budget.hpp"

namespace ctlfo::core::logic {
namespace {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

constexpr std::int64_t small_limit = std::int64_t{1} << 62;

Big* heap_number(std::int64_t word) { return std::bit_cast<Big*>(word - 1); }

std::int64_t heap_word(Big value) { return std::bit_cast<std::int64_t>(new Big(std::move(value))) + 1; }

struct Division {
  Big quotient;
  Big remainder;
};

#ifdef CTLFO_WITHOUT_GMP

Big product_of(const Big& a, const Big& b) { return a * b; }

Division division_of(const Big& a, const Big& b) {
  Division result;
  boost::multiprecision::divide_qr(a, b, result.quotient, result.remainder);
  return result;
}

Big gcd_of(const Big& a, const Big& b) { return boost::multiprecision::gcd(a, b); }

#else

static_assert(sizeof(mp_limb_t) == sizeof(boost::multiprecision::limb_type) && GMP_NAIL_BITS == 0);

// Up to this length GMP keeps its scratch space on the stack. Beyond it, only the `mpn_sec` functions are called, which
// take their scratch space from the caller.
constexpr mp_size_t most_limbs_on_stack = 256;

mp_size_t length_of(const Big& value) { return value.backend().size(); }
const mp_limb_t* limbs_of(const Big& value) { return reinterpret_cast<const mp_limb_t*>(value.backend().limbs()); }
mp_limb_t* limbs_of(Big& value) { return reinterpret_cast<mp_limb_t*>(value.backend().limbs()); }

Big with_room(mp_size_t length) {
  Big value;
  value.backend().resize(length, length);
  return value;
}

// After the first `length` limbs have been written.
void finish(Big& value, mp_size_t length, bool is_negative) {
  value.backend().resize(length, length);
  value.backend().normalize();
  value.backend().sign(is_negative);
}

Big product_of(const Big& a, const Big& b) {
  if (length_of(a) < length_of(b)) return product_of(b, a);
  const mp_size_t length = length_of(a) + length_of(b);
  Big result = with_room(length);
  if (length_of(a) <= most_limbs_on_stack) {
    mpn_mul(limbs_of(result), limbs_of(a), length_of(a), limbs_of(b), length_of(b));
  } else {
    std::vector<mp_limb_t> scratch(mpn_sec_mul_itch(length_of(a), length_of(b)));
    mpn_sec_mul(limbs_of(result), limbs_of(a), length_of(a), limbs_of(b), length_of(b), scratch.data());
  }
  finish(result, length, a.sign() * b.sign() < 0);
  return result;
}

Division division_of(const Big& a, const Big& b) {
  assert(!b.is_zero());
  if (length_of(a) < length_of(b)) return {0, a};
  const mp_size_t length = length_of(a) - length_of(b) + 1;
  Division result{with_room(length), a};
  mp_limb_t* const quotient = limbs_of(result.quotient);
  mp_limb_t* const remainder = limbs_of(result.remainder);
  if (length_of(a) <= most_limbs_on_stack) {
    mpn_tdiv_qr(quotient, remainder, 0, limbs_of(a), length_of(a), limbs_of(b), length_of(b));
  } else {
    std::vector<mp_limb_t> scratch(mpn_sec_div_qr_itch(length_of(a), length_of(b)));
    quotient[length - 1] = mpn_sec_div_qr(quotient, remainder, length_of(a), limbs_of(b), length_of(b), scratch.data());
  }
  finish(result.quotient, length, a.sign() * b.sign() < 0);
  finish(result.remainder, length_of(b), a.sign() < 0);
  return result;
}

Big gcd_of(const Big& a, const Big& b) {
  if (length_of(a) < length_of(b)) return gcd_of(b, a);
  if (a.is_zero() || b.is_zero()) return abs(a + b);
  if (length_of(b) == 1) return Big(mpn_gcd_1(limbs_of(a), length_of(a), limbs_of(b)[0]));
  Big smaller = abs(division_of(a, b).remainder);
  Big larger = abs(b);
  if (smaller.is_zero()) return larger;
  if (length_of(larger) > most_limbs_on_stack) return boost::multiprecision::gcd(larger, smaller);
  // mpn_gcd wants odd operands, the larger one first, and destroys them.
  const unsigned common_twos = std::min(lsb(larger), lsb(smaller));
  larger >>= lsb(larger);
  smaller >>= lsb(smaller);
  if (larger < smaller) std::swap(larger, smaller);
  Big result = with_room(length_of(smaller));
  finish(result, mpn_gcd(limbs_of(result), limbs_of(larger), length_of(larger), limbs_of(smaller), length_of(smaller)),
         false);
  return result << common_twos;
}

#endif

// Halving takes far fewer steps than dividing by ten again and again. The result has at least `width` digits.
std::string digits_of(const Big& value, std::size_t width) {
  constexpr std::size_t most_limbs_at_once = 16;
  constexpr std::size_t half_the_digits_of_a_limb = sizeof(boost::multiprecision::limb_type);
  std::string digits;
  if (value.backend().size() <= most_limbs_at_once) {
    digits = value.str();
  } else {
    const std::size_t low = value.backend().size() * half_the_digits_of_a_limb;
    const Division halves = division_of(value, boost::multiprecision::pow(Big(10), static_cast<unsigned>(low)));
    digits = digits_of(halves.quotient, 0) + digits_of(halves.remainder, low);
  }
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

}  // namespace

// Presents either representation as a heap number, without copying one that already is.
struct BigAccess {
  static const Big& heap_value(const Integer& number) { return *heap_number(number.word_); }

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
    case Operation::multiply: return BigAccess::narrow(product_of(x.value, y.value));
    case Operation::divide: return BigAccess::narrow(division_of(x.value, y.value).quotient);
    case Operation::remainder: return BigAccess::narrow(division_of(x.value, y.value).remainder);
    case Operation::gcd: break;
  }
  return BigAccess::narrow(gcd_of(x.value, y.value));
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
std::uint64_t Integer::big_hash() const {
  const auto& number = heap_number(word_)->backend();
  std::uint64_t hash = number.sign() ? 1 : 0;
  for (const auto limb : std::span(number.limbs(), number.size())) {
    hash = (hash ^ limb ^ (limb >> 32)) * 0x100000001B3ULL;
  }
  return hash;
}

std::size_t Integer::big_words() const { return heap_number(word_)->backend().size(); }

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

long double approximately(const Integer& number) {
  if (number.is_small()) return static_cast<long double>(number.small());
  return BigAccess::heap_value(number).convert_to<long double>();
}

std::string Integer::to_string() const {
  if (is_small()) return std::to_string(small());
  return (sign() < 0 ? "-" : "") + digits_of(abs(*heap_number(word_)), 0);
}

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
