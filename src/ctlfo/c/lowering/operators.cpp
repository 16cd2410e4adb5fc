// Operators and conversions on values that have been computed, with their checks.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// It holds any size or offset, and never wraps around.
constexpr IntegerType exact_type{256, false};

std::string approximated_construct(std::string_view sign) {
  if (sign == "*") return "a product of variables";
  return sign == "/" || sign == "%" ? "a division by a variable" : "a bitwise operation on variables";
}

bool is_pointer_like(const Type* type) {
  return type->is(TypeKind::pointer) || type->is(TypeKind::array) || type->is(TypeKind::function);
}

// The pointer that casts to integers of its own size, and nothing else, have made the expression of; or null.
const Expression* pointer_under_casts(const Expression& expression, int word_bits) {
  const Expression* inner = &expression;
  while (inner->is(ExpressionKind::cast) && inner->type->is(TypeKind::integer) &&
         inner->type->integer.bits >= word_bits) {
    inner = inner->operands[0];
  }
  return inner != &expression && is_pointer_like(inner->type) ? inner : nullptr;
}

}  // namespace

void Lowering::check(Formula condition, std::string_view label) {
  flow_.check(store_.implies(is_evaluated_, condition), label);
}

void Lowering::check_range(const Value& value) {
  if (settings_.concern != Concern::overflow || value.type.is_unsigned || store_.is_boolean(value.term)) return;
  check(arithmetic_.is_in_range(value.term, value.type), overflow_label);
}

Value Lowering::converted(const Value& value, IntegerType type) {
  const bool is_to_flag = type == IntegerType{1, true};
  if (value.type.is_address == type.is_address || is_to_flag) return arithmetic_.convert(value, type);
  const Value as_number{arithmetic_.as_number(value), value.type.is_address ? exact_type : value.type};
  if (store_.is_number(as_number.term)) return {arithmetic_.wrap(store_.linear(as_number.term), type), type};
  if (value.type.is_address) return {memory_.placeholder(store_, AsInteger{value.term, type}), type};
  const Term word = arithmetic_.convert(as_number, {type.bits, true}).term;
  return {memory_.placeholder(store_, AsPointer{word}), type};
}

// Generated code compares pointers, and adds offsets to them, as integers. That means what it would mean of the
// pointers, wherever the objects are. Nothing for other expressions.
std::optional<Value> Lowering::as_pointer_operation(const Expression& expression) {
  const auto pointer_in = [&](const Expression& operand) {
    return pointer_under_casts(operand, arithmetic_.word_bits());
  };
  const auto is_null = [](const Expression& operand) {
    return operand.is(ExpressionKind::constant) && operand.value.is_zero();
  };
  if (expression.is(ExpressionKind::binary) && (expression.text == "==" || expression.text == "!=")) {
    const std::array sides{is_null(expression[0]) ? expression.operands[0] : pointer_in(expression[0]),
                           is_null(expression[1]) ? expression.operands[1] : pointer_in(expression[1])};
    if (contains(sides, nullptr) || (is_null(expression[0]) && is_null(expression[1]))) return std::nullopt;
    const std::vector<Value> values = values_of(sides);
    return Value{store_.same(values[0].term, values[1].term).negated_if(expression.text == "!="), {}};
  }
  if (!expression.is(ExpressionKind::cast) || !expression.type->is(TypeKind::pointer)) return std::nullopt;
  if (const Expression* pointer = pointer_in(expression[0])) return value_of(*pointer);
  const Expression& sum = expression[0];
  if (!sum.is(ExpressionKind::binary) || (sum.text != "+" && sum.text != "-") || pointer_in(sum[0]) == nullptr) {
    return std::nullopt;
  }
  const std::vector<Value> values = values_of(std::array{pointer_in(sum[0]), sum.operands[1]});
  const IntegerType signed_word{arithmetic_.word_bits(), false};
  const Linear& offset = store_.linear(arithmetic_.as_number(converted(values[1], signed_word)));
  return Value{store_.sum(store_.linear(values[0].term) + (sum.text == "+" ? offset : -offset)), address_type()};
}

// An unknown must be fixed before the step that uses it chooses or reads anything, so such an operand gets a step of
// its own.
Value Lowering::combine_numbers(std::string_view sign, Value left, Value right, IntegerType type, const Place& place) {
  if (!arithmetic_.is_linear(sign, left, right)) {
    if (program_.approximation.empty()) {
      program_.approximation = approximated_construct(sign) + " on line " + std::to_string(place.presumed_line());
    }
    for (Value* operand : {&left, &right}) {
      if (arithmetic_.factory().is_chosen(operand->term) || memory_.has_placeholder(store_, operand->term)) {
        *operand = kept(*operand);
      }
    }
  }
  const Value result = arithmetic_.binary(sign, left, right, type);
  if (settings_.concern != Concern::overflow || type.is_unsigned || type == exact_type) return result;
  if (is_among(sign, {"+", "-", "*", "<<"})) check_range(result);
  if (sign == "/" || sign == "%") {
    const auto number = [&](const Value& value) { return store_.linear(arithmetic_.as_number(value)); };
    check(!store_.both(store_.equal(number(left), type.lowest()), store_.equal(number(right), -1)), overflow_label);
  }
  return result;
}

Value Lowering::exact_product(const Value& a, const Value& b, const Place& place) {
  return combine_numbers("*", {arithmetic_.as_number(a), exact_type}, {arithmetic_.as_number(b), exact_type},
                         exact_type, place);
}

// As in gcc, `void` and a function have the size 1.
Value Lowering::size_of_type(const Type* type, const Place& place) {
  const Nesting nesting = nested(place);
  if (const std::optional<std::uint64_t> size = size_of(type)) {
    return {store_.sum(Integer(static_cast<std::int64_t>(*size))), exact_type};
  }
  if (!has_variable_size(type)) return refuse({place, "the size of an incomplete type is"});
  Value length{store_.sum(Integer(static_cast<std::int64_t>(type->length.value_or(0)))), exact_type};
  if (const Variable* holder = type->variable_length) {
    const Expression& written = *holder->initialiser.value()[0].value;
    if (!variables_.contains(holder) && has_effects(written)) {
      return refuse({written.place, "an effect in the length of a type without a name is"});
    }
    length = variables_.contains(holder) ? variables_.at(holder) : value_of(written);
  }
  return exact_product(length, size_of_type(type->target, place), place);
}

Value Lowering::combine_pointers(const Expression& expression, const Value& left, const Value& right) {
  const std::string_view sign = expression.text;
  if (is_comparison(sign)) {
    const auto as_address = [&](const Value& value) {
      return Value{converted(value, address_type()).term, exact_type};
    };
    return arithmetic_.binary(sign, as_address(left), as_address(right), exact_type);
  }
  const bool is_reversed = !left.type.is_address;
  if ((sign != "+" && sign != "-") || (sign == "-" && is_reversed) ||
      (sign == "+" && !is_reversed && right.type.is_address)) {
    expression.place.fail(in_quotes(sign) + " does not apply to these pointers");
  }
  const Linear& pointer = store_.linear((is_reversed ? right : left).term);
  const Value size = size_of_type(expression.operation_type->target, expression.place);
  if (!is_reversed && right.type.is_address) {
    const Value distance{store_.sum(pointer - store_.linear(right.term)), exact_type};
    const Linear& bytes = store_.linear(size.term);
    const bool is_by_constant = bytes.is_constant() && !bytes.is_zero();
    const Term count = is_by_constant ? store_.floor(store_.linear(distance.term) / bytes.constant())
                                      : combine_numbers("/", distance, size, exact_type, expression.place).term;
    return {count, expression.type->integer};
  }
  const Linear& offset = store_.linear(exact_product(is_reversed ? left : right, size, expression.place).term);
  return {store_.sum(sign == "+" ? pointer + offset : pointer - offset), address_type()};
}

// A binary operator, or that of a compound assignment.
Value Lowering::combine(const Expression& expression, const Value& left, const Value& right) {
  if (is_logical(expression.text)) return arithmetic_.binary(expression.text, left, right, {});
  if (expression.operation_type->is(TypeKind::pointer)) return combine_pointers(expression, left, right);
  if (!expression.operation_type->is(TypeKind::integer)) {
    return refuse_type(expression.place, expression.operation_type);
  }
  return combine_numbers(expression.text, left, right, expression.operation_type->integer, expression.place);
}

}  // namespace ctlfo::core::ctl::c
