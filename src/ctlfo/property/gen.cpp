#include "ctlfo/property/generator.hpp"

namespace ctlfo::core::ctl {

Generator::Generator(Store& store, const Program& program, const PropertyGraph& graph, SubformulaId root)
    : store_(store), program_(program), graph_(graph), live_(live_variables(store, program, graph[root].free)) {
  for (const Var variable : program.variables) is_state_.insert(variable);
  for (const auto& [text, variable] : program.names) is_state_.insert(variable);
  for (const Vars& variables : live_) {
    const std::size_t arrays = filtered(variables, [&](Var variable) { return store.is_array(variable); }).size();
    widest_ = std::max(widest_, variables.size() - arrays);
    most_arrays_ = std::max(most_arrays_, arrays);
  }
  count_parents(root);
  result_.system.domains = program.domains;
  result_.system.last_indices = program.last_indices;
}

Constraints Generator::prove(SubformulaId root) {
  for (const Step& step : initial_steps()) {
    const Formula outcome = after(step, holds(root, step.target));
    add_clause({}, may_be_taken(step, outcome), {}, outcome,
               "the property holds in the initial states at " + name(step.target));
  }
  return finish();
}

Constraints Generator::refute(SubformulaId root) {
  const Options start = options_among(initial_steps(), [&](const Step& step) { return holds(root, step.target); });
  Vars unknowns;
  for (const Step& step : program_.initial) {
    append(unknowns, mapped(step.unknowns, [](const Unknown& unknown) { return unknown.variable; }));
  }
  const Vars chosen =
      filtered(variables_of(store_, start.some), [&](Var variable) { return !contains(unknowns, variable); });
  const bool independent = !mentions(store_, start.facts, chosen);
  add_clause({}, start.facts, chosen, independent ? start.some : never,
             "the negated property holds in some initial state");
  return finish();
}

const std::string& Generator::name(LocationId location) const { return program_.locations[location].name; }
std::string Generator::symbolic_name(LocationId location) const {
  std::string text = name(location);
  const auto is_forbidden = [](char c) { return c == '|' || c == '\\' || c < ' '; };
  std::ranges::replace_if(text, is_forbidden, '_');
  return text;
}
Formula Generator::after(const Step& step, Formula formula) { return effect_of(store_, step)(formula); }

std::vector<Step> Generator::initial_steps() {
  return mapped(program_.initial,
                [&](const Step& step) { return within_ranges(store_, program_, step, live_[step.target]); });
}

// What is known whenever the step is taken, as far as its guard or the outcome depends on it.
Formula Generator::may_be_taken(const Step& step, Formula outcome) {
  Terms known{step.facts, step.guard, step.chosen_unknowns.facts};
  for (const GuardedValue& each : guarded_values_behind(store_, step, std::array{step.guard, outcome})) {
    known.push_back(each.known);
  }
  return store_.all(known);
}

// That the step can be taken with this outcome, which is over the state before it. Adds to `choices` what the claim
// has to choose.
Formula Generator::can_be_taken(const Step& step, Formula outcome, Vars& choices) {
  append(choices, step.choices);
  Formula claim = store_.both(step.guard, outcome);
  for (const GuardedValue& each : guarded_values_behind(store_, step, std::array{claim})) {
    choices.push_back(each.variable);
    claim = store_.all(std::array{claim, each.is_defined, store_.same(each.variable, each.value)});
  }
  const auto& [unknowns, facts, fixed] = step.chosen_unknowns;
  const Vars open = mapped(unknowns, [](const Unknown& unknown) { return unknown.variable; });
  if (!mentions(store_, claim, open)) return claim;
  append(choices, open);
  return store_.all(std::array{claim, facts, fixed});
}

void Generator::count_parents(SubformulaId root) {
  for (std::vector<SubformulaId> stack{root}; !stack.empty();) {
    const SubformulaId id = stack.back();
    stack.pop_back();
    if (++parents_[id] == 1) append(stack, graph_[id].operands);
  }
}

Vars Generator::state(SubformulaId id, LocationId location) const {
  return joined(live_[location],
                filtered(graph_[id].free, [&](Var variable) { return !is_state_.contains(variable); }));
}

std::string Generator::label(SubformulaId id) {
  const Subformula& node = graph_[id];
  std::string text = node.paths == Paths::all ? "A" : "E";
  switch (node.op) {
    case Operator::next: text += "X"; break;
    case Operator::until: text += graph_.is_constant(node.operands[0], true) ? "F" : "U"; break;
    case Operator::weak_until: text += graph_.is_constant(node.operands[1], false) ? "G" : "W"; break;
    case Operator::quantified_path: text += "path"; break;
    case Operator::conjunction: text = "and"; break;
    case Operator::disjunction: text = "or"; break;
    case Operator::forall: text = "forall"; break;
    case Operator::exists: text = "exists"; break;
    default: text = node.op == Operator::terminated ? "terminated" : "running";
  }
  numbers_.insert(id, numbers_.size() + 1);
  return text + std::to_string(numbers_.at(id));
}

// The subformula at a location: its predicate there, or its meaning where that needs none.
Formula Generator::holds(SubformulaId id, LocationId location) {
  if (const Formula* known = result_.meanings.find({id, location})) return *known;
  const Formula formula = meaning(id, location);
  return result_.meanings[{id, location}] = formula;
}

Formula Generator::meaning(SubformulaId id, LocationId location) {
  const Subformula& node = graph_[id];
  const std::vector<Step>& steps = program_.locations[location].steps;
  if (node.op == Operator::assertion) return at_location(store_, program_.locations[location], node.assertion);
  if (node.op == Operator::at || node.op == Operator::not_at) {
    return Term::truth(contains(node.locations, location) == (node.op == Operator::at));
  }
  if (node.op == Operator::terminated || node.op == Operator::not_terminated) {
    if (program_.computations == Computations::infinite_paths) return Term::truth(node.op != Operator::terminated);
    const Options moves = options_among(steps, [](const Step&) { return always; });
    if (all_of(variables_of(store_, moves.perhaps), [&](Var v) { return is_state_.contains(v); })) {
      return moves.some.negated_if(node.op == Operator::terminated);
    }
  }
  if ((node.op == Operator::conjunction || node.op == Operator::disjunction) && parents_.at(id) == 1) {
    return junction(node, location);
  }
  if (node.op == Operator::quantified_path) {
    const Vars& promises = rules_of(id).product.promises();
    Substitution none_made(store_, promises, Terms(promises.size(), store_.sum(0)));
    return none_made(holds_in_product(id, {.location = location}));
  }
  return add_predicate(symbolic_name(location), state(id, location), {id, location, location.raw()});
}

Formula Generator::add_predicate(const std::string& place, const Vars& parameters, const Constraints::Origin& origin,
                                 const ProductState& product_state) {
  result_.origins.add(origin);
  const PredicateId predicate = result_.system.predicates.add({label(origin.subformula) + "@" + place, parameters});
  const Formula application = store_.apply(predicate, as_terms(parameters));
  tasks_.push_back({origin.subformula, origin.location, application, product_state});
  return application;
}

// Stops at an operand that decides it, so that no predicate is made for nothing.
Formula Generator::junction(const Subformula& node, LocationId location) {
  const bool disjunctive = node.op == Operator::disjunction;
  Terms operands;
  for (const SubformulaId operand : node.operands) {
    operands.push_back(holds(operand, location).negated_if(disjunctive));
    if (operands.back().is_false()) break;
  }
  return store_.all(operands).negated_if(disjunctive);
}

Generator::Options Generator::options_among(const std::vector<Step>& steps,
                                            const std::function<Formula(const Step&)>& outcome) {
  Terms options;
  Terms doubtful;
  Terms facts;
  Vars choices;
  for (const Step& step : steps) {
    const Formula result = after(step, outcome(step));
    options.push_back(can_be_taken(step, result, choices));
    const Formula claim = store_.both(step.guard, result);
    doubtful.push_back(claim == options.back() ? claim : store_.both(claim, step.chosen_unknowns.facts));
    facts.push_back(step.facts);
  }
  sort_unique(choices);
  return {store_.any(options), choices, store_.all(facts), store_.any(doubtful)};
}

void Generator::add_clause(Terms premises, Formula guard, const Vars& existentials, Formula head, std::string meaning) {
  if (head.is_true() || guard.is_false()) return;
  horn::Clause clause{{}, std::move(premises), guard, {}, head, std::move(meaning)};
  for (const Var variable : variables_of(store_, joined(clause.premises, std::array{guard, head}))) {
    (contains(existentials, variable) ? clause.existentials : clause.universals).push_back(variable);
  }
  store_.budget().retain(4 * sizeof(clause) + 16 * clause.universals.size());
  result_.system.clauses.add(std::move(clause));
}

void Generator::require(const Task& task, Formula guard, const Vars& existentials, Formula head,
                        const std::string& meaning) {
  add_clause({task.application}, guard, existentials, head,
             label(task.subformula) + " at " + name(task.location) + ": " + meaning);
}

// Each half of its arguments has so many numbers, the first of which is a place's, and then so many arrays.
PredicateId Generator::add_rank(std::string name, SubformulaId id, std::size_t numbers, std::size_t arrays,
                                const RankedPlace& first) {
  const Vars scalars = filtered(first.variables, [&](Var variable) { return !store_.is_array(variable); });
  Vars parameters;
  for (std::size_t i = 0; i < 2 * (numbers + arrays); ++i) {
    const std::size_t position = i % (numbers + arrays);
    Sort sort = position > 0 && position <= scalars.size() ? store_.sort(scalars[position - 1]) : Sort::integer;
    if (position >= numbers) sort = store_.sorts().array(Sort::integer, Sort::integer);
    parameters.push_back(store_.fresh(sort, i == 0 ? "location" : "x" + std::to_string(i)));
  }
  result_.origins.add({id, {}});
  return result_.system.predicates.add({std::move(name), parameters, true});
}

// One half of the arguments of a rank: the place's number, and its variables padded with zeros.
Terms Generator::state_in_rank(PredicateId rank, const RankedPlace& place) {
  horn::Predicate& predicate = result_.system.predicates[rank];
  const auto is_array = [&](Var variable) { return store_.is_array(variable); };
  const auto state = predicate.state();
  Terms arguments = mapped(state, [&](Var each) {
    return is_array(each) ? store_.constant_array(store_.sort(each), store_.sum(0)) : store_.sum(0);
  });
  const auto number = static_cast<int>(place.number);
  arguments[0] = store_.sum(number);
  horn::Place described{place.name, {}};
  std::size_t next_number = 1;
  auto next_array = static_cast<std::size_t>(std::ranges::find_if(state, is_array) - state.begin());
  for (const Var variable : place.variables) {
    const std::size_t position = is_array(variable) ? next_array++ : next_number++;
    arguments[position] = variable;
    described.variables.emplace_back(position, variable);
  }
  predicate.places.try_emplace(number, std::move(described));
  return arguments;
}

Terms Generator::ranked_state(SubformulaId id, const RankedPlace& place) {
  if (!result_.ranks.contains(id)) {
    const auto is_quantified = [&](Var variable) { return !is_state_.contains(variable); };
    std::size_t numbers = 1 + widest_ + filtered(graph_[id].free, is_quantified).size();
    if (graph_[id].op == Operator::quantified_path) numbers += rules_of(id).product.promises().size();
    result_.ranks.insert(id, add_rank(label(id) + ".rank", id, numbers, most_arrays_, place));
  }
  return state_in_rank(result_.ranks.at(id), place);
}

// That the rank falls on a step: `step` applies to the second half of the atom only.
Formula Generator::falls(const Task& task, const Step& step) {
  const auto half = [&](LocationId location) {
    Terms& known = halves_[{task.subformula, location}];
    if (known.empty()) {
      known =
          ranked_state(task.subformula, {location.raw(), symbolic_name(location), state(task.subformula, location)});
    }
    return known;
  };
  const Terms before = half(task.location);
  const Terms arguments = joined(before, effect_of(store_, step)(half(step.target)));
  return store_.apply(result_.ranks.at(task.subformula), arguments);
}

// Whether the subformula is `AF terminated` or its negation, and is to be said as "no path is infinite" or "one is".
bool Generator::is_direct_termination(const Subformula& node) const {
  if (!program_.has_direct_termination) return false;
  if (node.op == Operator::until && node.paths == Paths::all) {
    return graph_.is_constant(node.operands[0], true) && graph_[node.operands[1]].op == Operator::terminated;
  }
  return node.op == Operator::weak_until && node.paths == Paths::some &&
         graph_[node.operands[0]].op == Operator::not_terminated && graph_.is_constant(node.operands[1], false);
}

// Unless `done`: all steps, or one, lead to `next`.
void Generator::require_steps(const Task& task, Formula done, SubformulaId next) {
  const Subformula& node = graph_[task.subformula];
  // If paths that end do not count, A excuses them and E cannot use them. Otherwise only a weak until accepts them.
  const bool ignores_ends = program_.computations == Computations::infinite_paths || is_direct_termination(node);
  const bool must_move = ignores_ends ? node.paths == Paths::some : node.op != Operator::weak_until;
  const std::vector<Step>& steps = program_.locations[task.location].steps;
  const auto outcome = [&](const Step& step) {
    return store_.both(after(step, holds(next, step.target)), node.op == Operator::until ? falls(task, step) : always);
  };
  const bool needs_moves = must_move || node.paths == Paths::some;
  const Options moves = needs_moves ? options_among(steps, [](const Step&) { return always; }) : Options();
  if (node.paths == Paths::all) {
    if (must_move) require(task, moves.facts, moves.choices, store_.either(done, moves.some), "there is a step");
    for (const Step& step : steps) {
      const Formula head = store_.either(done, outcome(step));
      const Terms call = premises_of_call(step);
      add_clause(joined(Terms{task.application}, call), may_be_taken(step, store_.both(head, store_.all(call))), {},
                 head,
                 label(task.subformula) + " at " + name(task.location) + ": kept by the step to " + name(step.target));
    }
    return;
  }
  Vars choices;
  Terms& options = result_.options[{task.subformula, task.location}];
  options = mapped(steps, [&](const Step& step) {
    const Formula after_step = outcome(step);
    return can_be_taken(step, store_.both(after_step, call_returns(step)), choices);
  });
  // The premise speaks of other choices than the head, and so has its own copies of them.
  const Formula can_move =
      must_move ? always
                : Substitution(store_, moves.choices, as_terms(copies_of(store_, moves.choices)))(moves.perhaps);
  require(task, store_.both(moves.facts, can_move), choices, store_.either(done, store_.any(options)),
          "kept by some step");
}

void Generator::expand(const Task& task) {
  const Subformula& node = graph_[task.subformula];
  const auto operand = [&](std::size_t i) { return holds(node.operands[i], task.location); };
  switch (node.op) {
    case Operator::terminated:
    case Operator::not_terminated: {
      const Options moves = options_among(program_.locations[task.location].steps, [](const Step&) { return always; });
      if (node.op == Operator::terminated) {
        return require(task, store_.both(moves.facts, moves.perhaps), {}, never, "there is no step");
      }
      return require(task, moves.facts, moves.choices, moves.some, "there is a step");
    }
    case Operator::forall: return require(task, always, {}, operand(0), "the body holds for all values");
    case Operator::exists: return require(task, always, node.bound, operand(0), "the body holds for some value");
    case Operator::quantified_path: return node.paths == Paths::some ? require_some_run(task) : require_no_run(task);
    case Operator::next: return require_steps(task, never, node.operands[0]);
    case Operator::until:
    case Operator::weak_until: {
      if (is_direct_termination(node)) return require_steps(task, never, task.subformula);
      const Formula done = operand(1);
      if (done.is_true()) return;
      require(task, always, {}, store_.either(done, operand(0)),
              done.is_false() ? "the operand holds" : "an operand holds");
      return require_steps(task, done, task.subformula);
    }
    default: return require(task, always, {}, junction(node, task.location), "the operands hold");
  }
}

Constraints Generator::finish() {
  for (; !tasks_.empty(); tasks_.pop_front()) expand(tasks_.front());
  finish_calls();
  return std::move(result_);
}

Constraints generate_proof(Store& store, const Program& program, const PropertyGraph& graph, Property property) {
  return Generator(store, program, graph, property.holds).prove(property.holds);
}

Constraints generate_refutation(Store& store, const Program& program, const PropertyGraph& graph, Property property) {
  return Generator(store, program, graph, property.fails).refute(property.fails);
}

}  // namespace ctlfo::core::ctl
