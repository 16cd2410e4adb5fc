#include "ctlfo/c/parser/expression_builder.hpp"

namespace ctlfo::core::ctl::c {
namespace {

using Node = ExpressionBuilder::Node;

constexpr std::string_view literal_deviation = "this literal is signed here, and unsigned in gcc";
constexpr std::string_view narrowing_deviation = "this value stays whole here, and gcc narrows it to an 'int'";
constexpr std::string_view enumeration_deviation = "this enumeration is signed here, and unsigned in gcc";

bool is_integer_constant(Node node) { return node->is(ExpressionKind::constant) && node->type->is(TypeKind::integer); }

bool is_unsigned_in_gcc(const Type* type) { return type->tag != nullptr && type->tag->is_unsigned_in_gcc; }

bool may_be_negative(Node node) {
  if (node->is(ExpressionKind::constant)) return node->value < 0;
  return node->type->is(TypeKind::integer) && !node->type->integer.is_unsigned && !is_unsigned_in_gcc(node->type);
}

// A floating literal, perhaps with a minus sign, without its fraction.
std::optional<Integer> truncated(Node node) {
  const bool is_negated = node->is(ExpressionKind::unary) && node->text == "-";
  const Expression& literal = is_negated ? (*node)[0] : *node;
  if (!literal.is(ExpressionKind::floating)) return std::nullopt;
  const std::optional<Integer> size = truncate_floating_literal({.text = literal.text});
  return size && is_negated ? -*size : size;
}

}  // namespace

Node ExpressionBuilder::add(Expression expression) {
  assert(expression.type != nullptr);
  store_.budget().retain(sizeof(Expression) + sizeof(Type) / 2);
  for (const Node operand : expression.operands) expression.height = std::max(expression.height, operand->height + 1);
  if (expression.height > max_nesting) expression.place.fail("an expression may be at most 1000 operators deep");
  return &unit_.expressions.emplace_back(std::move(expression));
}

Node ExpressionBuilder::constant(Place place, Integer value, const Type* type) {
  return add({.place = place, .type = type, .value = std::move(value)});
}

Node ExpressionBuilder::obstacle(Place place, std::string_view construct, const Type* type) {
  return add({ExpressionKind::obstacle, place, construct, type});
}

void ExpressionBuilder::note(Place place, std::string_view description) {
  const bool is_known = any_of(*deviations_, [&](const Deviation& other) { return other.description == description; });
  if (types_.model() == DataModel::unbounded && !is_known && !place.is_in_system_header()) {
    deviations_->push_back({place, description});
  }
}

void ExpressionBuilder::note_conversion(Node value, const Type* type) {
  if (!value->type->is(TypeKind::integer) || !type->is(TypeKind::integer)) return;
  const IntegerType from = value->type->integer;
  const bool fits =
      value->is(ExpressionKind::constant) ? type->integer.holds(value->value) : from.bits <= type->integer.bits;
  if (!fits && !from.is_unsigned && !type->integer.stays_in_range()) note(value->place, narrowing_deviation);
  if (is_unsigned_in_gcc(type) && is_integer_constant(value) && value->value < 0) {
    note(value->place, enumeration_deviation);
  }
}

// The sign of an enumeration matters where a result or the other operand can be negative.
void ExpressionBuilder::note_enumeration(Place place, std::string_view sign, Node operand, Node other) {
  if (!is_unsigned_in_gcc(operand->type) || sign == "==" || sign == "!=") return;
  if (sign == "-" || sign == "~" || may_be_negative(other)) note(place, enumeration_deviation);
}

// The first type of the literal's list that can hold it (C11 6.4.4.1).
const Type* ExpressionBuilder::literal_type(const Token& token, const IntegerLiteral& literal) {
  const bool is_unbounded = types_.model() == DataModel::unbounded;
  const std::array ranks{Rank::plain_int, Rank::long_int, Rank::long_long};
  for (const Rank rank : std::span(ranks).subspan(literal.longs)) {
    if (!literal.has_u && types_.integer(rank)->integer.holds(literal.value)) return types_.integer(rank);
    const bool may_be_unsigned = literal.has_u || !literal.is_decimal;
    if (!may_be_unsigned || !types_.integer(rank, true)->integer.holds(literal.value)) continue;
    if (literal.has_u || !is_unbounded) return types_.integer(rank, true);
    note(token.place, literal_deviation);
  }
  const bool fits_64_bits = types_.integer(Rank::long_long, true)->integer.holds(literal.value);
  const bool is_wide = is_unbounded || (types_.model() == DataModel::lp64 && fits_64_bits);
  if (literal.has_u || !is_wide) token.place.fail("this number is too large for any type");
  return types_.integer(Rank::int128);
}

Node ExpressionBuilder::number(const Token& token) {
  if (!is_floating_literal(token)) {
    const IntegerLiteral literal = read_integer_literal(token);
    return constant(token.place, literal.value, literal_type(token, literal));
  }
  const char suffix = static_cast<char>(token.text.back() | 0x20);
  const std::string_view unless_float = suffix == 'l' ? "long double" : "double";
  return add(
      {ExpressionKind::floating, token.place, token.text, types_.floating(suffix == 'f' ? "float" : unless_float)});
}

Node ExpressionBuilder::character(const Token& token) {
  const Type* type = types_.plain_int();
  if (encoding_prefix(token) == "u") type = types_.integer(Rank::short_int, true);
  if (encoding_prefix(token) == "U") type = types_.integer(Rank::plain_int, true);
  return constant(token.place, read_character_literal(token), type);
}

Node ExpressionBuilder::string(std::span<const Token> tokens) {
  const Type* unit = types_.integer(Rank::plain_char);
  for (const Token& token : tokens) {
    const std::string_view prefix = encoding_prefix(token);
    if (is_among(prefix, {"L", "u", "U"})) unit = types_.integer_of_width(prefix == "u" ? 16 : 32, prefix != "L");
  }
  std::string& content = unit_.texts.emplace_back();
  for (const Token& token : tokens) append(content, read_code_units(token, unit->integer.bits));
  store_.budget().retain(content.size());
  return add({ExpressionKind::string, tokens[0].place, content, types_.array_of(unit, content.size() + 1)});
}

const Type* ExpressionBuilder::operand_type(Node operand) {
  if (operand->type->is(TypeKind::none)) operand->place.fail("this expression has no value");
  return types_.decayed(operand->type);
}

Value ExpressionBuilder::value_of(Node constant) { return {store_.sum(constant->value), constant->type->integer}; }

Node ExpressionBuilder::folded(Place place, const Value& value, const Type* type,
                               std::initializer_list<Node> operands) {
  assert(store_.is_number(arithmetic_.as_number(value)));
  const Integer number = store_.linear(arithmetic_.as_number(value)).constant().numerator();
  const bool has_overflowed = (!is_mathematical_ && !type->integer.holds(number)) ||
                              any_of(operands, [](Node operand) { return operand->has_overflowed; });
  return add({.place = place, .type = type, .value = number, .has_overflowed = has_overflowed});
}

// A string is true, as in `assert(x > 0 && "message")`.
Node ExpressionBuilder::as_truth(Node operand) {
  return operand->is(ExpressionKind::string) ? constant(operand->place, 1, types_.plain_int()) : operand;
}

Node ExpressionBuilder::unary(const Token& sign, Node operand) {
  if (sign.is("!")) operand = as_truth(operand);
  const Type* const own = operand_type(operand);
  if (is_mathematical_ && sign.is("-")) {
    return binary(sign.place, "-", constant(sign.place, 0, types_.plain_int()), operand);
  }
  const Type* const type = sign.is("!") ? types_.plain_int() : types_.promoted(own);
  if (sign.is("-") || sign.is("~")) note_enumeration(sign.place, sign.text, operand, operand);
  if (is_integer_constant(operand)) {
    return folded(sign.place, arithmetic_.unary(sign.text, value_of(operand)), type, {operand});
  }
  return add({ExpressionKind::unary, sign.place, sign.text, type, {operand}});
}

const Type* ExpressionBuilder::operation_type(Place place, std::string_view sign, Node left, Node right) {
  const Type* const a = operand_type(left);
  const Type* const b = operand_type(right);
  if (a->is(TypeKind::record) || b->is(TypeKind::record)) {
    place.fail(in_quotes(sign) + " does not apply to a structure or a union");
  }
  if (is_logical(sign)) return types_.plain_int();
  if (!a->is_arithmetic()) return a;
  if (!b->is_arithmetic()) return b;
  if (is_mathematical_ && types_.common(a, b)->is(TypeKind::integer)) return types_.integer(Rank::int128);
  note_enumeration(place, sign, left, right);
  note_enumeration(place, sign, right, left);
  return is_shift(sign) ? types_.promoted(a) : types_.common(a, b);
}

Node ExpressionBuilder::binary(Place place, std::string_view sign, Node left, Node right) {
  if (is_logical(sign)) {
    left = as_truth(left);
    right = as_truth(right);
  }
  const Type* const operation = operation_type(place, sign, left, right);
  const Type* type = is_comparison(sign) || is_logical(sign) ? types_.plain_int() : operation;
  const bool takes_pointers = is_comparison(sign) || is_logical(sign) || sign == "-" ||
                              (sign == "+" && (left->type->is_arithmetic() || right->type->is_arithmetic()));
  if (operation->is(TypeKind::pointer) && !takes_pointers) {
    place.fail(in_quotes(sign) + " does not apply to these pointers");
  }
  if (sign == "-" && operation->is(TypeKind::pointer) && !right->type->is_arithmetic()) {
    type = types_.integer_of_width(types_.word_bits(), false);
  }
  // A constant on the left may decide a logical operator, whatever is on the right.
  if (is_integer_constant(left) && sign == (left->value.is_zero() ? "&&" : "||")) {
    return constant(place, sign == "||" ? 1 : 0, type);
  }
  if (is_integer_constant(left) && is_integer_constant(right)) {
    const bool is_undefined = right->value.is_zero() && (sign == "/" || sign == "%");
    if (!is_undefined && arithmetic_.is_linear(sign, value_of(left), value_of(right))) {
      return folded(place, arithmetic_.binary(sign, value_of(left), value_of(right), operation->integer), type,
                    {left, right});
    }
  }
  return add({ExpressionKind::binary, place, sign, type, {left, right}, operation});
}

const Type* ExpressionBuilder::conditional_type(Node then, Node otherwise) {
  const Type* const a = types_.decayed(then->type);
  const Type* const b = types_.decayed(otherwise->type);
  if (a->is(TypeKind::none) || b->is(TypeKind::none)) return types_.none();
  if (a->is_arithmetic() && b->is_arithmetic()) return types_.common(a, b);
  return a->is_arithmetic() || then->is(ExpressionKind::constant) ? b : a;
}

Node ExpressionBuilder::conditional(Place place, Node condition, Node then, Node otherwise) {
  operand_type(condition);
  const Node first = then != nullptr ? then : condition;
  const Type* const type = conditional_type(first, otherwise);
  if (is_integer_constant(condition) && type->is(TypeKind::integer)) {
    const Node chosen = condition->value.is_zero() ? otherwise : first;
    const Node other = condition->value.is_zero() ? first : otherwise;
    // An operand with effects would make the choice a step, so this folds only what has no variable and no call.
    const bool is_plain = other->is(ExpressionKind::constant) ||
                          (other->is(ExpressionKind::binary) && all_of(other->operands, is_integer_constant));
    if (is_integer_constant(chosen) && is_plain) return cast(place, type, chosen);
  }
  if (then == nullptr) return add({ExpressionKind::conditional, place, "?", type, {condition, otherwise}});
  return add({ExpressionKind::conditional, place, "?", type, {condition, then, otherwise}});
}

Node ExpressionBuilder::comma(Place place, Node left, Node right) {
  return add({ExpressionKind::comma, place, ",", types_.decayed(right->type), {left, right}});
}

Node ExpressionBuilder::cast(Place place, const Type* type, Node operand) {
  type = types_.qualified(type, false, false);
  if (!type->is(TypeKind::none)) operand_type(operand);
  if (type->is_scalar() && operand->type->is(TypeKind::record)) place.fail("a structure or a union is no number");
  note_conversion(operand, type);
  const bool is_null = operand->is(ExpressionKind::constant) && operand->value.is_zero();
  if (is_null && (type->is(TypeKind::pointer) || type->is(TypeKind::integer))) return constant(place, 0, type);
  if (is_integer_constant(operand) && type->is(TypeKind::integer)) {
    return folded(place, arithmetic_.convert(value_of(operand), type->integer), type, {operand});
  }
  if (const auto whole = truncated(operand); whole && type->is(TypeKind::integer) && type->rank != Rank::boolean) {
    if (type->integer.holds(*whole)) return constant(place, *whole, type);
  }
  return add({ExpressionKind::cast, place, {}, type, {operand}});
}

Node ExpressionBuilder::assignment(ExpressionKind kind, Place place, std::string_view sign, Node target, Node value) {
  const bool is_object =
      contains(std::array{ExpressionKind::variable, ExpressionKind::dereference, ExpressionKind::member,
                          ExpressionKind::compound_literal, ExpressionKind::obstacle},
               target->kind);
  if (!is_object || target->type->is(TypeKind::array)) target->place.fail("this cannot be assigned");
  if (target->type->is_const) {
    target->place.fail((target->variable != nullptr ? in_quotes(target->variable->name) : "this object") + " is const");
  }
  const Type* const type = types_.decayed(target->type);
  const bool is_other_record = operand_type(value)->is(TypeKind::record) != type->is(TypeKind::record) ||
                               (type->is(TypeKind::record) && type->tag != value->type->tag);
  if (is_other_record) place.fail("the two sides of this assignment have different types");
  if (sign.empty() && truncated(value)) value = cast(value->place, type, value);
  note_conversion(value, type);
  const Type* const operation = sign.empty() ? type : operation_type(place, sign, target, value);
  return add({kind, place, sign, type, {target, value}, operation});
}

Node ExpressionBuilder::call(Node function, const std::vector<Node>& arguments) {
  const Type* const type = function->type->is(TypeKind::pointer) ? function->type->target : function->type;
  if (!type->is(TypeKind::function)) function->place.fail("this is not a function");
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    operand_type(arguments[i]);
    if (i < type->parameters.size()) note_conversion(arguments[i], type->parameters[i]);
  }
  return add({ExpressionKind::call,
              function->place,
              {},
              types_.decayed(type->target),
              joined(std::vector{function}, arguments)});
}

Node ExpressionBuilder::address(Place place, Node operand) {
  if (operand->is(ExpressionKind::member) && operand->member->width) place.fail("a bit-field has no address");
  if (operand->is(ExpressionKind::variable)) operand->variable->is_addressed = true;
  return add({ExpressionKind::address, place, "&", types_.pointer_to(operand->type), {operand}});
}

Node ExpressionBuilder::dereference(const Token& sign, Node pointer) {
  const Type* const type = operand_type(pointer);
  if (type->is(TypeKind::opaque)) return obstacle(sign.place, type->name, types_.plain_int());
  if (!type->is(TypeKind::pointer)) sign.place.fail(in_quotes(sign.text) + " needs a pointer or an array");
  return add({ExpressionKind::dereference, sign.place, sign.text, type->target, {pointer}});
}

Node ExpressionBuilder::member(Node object, const Token& name) {
  if (!object->type->is(TypeKind::record)) name.place.fail("only a structure or a union has members");
  const std::vector<std::size_t> path = path_to_member(*object->type->tag, name.text);
  if (path.empty()) {
    name.place.fail("this " + std::string(object->type->tag->keyword) + " has no member " + in_quotes(name.text));
  }
  for (const std::size_t position : path) {
    const Member& member = object->type->tag->members[position];
    // A narrow bit-field is an `int` wherever it is used, whatever type it was declared with.
    const bool is_promoted = member.width && *member.width < 32 && member.type->rank != Rank::boolean;
    const Type* const type =
        types_.qualified(is_promoted ? types_.plain_int() : member.type,
                         member.type->is_const || object->type->is_const, member.type->is_volatile);
    object = add(
        {.kind = ExpressionKind::member, .place = name.place, .type = type, .operands = {object}, .member = &member});
  }
  return object;
}

Node ExpressionBuilder::size(Place place, const Type* type) {
  const std::optional<std::uint64_t> bytes = size_of(type);
  if (has_variable_size(type)) return add({ExpressionKind::size, place, "sizeof", types_.size_type(), {}, type});
  if (!bytes) return obstacle(place, "the size of an incomplete type is", types_.size_type());
  return constant(place, static_cast<std::int64_t>(*bytes), types_.size_type());
}

}  // namespace ctlfo::core::ctl::c
