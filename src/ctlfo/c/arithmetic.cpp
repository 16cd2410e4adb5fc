#include "ctlfo/c/arithmetic.hpp"

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr int longest_shift = 1024;

bool is_bitwise(std::string_view sign) { return sign == "&" || sign == "|" || sign == "^"; }

Formula compare(Store& store, std::string_view sign, const Linear& difference) {
  if (sign == "==" || sign == "!=") return store.zero(difference).negated_if(sign == "!=");
  if (sign == "<=" || sign == ">") return store.nonpositive(difference).negated_if(sign == ">");
  return store.negative(difference).negated_if(sign == ">=");
}

}  // namespace

Integer power_of_two(std::int64_t exponent) {
  constexpr std::int64_t step = 60;
  Integer result = std::int64_t{1} << (exponent % step);
  for (; exponent >= step; exponent -= step) result *= std::int64_t{1} << step;
  return result;
}

bool is_comparison(std::string_view sign) { return is_among(sign, {"==", "!=", "<", "<=", ">", ">="}); }

Integer IntegerType::lowest() const { return is_unsigned ? Integer(0) : -power_of_two(bits - 1); }

Integer IntegerType::highest() const { return power_of_two(is_unsigned ? bits : bits - 1) - 1; }

Term Arithmetic::as_number(const Value& value) {
  return store_.is_boolean(value.term) ? store_.choice(value.term, store_.sum(1), store_.sum(0)) : value.term;
}

Formula Arithmetic::as_condition(const Value& value) {
  return store_.is_boolean(value.term) ? value.term : !store_.zero(store_.linear(value.term));
}

Value Arithmetic::any_value(IntegerType type) {
  return {has_range(type) ? factory_.choose(type.lowest(), type.highest()) : factory_.choose(), type};
}

Formula Arithmetic::is_in_range(Term value, IntegerType type) {
  const Linear& number = store_.linear(value);
  return store_.both(store_.less_equal(type.lowest(), number), store_.less_equal(number, type.highest()));
}

// The case of no wrap-around stands apart, so that proofs about programs that never wrap need no division.
Term Arithmetic::wrap(const Linear& value, IntegerType type, bool at_most_once) {
  const Integer size = power_of_two(type.bits);
  const Integer lowest = type.lowest();
  const Formula low = store_.less(value, lowest);
  const Formula high = store_.less_equal(lowest + size, value);
  if (at_most_once) {
    return store_.choice(low, store_.sum(value + size),
                         store_.choice(high, store_.sum(value - size), store_.sum(value)));
  }
  const Linear turns = store_.linear(store_.floor((value - lowest) / size));
  return store_.choice(store_.either(low, high), store_.sum(value - turns * size), store_.sum(value));
}

Term Arithmetic::wrap_result(const Linear& value, IntegerType type, bool at_most_once) {
  return type.is_unsigned ? wrap(value, type, at_most_once) : store_.sum(value);
}

Value Arithmetic::convert(const Value& value, IntegerType type) {
  if (type == IntegerType{1, true}) return {as_condition(value), type};
  if (type.is_address && value.type.is_address) return value;
  if (store_.is_boolean(value.term)) return {value.term, type};
  const Linear& number = store_.linear(value.term);
  const bool widens = type.holds(value.type.lowest()) && type.holds(value.type.highest());
  if (widens && (value.type.stays_in_range() || !type.stays_in_range())) return {value.term, type};
  const bool stays_whole = model_ == DataModel::unbounded && !type.stays_in_range() && !value.type.is_unsigned;
  if (stays_whole) return {value.term, type};
  return {wrap(number, type, value.type.is_unsigned && value.type.bits == type.bits && !type.stays_in_range()), type};
}

Value Arithmetic::unary(std::string_view sign, const Value& operand) {
  if (sign == "!") return {!as_condition(operand), {}};
  const IntegerType type = operand.type.bits < 32 ? IntegerType() : operand.type;
  const Linear& number = store_.linear(as_number(operand));
  if (sign == "+") return {store_.sum(number), type};
  return {wrap_result(sign == "-" ? -number : -number - 1, type, true), type};
}

// `value & mask` in two's complement, run by run of the mask's ones. A negative mask ends in a run without end.
Linear Arithmetic::masked(const Linear& value, Integer mask) {
  Linear result;
  Integer weight = 1;
  for (bool inside = false; mask != (inside ? -1 : 0); mask = floor_div(mask, 2), weight *= 2) {
    store_.budget().charge(mask.words());
    if (floor_mod(mask, 2).is_one() == inside) continue;
    inside = !inside;
    result.add(store_.linear(store_.floor(value / weight)), inside ? weight : -weight);
  }
  return result;
}

// One operand is a constant, or both are flags. `a` and `b` are the converted operands.
Term Arithmetic::bitwise(char sign, const Value& left, const Value& right, const Linear& a, const Linear& b) {
  Linear both;
  if (b.is_constant()) {
    both = masked(a, b.constant().numerator());
  } else if (a.is_constant()) {
    both = masked(b, a.constant().numerator());
  } else {
    assert(is_flag(left) && is_flag(right));
    both = store_.linear(as_number({store_.both(as_condition(left), as_condition(right)), {}}));
  }
  if (sign == '&') return store_.sum(both);
  // The sum counts the common bits twice; `|` has them once, and `^` not at all.
  return store_.sum(a + b - both * (sign == '|' ? 1 : 2));
}

Term Arithmetic::shift(bool leftward, const Linear& value, const Linear& count, IntegerType type) {
  const Integer factor = power_of_two(count.constant().numerator().small());
  return leftward ? wrap_result(value * factor, type, false) : store_.floor(value / factor);
}

Term Arithmetic::multiplicative(char sign, const Value& left, const Value& right, IntegerType type) {
  const Term a = as_number(convert(left, type));
  const Term b = as_number(convert(right, type));
  if (sign == '*' && is_flag(left)) return store_.choice(as_condition(left), b, store_.sum(0));
  if (sign == '*' && is_flag(right)) return store_.choice(as_condition(right), a, store_.sum(0));
  const Term result = factory_.apply(sign, a, b);
  const bool only_shrinks = sign != '*' && store_.is_number(b) && !store_.linear(b).is_zero();
  return only_shrinks ? result : wrap_result(store_.linear(result), type, false);
}

bool Arithmetic::is_linear(std::string_view sign, const Value& left, const Value& right) const {
  const auto is_constant = [&](const Value& value) {
    return store_.is_number(value.term) || store_.kind(value.term) == Kind::truth;
  };
  if (is_shift(sign)) {
    if (store_.is_boolean(right.term)) return is_constant(right);
    const Rational& count = store_.linear(right.term).constant();
    return is_constant(right) && count >= 0 && count <= longest_shift;
  }
  if (is_bitwise(sign)) return is_constant(left) || is_constant(right) || (is_flag(left) && is_flag(right));
  if (sign == "*") return is_constant(left) || is_constant(right) || is_flag(left) || is_flag(right);
  return (sign != "/" && sign != "%") || is_constant(right);
}

Value Arithmetic::binary(std::string_view sign, const Value& left, const Value& right, IntegerType type) {
  if (sign == "&&") return {store_.both(as_condition(left), as_condition(right)), {}};
  if (sign == "||") return {store_.either(as_condition(left), as_condition(right)), {}};
  assert(type.bits >= 32);
  if (is_among(sign, {"*", "/", "%"})) return {multiplicative(sign[0], left, right, type), type};
  const Term a = as_number(convert(left, type));
  const Term b = as_number(is_shift(sign) ? right : convert(right, type));
  const Linear& x = store_.linear(a);
  const Linear& y = store_.linear(b);
  if (is_comparison(sign)) return {compare(store_, sign, x - y), {}};
  if (sign == "+" || sign == "-") return {wrap_result(sign == "+" ? x + y : x - y, type, true), type};
  if (!is_linear(sign, left, right)) {
    return {wrap_result(factory_.unknown(sign[0], a, b, type.bits), type, false), type};
  }
  return {is_shift(sign) ? shift(sign == "<<", x, y, type) : bitwise(sign[0], left, right, x, y), type};
}

Value Arithmetic::conditional(const Value& condition, const Value& then, const Value& otherwise, IntegerType type) {
  const Term first = as_number(convert(then, type));
  const Term second = as_number(convert(otherwise, type));
  return {store_.choice(as_condition(condition), first, second), type};
}

}  // namespace ctlfo::core::ctl::c
