// Calls: of the program's own functions, which are inlined, of those that it only declares, and of the library's.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

const Expression& without_casts(const Expression& expression) {
  const Expression* inner = &expression;
  while (inner->is(ExpressionKind::cast)) inner = inner->operands[0];
  return *inner;
}

// Whether a function that gets this argument, as a value of that type, could change the program's variables through it.
bool could_write_through(const Expression& argument, const Type* type) {
  const Expression& inner = without_casts(argument);
  if (inner.is(ExpressionKind::constant) || inner.is(ExpressionKind::string) || type->is_arithmetic()) return false;
  const bool only_reads = type->is(TypeKind::pointer) && type->target->is_const && type->target->is_arithmetic();
  return !only_reads;
}

// The letter of each conversion in a format of printf or scanf, after its flags, width and length.
std::string conversions_in(std::string_view format, std::string_view skipped) {
  std::string letters;
  for (std::size_t at = format.find('%'); at < format.size(); at = format.find('%', at + 1)) {
    at = std::min(format.find_first_not_of(skipped, at + 1), format.size() - 1);
    if (format[at] != '%') letters += format[at];
  }
  return letters;
}

// `%n` makes printf write to an argument. A format that is not a literal might have one.
bool could_count_characters(std::span<const Expression* const> arguments) {
  const auto is_address = [](const Expression* argument) {
    return argument->type->is(TypeKind::pointer) && argument->type->target->is(TypeKind::integer) &&
           argument->type->target->size > 1;
  };
  if (!arguments[0]->is(ExpressionKind::string)) return any_of(arguments.subspan(1), is_address);
  return contains(conversions_in(arguments[0]->text, "-+ #'$*.0123456789hlLqjzt"), 'n');
}

}  // namespace

// A call of `reach_error` is the failure, whatever the function then does.
const Function* Lowering::definition_of(const Expression& call) {
  const Function* const function = call[0].function;
  return function->body != nullptr && behaviour_of(function->name) != Behaviour::error ? function : nullptr;
}

Behaviour Lowering::behaviour_of_call(const Expression& call) {
  const Function& function = *call[0].function;
  const Behaviour behaviour = behaviour_of(function.name);
  return behaviour == Behaviour::none && function.is_from_system_header ? Behaviour::unsupported : behaviour;
}

std::optional<Value> Lowering::call(const Expression& expression, bool used) {
  const Function* const function = expression[0].function;
  if (function == nullptr) return refuse({expression.place, "function pointers are"});
  std::optional<Value> result;
  if (definition_of(expression) != nullptr) {
    result = call_defined(expression, *function, used);
  } else if (const Behaviour behaviour = behaviour_of_call(expression); behaviour != Behaviour::none) {
    result = call_library(expression, behaviour, used);
  } else {
    result = call_undefined(expression, *function, used);
  }
  // A call before the declaration expects an `int`, whatever the function returns.
  return result && used ? std::optional(arithmetic_.convert(*result, expression.type->integer)) : std::nullopt;
}

// Each argument is a step, after all of them have been evaluated.
void Lowering::pass_arguments(const Expression& expression, const Function& function) {
  const Operands arguments = Operands(expression.operands).subspan(1);
  const auto is_state = [&](std::size_t i) {
    return i < function.parameters.size() && variables_.contains(function.parameters[i]);
  };
  std::vector<const Expression*> needed;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (is_state(i)) {
      needed.push_back(arguments[i]);
    } else {
      evaluate(*arguments[i], false);
    }
  }
  const std::vector<Value> values = values_of(needed);
  flow_.set_origin(expression.place);
  auto value = values.begin();
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    flow_.assign(is_state(i) ? std::vector{update(variables_.at(function.parameters[i]), *value++)}
                             : std::vector<Update>());
  }
}

// The program's own `__VERIFIER_assert` fails on a false condition, whatever its body does. Most bodies say so
// themselves, and then no decision is added.
void Lowering::inline_assertion(const Function& function, const std::optional<Value>& result) {
  const Value condition = variables_.at(function.parameters[0]);
  const LocationId entry = flow_.here();
  const LocationId body = flow_.fresh();
  const LocationId violated = flow_.fresh();
  flow_.label(failed_label, violated);
  flow_.resume_at(body);
  inline_body(function, result);
  const LocationId end = flow_.here();
  flow_.resume_at(entry);
  if (flow_.fails_at_once(body, condition.term.var())) {
    flow_.pass_to(body);
  } else {
    flow_.set_origin(function.place);
    flow_.step_to(body, arithmetic_.as_condition(condition));
    flow_.step_to(violated, !arithmetic_.as_condition(condition));
  }
  flow_.resume_at(end);
}

std::optional<Value> Lowering::call_defined(const Expression& expression, const Function& function, bool used) {
  if (function.obstacle) return refuse(*function.obstacle);
  if (any_of(frames_, [&](const Frame& frame) { return frame.function == &function; })) {
    return refuse({expression.place, "recursion is"});
  }
  const std::size_t given = expression.operands.size() - 1;
  if (given < function.parameters.size() || (given > function.parameters.size() && !function.type->is_variadic)) {
    expression.place.fail(in_quotes(function.name) + " takes " + counted(function.parameters.size(), "argument"));
  }
  const Type* const type = function.type->target;
  if (used && !type->is(TypeKind::integer)) return refuse_type(expression.place, type);
  pass_arguments(expression, function);
  const std::optional<Value> result = used ? std::optional(temporary(type->integer)) : std::nullopt;
  const bool is_assertion = behaviour_of(function.name) == Behaviour::assertion && given > 0 &&
                            variables_.contains(function.parameters.at(0));
  if (is_assertion && settings_.assertions) {
    inline_assertion(function, result);
  } else {
    inline_body(function, result);
  }
  flow_.set_origin(expression.place);
  return result;
}

void Lowering::end_path(const Place& place, bool fails) {
  flow_.set_origin(place);
  arrive_at(flow_.fresh());
  if (fails) flow_.label(failed_label, flow_.here());
  flow_.resume_at(flow_.fresh());
}

std::optional<Value> Lowering::call_undefined(const Expression& expression, const Function& function, bool used) {
  const std::string subject = "the function " + in_quotes(function.name);
  if (!function.is_declared) return refuse(expression.place, subject + " is not declared");
  if (function.obstacle) return refuse(*function.obstacle);
  if (function.obstacle_without_body && used) {
    return refuse({function.obstacle_without_body->place,
                   "on a function without a body, " + function.obstacle_without_body->construct});
  }
  const Operands arguments = Operands(expression.operands).subspan(1);
  const std::vector<const Type*>& parameters = function.type->parameters;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (could_write_through(*arguments[i],
                            i < parameters.size() ? parameters[i] : unit_.types.decayed(arguments[i]->type))) {
      return refuse(arguments[i]->place, subject + " has no body, and could write through this argument");
    }
  }
  discard(arguments);
  if (function.never_returns) {
    warn(expression.place, subject + " has no body, and is taken to end the program");
    end_path(expression.place, false);
  } else {
    const bool has_result = !function.type->target->is(TypeKind::none);
    warn(expression.place,
         subject + " has no body, and is taken to " + (has_result ? "return any value and " : "") + "change nothing");
  }
  if (!used) return std::nullopt;
  if (!function.type->target->is(TypeKind::integer)) return refuse_type(expression.place, function.type->target);
  return arithmetic_.any_value(function.type->target->integer);
}

Value Lowering::input(const Expression& expression, Behaviour behaviour) {
  const Function& function = *expression[0].function;
  const IntegerType declared = expression.type->integer;
  StepFactory& factory = arithmetic_.factory();
  if (behaviour == Behaviour::character_input) return {factory.choose(-1, 255), {}};
  if (behaviour == Behaviour::natural_input) {
    const IntegerType type = function.name.starts_with("rand") ? IntegerType() : declared;
    const bool is_bounded = settings_.data_model != DataModel::unbounded || type.stays_in_range();
    return {factory.choose(0, is_bounded ? std::optional(type.highest()) : std::nullopt), type};
  }
  // The name says what the values are, and the prototype what they are converted to.
  const Type* const named = input_type(function.name, unit_.types);
  if (named == nullptr && !function.is_declared && function.name != "nondet") {
    return refuse(expression.place, "the function " + in_quotes(function.name) + " is not declared");
  }
  if (named != nullptr && !named->is(TypeKind::integer)) return refuse_type(expression.place, named);
  const bool is_narrower = named != nullptr && named->integer.bits < declared.bits;
  return arithmetic_.any_value(is_narrower ? named->integer : declared);
}

// The library's functions of one number.
Value Lowering::compute(const Expression& expression, Behaviour behaviour) {
  const std::string_view name = expression[0].function->name;
  const IntegerType type = behaviour == Behaviour::absolute_value || behaviour == Behaviour::first_argument
                               ? expression.type->integer
                               : IntegerType();
  const Value argument = arithmetic_.convert(values_of(Operands(expression.operands).subspan(1))[0], type);
  if (behaviour == Behaviour::first_argument) return argument;
  const Term number = arithmetic_.as_number(argument);
  const Linear& value = store_.linear(number);
  if (behaviour == Behaviour::absolute_value) return {store_.maximum(number, store_.sum(-value)), type};
  if (behaviour == Behaviour::character_test) return {classes_of(store_, value, class_mask(name)), type};
  return {mapped_character(store_, name, value), type};
}

// The GNU C library's `isdigit(c)` is a macro for `(*__ctype_b_loc())[c] & 2048`. Nothing for other expressions.
std::optional<Value> Lowering::character_classes(const Expression& expression) {
  if (!expression.is(ExpressionKind::binary) || expression.text != "&" || !expression[1].is(ExpressionKind::constant)) {
    return std::nullopt;
  }
  const Expression& entry = expression[0];
  if (!entry.is(ExpressionKind::dereference) || entry.text != "[" || !entry[0].is(ExpressionKind::binary)) {
    return std::nullopt;
  }
  const Expression& table = entry[0][0];
  if (!table.is(ExpressionKind::dereference) || !table[0].is(ExpressionKind::call)) return std::nullopt;
  if (table[0][0].function == nullptr || table[0][0].function->name != "__ctype_b_loc") return std::nullopt;
  const Linear& character = store_.linear(arithmetic_.as_number(value_of(entry[0][1])));
  return Value{classes_of(store_, character, floor_mod(expression[1].value, 1 << 16).small()),
               expression.type->integer};
}

// One step, in which the first so many variables get any values. The result says how many, or is EOF.
Value Lowering::scan(const Expression& expression) {
  const Operands targets = Operands(expression.operands).subspan(2);
  const std::string letters =
      expression[1].is(ExpressionKind::string) ? conversions_in(expression[1].text, "hljzt") : "?";
  const bool reads_numbers =
      letters.find_first_not_of("diuxXoc") == std::string::npos && letters.size() == targets.size();
  const Value count = temporary({});
  const Var chosen = arithmetic_.factory().choose(-1, static_cast<int>(targets.size()));
  std::vector<Update> updates{{count.term.var(), chosen}};
  for (const Expression* target : targets) {
    const std::optional<Value> variable =
        target->is(ExpressionKind::address) ? variable_of((*target)[0]) : std::nullopt;
    const auto is_same = [&](const Update& other) { return other.variable == variable->term.var(); };
    if (!variable || any_of(updates, is_same)) break;
    const Formula is_read = store_.less_equal(static_cast<int>(updates.size()), chosen);
    updates.push_back(
        {variable->term.var(), store_.choice(is_read, arithmetic_.any_value(variable->type).term, variable->term)});
    assignments_.emplace_back(variable->term.var(), frames_.size() + 1);
  }
  if (!reads_numbers || updates.size() != targets.size() + 1) {
    return refuse({expression.place, "'scanf' of anything but plain numbers into distinct variables is"});
  }
  flow_.set_origin(expression.place);
  flow_.assign(std::move(updates));
  return count;
}

std::optional<Value> Lowering::call_library(const Expression& expression, Behaviour behaviour, bool used) {
  const std::string_view name = expression[0].function->name;
  const Operands arguments = Operands(expression.operands).subspan(1);
  const auto require_arguments = [&](std::size_t least, std::size_t most) {
    if (arguments.size() < least || arguments.size() > most) {
      expression.place.fail(in_quotes(name) + " takes " + counted(least, "argument"));
    }
  };
  switch (behaviour) {
    case Behaviour::assertion:
    case Behaviour::assumption:
      require_arguments(1, 1);
      require(*arguments[0], behaviour == Behaviour::assertion ? failed_label : blocked_label);
      return std::nullopt;
    case Behaviour::error:
    case Behaviour::stop:
      discard(arguments);
      end_path(expression.place, behaviour == Behaviour::error);
      return Value{store_.sum(0), {}};
    case Behaviour::output:
    case Behaviour::success: {
      const std::size_t format = name == "fprintf" ? 1 : 0;
      if (name.ends_with("printf") && arguments.size() > format && could_count_characters(arguments.subspan(format))) {
        return refuse({expression.place, "a format that may have '%n' is"});
      }
      if (used && behaviour == Behaviour::output) {
        return refuse({expression.place, "the result of " + in_quotes(name) + " is"});
      }
      discard(arguments);
      return Value{store_.sum(0), {}};
    }
    case Behaviour::scan: require_arguments(1, arguments.size()); return scan(expression);
    case Behaviour::input:
    case Behaviour::natural_input:
    case Behaviour::character_input:
      if (name == "time" && !arguments.empty() && !arguments[0]->is(ExpressionKind::constant)) {
        return refuse({expression.place, "pointers are"});
      }
      discard(arguments);
      return used ? std::optional(input(expression, behaviour)) : std::nullopt;
    case Behaviour::first_argument: require_arguments(2, 2); return compute(expression, behaviour);
    case Behaviour::absolute_value:
    case Behaviour::character_test:
    case Behaviour::character_mapping: require_arguments(1, 1); return compute(expression, behaviour);
    case Behaviour::table_address:
      if (!used) return std::nullopt;
      break;
    case Behaviour::none:
    case Behaviour::unsupported: break;
  }
  return refuse({expression.place, "the library function " + in_quotes(name) + " is"});
}

}  // namespace ctlfo::core::ctl::c
