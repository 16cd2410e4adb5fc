#include "horn/rules.hpp"

#include "lia/preprocess.hpp"

namespace ctlfo::core::horn {

Formula instance_of(Store& store, const Rule& rule, const Trace& trace, const std::vector<std::size_t>& premises,
                    const Terms& values) {
  Terms conjuncts{rule.guard};
  const auto fix = [&](const Atom& atom, const Terms& constants) {
    for (std::size_t i = 0; i < constants.size(); ++i) conjuncts.push_back(store.same(atom.arguments[i], constants[i]));
  };
  for (std::size_t i = 0; i < premises.size(); ++i) fix(rule.body[i], trace[premises[i]].values);
  if (rule.head) fix(*rule.head, values);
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

void solve_for_locals(Store& store, Vars& locals, Formula& guard, Terms& terms) {
  if (locals.empty()) return;
  IndexSet<Var> solvable;
  for (const Var local : locals) solvable.insert(local);
  EqualitySolver equalities(store, solvable);
  guard = equalities.solve(guard);
  for (Term& term : terms) term = equalities.apply(term);
  locals = filtered(variables_of(store, joined(terms, std::array{guard})), [&](Var v) { return solvable.contains(v); });
}

}  // namespace ctlfo::core::horn
