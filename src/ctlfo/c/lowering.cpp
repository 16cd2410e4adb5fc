// Statements.
#include "ctlfo/c/lowering.hpp"

namespace ctlfo::core::ctl::c {

// What the parser makes up has no place, and nothing inside it.
Nesting Lowering::nested(const Token& token) {
  store_.budget().charge(4);
  return {depth_, 2 * max_nesting + (token.place.source == nullptr ? 1 : 0),
          [&] { token.place.fail("with its calls inlined, the program may be nested at most 2000 deep"); }};
}

Program Lowering::run() {
  const Function& main = unit_.functions.at("main");
  flow_.set_origin(main.name);
  const LocationId entry = flow_.fresh();
  flow_.resume_at(entry);
  program_.variables = mapped(unit_.variables, [](const Value& variable) { return variable.term.var(); });
  const std::vector<Update> initial = initial_values();
  inline_body(main, std::nullopt);
  flow_.finish(program_, initial, entry);
  program_.names = unit_.names;
  program_.constants = unit_.constants;
  for (const auto& [name, locations] :
       {std::pair{blocked_label, &program_.blocked}, {failed_label, &program_.failed}}) {
    if (auto found = program_.labels.extract(std::string(name))) *locations = std::move(found.mapped());
  }
  return std::move(program_);
}

std::vector<Update> Lowering::initial_values() {
  IndexMap<Var, Term> values;
  for (const Value& variable : unit_.variables) {
    if (variable.type.is_bounded()) values[variable.term.var()] = flow_.any_value(variable.type);
  }
  for (const Statement& global : unit_.globals) {
    if (!global.expression) continue;
    if (has_effects(*global.expression)) global.token.place.fail("the initialiser of a global cannot have effects");
    const Term value = update(global.variable, value_of(*global.expression)).value;
    if (!program_.approximation.empty()) global.token.place.fail("the initialiser of a global must be linear");
    Substitution earlier(store_);
    for (const Var variable : variables_of(store_, value)) {
      if (const Term* known = values.find(variable)) earlier.bind(variable, *known);
    }
    values[global.variable.term.var()] = earlier(value);
  }
  return mapped(values, [](const auto& entry) { return Update{entry.first, entry.second}; });
}

void Lowering::inline_body(const Function& function, std::optional<Var> result) {
  flow_.set_origin({.place = function.name.place, .line = function.closing_line});
  frames_.push_back({&function, flow_.fresh(), result, {}, {}, {}, {}});
  lower(function.body.value());
  if (result) flow_.forget({*result, function.result});
  arrive_at(frames_.back().end);
  for (const auto& [name, target] : frames_.back().labels) {
    if (!target.defined) target.first_use.place.fail("there is no label " + in_quotes(name) + " in this function");
  }
  frames_.pop_back();
}

void Lowering::arrive_at(LocationId location) {
  flow_.pass_to(location);
  flow_.resume_at(location);
}

void Lowering::leave_for(LocationId target) {
  flow_.pass_to(target);
  flow_.resume_at(flow_.fresh());
}

void Lowering::lower_branch(const Statement& statement) {
  const std::array<LocationId, 2> arms{flow_.fresh(), flow_.fresh()};
  const LocationId end = flow_.fresh();
  decide(statement.expression.value(), arms[0], arms[1]);
  for (std::size_t i = 0; i < arms.size(); ++i) {
    flow_.resume_at(arms[i]);
    if (i < statement.parts.size()) lower(statement.parts[i]);
    arrive_at(end);
  }
}

void Lowering::lower_loop(const Statement& statement) {
  const LocationId start = flow_.here();
  const LocationId end = flow_.fresh();
  const auto test = [&](LocationId body) {
    flow_.set_origin(statement.expression ? statement.expression->token : statement.token);
    if (statement.expression) return decide(*statement.expression, body, end);
    flow_.step_to(body);
  };
  if (statement.kind == StatementKind::loop) {
    const LocationId body = flow_.fresh();
    test(body);
    flow_.resume_at(body);
  }
  frames_.back().breaks.push_back(end);
  frames_.back().continues.push_back(flow_.fresh());
  lower(statement.parts[0]);
  arrive_at(frames_.back().continues.back());
  frames_.back().breaks.pop_back();
  frames_.back().continues.pop_back();
  if (statement.parts.size() > 1) lower(statement.parts[1]);
  if (statement.kind == StatementKind::loop) {
    flow_.pass_to(start);
  } else {
    test(start);
  }
  flow_.resume_at(end);
}

void Lowering::lower_switch(const Statement& statement) {
  const Value subject = value_of(statement.expression.value());
  const LocationId decision = flow_.here();
  const LocationId end = flow_.fresh();
  frames_.back().breaks.push_back(end);
  frames_.back().switches.push_back({{}, {}, common_type(subject.type, {})});
  flow_.resume_at(flow_.fresh());
  lower(statement.parts[0]);
  flow_.pass_to(end);
  const Cases cases = std::move(frames_.back().switches.back());
  frames_.back().switches.pop_back();
  frames_.back().breaks.pop_back();

  flow_.resume_at(decision);
  flow_.set_origin(statement.token);
  Terms matches;
  for (const auto& [value, target] : cases.targets) {
    matches.push_back(store_.equal(store_.linear(as_number(store_, subject)), value));
    flow_.step_to(target, matches.back());
  }
  flow_.step_to(cases.otherwise.valid() ? cases.otherwise : end, !store_.any(matches));
  flow_.resume_at(end);
}

void Lowering::lower_case(const Statement& statement) {
  if (frames_.back().switches.empty()) {
    statement.token.place.fail(in_quotes(statement.token.text) + " is not inside a switch");
  }
  Cases& cases = frames_.back().switches.back();
  LocationId& target =
      statement.expression
          ? cases.targets
                [store_.linear(convert(store_, statement.expression->value, cases.type).term).constant().numerator()]
          : cases.otherwise;
  if (target.valid()) statement.token.place.fail("the switch already has this case");
  target = flow_.fresh();
  arrive_at(target);
}

Lowering::Label& Lowering::label(const Token& name) {
  const auto [found, fresh] = frames_.back().labels.try_emplace(name.text, Label{{}, name});
  if (fresh) found->second.location = flow_.fresh();
  return found->second;
}

void Lowering::lower_label(const Statement& statement) {
  Label& target = label(statement.token);
  if (std::exchange(target.defined, true)) {
    statement.token.place.fail("the label " + in_quotes(statement.token.text) + " is already defined");
  }
  arrive_at(target.location);
  flow_.label(statement.token.text, target.location);
}

void Lowering::lower_return(const Statement& statement) {
  const bool has_result = frames_.back().function->result.kind == Type::Kind::integer;
  const std::optional<Var> result = frames_.back().result;
  const Value variable{result.value_or(Var()), frames_.back().function->result};
  const std::optional<Value> value = !statement.expression ? std::nullopt
                                     : has_result          ? value_of(*statement.expression)
                                                           : evaluate(*statement.expression, false);
  flow_.set_origin(statement.token);
  if (value && has_result) flow_.assign(result ? std::vector{update(variable, *value)} : std::vector<Update>());
  if (!value && result) flow_.forget(variable);
  leave_for(frames_.back().end);
}

void Lowering::lower(const Statement& statement) {
  const Nesting nesting = nested(statement.token);
  flow_.set_origin(statement.token);
  switch (statement.kind) {
    case StatementKind::block:
      for (const Statement& part : statement.parts) lower(part);
      return;
    case StatementKind::expression:
      if (statement.expression) evaluate(*statement.expression, false);
      return;
    case StatementKind::declaration: {
      // Outside loops, a local of main keeps the value that it has in the initial state, unless a goto comes back.
      if (!statement.expression) {
        return flow_.forget(statement.variable, frames_.size() == 1 && frames_[0].continues.empty());
      }
      const Value value = value_of(*statement.expression);
      flow_.set_origin(statement.token);
      return flow_.assign({update(statement.variable, value)});
    }
    case StatementKind::branch: return lower_branch(statement);
    case StatementKind::loop:
    case StatementKind::do_loop: return lower_loop(statement);
    case StatementKind::selection: return lower_switch(statement);
    case StatementKind::case_label: return lower_case(statement);
    case StatementKind::label: return lower_label(statement);
    case StatementKind::jump: flow_.step_to(label(statement.token).location); return flow_.resume_at(flow_.fresh());
    case StatementKind::exit: return lower_return(statement);
    case StatementKind::leave:
    case StatementKind::repeat: break;
  }
  const std::vector<LocationId>& targets =
      statement.kind == StatementKind::leave ? frames_.back().breaks : frames_.back().continues;
  if (targets.empty()) statement.token.place.fail(in_quotes(statement.token.text) + " is not inside a loop");
  leave_for(targets.back());
}

}  // namespace ctlfo::core::ctl::c
