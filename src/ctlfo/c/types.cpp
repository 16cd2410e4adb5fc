#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr int longest_shift = 1024;

Integer power_of_two(std::int64_t exponent) {
  Integer result = 1;
  for (std::int64_t i = 0; i < exponent; ++i) result *= 2;
  return result;
}

Type promoted(Type type) { return type.bits < 32 ? Type() : type; }

Linear modulo(Store& store, const Linear& value, const Integer& modulus) {
  return value - store.linear(store.floor(value / modulus)) * modulus;
}

// The case of no wrap-around stands apart, so that proofs about programs that never wrap need no division.
Term wrap(Store& store, const Linear& value, Type type, bool at_most_once) {
  if (!type.is_bounded()) return store.sum(value);
  const Integer size = power_of_two(type.bits);
  const Integer lowest = type.lowest().value_or(0);
  const Formula low = store.less(value, lowest);
  const Formula high = store.less_equal(lowest + size, value);
  if (at_most_once) {
    return store.choice(low, store.sum(value + size), store.choice(high, store.sum(value - size), store.sum(value)));
  }
  return store.choice(store.either(low, high), store.sum(modulo(store, value - lowest, size) + lowest),
                      store.sum(value));
}

// In two's complement, run by run of the mask's ones. A negative mask ends in a run without end.
Linear masked(Store& store, const Linear& value, Integer mask) {
  Linear result;
  Integer weight = 1;
  for (bool inside = false; mask != (inside ? -1 : 0); mask = floor_div(mask, 2), weight *= 2) {
    if (floor_mod(mask, 2).is_one() == inside) continue;
    inside = !inside;
    result.add(store.linear(store.floor(value / weight)), inside ? weight : -weight);
  }
  return result;
}

Linear bitwise(Store& store, char sign, const Value& left, const Value& right, const Linear& a, const Linear& b) {
  const Linear both =
      b.is_constant() ? masked(store, a, b.constant().numerator())
      : a.is_constant()
          ? masked(store, b, a.constant().numerator())
          : store.linear(as_number(store, {store.both(as_condition(store, left), as_condition(store, right)), {}}));
  return sign == '&' ? both : a + b - both * (sign == '|' ? 1 : 2);
}

std::optional<Formula> compare(Store& store, std::string_view sign, const Linear& difference) {
  if (sign == "==" || sign == "!=") return store.zero(difference).negated_if(sign == "!=");
  if (sign == "<=" || sign == ">") return store.nonpositive(difference).negated_if(sign == ">");
  if (sign == "<" || sign == ">=") return store.negative(difference).negated_if(sign == ">=");
  return std::nullopt;
}

bool is_shift(std::string_view sign) { return sign == "<<" || sign == ">>"; }
bool is_bitwise(std::string_view sign) { return sign == "&" || sign == "|" || sign == "^"; }

}  // namespace

std::optional<Integer> Type::lowest() const {
  if (!is_bounded()) return std::nullopt;
  return is_unsigned ? Integer(0) : -power_of_two(bits - 1);
}

std::optional<Integer> Type::highest() const {
  if (!is_bounded()) return std::nullopt;
  return power_of_two(is_unsigned ? bits : bits - 1) - 1;
}

Term as_number(Store& store, const Value& value) {
  return store.is_boolean(value.term) ? store.choice(value.term, store.sum(1), store.sum(0)) : value.term;
}

Formula as_condition(Store& store, const Value& value) {
  return store.is_boolean(value.term) ? value.term : !store.zero(store.linear(value.term));
}

Value convert(Store& store, const Value& value, Type type) {
  if (type.bits == 1) return {as_condition(store, value), type};
  const bool fits =
      value.type.is_bounded() && value.type.lowest() >= type.lowest() && value.type.highest() <= type.highest();
  if (store.is_boolean(value.term) || fits) return {value.term, type};
  const Linear& number = store.linear(value.term);
  if (type.is_bounded()) return {wrap(store, number, type, false), type};
  if (!value.type.is_unsigned || value.type.bits < type.bits) return {value.term, type};
  // An unsigned value that is too large for the signed type of the machine turns negative there.
  const Integer half = power_of_two(type.bits - 1);
  return {store.sum(store.linear(wrap(store, number + half, {Type::Kind::integer, type.bits, true},
                                      value.type.bits == type.bits)) -
                    half),
          type};
}

Type common_type(Type a, Type b) {
  a = promoted(a);
  b = promoted(b);
  return std::pair(a.bits, a.is_unsigned) < std::pair(b.bits, b.is_unsigned) ? b : a;
}

Value apply_unary(Store& store, std::string_view sign, const Value& operand) {
  if (sign == "!") return {!as_condition(store, operand), {}};
  const Type type = promoted(operand.type);
  const Linear& number = store.linear(as_number(store, operand));
  return {wrap(store, sign == "+" ? number : sign == "-" ? -number : -number - 1, type, true), type};
}

bool is_linear(const Store& store, std::string_view sign, const Value& left, const Value& right) {
  const auto is_constant = [&](const Value& value) {
    return store.is_number(value.term) || store.kind(value.term) == Kind::truth;
  };
  const auto is_flag = [&](const Value& value) { return store.is_boolean(value.term) || value.type.bits == 1; };
  if (is_shift(sign)) {
    return store.is_number(right.term) && store.linear(right.term).constant() >= 0 &&
           store.linear(right.term).constant() <= longest_shift;
  }
  if (is_bitwise(sign)) return is_constant(left) || is_constant(right) || (is_flag(left) && is_flag(right));
  if (sign == "*") return is_constant(left) || is_constant(right) || is_flag(left) || is_flag(right);
  return (sign != "/" && sign != "%") || is_constant(right);
}

Value apply_binary(Store& store, StepFactory& factory, std::string_view sign, const Value& left, const Value& right) {
  if (sign == "&&") return {store.both(as_condition(store, left), as_condition(store, right)), {}};
  if (sign == "||") return {store.either(as_condition(store, left), as_condition(store, right)), {}};
  const Type type = is_shift(sign) ? promoted(left.type) : common_type(left.type, right.type);
  const Term a = as_number(store, convert(store, left, type));
  const Term b = as_number(store, is_shift(sign) ? right : convert(store, right, type));
  const Linear& x = store.linear(a);
  const Linear& y = store.linear(b);
  if (const auto relation = compare(store, sign, x - y)) return {*relation, {}};
  if (sign == "+" || sign == "-") return {wrap(store, sign == "+" ? x + y : x - y, type, true), type};
  if (is_shift(sign) || is_bitwise(sign)) {
    if (!is_linear(store, sign, left, right)) return {wrap(store, factory.unknown(sign[0], a, b), type, false), type};
    if (is_bitwise(sign)) return {store.sum(bitwise(store, sign[0], left, right, x, y)), type};
    const Integer factor = power_of_two(y.constant().numerator().small());
    return {sign == "<<" ? wrap(store, x * factor, type, false) : store.floor(x / factor), type};
  }
  for (const auto& [flag, other] : {std::pair{left, b}, {right, a}}) {
    if (sign == "*" && (store.is_boolean(flag.term) || flag.type.bits == 1)) {
      return {store.choice(as_condition(store, flag), other, store.sum(0)), type};
    }
  }
  const Term result = factory.apply(sign[0], a, b);
  return {sign != "*" && y.is_constant() && !y.is_zero() ? result : wrap(store, store.linear(result), type, false),
          type};
}

Value apply_conditional(Store& store, const Value& condition, const Value& then, const Value& otherwise) {
  const Type type = common_type(then.type, otherwise.type);
  return {store.choice(as_condition(store, condition), as_number(store, convert(store, then, type)),
                       as_number(store, convert(store, otherwise, type))),
          type};
}

}  // namespace ctlfo::core::ctl::c
