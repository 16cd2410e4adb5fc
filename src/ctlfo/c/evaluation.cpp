// Expressions and calls.
#include "ctlfo/c/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool reports_error(std::string_view name) {
  return is_among(name, {"reach_error", "__VERIFIER_error", "__assert_fail"});
}

// The type of the values that a function such as __VERIFIER_nondet_uint() gives.
std::optional<Type> nondet_type(std::string_view name) {
  if (name == "rand" || name == "random" || name == "nondet") return Type();
  if (name.starts_with("__VERIFIER_")) name.remove_prefix(std::string_view("__VERIFIER_").size());
  if (!name.starts_with("nondet_")) return std::nullopt;
  name.remove_prefix(std::string_view("nondet_").size());
  if (is_among(name, {"bool", "_Bool"})) return Type{Type::Kind::integer, 1, true};
  if (name == "size_t") name = "ulong";
  if (name == "unsigned") name = "uint";
  const bool is_unsigned = name.starts_with('u');
  name.remove_prefix(is_unsigned ? 1 : 0);
  const int bits = name == "char"                         ? 8
                   : name == "short"                      ? 16
                   : name == "int"                        ? 32
                   : name == "long" || name == "longlong" ? 64
                                                          : 0;
  return bits == 0 ? std::nullopt : std::optional(Type{Type::Kind::integer, bits, is_unsigned});
}

}  // namespace

const Function* Lowering::definition_of(const Expression& call) const {
  const auto found = unit_.functions.find(call.token.text);
  return found != unit_.functions.end() && found->second.body && !reports_error(call.token.text) ? &found->second
                                                                                                 : nullptr;
}

bool Lowering::has_effects(const Expression& expression) const {
  store_.budget().charge(1);
  if (expression.kind == ExpressionKind::assignment || expression.kind == ExpressionKind::postfix) return true;
  const bool pure_call =
      definition_of(expression) == nullptr &&
      (nondet_type(expression.token.text) || expression.token.is("abs") || expression.token.is("labs"));
  return (expression.kind == ExpressionKind::call && !pure_call) ||
         any_of(expression.operands, [&](const Expression& operand) { return has_effects(operand); });
}

Value Lowering::temporary(Type type) {
  const Var variable = program_.variables.emplace_back(store_.fresh(Sort::integer, "tmp"));
  program_.temporaries.insert(variable);
  return {variable, type};
}

Update Lowering::update(const Value& variable, const Value& value) {
  return {variable.term.var(), as_number(store_, convert(store_, value, variable.type))};
}

Value Lowering::value_of(const Expression& expression) {
  const std::optional<Value> value = evaluate(expression, true);
  if (!value) expression.token.place.fail("this expression has no value");
  return *value;
}

// The value of an assignment is read from its variable, so a call beside it must leave that variable alone.
std::vector<Value> Lowering::values_of(const std::vector<Expression>& operands) {
  std::vector<Value> values;
  IndexSet<Var> awaited;
  for (const Expression& operand : operands) {
    const std::size_t first = assignments_.size();
    values.push_back(value_of(operand));
    const auto made = std::span(assignments_).subspan(first);
    for (const auto& [variable, frames] : made) {
      if (frames > frames_.size() && awaited.contains(variable)) {
        operand.token.place.unsupported("a call that assigns " + in_quotes(store_.name(variable)) +
                                        " beside an assignment to it is");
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

// An unknown must be fixed before the step that uses it chooses anything, so a chosen operand gets a step of its own.
Value Lowering::combine(const Token& sign, std::string_view spelling, Value left, Value right) {
  if (!is_linear(store_, spelling, left, right)) {
    const std::string construct = spelling == "*"                      ? "a product of variables"
                                  : spelling == "/" || spelling == "%" ? "a division by a variable"
                                                                       : "a bitwise operation on variables";
    if (program_.approximation.empty()) program_.approximation = construct + " on line " + std::to_string(sign.line);
    for (Value* operand : {&left, &right}) {
      if (!factory_.is_chosen(operand->term)) continue;
      const Value kept = temporary(operand->type);
      flow_.assign({update(kept, std::exchange(*operand, kept))});
    }
  }
  return apply_binary(store_, factory_, spelling, left, right);
}

void Lowering::decide(const Expression& condition, LocationId then, LocationId otherwise) {
  const Nesting nesting = nested(condition.token);
  const auto& operands = condition.operands;
  if (condition.kind == ExpressionKind::unary && condition.token.is("!")) return decide(operands[0], otherwise, then);
  const bool conjunction = condition.token.is("&&");
  if (condition.kind == ExpressionKind::binary && (conjunction || condition.token.is("||")) &&
      has_effects(operands[1])) {
    const LocationId rest = flow_.fresh();
    decide(operands[0], conjunction ? rest : then, conjunction ? otherwise : rest);
    flow_.resume_at(rest);
    return decide(operands[1], then, otherwise);
  }
  const Formula holds = as_condition(store_, value_of(condition));
  flow_.set_origin(condition.token);
  flow_.step_to(then, holds);
  flow_.step_to(otherwise, !holds);
}

std::optional<Value> Lowering::assign(const Expression& expression, bool used) {
  const Value& variable = expression.operands[0].value;
  const bool postfix = expression.kind == ExpressionKind::postfix;
  Value value = postfix ? Value{store_.sum(1), {}} : value_of(expression.operands[1]);
  const std::string_view spelling = std::string_view(expression.token.text).substr(0, expression.token.text.size() - 1);
  if (!spelling.empty()) value = combine(expression.token, spelling, variable, value);
  std::vector<Update> updates{update(variable, value)};
  const Value result = postfix && used ? temporary(variable.type) : variable;
  if (postfix && used) updates.push_back({result.term.var(), variable.term});
  flow_.set_origin(expression.token);
  flow_.assign(std::move(updates));
  assignments_.emplace_back(variable.term.var(), frames_.size());
  return result;
}

// A conditional or logical operator whose later operands have effects. Its value arrives with a step in each arm.
std::optional<Value> Lowering::select(const Expression& expression, bool used) {
  const std::array<LocationId, 2> arms{flow_.fresh(), flow_.fresh()};
  const bool conditional = expression.kind == ExpressionKind::conditional;
  decide(conditional ? expression.operands[0] : expression, arms[0], arms[1]);
  std::array<LocationId, 2> ends;
  std::vector<Value> values;
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(arms[i]);
    const std::optional<Value> value =
        conditional ? evaluate(expression.operands[i + 1], used) : Value{Term::truth(i == 0), {}};
    if (value && used) values.push_back(*value);
    ends[i] = flow_.here();
  }
  const std::optional<Value> result =
      values.size() == 2 ? std::optional(temporary(common_type(values[0].type, values[1].type))) : std::nullopt;
  const LocationId end = flow_.fresh();
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(ends[i]);
    if (result) flow_.assign({update(*result, values[i])});
    arrive_at(end);
  }
  return result;
}

std::optional<Value> Lowering::call_builtin(const Expression& expression, bool used) {
  const Token& name = expression.token;
  const bool asserts = is_among(name.text, {"assert", "__VERIFIER_assert"});
  const bool takes_one = asserts || is_among(name.text, {"assume", "__VERIFIER_assume", "abs", "labs"});
  if (takes_one && expression.operands.size() != 1) name.place.fail(in_quotes(name.text) + " takes 1 argument");
  if (name.is("abs") || name.is("labs")) {
    const Term number = as_number(store_, value_of(expression.operands[0]));
    return Value{store_.maximum(number, store_.sum(-store_.linear(number))), {}};
  }
  if (takes_one) {
    const LocationId next = flow_.fresh();
    const LocationId violated = flow_.fresh();
    flow_.label(std::string(asserts ? failed_label : blocked_label), violated);
    decide(expression.operands[0], next, violated);
    flow_.resume_at(next);
    return std::nullopt;
  }
  for (const Expression& argument : expression.operands) evaluate(argument, false);
  if (const auto type = nondet_type(name.text)) {
    return Value{name.text.starts_with("rand") ? factory_.choose(0) : flow_.any_value(*type), *type};
  }
  if (reports_error(name.text) || is_among(name.text, {"exit", "_exit", "_Exit", "abort"})) {
    flow_.set_origin(name);
    arrive_at(flow_.fresh());
    if (reports_error(name.text)) flow_.label(std::string(failed_label), flow_.here());
    flow_.resume_at(flow_.fresh());
  } else if (used || !is_among(name.text, {"printf", "puts", "putchar", "srand"})) {
    name.place.fail(unit_.functions.contains(name.text)
                        ? "the function " + in_quotes(name.text) + " has no body, so its effect is not known"
                        : "the function " + in_quotes(name.text) + " is not declared");
  }
  return std::nullopt;
}

std::optional<Value> Lowering::call(const Expression& expression, bool used) {
  const Token& name = expression.token;
  const Function* const function = definition_of(expression);
  if (function == nullptr) return call_builtin(expression, used);
  if (any_of(frames_, [&](const Frame& frame) { return frame.function == function; })) {
    name.place.unsupported("recursion is");
  }
  if (expression.operands.size() != function->parameters.size()) {
    name.place.fail(in_quotes(name.text) + " takes " + counted(function->parameters.size(), "argument"));
  }
  if (function->result.kind == Type::Kind::pointer ||
      any_of(function->parameters, [](const Value& p) { return p.type.kind != Type::Kind::integer; })) {
    name.place.unsupported("pointers are");
  }
  const std::vector<Value> arguments = values_of(expression.operands);
  flow_.set_origin(name);
  for (std::size_t i = 0; i < arguments.size(); ++i) flow_.assign({update(function->parameters[i], arguments[i])});
  const std::optional<Value> result =
      used && function->result.kind == Type::Kind::integer ? std::optional(temporary(function->result)) : std::nullopt;
  inline_body(*function, result ? std::optional(result->term.var()) : std::nullopt);
  flow_.set_origin(name);
  return result;
}

std::optional<Value> Lowering::evaluate(const Expression& expression, bool used) {
  const Nesting nesting = nested(expression.token);
  const auto& operands = expression.operands;
  switch (expression.kind) {
    case ExpressionKind::constant:
    case ExpressionKind::variable: return expression.value;
    case ExpressionKind::nondet: return Value{factory_.choose(), {}};
    case ExpressionKind::string:
      if (used) expression.token.place.unsupported("strings are");
      return std::nullopt;
    case ExpressionKind::unary: return apply_unary(store_, expression.token.text, value_of(operands[0]));
    case ExpressionKind::comma: evaluate(operands[0], false); return evaluate(operands[1], used);
    case ExpressionKind::cast:
      if (expression.value.type.kind == Type::Kind::integer) {
        return convert(store_, value_of(operands[0]), expression.value.type);
      }
      evaluate(operands[0], false);
      return std::nullopt;
    case ExpressionKind::assignment:
    case ExpressionKind::postfix: return assign(expression, used);
    case ExpressionKind::call: return call(expression, used);
    case ExpressionKind::binary:
    case ExpressionKind::conditional: break;
  }
  const bool lazy =
      expression.kind == ExpressionKind::conditional || expression.token.is("&&") || expression.token.is("||");
  if (lazy && any_of(std::span(operands).subspan(1), [&](const Expression& operand) { return has_effects(operand); })) {
    return select(expression, used);
  }
  const std::vector<Value> values = values_of(operands);
  if (expression.kind == ExpressionKind::conditional) return apply_conditional(store_, values[0], values[1], values[2]);
  return combine(expression.token, expression.token.text, values[0], values[1]);
}

}  // namespace ctlfo::core::ctl::c
