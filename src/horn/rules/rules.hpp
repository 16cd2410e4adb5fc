// Plain Horn clauses: one head at most, and nothing existential. The safety engines and the forward invariants work
// on these, whether they come from the input or from a game.
#pragma once

#include <variant>

#include "horn/analysis/graph.hpp"
#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

struct Atom {
  PredicateId predicate;
  Terms arguments;
};

inline Atom atom_of(const Store& store, Formula application) {
  return {store.predicate(application), {store.children(application).begin(), store.children(application).end()}};
}

// All its variables are universal. They may coincide with parameters.
struct Rule {
  std::vector<Atom> body;
  Formula guard;
  std::optional<Atom> head;  // a query has none
};

using RuleId = Index<struct RuleTag>;

struct Rules {
  IndexVector<PredicateId, Vars> parameters;
  IndexVector<RuleId, Rule> rules;
};

// A formula over each predicate's parameters.
using Interpretation = IndexVector<PredicateId, Formula>;

// Ground instances of rules, each after those that derive its premises. The last is a query's.
struct TraceStep {
  RuleId rule;
  std::vector<std::size_t> premises;
  Terms values;  // of the head's arguments
};
using Trace = std::vector<TraceStep>;

// A model of the rules, or a derivation of a query.
using Safety = std::variant<Interpretation, Trace>;

// That the rule derives `values` from the `premises` steps of the trace. Without values, that it derives something.
Formula instance_of(Store& store, const Rule& rule, const Trace& trace, const std::vector<std::size_t>& premises,
                    const Terms& values);

inline Formula instantiate(Store& store, const Rules& rules, const Atom& atom, Formula definition) {
  return Substitution(store, rules.parameters[atom.predicate], atom.arguments)(definition);
}

// An edge from each premise to each head that it serves.
Graph<PredicateId> dependencies_of(const Rules& rules);
Vars variables_of(const Store& store, const Rule& rule);
Rule substituted(const Rule& rule, Substitution& substitution);
// Over fresh variables.
Rule renamed(Store& store, const Rule& rule);

// Substitutes away those of `locals` that equalities in `guard` define, in the guard and in `terms`, and drops those
// that no longer occur.
void solve_for_locals(Store& store, Vars& locals, Formula& guard, Terms& terms);
// The same for a formula alone.
Formula without_defined_locals(Store& store, Vars locals, Formula formula);

}  // namespace ctlfo::core::horn
