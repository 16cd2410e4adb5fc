// Exact numbers in floating point, for heuristics. No answer may depend on these.
#pragma once

#include "logic/rational.hpp"

namespace ctlfo::core::logic {

// In integer.cpp, which alone knows the large numbers.
long double approximately(const Integer& number);

inline long double approximately(const Rational& number) {
  return approximately(number.numerator()) / approximately(number.denominator());
}

}  // namespace ctlfo::core::logic
