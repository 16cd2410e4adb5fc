// Calls of the program's own functions: inlined, as procedures, and through pointers.
#include "ctlfo/c/lowering/lowering.hpp"
#include "ctlfo/c/memory/notation.hpp"

namespace ctlfo::core::ctl::c {

// A call of `reach_error` is the failure, whatever the function then does.
const Function* Lowering::definition_of(const Function& function) const {
  const Behaviour behaviour = behaviour_of(function.name);
  if (function.body != nullptr) return behaviour == Behaviour::error ? nullptr : &function;
  return behaviour == Behaviour::string ? &string_function(plain_name(function.name)) : nullptr;
}

const Function& Lowering::string_function(std::string_view name) const {
  const auto found = std::ranges::find(unit_.functions, "__ctlfo_" + std::string(name), &Function::name);
  assert(found != unit_.functions.end());
  return *found;
}

Behaviour Lowering::behaviour_of_call(const Function& function) {
  const Behaviour behaviour = behaviour_of(function.name);
  return behaviour == Behaviour::none && function.is_from_system_header ? Behaviour::unsupported : behaviour;
}

std::optional<Value> Lowering::call(const Expression& expression, bool used) {
  const Function* const function = direct_callee(expression);
  return function != nullptr ? call(expression, *function, used) : call_through_pointer(expression, used);
}

std::optional<Value> Lowering::call(const Expression& expression, const Function& function, bool used) {
  std::optional<Value> result;
  if (const Function* const definition = definition_of(function)) {
    result = call_defined(Operands(expression.operands).subspan(1), expression.place, *definition, used);
  } else if (behaviour_of_call(function) != Behaviour::none) {
    result = call_library(expression, function, used);
  } else {
    result = call_undefined(expression, function, used);
  }
  // A call before the declaration expects an `int`, whatever the function returns.
  return result && used ? std::optional(converted(*result, number_type(expression.type))) : std::nullopt;
}

// A decision picks the function. If the pointer is none of them the call is undefined: a proof takes it to return any
// value, and no failing run goes on from it.
std::optional<Value> Lowering::call_through_pointer(const Expression& expression, bool used) {
  const Value pointer = value_of(expression[0]);
  const std::optional<Value> result = used ? std::optional(temporary(number_type(expression.type))) : std::nullopt;
  const std::vector<const Function*>& addressed = call_graph_.addressed();
  std::vector<std::pair<const Function*, LocationId>> arms;
  Terms matches;
  flow_.set_origin(expression.place);
  for (const Function* candidate : call_graph_.candidates_for(expression)) {
    const auto number = static_cast<std::size_t>(std::ranges::find(addressed, candidate) - addressed.begin());
    matches.push_back(store_.equal(store_.linear(pointer.term), function_address(number)));
    flow_.step_to(arms.emplace_back(candidate, flow_.fresh()).second, matches.back());
  }
  const LocationId undefined = flow_.fresh();
  const LocationId end = flow_.fresh();
  flow_.step_to(undefined, !store_.any(matches));
  for (const auto& [function, start] : arms) {
    flow_.resume_at(start);
    const std::optional<Value> value = call(expression, *function, used);
    if (result && value) take({{update(*result, *value)}, {}}, expression.place);
    flow_.pass_to(end);
  }
  flow_.resume_at(undefined);
  if (checks_memory()) {
    flow_.label(dereference_label, undefined);
  } else {
    const Formula either_way = store_.zero(store_.linear(memory_.placeholder(store_, Opaque())));
    const LocationId returned = flow_.fresh();
    for (const Formula guard : {either_way, !either_way}) flow_.step_to(returned, guard);
    flow_.resume_at(returned);
    if (result) flow_.forget(*result);
    flow_.pass_to(end);
  }
  flow_.resume_at(end);
  return result;
}

// For each parameter, nothing if it has no number. A structure is passed as its address, and the function copies it.
std::vector<std::optional<Update>> Lowering::parameter_values(Operands arguments, const Function& function) {
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    const Variable* const parameter = function.parameters[i];
    const bool has_record = parameter->type->is(TypeKind::record) || arguments[i]->type->is(TypeKind::record);
    if (has_record && parameter->type->tag != arguments[i]->type->tag) {
      arguments[i]->place.fail("this argument does not have the parameter's type");
    }
    if (has_record && !variables_.contains(parameter)) variables_[parameter] = temporary(address_type());
  }
  const auto is_state = [&](std::size_t i) {
    return i < function.parameters.size() && variables_.contains(function.parameters[i]);
  };
  const LocationId start = flow_.here();
  const auto earlier_inputs = std::ssize(flow_.inputs_here());
  std::vector<const Expression*> needed;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (is_state(i)) {
      needed.push_back(arguments[i]);
    } else {
      evaluate(*arguments[i], false);
    }
  }
  const std::vector<Value> values = values_of(needed);
  // gcc evaluates the last argument first, and a harness must give the inputs in its order.
  const bool has_one_input_each = std::ssize(flow_.inputs_here()) - earlier_inputs <= std::ssize(arguments);
  if (flow_.here() == start && has_one_input_each) {
    std::reverse(flow_.inputs_here().begin() + earlier_inputs, flow_.inputs_here().end());
  }
  std::vector<std::optional<Update>> updates(function.parameters.size());
  auto value = values.begin();
  for (std::size_t i = 0; i < updates.size(); ++i) {
    if (is_state(i)) updates[i] = update(variables_.at(function.parameters[i]), *value++);
  }
  return updates;
}

// A parameter that lives in memory gets there from the variable in which it was passed.
void Lowering::receive_parameters(const Function& function) {
  for (const Variable* parameter : function.parameters) {
    if (!is_in_memory(*parameter) || !variables_.contains(parameter)) continue;
    const Lvalue object{parameter->type, parameter->place, std::nullopt, address_of(*parameter), true};
    Writes writes;
    if (parameter->type->is_scalar()) {
      write(object, variables_.at(parameter), writes);
    } else {
      copy(object, variables_.at(parameter).term, writes);
    }
    flow_.assign_silently(std::move(writes.updates), std::move(writes.effects));
  }
}

// The program's own `__VERIFIER_assert` fails on a false condition, whatever its body does. Most bodies say so
// themselves, and then no decision is added.
void Lowering::inline_assertion(const Function& function, const std::optional<Value>& result) {
  const Value condition = variables_.at(function.parameters[0]);
  const LocationId entry = flow_.here();
  const LocationId body = flow_.fresh();
  const LocationId violated = flow_.fresh();
  flow_.label(assertion_label, violated);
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

void Lowering::call_procedure(const Function& function, std::vector<Update> arguments,
                              const std::optional<Value>& result) {
  const auto known = std::ranges::find(procedures_, &function, &PendingProcedure::function);
  const ProcedureId id(static_cast<std::size_t>(known - procedures_.begin()));
  const Type* const type = function.type->target;
  FlowGraph& graph = flow_.graph();
  if (known == procedures_.end()) {
    const bool has_result = type->is_scalar() || type->is(TypeKind::record);
    const std::string name(function.name);
    const auto own_result = has_result ? std::optional(temporary(number_type(type), name + "()")) : std::nullopt;
    procedures_.add({&function, own_result});
    FlowProcedure procedure{
        name, flow_.fresh(), {}, mapped(arguments, [](const Update& each) { return each.variable; }), {}};
    if (type->is(TypeKind::record)) procedure.parameters.push_back(own_result.value().term.var());
    if (type->is_scalar()) graph.shared.insert(procedure.result = own_result.value().term.var());
    graph.procedures.add(std::move(procedure));
  }
  const std::optional<Value> own_result = procedures_[id].result;
  if (type->is(TypeKind::record)) arguments.push_back({own_result.value().term.var(), result.value().term});
  flow_.call(id, arguments);
  flow_.assign(result && type->is_scalar() ? std::vector{update(*result, own_result.value())} : std::vector<Update>());
}

// A procedure begins with a step, so that all which it does comes after its entry.
void Lowering::lower_procedures() {
  is_in_procedure_ = true;
  for (std::size_t next = 0; next < procedures_.size(); ++next) {
    const auto [function, result] = procedures_[ProcedureId(next)];
    flow_.resume_at(flow_.graph().procedures[ProcedureId(next)].entry);
    take({}, function->place);
    inline_body(*function, result);
    flow_.graph().procedures[ProcedureId(next)].exit = flow_.here();
  }
  is_in_procedure_ = false;
}

// Each argument of an inlined call is a step, after all of them have been evaluated.
std::optional<Value> Lowering::call_defined(Operands arguments, const Place& place, const Function& function,
                                            bool used) {
  if (function.obstacle) return refuse(*function.obstacle);
  if (&function == unit_.main) return refuse({place, "a call of 'main' is"});
  if (arguments.size() < function.parameters.size() ||
      (arguments.size() > function.parameters.size() && !function.type->is_variadic)) {
    place.fail(in_quotes(plain_name(function.name)) + " takes " + counted(function.parameters.size(), "argument"));
  }
  const Type* const type = function.type->target;
  const bool is_procedure = call_graph_.is_procedure(function);
  std::optional<Value> result;
  if (type->is(TypeKind::record) && (used || is_procedure)) result = temporary_object(type, place);
  if (used && !result && !type->is_scalar()) return refuse_type(place, type);
  std::vector<Update> passed;
  const std::vector<std::optional<Update>> values = parameter_values(arguments, function);
  flow_.set_origin(place);
  for (const std::optional<Update>& value : values) {
    if (value) passed.push_back(*value);
    if (!is_procedure) flow_.assign(std::exchange(passed, {}));
  }
  if (used && !result) result = temporary(type->integer);
  const bool is_assertion = behaviour_of(function.name) == Behaviour::assertion && !function.parameters.empty() &&
                            variables_.contains(function.parameters[0]);
  if (is_procedure) {
    call_procedure(function, std::move(passed), result);
  } else if (is_assertion && settings_.concern == Concern::assertions && settings_.error_function.empty()) {
    inline_assertion(function, result);
  } else {
    inline_body(function, result);
  }
  flow_.set_origin(place);
  return result;
}

}  // namespace ctlfo::core::ctl::c
