#include "logic/walk.hpp"

namespace ctlfo::core::logic {

Vars variables_of(const Store& store, std::span<const Term> terms) {
  Vars variables;
  pre_order(store, terms, [&](Term node) {
    if (store.kind(node) == Kind::variable) variables.push_back(node.var());
    return true;
  });
  std::sort(variables.begin(), variables.end());
  return variables;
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
  Terms conjuncts;
  IndexSet<Formula> seen;
  Terms stack{formula};
  while (!stack.empty()) {
    const Formula next = stack.back();
    stack.pop_back();
    store.budget().charge(2);
    if (next.is_true() || !seen.insert(next)) continue;
    if (store.kind(next) == Kind::conjunction && !next.negated()) {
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
