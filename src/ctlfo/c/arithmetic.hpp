// C's operators on integer values, as terms. The parser folds constants with them and the lowering computes with them.
//
// Unsigned arithmetic wraps around. Signed arithmetic is exact, since overflow is undefined in C. A conversion narrows
// as it does in gcc, except that in the unbounded data model a signed value stays whole in an `int` or a longer type.
#pragma once

#include "ctlfo/c/settings.hpp"
#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl::c {

struct IntegerType {
  int bits = 32;  // 1 for _Bool
  bool is_unsigned = false;
  bool is_address = false;  // of a pointer, which may be any number

  // Whether every value of the type lies in its range. The others can leave it, by exact arithmetic.
  bool stays_in_range() const { return is_unsigned || bits < 32; }
  Integer lowest() const;
  Integer highest() const;
  bool holds(const Integer& value) const { return lowest() <= value && value <= highest(); }
  friend bool operator==(IntegerType, IntegerType) = default;
};

struct Value {
  Term term;  // a formula stands for 0 or 1
  IntegerType type;
};

class Arithmetic {
 public:
  Arithmetic(Store& store, DataModel model) : store_(store), factory_(store), model_(model) {}

  // Knows the choices and the unknowns in the values that were made here.
  StepFactory& factory() { return factory_; }

  Term as_number(const Value& value);
  Formula as_condition(const Value& value);
  Value convert(const Value& value, IntegerType type);
  // The value modulo the size of the type. `at_most_once` says that it is at most one size away from the range.
  Term wrap(const Linear& value, IntegerType type, bool at_most_once = false);
  int word_bits() const { return model_ == DataModel::ilp32 ? 32 : 64; }
  // Whether an arbitrary value of the type lies in its range.
  bool has_range(IntegerType type) const {
    return !type.is_address && (type.stays_in_range() || model_ != DataModel::unbounded);
  }
  Formula is_in_range(Term value, IntegerType type);
  // A value that the step which uses it picks.
  Value any_value(IntegerType type);

  // For + - ~ !
  Value unary(std::string_view sign, const Value& operand);
  // Whether a binary operator has a result that linear arithmetic can express.
  bool is_linear(std::string_view sign, const Value& left, const Value& right) const;
  // For the arithmetic, bitwise, comparison and logical operators, on operands without effects. `type` is the one that
  // the operator computes in.
  Value binary(std::string_view sign, const Value& left, const Value& right, IntegerType type);
  Value conditional(const Value& condition, const Value& then, const Value& otherwise, IntegerType type);

 private:
  bool is_flag(const Value& value) const { return store_.is_boolean(value.term) || value.type.bits == 1; }
  Term wrap_result(const Linear& value, IntegerType type, bool at_most_once);
  Linear masked(const Linear& value, Integer mask);
  Term bitwise(char sign, const Value& left, const Value& right, const Linear& a, const Linear& b);
  Term shift(bool leftward, const Linear& value, const Linear& count, IntegerType type);
  Term multiplicative(char sign, const Value& left, const Value& right, IntegerType type);

  Store& store_;
  StepFactory factory_;
  DataModel model_;
};

Integer power_of_two(std::int64_t exponent);
inline bool is_shift(std::string_view sign) { return sign == "<<" || sign == ">>"; }
inline bool is_logical(std::string_view sign) { return sign == "&&" || sign == "||"; }
bool is_comparison(std::string_view sign);

}  // namespace ctlfo::core::ctl::c
