// The values of arrays, numbered so that a model can treat them like any other value: equal arrays have equal numbers.
//
// Indices and elements are numbers too, whatever their sort. Every index sort is infinite, so an array is one element
// that it has almost everywhere, and a list of exceptions. Number 0 is the array that is 0 everywhere.
#pragma once

#include <map>
#include <vector>

#include "logic/rational.hpp"

namespace ctlfo::core::logic {

struct ArrayValue {
  Rational usual;
  std::vector<std::pair<Rational, Rational>> exceptions;  // by ascending index

  const Rational& at(const Rational& index) const;
  void set(const Rational& index, const Rational& element);
  friend auto operator<=>(const ArrayValue&, const ArrayValue&) = default;
};

class ArrayValues {
 public:
  Rational number_of(const ArrayValue& value);
  // The reference lasts until the next value is numbered.
  const ArrayValue& operator[](const Rational& number) const;
  std::size_t bytes() const { return bytes_; }

 private:
  std::vector<ArrayValue> values_;  // from number 1 on
  std::map<ArrayValue, int> numbers_;
  ArrayValue zero_;
  std::size_t bytes_ = 0;
};

}  // namespace ctlfo::core::logic
