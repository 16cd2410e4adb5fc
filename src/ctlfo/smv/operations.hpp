// The operators and the built-in functions of SMV, on values.
#pragma once

#include "ctlfo/smv/value.hpp"

namespace ctlfo::core::ctl::smv {

// The widest word, and the most values of a factor by which a product is written out.
inline constexpr int widest_word = 1024;
inline constexpr int most_cases_of_factor = 4096;

// The result of an operation that has none for some operands, such as a division.
struct PartialValue {
  Value value;
  Formula is_undefined = never;
  std::string_view why;
};

// All of these throw TypeError.
class Operations {
 public:
  // `domains` are those of the variables, and may still grow.
  Operations(Store& store, Values& values, const IndexMap<Var, Domain>& domains)
      : store_(store), values_(values), words_(store), bounds_(store, domains) {}

  Value integer(std::string_view digits);
  Value real(std::string_view literal);
  static Value word(std::string_view literal);

  Value prefix(std::string_view sign, const Value& operand);
  PartialValue binary(std::string_view sign, const Value& left, const Value& right);
  Value call(std::string_view function, const std::vector<Value>& arguments);
  Value cast(bool is_signed, const Value& width, const Value& operand);
  Value bits(const Value& word, const Value& highest, const Value& lowest);
  PartialValue element(const Value& array, const Value& index);

  static Formula as_formula(const Value& value);
  Integer as_constant(const Value& value) const;
  std::size_t as_width(const Value& value) const;

 private:
  const Linear& as_number(const Value& value) const;
  Value logical(std::string_view sign, const Value& left, const Value& right);
  Formula less(const Value& left, const Value& right);
  PartialValue arithmetic(std::string_view sign, const Value& left, const Value& right);
  PartialValue word_arithmetic(std::string_view sign, const Value& left, const Value& right);
  Term by_values_of(Term factor, const std::function<Term(const Rational&)>& result_for, std::string_view refusal);
  PartialValue shift(bool is_left, const Value& word, const Value& amount);
  std::optional<Value> unary_function(std::string_view function, const Value& operand);
  std::optional<Value> binary_function(std::string_view function, const Value& first, const Value& second);

  Store& store_;
  Values& values_;
  Words words_;
  horn::TermBounds bounds_;
};

}  // namespace ctlfo::core::ctl::smv
