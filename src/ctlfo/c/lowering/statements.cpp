// Statements.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {

void Lowering::inline_body(const Function& function, const std::optional<Value>& result) {
  for (const auto& [place, description] : function.deviations) {
    warn(place, std::string(description) + "; see --data-model");
  }
  flow_.set_origin(function.closing_brace);
  frames_.push_back({&function, flow_.fresh(), result});
  const Formula outer_condition = std::exchange(is_evaluated_, always);
  const LocationId entry = flow_.here();
  const LocationId body = flow_.fresh();
  flow_.resume_at(body);
  enter(*function.body);
  receive_parameters(function);
  for (const Statement* part : function.body->parts) lower(*part);
  leave_scope();
  if (result && function.type->target->is_scalar()) flow_.forget(*result);
  arrive_at(frames_.back().end);
  const Vars& blocks = frames_.back().stack_blocks;
  flow_.assign_silently({}, mapped(blocks, [](Var block) { return Effect(Release{block}); }));
  // Only now is it known which pointers `alloca` may set. They start as null.
  const LocationId end = flow_.here();
  flow_.resume_at(entry);
  flow_.assign_silently(mapped(blocks, [&](Var block) { return Update{block, store_.sum(0)}; }));
  flow_.pass_to(body);
  if (frames_.size() > 1 && !function.place.is_built_in()) flow_.graph().nodes[flow_.here()].enters = function.name;
  flow_.resume_at(end);
  is_evaluated_ = outer_condition;
  for (const auto& [name, target] : frames_.back().labels) {
    if (!target.is_defined) target.first_use.fail("there is no label " + in_quotes(name) + " in this function");
  }
  frames_.pop_back();
}

void Lowering::lower_block(const Statement& statement) {
  if (statement.is_scope) enter(statement);
  for (const Statement* part : statement.parts) lower(*part);
  if (statement.is_scope) leave_scope();
}

void Lowering::lower_declaration(const Statement& statement) {
  const Variable& variable = *statement.variable;
  if (variable.obstacle) refuse(*variable.obstacle);
  if (variable.initialiser) {
    const auto is_before_in_scope = [&](const auto& entry) {
      return entry.second.is_defined && variable.function->label_scopes.at(entry.first) == frames_.back().scope;
    };
    return take(initialisation(variable, any_of(frames_.back().labels, is_before_in_scope)), statement.place);
  }
  if (has_variable_size(variable.type)) {
    const ObjectId object = object_of(variable);
    const Term bytes = size_of_type(variable.type, variable.place).term;
    allocate(object, memory_.objects[object].address, bytes);
  }
  if (is_in_memory(variable)) flow_.assign_silently({}, {Reset{object_of(variable)}});
  // Outside loops, a local of main keeps the value that it has in the initial state, unless a goto comes back.
  const bool is_declared_once = !is_in_procedure_ && frames_.size() == 1 && frames_[0].continues.empty();
  if (variables_.contains(&variable)) flow_.forget(variables_.at(&variable), is_declared_once);
}

// It is no step, unless it is a value that only a step can compute.
void Lowering::lower_length(const Variable& length) {
  const Value value = value_of(*length.initialiser.value()[0].value);
  if (!variables_.contains(&length)) variables_[&length] = temporary(length.type->integer, "length");
  flow_.assign_silently({update(variables_.at(&length), value)});
}

void Lowering::lower_branch(const Statement& statement) {
  const std::array<LocationId, 2> arms{flow_.fresh(), flow_.fresh()};
  const LocationId end = flow_.fresh();
  decide(*statement.expression, arms[0], arms[1]);
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(arms[i]);
    if (i < statement.parts.size()) lower(*statement.parts[i]);
    arrive_at(end);
  }
}

void Lowering::lower_loop(const Statement& statement) {
  const bool tests_first = statement.kind == StatementKind::loop;
  const LocationId start = flow_.here();
  const LocationId end = flow_.fresh();
  const auto test = [&](LocationId body) {
    flow_.set_origin(statement.expression != nullptr ? statement.expression->place : statement.place);
    if (statement.expression != nullptr) return decide(*statement.expression, body, end);
    flow_.step_to(body);
  };
  if (tests_first) {
    const LocationId body = flow_.fresh();
    test(body);
    flow_.resume_at(body);
  }
  frames_.back().breaks.push_back({end, frames_.back().scope});
  frames_.back().continues.push_back({flow_.fresh(), frames_.back().scope});
  lower(*statement.parts[0]);
  arrive_at(frames_.back().continues.back().target);
  frames_.back().breaks.pop_back();
  frames_.back().continues.pop_back();
  if (statement.parts.size() > 1) lower(*statement.parts[1]);
  if (tests_first) {
    flow_.pass_to(start);
  } else {
    test(start);
  }
  flow_.resume_at(end);
}

// The body comes first, since it has the cases that the decision needs.
void Lowering::lower_switch(const Statement& statement) {
  if (!statement.expression->type->is_arithmetic()) statement.expression->place.fail("a switch needs an integer");
  const Value subject = value_of(*statement.expression);
  const LocationId decision = flow_.here();
  const LocationId end = flow_.fresh();
  frames_.back().breaks.push_back({end, frames_.back().scope});
  frames_.back().switches.push_back(
      {unit_.types.promoted(statement.expression->type)->integer, frames_.back().scope, {}, {}});
  flow_.resume_at(flow_.fresh());
  lower(*statement.parts[0]);
  flow_.pass_to(end);
  const Switch found = std::move(frames_.back().switches.back());
  frames_.back().switches.pop_back();
  frames_.back().breaks.pop_back();

  flow_.resume_at(decision);
  flow_.set_origin(statement.place);
  const Linear& number = store_.linear(arithmetic_.as_number(subject));
  Terms matches;
  for (const auto& [first, each] : found.cases) {
    matches.push_back(first == each.last
                          ? store_.equal(number, first)
                          : store_.both(store_.less_equal(first, number), store_.less_equal(number, each.last)));
    flow_.step_to(each.target, matches.back());
  }
  flow_.step_to(found.otherwise.valid() ? found.otherwise : end, !store_.any(matches));
  flow_.resume_at(end);
}

void Lowering::lower_case(const Statement& statement) {
  if (frames_.back().switches.empty()) statement.place.fail(in_quotes(statement.text) + " is not inside a switch");
  const LocationId labelled = flow_.fresh();
  flow_.pass_to(labelled);
  // The decision jumps into the scopes between the switch and the case.
  const LocationId target = flow_.fresh();
  const Statement* const own = std::exchange(frames_.back().scope, frames_.back().switches.back().scope);
  flow_.resume_at(target);
  change_scope(own);
  arrive_at(labelled);
  Switch& open = frames_.back().switches.back();
  if (statement.expression == nullptr) {
    if (std::exchange(open.otherwise, target).valid()) statement.place.fail("the switch already has this case");
    return;
  }
  const auto as_case = [&](const Expression* value) {
    return store_.linear(arithmetic_.convert({store_.sum(value->value), value->type->integer}, open.type).term)
        .constant()
        .numerator();
  };
  const Integer first = as_case(statement.expression);
  const Integer last = as_case(statement.last_case);
  if (last < first) return;
  const auto above = open.cases.upper_bound(last);
  if (above != open.cases.begin() && std::prev(above)->second.last >= first) {
    statement.place.fail("the switch already has this case");
  }
  open.cases[first] = {last, target};
}

Lowering::Label& Lowering::label(const Statement& statement) {
  const auto [found, is_new] = frames_.back().labels.try_emplace(statement.text, Label{{}, statement.place});
  if (is_new) found->second.location = flow_.fresh();
  return found->second;
}

void Lowering::lower_label(const Statement& statement) {
  Label& target = label(statement);
  if (std::exchange(target.is_defined, true)) {
    statement.place.fail("the label " + in_quotes(statement.text) + " is already defined");
  }
  arrive_at(target.location);
  flow_.label(statement.text, target.location);
}

void Lowering::lower_goto(const Statement& statement) {
  const LocationId target = label(statement).location;
  const auto& scopes = frames_.back().function->label_scopes;
  flow_.assign({});
  jump({target, scopes.contains(statement.text) ? scopes.at(statement.text) : frames_.back().scope});
}

// A returned value is a step, even if the caller drops it.
void Lowering::lower_return(const Statement& statement) {
  const Type* const type = frames_.back().function->type->target;
  const std::optional<Value> result = frames_.back().result;
  const Expression* const returned = statement.expression;
  Writes writes;
  if (returned != nullptr && (type->is(TypeKind::integer) || result)) {
    if (type->tag != returned->type->tag && (type->is(TypeKind::record) || returned->type->is(TypeKind::record))) {
      returned->place.fail("this value does not have the function's type");
    }
    const Value value = value_of(*returned);
    note_pointee(*returned, type);
    if (result && type->is_scalar()) writes.updates.push_back(update(*result, value));
    if (result && !type->is_scalar()) copy({type, statement.place, std::nullopt, result->term}, value.term, writes);
  } else if (returned != nullptr) {
    evaluate(*returned, false);
  }
  flow_.set_origin(statement.place);
  if (returned != nullptr && !type->is(TypeKind::none)) take(std::move(writes), statement.place);
  if (returned == nullptr && result && type->is_scalar()) flow_.forget(*result);
  jump({frames_.back().end, nullptr});
}

void Lowering::lower_break_or_continue(const Statement& statement) {
  const Frame& frame = frames_.back();
  const std::vector<Jump>& targets = statement.kind == StatementKind::leave ? frame.breaks : frame.continues;
  if (targets.empty()) statement.place.fail(in_quotes(statement.text) + " is not inside a loop");
  jump(targets.back());
}

void Lowering::lower(const Statement& statement) {
  const Nesting nesting = nested(statement.place);
  flow_.set_origin(statement.place);
  switch (statement.kind) {
    case StatementKind::block: return lower_block(statement);
    case StatementKind::expression:
      if (statement.expression != nullptr) evaluate(*statement.expression, false);
      return flow_.settle();
    case StatementKind::length: return lower_length(*statement.variable);
    case StatementKind::annotation:
      if (has_effects(*statement.expression)) statement.place.fail("an annotation cannot have effects");
      if (settings_.error_function.empty()) require(*statement.expression, assertion_label);
      return;
    case StatementKind::declaration: return lower_declaration(statement);
    case StatementKind::branch: return lower_branch(statement);
    case StatementKind::loop:
    case StatementKind::do_loop: return lower_loop(statement);
    case StatementKind::selection: return lower_switch(statement);
    case StatementKind::case_label: return lower_case(statement);
    case StatementKind::label: return lower_label(statement);
    case StatementKind::jump: return lower_goto(statement);
    case StatementKind::exit: return lower_return(statement);
    case StatementKind::leave:
    case StatementKind::repeat: return lower_break_or_continue(statement);
    case StatementKind::obstacle: refuse({statement.place, std::string(statement.text)});
  }
}

}  // namespace ctlfo::core::ctl::c
