// C's integer types and the operators on their values. `int` and the longer signed types are unbounded. Unsigned types
// wrap around, and conversions to `char` and `short` narrow, as on the usual 64-bit machines.
#pragma once

#include "ctlfo/step_factory.hpp"

namespace ctlfo::core::ctl::c {

struct Type {
  enum class Kind { integer, none, pointer };

  Kind kind = Kind::integer;
  int bits = 32;  // 1 for _Bool
  bool is_unsigned = false;

  bool is_bounded() const { return is_unsigned || bits < 32; }
  // Nothing for an unbounded type.
  std::optional<Integer> lowest() const;
  std::optional<Integer> highest() const;
  friend bool operator==(Type, Type) = default;
};

struct Value {
  Term term;  // a formula stands for 0 or 1
  Type type;
};

Term as_number(Store& store, const Value& value);
Formula as_condition(Store& store, const Value& value);
Value convert(Store& store, const Value& value, Type type);
// The type in which a binary operator computes.
Type common_type(Type a, Type b);

// For + - ~ !
Value apply_unary(Store& store, std::string_view sign, const Value& operand);
// Whether a binary operator has a result that linear arithmetic can express.
bool is_linear(const Store& store, std::string_view sign, const Value& left, const Value& right);
// For the arithmetic, bitwise, comparison and logical operators, on operands without effects.
Value apply_binary(Store& store, StepFactory& factory, std::string_view sign, const Value& left, const Value& right);
Value apply_conditional(Store& store, const Value& condition, const Value& then, const Value& otherwise);

}  // namespace ctlfo::core::ctl::c
