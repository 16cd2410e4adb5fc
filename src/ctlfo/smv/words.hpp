// Words as circuits: a word is one formula for each bit, the lowest first. Two operands have the same width, and so
// has the result, which wraps around.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl::smv {

using Bits = Terms;

class Words {
 public:
  explicit Words(Store& store) : store_(store) {}

  static Bits constant(Integer value, std::size_t width);
  // An integer term modulo 2 to the width.
  Bits of_integer(Term value, std::size_t width);
  Term to_integer(const Bits& word, bool is_signed);
  // To a width that is no smaller.
  static Bits extended(Bits word, std::size_t width, bool is_signed);

  Bits choice(Formula condition, const Bits& then, const Bits& otherwise);
  Bits sum(const Bits& a, const Bits& b) { return add(a, b, never); }
  Bits difference(const Bits& a, const Bits& b) { return add(a, complement(b), always); }
  Bits negative(const Bits& word) { return difference(Bits(word.size(), never), word); }
  static Bits complement(const Bits& word);
  Bits product(const Bits& a, const Bits& b);
  // The quotient, which is rounded toward zero, and the remainder. They mean nothing if the divisor is zero.
  std::pair<Bits, Bits> divide(const Bits& dividend, const Bits& divisor, bool is_signed);
  Formula less(const Bits& a, const Bits& b, bool is_signed);
  // Toward the high bits, or toward the low ones if `places` is negative. `fill` enters at the top.
  static Bits shifted(const Bits& word, int places, Formula fill);

 private:
  Bits add(const Bits& a, const Bits& b, Formula carry);

  Store& store_;
};

}  // namespace ctlfo::core::ctl::smv
