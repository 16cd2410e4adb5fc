// Statements.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {

void Lowering::inline_body(const Function& function, const std::optional<Value>& result) {
  for (const auto& [place, description] : function.deviations) {
    warn(place, std::string(description) + "; see --data-model");
  }
  flow_.set_origin(function.closing_brace);
  frames_.push_back({&function, flow_.fresh(), result, {}, {}, {}, {}});
  lower(*function.body);
  if (result) flow_.forget(*result);
  arrive_at(frames_.back().end);
  for (const auto& [name, target] : frames_.back().labels) {
    if (!target.is_defined) target.first_use.fail("there is no label " + in_quotes(name) + " in this function");
  }
  frames_.pop_back();
}

void Lowering::lower_declaration(const Statement& statement) {
  const Variable& variable = *statement.variable;
  if (variable.obstacle) refuse(*variable.obstacle);
  const auto state = variables_.find(&variable);
  if (!variable.initialiser) {
    // Outside loops, a local of main keeps the value that it has in the initial state, unless a goto comes back.
    const bool is_declared_once = frames_.size() == 1 && frames_[0].continues.empty();
    if (state != variables_.end()) flow_.forget(state->second, is_declared_once);
    return;
  }
  std::vector<Update> updates;
  if (state == variables_.end()) {
    discard(*variable.initialiser);
  } else if (variable.initialiser->empty()) {
    updates.push_back({state->second.term.var(), store_.sum(0)});
  } else {
    updates.push_back(update(state->second, value_of(*variable.initialiser->back().value)));
  }
  flow_.set_origin(statement.place);
  flow_.assign(std::move(updates));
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
  frames_.back().breaks.push_back(end);
  frames_.back().continues.push_back(flow_.fresh());
  lower(*statement.parts[0]);
  arrive_at(frames_.back().continues.back());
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
  const Value subject = value_of(*statement.expression);
  const LocationId decision = flow_.here();
  const LocationId end = flow_.fresh();
  frames_.back().breaks.push_back(end);
  frames_.back().switches.push_back({unit_.types.promoted(statement.expression->type)->integer, {}, {}});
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
  Switch& open = frames_.back().switches.back();
  const LocationId target = flow_.fresh();
  arrive_at(target);
  if (statement.expression == nullptr) {
    if (std::exchange(open.otherwise, target).valid()) statement.place.fail("the switch already has this case");
    return;
  }
  const auto converted = [&](const Expression* value) {
    return store_.linear(arithmetic_.convert({store_.sum(value->value), value->type->integer}, open.type).term)
        .constant()
        .numerator();
  };
  const Integer first = converted(statement.expression);
  const Integer last = converted(statement.last_case);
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

// A returned value is a step, even if the caller drops it.
void Lowering::lower_return(const Statement& statement) {
  const Type* const type = frames_.back().function->type->target;
  const std::optional<Value> result = frames_.back().result;
  std::vector<Update> updates;
  if (statement.expression != nullptr && type->is(TypeKind::integer)) {
    const Value value = value_of(*statement.expression);
    if (result) updates.push_back(update(*result, value));
  } else if (statement.expression != nullptr) {
    evaluate(*statement.expression, false);
  }
  flow_.set_origin(statement.place);
  if (statement.expression != nullptr && !type->is(TypeKind::none)) flow_.assign(std::move(updates));
  if (statement.expression == nullptr && result) flow_.forget(*result);
  leave_for(frames_.back().end);
}

void Lowering::lower_break_or_continue(const Statement& statement) {
  const Frame& frame = frames_.back();
  const std::vector<LocationId>& targets = statement.kind == StatementKind::leave ? frame.breaks : frame.continues;
  if (targets.empty()) statement.place.fail(in_quotes(statement.text) + " is not inside a loop");
  leave_for(targets.back());
}

void Lowering::lower(const Statement& statement) {
  const Nesting nesting = nested(statement.place);
  flow_.set_origin(statement.place);
  switch (statement.kind) {
    case StatementKind::block:
      for (const Statement* part : statement.parts) lower(*part);
      return;
    case StatementKind::expression:
      if (statement.expression != nullptr) evaluate(*statement.expression, false);
      return;
    case StatementKind::annotation:
      if (has_effects(*statement.expression)) statement.place.fail("an annotation cannot have effects");
      return require(*statement.expression, failed_label);
    case StatementKind::declaration: return lower_declaration(statement);
    case StatementKind::branch: return lower_branch(statement);
    case StatementKind::loop:
    case StatementKind::do_loop: return lower_loop(statement);
    case StatementKind::selection: return lower_switch(statement);
    case StatementKind::case_label: return lower_case(statement);
    case StatementKind::label: return lower_label(statement);
    case StatementKind::jump: flow_.step_to(label(statement).location); return flow_.resume_at(flow_.fresh());
    case StatementKind::exit: return lower_return(statement);
    case StatementKind::leave:
    case StatementKind::repeat: return lower_break_or_continue(statement);
    case StatementKind::obstacle: refuse({statement.place, std::string(statement.text)});
  }
}

}  // namespace ctlfo::core::ctl::c
