// Expressions. Operands have their effects from left to right, and variables are read after all of those effects.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool is_integer(const Expression* expression) { return expression->type->is(TypeKind::integer); }

std::string approximated_construct(std::string_view sign) {
  if (sign == "*") return "a product of variables";
  return sign == "/" || sign == "%" ? "a division by a variable" : "a bitwise operation on variables";
}

}  // namespace

bool Lowering::has_effects(const Expression& expression) const {
  store_.budget().charge(1);
  switch (expression.kind) {
    case ExpressionKind::assignment:
    case ExpressionKind::postfix:
    case ExpressionKind::compound_literal:
    case ExpressionKind::statements: return true;
    case ExpressionKind::call: {
      const Function* const function = expression[0].function;
      if (function == nullptr || definition_of(expression) != nullptr) return true;
      const Behaviour behaviour = behaviour_of_call(expression);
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

// The value of an assignment is read from its variable, so a call beside it must leave that variable alone.
std::vector<Value> Lowering::values_of(Operands operands) {
  std::vector<Value> values;
  IndexSet<Var> awaited;
  for (const Expression* operand : operands) {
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

void Lowering::discard(const Initialiser& initialiser) {
  for (const InitialValue& part : initialiser) evaluate(*part.value, false);
}

// The same value in a variable of its own, which takes a step.
Value Lowering::kept(const Value& value) {
  const Value copy = temporary(value.type);
  flow_.assign({update(copy, value)});
  return copy;
}

// An unknown must be fixed before the step that uses it chooses anything, so a chosen operand gets a step of its own.
Value Lowering::combine(const Expression& expression, Value left, Value right) {
  if (!arithmetic_.is_linear(expression.text, left, right)) {
    if (program_.approximation.empty()) {
      program_.approximation =
          approximated_construct(expression.text) + " on line " + std::to_string(expression.place.presumed_line());
    }
    if (arithmetic_.factory().is_chosen(left.term)) left = kept(left);
    if (arithmetic_.factory().is_chosen(right.term)) right = kept(right);
  }
  return arithmetic_.binary(expression.text, left, right, expression.operation_type->integer);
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

// Nothing unless the object is part of the state. `errno` is a macro for `*__errno_location()`.
std::optional<Value> Lowering::variable_of(const Expression& object) {
  if (object.is(ExpressionKind::dereference) && object[0].is(ExpressionKind::call)) {
    const Function* const function = object[0][0].function;
    if (function != nullptr && function->name == "__errno_location") return error_number();
  }
  if (!object.is(ExpressionKind::variable)) return std::nullopt;
  if (object.variable->obstacle) refuse(*object.variable->obstacle);
  const auto found = variables_.find(object.variable);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

// Names the array in `a[i]`, the structure in `s.m` and the pointer in `*p`.
Value Lowering::refuse_object(const Expression& object) {
  if (object.is(ExpressionKind::compound_literal)) return refuse({object.place, "compound literals are"});
  if (object.is(ExpressionKind::obstacle)) return refuse({object.place, std::string(object.text)});
  if (object.text == "[") return refuse({object.place, "arrays are"});
  if (object.is(ExpressionKind::dereference)) return refuse({object.place, "pointers are"});
  if (object.is(ExpressionKind::member)) return refuse({object.place, "structures and unions are"});
  if (is_integer(&object)) return refuse({object.place, "a parameter of a prototype is"});
  return refuse_type(object.place, object.type);
}

std::optional<Value> Lowering::object(const Expression& expression, bool used) {
  if (const std::optional<Value> variable = variable_of(expression)) return variable;
  if (used) return refuse_object(expression);
  discard(expression.operands);
  if (expression.is(ExpressionKind::compound_literal)) discard(expression.variable->initialiser.value());
  return std::nullopt;
}

std::optional<Value> Lowering::assign(const Expression& expression, bool used) {
  const Expression& target = expression[0];
  const std::optional<Value> variable = variable_of(target);
  if (!variable) {
    if (used || !target.is(ExpressionKind::variable)) return refuse_object(target);
    evaluate(expression[1], false);
    flow_.set_origin(expression.place);
    flow_.assign({});
    return std::nullopt;
  }
  Value value = value_of(expression[1]);
  if (!expression.operation_type->is(TypeKind::integer)) {
    return refuse_type(expression.place, expression.operation_type);
  }
  if (!expression.text.empty()) value = combine(expression, *variable, value);
  std::vector<Update> updates{update(*variable, value)};
  const bool gives_old_value = expression.is(ExpressionKind::postfix) && used;
  const Value result = gives_old_value ? temporary(variable->type) : *variable;
  if (gives_old_value) updates.push_back({result.term.var(), variable->term});
  flow_.set_origin(expression.place);
  flow_.assign(std::move(updates));
  assignments_.emplace_back(variable->term.var(), frames_.size());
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
  const std::optional<Value> result = has_value ? std::optional(temporary(expression.type->integer)) : std::nullopt;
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
  lower(*expression.statement);
  if (expression.operands.empty()) return std::nullopt;
  const std::optional<Value> value = evaluate(expression[0], used);
  if (!value || !used || store_.is_number(value->term)) return value;
  return kept(*value);
}

// Unary, binary and conditional operators, and casts.
std::optional<Value> Lowering::operation(const Expression& expression, bool used) {
  const Operands operands = expression.operands;
  const bool is_lazy = expression.is(ExpressionKind::conditional) || is_logical(expression.text);
  if (is_lazy && any_of(operands.subspan(1), [&](const Expression* operand) { return has_effects(*operand); })) {
    return select(expression, used);
  }
  if (!used && (!is_integer(&expression) || !all_of(operands, is_integer))) {
    discard(operands);
    return std::nullopt;
  }
  if (const std::optional<Value> classes = character_classes(expression)) return classes;
  const std::vector<Value> values = values_of(operands);
  const IntegerType type = expression.type->integer;
  switch (expression.kind) {
    case ExpressionKind::cast: return arithmetic_.convert(values[0], type);
    case ExpressionKind::unary: return arithmetic_.unary(expression.text, values[0]);
    case ExpressionKind::conditional:
      return arithmetic_.conditional(values[0], values[values.size() - 2], values.back(), type);
    default: break;
  }
  if (!is_lazy && !expression.operation_type->is(TypeKind::integer)) {
    return refuse_type(expression.place, expression.operation_type);
  }
  return combine(expression, values[0], values[1]);
}

std::optional<Value> Lowering::evaluate(const Expression& expression, bool used) {
  const Nesting nesting = nested(expression.place);
  if (expression.is(ExpressionKind::constant)) return Value{store_.sum(expression.value), expression.type->integer};
  if (expression.is(ExpressionKind::obstacle)) return refuse({expression.place, std::string(expression.text)});
  if (used && !is_integer(&expression)) return refuse_type(expression.place, expression.type);
  switch (expression.kind) {
    case ExpressionKind::nondet: return arithmetic_.any_value({});
    case ExpressionKind::variable:
    case ExpressionKind::dereference:
    case ExpressionKind::member:
    case ExpressionKind::compound_literal: return object(expression, used);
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
