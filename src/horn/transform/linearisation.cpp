#include "horn/transform/linearisation.hpp"

#include "horn/pdr/safety.hpp"
#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::horn {
namespace {

// Rules that derive all that a head could, whichever witnesses and disjuncts are picked.
Rules upper_rules(Store& store, const System& system) {
  Rules rules;
  for (const Predicate& predicate : system.predicates) rules.parameters.add(predicate.parameters);
  for (const Clause& clause : system.clauses) {
    const std::vector<Atom> body = mapped(clause.premises, [&](Formula premise) { return atom_of(store, premise); });
    const auto head_if_all = [&](Formula value) {
      return replace_applications(store, clause.head, [&](Formula) { return value; });
    };
    // Where the head's constraints are enough, or can never be, it derives nothing.
    const Formula guard = store.all(std::array{clause.guard, head_if_all(always), !head_if_all(never)});
    for (const Formula application : applications_in(store, clause.head)) {
      rules.rules.add({body, guard, atom_of(store, application)});
    }
  }
  return rules;
}

// The premise whose state the rank atoms start from; or else one that recurs in the head.
Formula main_premise(const Store& store, const System& system, const Clause& clause) {
  const Terms applications = applications_in(store, clause.head);
  const auto weight = [&](Formula premise) {
    std::pair<std::size_t, bool> total;
    const Vars variables = variables_of(store, premise);
    for (const Formula application : applications) {
      total.second = total.second || store.predicate(application) == store.predicate(premise);
      if (!system.predicates[store.predicate(application)].well_founded) continue;
      const auto before = store.children(application).first(store.children(application).size() / 2);
      total.first += all_of(variables_of(store, before), [&](Var v) { return contains(variables, v); }) ? 1 : 0;
    }
    return total;
  };
  return *std::max_element(clause.premises.begin(), clause.premises.end(),
                           [&](Formula a, Formula b) { return weight(a) < weight(b); });
}

// What one rule derives from the invariants. Since they are inductive this implies them, and so is inductive too.
Interpretation one_step_from(Context& context, const Rules& rules, const Interpretation& invariants) {
  Store& store = context.store;
  Interpretation derived(invariants.size(), never);
  for (const Rule& given : rules.rules) {
    const Rule rule = renamed(store, given);
    const Vars& parameters = rules.parameters[rule.head->predicate];
    Terms body{rule.guard, store.pairwise_same(parameters, rule.head->arguments)};
    for (const Atom& atom : rule.body) body.push_back(instantiate(store, rules, atom, invariants[atom.predicate]));
    Formula& cases = derived[rule.head->predicate];
    cases = store.either(cases, lia::eliminate_exists(context, variables_of(store, rule), store.all(body)));
  }
  return derived;
}

}  // namespace

Linearised linearise(Context& context, const System& system, Summaries summaries) {
  const std::uint64_t quota = context.option(Option::invariant_linearisation_quota);
  Store& store = context.store;
  const Rules rules = upper_rules(store, system);
  Linearised result{system, interpretation_of(store, cheap_invariants(context, rules, Precision::rich, quota))};
  const std::uint64_t depth = summaries == Summaries::by_cases ? context.option(Option::invariant_summary_depth) : 0;
  for (std::uint64_t step = 0; step < depth; ++step) {
    context.budget.within(quota, [&] { result.invariants = one_step_from(context, rules, result.invariants); });
  }
  for (Clause& clause : result.system.clauses) {
    if (clause.premises.empty()) continue;
    for (const Formula premise : std::exchange(clause.premises, {main_premise(store, system, clause)})) {
      const Atom atom = atom_of(store, premise);
      clause.guard = store.both(clause.guard, instantiate(store, rules, atom, result.invariants[atom.predicate]));
    }
  }
  return result;
}

void Linearised::back(Store& store, Solution& solution) const {
  for (const PredicateId id : invariants.ids()) {
    solution.definitions[id] = store.both(solution.definitions[id], invariants[id]);
  }
}

}  // namespace ctlfo::core::horn
