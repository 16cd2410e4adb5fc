#include "logic/walk.hpp"

namespace ctlfo::core::logic {

// Most terms are small, and for those a set of the nodes seen would cost more than visiting some twice.
Vars variables_of(const Store& store, std::span<const Term> terms) {
  constexpr std::size_t most_unchecked_visits = 48;
  if (terms.size() == 1 && store.kind(terms[0]) == Kind::variable) {
    store.budget().charge(2);
    return {terms[0].var()};
  }
  boost::container::small_vector<Var, most_unchecked_visits> variables;
  IndexSet<Term> seen;
  boost::container::small_vector<Term, 32> stack(terms.begin(), terms.end());
  std::size_t visits = 0;
  while (!stack.empty()) {
    const Term node = stack.back().positive();
    stack.pop_back();
    if (++visits > most_unchecked_visits && !seen.insert(node)) continue;
    if (store.kind(node) == Kind::variable) variables.push_back(node.var());
    for (const Term child : store.children(node)) stack.push_back(child);
  }
  store.budget().charge(2 * visits);
  Var* const first = variables.data();
  std::sort(first, first + variables.size());
  return {first, std::unique(first, first + variables.size())};
}

bool mentions(const Store& store, Term term, std::span<const Var> variables) {
  std::uint64_t signature = 0;
  for (const Var variable : variables) signature |= store.signature(variable);
  if ((store.signature(term) & signature) == 0) return false;
  bool found = false;
  pre_order(store, std::array{term}, [&](Term node) {
    if (found || (store.signature(node) & signature) == 0) return false;
    found = store.kind(node) == Kind::variable && contains(variables, node.var());
    return true;
  });
  return found;
}

Terms conjuncts_of(const Store& store, Formula formula) {
  const auto is_conjunction = [&](Formula each) { return store.kind(each) == Kind::conjunction && !each.negated(); };
  if (!is_conjunction(formula)) return formula.is_true() ? Terms() : Terms{formula};
  if (const auto operands = store.children(formula); !any_of(operands, is_conjunction)) {
    store.budget().charge(2 + 2 * operands.size());
    return {operands.begin(), operands.end()};
  }
  Terms conjuncts;
  IndexSet<Formula> seen;
  Terms stack{formula};
  while (!stack.empty()) {
    const Formula next = stack.back();
    stack.pop_back();
    store.budget().charge(2);
    if (next.is_true() || !seen.insert(next)) continue;
    if (is_conjunction(next)) {
      stack.insert(stack.end(), store.children(next).rbegin(), store.children(next).rend());
    } else {
      conjuncts.push_back(next);
    }
  }
  return conjuncts;
}

Terms disjuncts_of(const Store& store, Formula formula) {
  return mapped(conjuncts_of(store, !formula), [](Formula conjunct) { return !conjunct; });
}

Substitution::Substitution(Store& store, std::span<const Var> variables, std::span<const Term> values)
    : store_(&store) {
  assert(variables.size() <= values.size());
  for (std::size_t i = 0; i < variables.size(); ++i) bind(variables[i], values[i]);
}

void Substitution::bind(Var variable, Term value) {
  assert(store_->is_boolean(variable) == store_->is_boolean(value));
  if (value == variable) return;
  signature_ |= store_->signature(variable);
  cache_[variable] = value;
}

Term Substitution::operator()(Term term) {
  if ((store_->signature(term) & signature_) == 0) return term;
  if (const Term* known = cache_.find(term.positive())) return known->negated_if(term.negated());
  if (store_->kind(term) == Kind::variable) return term;
  return transform(
      *store_, term, cache_, [&](Term node) { return (store_->signature(node) & signature_) == 0; },
      [](Term /*old*/, Term rebuilt) { return rebuilt; });
}

Terms Substitution::operator()(std::span<const Term> terms) {
  return mapped(terms, [&](Term term) { return (*this)(term); });
}

Vars copies_of(Store& store, std::span<const Var> variables) {
  return mapped(variables, [&](Var variable) { return store.fresh_like(variable); });
}

}  // namespace ctlfo::core::logic
