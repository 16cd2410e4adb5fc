// Calls of the functions that the program only declares, and of the library's.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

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

// `__VERIFIER_assert` without a body stands for the usual one, which calls the error function.
std::string_view Lowering::label_of_failure(std::string_view function) const {
  const bool counts =
      settings_.error_function.empty() || is_among(function, {settings_.error_function, "__VERIFIER_assert"});
  return counts ? assertion_label : aborted_label;
}

void Lowering::end_path(const Place& place, bool fails) {
  flow_.set_origin(place);
  check_for_leaks(false);
  arrive_at(flow_.fresh());
  if (fails) flow_.label(assertion_label, flow_.here());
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
  if (used && !function.type->target->is_scalar()) {
    return function.type->target->is(TypeKind::record)
               ? refuse({expression.place, "a structure from a function without a body is"})
               : refuse_type(expression.place, function.type->target);
  }
  return noted_input(function,
                     used ? std::optional(arithmetic_.any_value(function.type->target->integer)) : std::nullopt);
}

std::optional<Value> Lowering::noted_input(const Function& function, const std::optional<Value>& value) {
  const bool is_choice = value && store_.is_variable(value->term);
  flow_.inputs_here().push_back({std::string(function.name), is_choice ? value->term.var() : Var(), is_evaluated_});
  return value;
}

Value Lowering::chosen_input(const Expression& expression, const Function& function) {
  if (!expression.type->is_scalar()) return refuse({expression.place, "an input that is a structure is"});
  const Behaviour behaviour = behaviour_of(function.name);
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
  if (named != nullptr && !named->is_scalar()) return refuse_type(expression.place, named);
  const bool is_narrower = named != nullptr && !declared.is_address && named->integer.bits < declared.bits;
  return arithmetic_.any_value(is_narrower ? named->integer : declared);
}

// The library's functions of one number.
Value Lowering::compute(const Expression& expression, const Function& function) {
  const std::string_view name = function.name;
  const Behaviour behaviour = behaviour_of(name);
  const IntegerType type = behaviour == Behaviour::absolute_value || behaviour == Behaviour::first_argument
                               ? expression.type->integer
                               : IntegerType();
  const Value argument = converted(values_of(Operands(expression.operands).subspan(1))[0], type);
  if (behaviour == Behaviour::first_argument) return argument;
  const Term number = arithmetic_.as_number(argument);
  const Linear& value = store_.linear(number);
  if (behaviour == Behaviour::absolute_value) {
    const Value size{store_.maximum(number, store_.sum(-value)), type};
    check_range(size);
    return size;
  }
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

// One step, in which the first so many objects get any values. The result says how many, or is EOF.
Value Lowering::scan(const Expression& expression) {
  const Operands targets = Operands(expression.operands).subspan(2);
  const std::string letters =
      expression[1].is(ExpressionKind::string) ? conversions_in(expression[1].text, "hljzt") : "?";
  const auto points_to_integer = [](const Expression* target) {
    return target->type->is(TypeKind::pointer) && target->type->target->is(TypeKind::integer);
  };
  const bool reads_numbers =
      letters.find_first_not_of("diuxXoc") == std::string::npos && letters.size() == targets.size();
  if (!reads_numbers || !all_of(targets, points_to_integer)) {
    return refuse({expression.place, "'scanf' of anything but plain numbers is"});
  }
  const std::vector<Value> pointers = values_of(targets);
  const Value count = temporary({});
  const Var chosen = arithmetic_.factory().choose(-1, static_cast<int>(targets.size()));
  Writes writes{{{count.term.var(), chosen}}, {}};
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const bool is_named = targets[i]->is(ExpressionKind::address) && (*targets[i])[0].is(ExpressionKind::variable);
    const Lvalue object{targets[i]->type->target, targets[i]->place, std::nullopt, pointers[i].term, is_named};
    const Value old = read(object);
    const Formula is_read = store_.less(static_cast<int>(i), chosen);
    write(object, {store_.choice(is_read, arithmetic_.any_value(old.type).term, old.term), old.type}, writes);
  }
  take(std::move(writes), expression.place);
  return count;
}

// Under memory safety, a string that is printed is read to its end.
std::optional<Value> Lowering::output(const Expression& expression, std::string_view name, bool used) {
  const Operands arguments = Operands(expression.operands).subspan(1);
  const std::size_t format = name == "fprintf" ? 1 : 0;
  const bool has_format = name.ends_with("printf") && arguments.size() > format;
  if (has_format && could_count_characters(arguments.subspan(format))) {
    return refuse({expression.place, "a format that may have '%n' is"});
  }
  if (used && behaviour_of(name) == Behaviour::output) {
    return refuse({expression.place, "the result of " + in_quotes(name) + " is"});
  }
  const bool is_literal = has_format && arguments[format]->is(ExpressionKind::string);
  const std::string letters = is_literal ? conversions_in(arguments[format]->text, "-+ #'0123456789hlLqjzt") : "";
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Type* const type = unit_.types.decayed(arguments[i]->type);
    const bool is_text = type->is(TypeKind::pointer) && type->target->is(TypeKind::integer) && type->target->size == 1;
    const bool is_checked = checks_memory() && is_text && !arguments[i]->is(ExpressionKind::string);
    const bool is_plain_format = is_literal && letters.size() == arguments.size() - format - 1 &&
                                 letters.find_first_of(".*$") == std::string::npos;
    if (is_checked && has_format && i > format && !is_plain_format) {
      refuse({arguments[i]->place, "for memory safety, a string for a format that is not plain is"});
    } else if (is_checked && (!has_format || i <= format || letters[i - format - 1] == 's')) {
      call_defined(arguments.subspan(i, 1), expression.place, string_function("strlen"), false);
    } else {
      evaluate(*arguments[i], false);
    }
  }
  return Value{store_.sum(0), {}};
}

std::optional<Value> Lowering::call_on_memory(const Expression& expression, std::string_view name) {
  std::size_t wanted = is_among(name, {"calloc", "realloc", "bzero"}) ? 2 : 3;
  if (is_among(name, {"malloc", "alloca", "free"})) wanted = 1;
  if (expression.operands.size() != wanted + 1) {
    expression.place.fail(in_quotes(name) + " takes " + counted(wanted, "argument"));
  }
  for (const Expression* argument : expression.operands) {
    if (argument->type->is(TypeKind::record)) refuse_type(argument->place, argument->type);
  }
  flow_.set_origin(expression.place);
  switch (behaviour_of(name)) {
    case Behaviour::allocation: return allocation(expression, name);
    case Behaviour::copy: return copy_block(expression, name == "memmove");
    case Behaviour::fill: return fill_block(expression);
    default: release(converted(value_of(expression[1]), address_type()).term, expression.place);
  }
  return Value{store_.sum(0), {}};
}

std::optional<Value> Lowering::call_library(const Expression& expression, const Function& function, bool used) {
  const std::string_view name = plain_name(function.name);
  const Operands arguments = Operands(expression.operands).subspan(1);
  const auto require_arguments = [&](std::size_t least, std::size_t most) {
    if (arguments.size() < least || arguments.size() > most) {
      expression.place.fail(in_quotes(name) + " takes " + counted(least, "argument"));
    }
  };
  const Behaviour behaviour = behaviour_of_call(function);
  switch (behaviour) {
    case Behaviour::assertion:
    case Behaviour::assumption:
      require_arguments(1, 1);
      require(*arguments[0], behaviour == Behaviour::assertion ? label_of_failure(name) : blocked_label);
      return std::nullopt;
    case Behaviour::error:
    case Behaviour::stop:
      discard(arguments);
      end_path(expression.place, behaviour == Behaviour::error && label_of_failure(name) == assertion_label);
      return Value{store_.sum(0), {}};
    case Behaviour::output:
    case Behaviour::success: return output(expression, name, used);
    case Behaviour::scan: require_arguments(1, arguments.size()); return scan(expression);
    case Behaviour::allocation:
    case Behaviour::release:
    case Behaviour::copy:
    case Behaviour::fill: return call_on_memory(expression, name);
    case Behaviour::input:
    case Behaviour::natural_input:
    case Behaviour::character_input:
      if (name == "time" && !arguments.empty() && !arguments[0]->is(ExpressionKind::constant)) {
        return refuse({expression.place, "'time' with a pointer is"});
      }
      discard(arguments);
      return noted_input(function, used ? std::optional(chosen_input(expression, function)) : std::nullopt);
    case Behaviour::first_argument: require_arguments(2, 2); return compute(expression, function);
    case Behaviour::absolute_value:
    case Behaviour::character_test:
    case Behaviour::character_mapping: require_arguments(1, 1); return compute(expression, function);
    case Behaviour::table_address:
      if (!used) return std::nullopt;
      break;
    default: break;
  }
  return refuse({expression.place, "the library function " + in_quotes(name) + " is"});
}

}  // namespace ctlfo::core::ctl::c
