#include "lia/frontend/preprocess.hpp"

namespace ctlfo::core::lia {

// Refuses a definition that closes a cycle, or whose dependencies are too many to tell cheaply.
bool EqualitySolver::try_bind(Var variable, Term value) {
  const std::size_t most_visits = store_.budget().option(Option::preprocess_cycle_visits);
  if ((wanted_ && !wanted_->contains(variable)) || definitions_.contains(variable)) return false;
  boost::container::small_vector<Term, 16> stack{value};
  for (std::size_t visits = 0; !stack.empty(); ++visits) {
    const Term node = stack.back().positive();
    stack.pop_back();
    if (node == variable || visits > most_visits) return false;
    if (const Term* definition = definitions_.find(node)) stack.push_back(*definition);
    append(stack, store_.children(node));
  }
  definitions_.insert(variable, value);
  solved_.push_back(variable);
  return true;
}

bool EqualitySolver::define_number(const Linear& zero) {
  // Longer definitions would fill the tableau.
  const std::size_t longest = store_.budget().option(Option::preprocess_definition_length);
  const auto& monomials = zero.monomials();
  if (!wanted_ && monomials.size() > longest) return false;
  for (auto monomial = monomials.rbegin(); monomial != monomials.rend(); ++monomial) {
    const Var variable = monomial->var;
    if (store_.kind(variable) != Kind::variable || definitions_.contains(variable)) continue;
    Linear value = zero / -monomial->coefficient;
    value.extract(variable);
    if (store_.sort(variable) == Sort::integer && !store_.is_integral(value)) continue;
    if (try_bind(variable, store_.sum(std::move(value)))) return true;
  }
  return false;
}

bool EqualitySolver::define(Formula conjunct) {
  const Kind kind = store_.kind(conjunct);
  if (kind == Kind::variable) return try_bind(conjunct.var(), Term::truth(!conjunct.negated()));
  if (kind == Kind::equals && !conjunct.negated() && (wanted_ || !store_.has(conjunct, Feature::choice))) {
    return define_number(store_.linear(store_.child(conjunct)) - store_.constant(conjunct));
  }
  const bool is_equation = store_.is_operation(conjunct, OperatorKind::equality) && !conjunct.negated();
  if (kind != Kind::equivalence && !is_equation) return false;
  for (const std::size_t side : {1, 0}) {
    const Formula defined = store_.child(conjunct, side);
    const Formula value = store_.child(conjunct, 1 - side).negated_if(conjunct.negated());
    if (store_.is_variable(defined) && try_bind(defined.var(), value)) return true;
  }
  return false;
}

// Turns this round's definitions into one substitution, each after those that it mentions.
void EqualitySolver::flush() {
  Substitution& substitution = rounds_.emplace_back(store_);
  IndexSet<Term> bound;
  Terms stack;
  for (const auto& entry : definitions_) {
    stack.push_back(entry.first);
    while (!stack.empty()) {
      const Term variable = stack.back();
      const std::size_t height = stack.size();
      if (!bound.contains(variable)) {
        for (const Var other : variables_of(store_, definitions_.at(variable))) {
          if (definitions_.contains(other) && !bound.contains(other)) stack.push_back(other);
        }
      }
      if (stack.size() > height) continue;
      if (bound.insert(variable)) substitution.bind(variable.var(), substitution(definitions_.at(variable)));
      stack.pop_back();
    }
  }
  definitions_.clear();
}

Formula EqualitySolver::solve(Formula formula) {
  // Later rounds find less, and unit propagation would find it too.
  const auto most_rounds = static_cast<int>(store_.budget().option(Option::preprocess_rounds));
  formula = apply(formula);
  for (int round = 0; round < most_rounds; ++round) {
    const Terms conjuncts = conjuncts_of(store_, formula);
    const Terms kept = filtered(conjuncts, [&](Formula conjunct) { return !define(conjunct); });
    if (definitions_.empty()) break;
    flush();
    formula = store_.all(rounds_.back()(kept));
    if (!wanted_ && (conjuncts.size() - kept.size()) * 50 < conjuncts.size()) break;
  }
  return formula;
}

Term EqualitySolver::apply(Term term) {
  for (Substitution& round : rounds_) term = round(term);
  return term;
}

void EqualitySolver::complete(Model& model) {
  for (const Var variable : solved_) model.set(variable, model.value(apply(variable)));
}

}  // namespace ctlfo::core::lia
