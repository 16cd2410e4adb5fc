// Gen's rules for `E f` and `A f`, on the product of the program and an automaton (product.hpp).
//
//   E f   The prover picks the steps and the edges of f's automaton. A rank falls until each round is complete.
//   A f   The refuter picks those of the automaton of !f. A rank never rises, and falls whenever a round is complete.
//
// One player makes all the choices along a path, so the automaton may be nondeterministic.
#include "ctlfo/program/fairness.hpp"
#include "ctlfo/property/generator.hpp"

namespace ctlfo::core::ctl {

PathRules& Generator::rules_of(SubformulaId id) {
  const auto known = result_.paths.find(id);
  if (known != result_.paths.end()) return known->second;
  PathRules rules{Product(store_, program_, automaton_of(store_, graph_, graph_[id])), {}};
  for (const Var promise : rules.product.promises()) result_.system.domains.insert(promise, Domain({{0, 1}}));
  return result_.paths.emplace(id, std::move(rules)).first->second;
}

// Whether the automaton asks nothing more, and every state of the program has a computation.
bool Generator::is_sure_to_be_accepted(const Automaton::State& state) const {
  return state.accepts_anything && program_.blocked.empty() && can_always_be_fair(program_);
}

std::string Generator::place_name(const ProductState& state) const {
  return symbolic_name(state.location) + "@" + std::to_string(state.automaton.raw()) + "." + std::to_string(state.duty);
}

Vars Generator::parameters_at(SubformulaId id, const ProductState& state) {
  return joined(this->state(id, state.location), rules_of(id).product.promises_at(state));
}

// For E, that an accepted run starts in the state. For A, that none does.
Formula Generator::holds_in_product(SubformulaId id, const ProductState& state) {
  PathRules& rules = rules_of(id);
  const bool is_existential = graph_[id].paths == Paths::some;
  if (contains(program_.blocked, state.location)) return Term::truth(!is_existential);
  if (is_sure_to_be_accepted(rules.product.automaton_at(state))) return Term::truth(is_existential);
  const auto [entry, is_new] = rules.positions.try_emplace(state);
  PathRules::Position& position = entry->second;
  if (is_new) {
    position.number = rules.positions.size() - 1;
    const Constraints::Origin origin{id, state.location, position.number};
    position.holds = add_predicate(place_name(state), parameters_at(id, state), origin, state);
  }
  return position.holds;
}

PredicateId Generator::steady_predicate(SubformulaId id) {
  if (steady_.insert(id, PredicateId(result_.system.predicates.size()))) {
    const PredicateId rank = result_.ranks.at(id);
    result_.system.predicates.add({label(id) + ".steady", result_.system.predicates[rank].parameters, false, rank});
    result_.origins.add({id, {}});
  }
  return steady_.at(id);
}

// That the formula holds after the move, and that the rank does what it must on the way.
Formula Generator::outcome_of(const Task& task, const ProductMove& move) {
  const SubformulaId id = task.subformula;
  Substitution effect = effect_of(store_, program_.locations[task.location].steps[move.step]);
  for (const auto& [promise, value] : move.promises) effect.bind(promise, value);
  const Formula holds_there = effect(holds_in_product(id, move.target));

  const PathRules& rules = rules_of(id);
  const bool is_existential = graph_[id].paths == Paths::some;
  const bool could_be_accepted = rules.product.automaton_at(task.product_state).may_stay;
  const bool is_ranked =
      is_existential ? move.headway == Headway::waits : move.headway != Headway::leaves_component && could_be_accepted;
  if (!is_ranked || store_.kind(holds_there) == Kind::truth) return holds_there;

  const auto half = [&](const ProductState& state) {
    return ranked_state(id, {rules.positions.at(state).number, place_name(state), parameters_at(id, state)});
  };
  const Terms before = half(task.product_state);
  const Terms arguments = joined(before, effect(half(move.target)));
  const bool must_fall = is_existential || move.headway == Headway::completes_round;
  return store_.both(holds_there, store_.apply(must_fall ? result_.ranks.at(id) : steady_predicate(id), arguments));
}

// For E, that the edge's conditions hold. For A, that they do not.
Formula Generator::conditions_of(const Task& task, const Automaton::Edge& edge) {
  const bool is_existential = graph_[task.subformula].paths == Paths::some;
  const Operator op = is_existential ? Operator::conjunction : Operator::disjunction;
  return junction({.op = op, .operands = edge.conditions}, task.location);
}

void Generator::require_some_run(const Task& task) {
  PathRules& rules = rules_of(task.subformula);
  const Product& product = rules.product;
  PathRules::Position& position = rules.positions.at(task.product_state);
  const std::vector<Step>& steps = program_.locations[task.location].steps;
  Terms ways;
  Vars choices;
  for (const Automaton::Edge& edge : product.automaton_at(task.product_state).edges) {
    const Formula conditions = conditions_of(task, edge);
    if (conditions.is_false()) continue;
    const bool asks_no_more = !edge.needs_step && is_sure_to_be_accepted(product.automaton_at({edge.target}));
    if (!edge.needs_step) {
      const Formula may_end = asks_no_more ? always : holds(graph_[task.subformula].operands[1], task.location);
      ways.push_back(store_.both(conditions, may_end));
      position.is_accepted = store_.either(position.is_accepted, ways.back());
    }
    for (std::size_t i = 0; i < steps.size() && !asks_no_more; ++i) {
      for (const ProductMove& move : product.moves(task.product_state, edge, i)) {
        const Formula outcome = store_.all(std::array{conditions, move.condition, outcome_of(task, move)});
        ways.push_back(can_be_taken(steps[i], outcome, choices));
        position.options.emplace_back(move, ways.back());
      }
    }
  }
  const Formula facts = store_.all(mapped(steps, [](const Step& step) { return step.facts; }));
  require(task, facts, choices, store_.any(ways), "an accepted run ends here or goes on");
}

void Generator::require_no_run(const Task& task) {
  const Product& product = rules_of(task.subformula).product;
  const std::vector<Step>& steps = program_.locations[task.location].steps;
  for (const Automaton::Edge& edge : product.automaton_at(task.product_state).edges) {
    const Formula is_barred = conditions_of(task, edge);
    if (is_barred.is_true()) continue;
    const bool asks_no_more = !edge.needs_step && is_sure_to_be_accepted(product.automaton_at({edge.target}));
    if (!edge.needs_step) {
      const Formula goes_on = asks_no_more ? never : holds(graph_[task.subformula].operands[1], task.location);
      require(task, always, {}, store_.either(is_barred, goes_on), "no accepted run ends here");
    }
    for (std::size_t i = 0; i < steps.size() && !asks_no_more; ++i) {
      for (const ProductMove& move : product.moves(task.product_state, edge, i)) {
        const Formula head = store_.either(is_barred, outcome_of(task, move));
        require(task, store_.both(may_be_taken(steps[i], store_.both(head, move.condition)), move.condition), {}, head,
                "kept by the step to " + place_name(move.target));
      }
    }
  }
}

}  // namespace ctlfo::core::ctl
