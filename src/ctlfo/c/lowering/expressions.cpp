// Expressions. Operands have their effects from left to right, and variables are read after all of those effects.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// Whether the lowering has a number for it. That of an array, a structure or a function is its address.
bool has_number(const Expression* expression) {
  return expression->type->is_scalar() || expression->type->is_aggregate() || expression->type->is(TypeKind::function);
}

}  // namespace

const Expression& without_casts(const Expression& expression) {
  const Expression* inner = &expression;
  while (inner->is(ExpressionKind::cast)) inner = inner->operands[0];
  return *inner;
}

bool Lowering::has_effects(const Expression& expression) const {
  store_.budget().charge(1);
  switch (expression.kind) {
    case ExpressionKind::assignment:
    case ExpressionKind::postfix:
    case ExpressionKind::statements: return true;
    case ExpressionKind::compound_literal: return !expression.variable->is_static;
    case ExpressionKind::call: {
      const Function* const function = direct_callee(expression);
      if (function == nullptr || definition_of(*function) != nullptr) return true;
      const Behaviour behaviour = behaviour_of_call(*function);
      if (behaviour == Behaviour::none ? function->never_returns : !has_no_effect(behaviour)) return true;
      break;
    }
    default: break;
  }
  return any_of(expression.operands, [&](const Expression* operand) { return has_effects(*operand); });
}

Value Lowering::value_of(const Expression& expression) {
  const std::optional<Value> value = evaluate(expression, true);
  if (!value) expression.place.fail("this expression has no value");
  return *value;
}

// The value of an assignment is read from its variable, so a call beside it must leave that variable alone. What has
// been checked is kept before a later operand has effects, so that the value which is used is the one that was checked.
std::vector<Value> Lowering::values_of(Operands operands) {
  std::vector<Value> values;
  IndexSet<Var> awaited;
  std::size_t settled = 0;
  for (const Expression* operand : operands) {
    const bool keeps_earlier = checks_operations() && settled < values.size() && has_effects(*operand);
    for (; keeps_earlier && settled < values.size(); ++settled) {
      if (!store_.is_number(values[settled].term)) values[settled] = kept(values[settled]);
    }
    const std::size_t first = assignments_.size();
    values.push_back(value_of(*operand));
    const auto made = std::span(assignments_).subspan(first);
    for (const auto& [variable, frames] : made) {
      const bool is_in_callee = frames > frames_.size();
      if (is_in_callee && awaited.contains(variable)) {
        refuse({operand->place,
                "a call that assigns " + in_quotes(store_.name(variable)) + " beside an assignment to it is"});
      }
    }
    for (const auto& [variable, frames] : made) {
      if (frames == frames_.size() && mentions(store_, values.back().term, std::array{variable})) {
        awaited.insert(variable);
      }
    }
    store_.budget().charge(made.size());
  }
  return values;
}

void Lowering::discard(Operands operands) {
  for (const Expression* operand : operands) evaluate(*operand, false);
}

// For `&&`, `||` and `?:` without effects in their later operands.
std::vector<Value> Lowering::lazy_values_of(const Expression& expression) {
  std::vector<Value> values{value_of(expression[0])};
  const Formula outer = is_evaluated_;
  const Formula first_holds = arithmetic_.as_condition(values[0]);
  for (std::size_t i = 1; i < expression.operands.size(); ++i) {
    const bool is_for_false = expression.text != "&&" && i + 1 == expression.operands.size();
    is_evaluated_ = store_.both(outer, first_holds.negated_if(is_for_false));
    values.push_back(value_of(expression[i]));
  }
  is_evaluated_ = outer;
  return values;
}

// The same value in a variable of its own, which takes a step.
Value Lowering::kept(const Value& value) {
  const Value copy = temporary(value.type);
  flow_.assign({update(copy, value)});
  return copy;
}

void Lowering::decide(const Expression& condition, LocationId then, LocationId otherwise) {
  const Nesting nesting = nested(condition.place);
  if (condition.is(ExpressionKind::unary) && condition.text == "!") return decide(condition[0], otherwise, then);
  if (condition.is(ExpressionKind::binary) && is_logical(condition.text) && has_effects(condition[1])) {
    const LocationId rest = flow_.fresh();
    if (condition.text == "&&") {
      decide(condition[0], rest, otherwise);
    } else {
      decide(condition[0], then, rest);
    }
    flow_.resume_at(rest);
    return decide(condition[1], then, otherwise);
  }
  if (condition.type->is(TypeKind::record)) refuse_type(condition.place, condition.type);
  const Formula holds = condition.is(ExpressionKind::string) ? always : arithmetic_.as_condition(value_of(condition));
  flow_.set_origin(condition.place);
  flow_.step_to(then, holds);
  flow_.step_to(otherwise, !holds);
}

void Lowering::require(const Expression& condition, std::string_view label) {
  const LocationId next = flow_.fresh();
  const LocationId violated = flow_.fresh();
  flow_.label(label, violated);
  decide(condition, next, violated);
  flow_.resume_at(next);
}

// Of a structure, or of a floating-point number.
std::optional<Value> Lowering::assign_other(const Expression& expression, bool used) {
  const Expression& target = expression[0];
  const bool is_record = target.type->is(TypeKind::record);
  if (used && !is_record) return refuse_type(expression.place, target.type);
  Writes writes;
  if (target.is(ExpressionKind::variable) && !is_in_memory(*target.variable)) {
    evaluate(expression[1], false);
    take(std::move(writes), expression.place);
    return std::nullopt;
  }
  Lvalue place = lvalue_of(target);
  if ((used || checks_operations()) && !place.is_named) place.address = kept({place.address, address_type()}).term;
  if (const std::optional<Value> value = evaluate(expression[1], is_record); is_record) {
    copy(place, value.value().term, writes);
  } else {
    write_opaque(place, writes);
  }
  take(std::move(writes), expression.place);
  return Value{place.address, address_type()};
}

std::optional<Value> Lowering::assign(const Expression& expression, bool used) {
  if (!expression[0].type->is_scalar()) return assign_other(expression, used);
  Lvalue target = lvalue_of(expression[0]);
  if (!target.variable && !target.is_named && checks_operations() && has_effects(expression[1])) {
    target.address = kept({target.address, address_type()}).term;
  }
  Value value = value_of(expression[1]);
  if (!expression.operation_type->is_scalar()) return refuse_type(expression.place, expression.operation_type);
  note_pointee(expression[1], target.type);
  std::optional<Value> old;
  if (!expression.text.empty()) value = combine(expression, old.emplace(read(target)), value);
  Writes writes;
  const Value stored = write(target, value, writes);
  const bool gives_old_value = expression.is(ExpressionKind::postfix);
  std::optional<Value> result = target.variable;
  if (used && (gives_old_value || !result)) {
    result = temporary(expression.type->integer);
    writes.updates.push_back({result->term.var(), (gives_old_value ? old.value() : stored).term});
  }
  take(std::move(writes), expression.place);
  if (target.variable) assignments_.emplace_back(target.variable->term.var(), frames_.size());
  return result;
}

// A conditional or logical operator whose later operands have effects. Its value arrives with a step in each arm.
std::optional<Value> Lowering::select(const Expression& expression, bool used) {
  const std::array<LocationId, 2> arms{flow_.fresh(), flow_.fresh()};
  const bool is_conditional = expression.is(ExpressionKind::conditional);
  std::optional<Value> tested;
  if (is_conditional && expression.operands.size() == 2) {
    tested = kept(value_of(expression[0]));
    flow_.step_to(arms[0], arithmetic_.as_condition(*tested));
    flow_.step_to(arms[1], !arithmetic_.as_condition(*tested));
  } else {
    decide(is_conditional ? expression[0] : expression, arms[0], arms[1]);
  }

  std::array<LocationId, 2> ends;
  std::array<std::optional<Value>, 2> values{Value{always, {}}, Value{never, {}}};
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(arms[i]);
    // In `a ?: b` the first arm is the value that was tested, and the second is the only other operand.
    const bool reuses_test = tested && i == 0;
    const std::size_t operand = tested ? 1 : i + 1;
    if (is_conditional) values[i] = reuses_test ? tested : evaluate(expression[operand], used);
    ends[i] = flow_.here();
  }
  const bool has_value = used && values[0] && values[1];
  const std::optional<Value> result = has_value ? std::optional(temporary(number_type(expression.type))) : std::nullopt;
  const LocationId end = flow_.fresh();
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(ends[i]);
    if (result) flow_.assign({update(*result, values[i].value())});
    arrive_at(end);
  }
  return result;
}

// The value is kept, since a statement expression beside this one may change the variables in it.
std::optional<Value> Lowering::statement_expression(const Expression& expression, bool used) {
  if (frames_.empty()) {
    return refuse({expression.place, "a statement expression in the initialiser of a static variable is"});
  }
  enter(*expression.statement);
  for (const Statement* part : expression.statement->parts) lower(*part);
  std::optional<Value> value = expression.operands.empty() ? std::nullopt : evaluate(expression[0], used);
  if (value && used && expression.type->is(TypeKind::record)) {
    const Value outside = temporary_object(expression.type, expression.place);
    Writes writes;
    copy({expression.type, expression.place, std::nullopt, outside.term}, value->term, writes);
    take(std::move(writes), expression.place);
    value = outside;
  } else if (value && used && !store_.is_number(value->term)) {
    value = kept(*value);
  }
  leave_scope();
  return value;
}

// Unary, binary and conditional operators, and casts.
std::optional<Value> Lowering::operation(const Expression& expression, bool used) {
  const Operands operands = expression.operands;
  const bool is_lazy = expression.is(ExpressionKind::conditional) || is_logical(expression.text);
  if (is_lazy && any_of(operands.subspan(1), [&](const Expression* operand) { return has_effects(*operand); })) {
    return select(expression, used);
  }
  const auto is_integer = [](const Expression* each) { return each->type->is(TypeKind::integer); };
  const bool is_computed = checks_operations() ? has_number(&expression) && all_of(operands, has_number)
                                               : is_integer(&expression) && all_of(operands, is_integer);
  if (!used && !is_computed) {
    // Each check must know whether its operand is evaluated.
    if (is_lazy && checks_operations()) return select(expression, false);
    discard(operands);
    return std::nullopt;
  }
  if (const std::optional<Value> classes = character_classes(expression)) return classes;
  if (const std::optional<Value> value = as_pointer_operation(expression)) return value;
  const bool takes_records = expression.is(ExpressionKind::conditional) && !expression[0].type->is(TypeKind::record);
  for (const Expression* operand : operands) {
    if (operand->type->is(TypeKind::record) && !takes_records) refuse_type(operand->place, operand->type);
  }
  if (expression.is(ExpressionKind::cast) && !expression.type->is_scalar()) {
    return refuse({expression.place, "a cast to a union is"});
  }
  const std::vector<Value> values = is_lazy ? lazy_values_of(expression) : values_of(operands);
  const IntegerType type = number_type(expression.type);
  if (expression.is(ExpressionKind::cast)) {
    note_pointee(expression[0], expression.type);
    return converted(values[0], type);
  }
  if (expression.is(ExpressionKind::conditional)) {
    return arithmetic_.conditional(values[0], converted(values[values.size() - 2], type),
                                   converted(values.back(), type), type);
  }
  if (!expression.is(ExpressionKind::unary)) return combine(expression, values[0], values[1]);
  if (expression.text != "!" && values[0].type.is_address) {
    expression.place.fail(in_quotes(expression.text) + " does not apply to a pointer");
  }
  const Value result = arithmetic_.unary(expression.text, values[0]);
  if (expression.text == "-") check_range(result);
  return result;
}

std::optional<Value> Lowering::evaluate(const Expression& expression, bool used) {
  const Nesting nesting = nested(expression.place);
  if (expression.has_overflowed && settings_.concern == Concern::overflow) check(never, overflow_label);
  if (expression.is(ExpressionKind::constant)) return Value{store_.sum(expression.value), expression.type->integer};
  if (expression.is(ExpressionKind::obstacle)) return refuse({expression.place, std::string(expression.text)});
  if (used && !has_number(&expression)) return refuse_type(expression.place, expression.type);
  switch (expression.kind) {
    case ExpressionKind::nondet: return arithmetic_.any_value({});
    case ExpressionKind::string:
    case ExpressionKind::function:
    case ExpressionKind::variable:
    case ExpressionKind::dereference:
    case ExpressionKind::member:
    case ExpressionKind::compound_literal: return object(expression, used);
    case ExpressionKind::address:
      if (used || has_effects(expression) || checks_operations()) return address(expression[0]);
      return std::nullopt;
    case ExpressionKind::size:
      return converted(size_of_type(expression.operation_type, expression.place), expression.type->integer);
    case ExpressionKind::unary:
    case ExpressionKind::binary:
    case ExpressionKind::conditional:
    case ExpressionKind::cast: return operation(expression, used);
    case ExpressionKind::comma: evaluate(expression[0], false); return evaluate(expression[1], used);
    case ExpressionKind::assignment:
    case ExpressionKind::postfix: return assign(expression, used);
    case ExpressionKind::call: return call(expression, used);
    case ExpressionKind::statements: return statement_expression(expression, used);
    default: discard(expression.operands); return std::nullopt;
  }
}

}  // namespace ctlfo::core::ctl::c
