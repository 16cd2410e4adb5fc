#include "lia/core/core.hpp"

#include "logic/walk.hpp"

namespace ctlfo::core::lia {

void Core::clear() {
  sat_.clear();
  for (const auto& theory : theories_) theory->clear();
  gates_.clear();
  booleans_.clear();
  pending_.clear();
}

Theory& Core::owner_of(Formula atom) const {
  for (const auto& theory : theories_) {
    if (theory->owns(atom)) return *theory;
  }
  throw std::logic_error("the solver has no theory for a predicate, a quantifier or an operator in this formula");
}

// An equivalent formula whose top is a constant, a variable, a connective, or an atom that its theory takes as it is.
Formula Core::rewritten(Formula formula) {
  while (!is_propositional(store_.kind(formula))) {
    const Formula atom = formula.positive();
    const Formula nearer = owner_of(atom).rewrite(atom);
    if (nearer == atom) break;
    formula = nearer.negated_if(formula.negated());
  }
  return formula;
}

// A variable is its own definition.
Core::Gate Core::new_gate(Formula formula) {
  if (!is_propositional(store_.kind(formula))) return {owner_of(formula).literal_for(formula)};
  const Literal literal = sat_.add_proposition();
  if (store_.kind(formula) != Kind::variable) return {literal};
  booleans_.emplace_back(formula.var(), literal);
  return {literal, {true, true}};
}

Literal Core::gate(Formula formula) {
  assert(store_.is_boolean(formula));
  formula = rewritten(formula);
  if (store_.kind(formula) == Kind::truth) return Literal().negated_if(formula.negated());
  Gate* known = gates_.find(formula.positive());
  if (known == nullptr) {
    const Gate fresh = new_gate(formula.positive());
    known = &(gates_[formula.positive()] = fresh);
  }
  const Literal literal = known->literal.negated_if(formula.negated());
  if (std::exchange(known->is_defined[formula.negated() ? 1 : 0], true)) return literal;
  if (is_propositional(store_.kind(formula))) {
    pending_.push_back({literal, formula});
  } else {
    owner_of(formula.positive()).rely_on(formula, literal);
  }
  return literal;
}

std::optional<Literal> Core::known_literal(Formula formula) const {
  const Gate* known = gates_.find(formula.positive());
  return known != nullptr ? std::optional(known->literal.negated_if(formula.negated())) : std::nullopt;
}

std::vector<std::pair<Formula, Literal>> Core::encoded_formulas() const {
  return mapped(gates_, [](const auto& entry) { return std::pair(entry.first, entry.second.literal); });
}

void Core::add_disjunction(Literal condition, Formula formula) {
  clause_.assign(1, !condition);
  if (store_.kind(formula) == Kind::conjunction && formula.negated()) {
    for (const Formula child : store_.children(formula)) clause_.push_back(gate(!child));
  } else {
    clause_.push_back(gate(formula));
  }
  sat_.add_clause(clause_);
}

void Core::add_clauses(Requirement requirement) {
  const Literal condition = requirement.condition;
  const Formula formula = requirement.formula;
  const auto children = store_.children(formula);
  const auto add_case = [&](Formula premise, Formula conclusion) {
    sat_.add_clause({!condition, gate(!premise), gate(conclusion.negated_if(formula.negated()))});
  };
  if (store_.kind(formula) == Kind::conjunction && !formula.negated()) {
    for (const Formula child : children) add_disjunction(condition, child);
  } else if (store_.kind(formula) == Kind::equivalence) {
    add_case(children[0], children[1]);
    add_case(!children[0], !children[1]);
  } else if (store_.kind(formula) == Kind::choice) {
    add_case(children[0], children[1]);
    add_case(!children[0], children[2]);
  } else {
    add_disjunction(condition, formula);
  }
}

void Core::add_pending_clauses() {
  for (std::size_t next = 0; next < pending_.size();) add_clauses(pending_[next++]);
  pending_.clear();
}

Literal Core::literal(Formula formula) {
  const Literal result = gate(formula);
  add_pending_clauses();
  return result;
}

void Core::require(Literal condition, Formula formula) {
  if (store_.kind(formula) != Kind::conjunction || formula.negated()) {
    add_clauses({condition, rewritten(formula)});
  } else {
    for (const Formula conjunct : conjuncts_of(store_, formula)) add_clauses({condition, rewritten(conjunct)});
  }
  add_pending_clauses();
}

bool Core::solve(std::span<const Literal> assumptions) {
  assert(pending_.empty());
  context_.statistics.count(Counter::queries);
  for (const auto& theory : theories_) theory->start_search();
  return sat_.solve(assumptions);
}

Model Core::model() const {
  Model model(store_, Model::Operations::opaque);
  for (const auto& theory : theories_) theory->add_values(model);
  for (const auto& [variable, literal] : booleans_) {
    model.set(variable, static_cast<int>(sat_.value(literal) == Truth::yes));
  }
  store_.budget().charge(3 * booleans_.size());
  return model;
}

}  // namespace ctlfo::core::lia
