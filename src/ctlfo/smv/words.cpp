#include "ctlfo/smv/words.hpp"

namespace ctlfo::core::ctl::smv {

Bits Words::constant(Integer value, std::size_t width) {
  Bits bits;
  for (; bits.size() < width; value = floor_div(value, 2)) bits.push_back(Term::truth(floor_mod(value, 2).is_one()));
  return bits;
}

Bits Words::of_integer(Term value, std::size_t width) {
  Bits bits;
  for (Integer weight = 1; bits.size() < width; weight *= 2) {
    bits.push_back(!store_.divides(2, store_.linear(store_.floor(store_.linear(value) / weight))));
  }
  return bits;
}

Term Words::to_integer(const Bits& word, bool is_signed) {
  LinearSum total;
  Integer weight = 1;
  for (std::size_t i = 0; i < word.size(); ++i, weight *= 2) {
    const bool is_sign = is_signed && i + 1 == word.size();
    total.add(store_.linear(store_.choice(word[i], store_.sum(1), store_.sum(0))), is_sign ? -weight : weight);
  }
  return store_.sum(total.take());
}

Bits Words::extended(Bits word, std::size_t width, bool is_signed) {
  assert(width >= word.size());
  const Formula fill = is_signed ? word.back() : never;
  word.resize(width, fill);
  return word;
}

Bits Words::complement(const Bits& word) {
  return mapped(word, [](Formula bit) { return !bit; });
}

Bits Words::choice(Formula condition, const Bits& then, const Bits& otherwise) {
  Bits bits;
  for (std::size_t i = 0; i < then.size(); ++i) bits.push_back(store_.choice(condition, then[i], otherwise[i]));
  return bits;
}

Bits Words::add(const Bits& a, const Bits& b, Formula carry) {
  assert(a.size() == b.size());
  Bits bits;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Formula agree = store_.iff(a[i], b[i]);
    bits.push_back(store_.iff(agree, carry));
    carry = store_.choice(agree, a[i], carry);
  }
  return bits;
}

Bits Words::product(const Bits& a, const Bits& b) {
  const Bits zero(a.size(), never);
  Bits total = zero;
  for (std::size_t i = 0; i < b.size(); ++i) {
    total = sum(total, choice(b[i], shifted(a, static_cast<int>(i), never), zero));
  }
  return total;
}

// Long division. Signed operands are divided by their sizes, and the remainder has the sign of the dividend.
std::pair<Bits, Bits> Words::divide(const Bits& dividend, const Bits& divisor, bool is_signed) {
  const auto negated_if = [&](Formula condition, const Bits& word) { return choice(condition, negative(word), word); };
  const Formula dividend_sign = is_signed ? dividend.back() : never;
  const Formula divisor_sign = is_signed ? divisor.back() : never;
  const Bits digits = negated_if(dividend_sign, dividend);
  const Bits wide_divisor = extended(negated_if(divisor_sign, divisor), divisor.size() + 1, false);
  Bits quotient(digits.size());
  Bits remainder(digits.size(), never);
  for (std::size_t i = digits.size(); i-- > 0;) {
    remainder.insert(remainder.begin(), digits[i]);
    quotient[i] = !less(remainder, wide_divisor, false);
    remainder = choice(quotient[i], difference(remainder, wide_divisor), remainder);
    remainder.pop_back();
  }
  return {negated_if(!store_.iff(dividend_sign, divisor_sign), quotient), negated_if(dividend_sign, remainder)};
}

// The highest bit in which they differ decides.
Formula Words::less(const Bits& a, const Bits& b, bool is_signed) {
  Formula is_less = never;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const bool is_sign = is_signed && i + 1 == a.size();
    is_less = store_.choice(store_.iff(a[i], b[i]), is_less, is_sign ? a[i] : b[i]);
  }
  return is_less;
}

Bits Words::shifted(const Bits& word, int places, Formula fill) {
  const auto width = static_cast<int>(word.size());
  Bits bits;
  for (int from = -places; from < width - places; ++from) {
    if (from < 0) {
      bits.push_back(never);
    } else {
      bits.push_back(from < width ? word[static_cast<std::size_t>(from)] : fill);
    }
  }
  return bits;
}

}  // namespace ctlfo::core::ctl::smv
