#include "horn/rules/rules.hpp"

#include "lia/frontend/preprocess.hpp"

namespace ctlfo::core::horn {

Formula instance_of(Store& store, const Rule& rule, const Trace& trace, const std::vector<std::size_t>& premises,
                    const Terms& values) {
  Terms conjuncts{rule.guard};
  for (std::size_t i = 0; i < premises.size(); ++i) {
    conjuncts.push_back(store.pairwise_same(trace[premises[i]].values, rule.body[i].arguments));
  }
  if (rule.head) conjuncts.push_back(store.pairwise_same(values, rule.head->arguments));
  return store.all(conjuncts);
}

Graph<PredicateId> dependencies_of(const Rules& rules) {
  Graph<PredicateId> graph(rules.parameters.size());
  for (const Rule& rule : rules.rules) {
    for (const Atom& premise : rule.body) {
      if (rule.head) graph[premise.predicate].push_back(rule.head->predicate);
    }
  }
  return graph;
}

Vars variables_of(const Store& store, const Rule& rule) {
  Terms terms{rule.guard};
  for (const Atom& premise : rule.body) append(terms, premise.arguments);
  if (rule.head) append(terms, rule.head->arguments);
  return variables_of(store, terms);
}

Rule substituted(const Rule& rule, Substitution& substitution) {
  const auto image = [&](const Atom& atom) { return Atom{atom.predicate, substitution(atom.arguments)}; };
  return {mapped(rule.body, image), substitution(rule.guard),
          rule.head ? std::optional(image(*rule.head)) : std::nullopt};
}

Rule renamed(Store& store, const Rule& rule) {
  const Vars variables = variables_of(store, rule);
  Substitution rename(store, variables, as_terms(copies_of(store, variables)));
  return substituted(rule, rename);
}

void solve_for_locals(Store& store, Vars& locals, Formula& guard, Terms& terms) {
  if (locals.empty()) return;
  const IndexSet<Var> solvable = set_of(locals);
  EqualitySolver equalities(store, solvable);
  guard = equalities.solve(guard);
  for (Term& term : terms) term = equalities.apply(term);
  locals = filtered(variables_of(store, joined(terms, std::array{guard})), [&](Var v) { return solvable.contains(v); });
}

Formula without_defined_locals(Store& store, Vars locals, Formula formula) {
  Terms nothing;
  solve_for_locals(store, locals, formula, nothing);
  return formula;
}

}  // namespace ctlfo::core::horn
