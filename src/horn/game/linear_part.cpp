#include "horn/game/linear_part.hpp"

namespace ctlfo::core::horn {
namespace {

// A condition under which a fact asserts the premise. It is over new variables too, which join `universals`.
Formula met_by_facts(Store& store, const System& system, Formula premise, Vars& universals) {
  Terms cases;
  for (const Clause& fact : system.clauses) {
    if (!fact.premises.empty() || !fact.existentials.empty()) continue;
    for (const Formula asserted : conjuncts_of(store, fact.head)) {
      const bool is_application = store.kind(asserted) == Kind::application && !asserted.negated();
      if (!is_application || store.predicate(asserted) != store.predicate(premise)) continue;
      const Vars copies = copies_of(store, fact.universals);
      Substitution renaming(store, fact.universals, Terms(copies.begin(), copies.end()));
      append(universals, copies);
      const Formula matches = store.pairwise_same(renaming(store.children(asserted)), store.children(premise));
      cases.push_back(store.both(renaming(fact.guard), matches));
    }
  }
  return store.any(cases);
}

std::size_t position_of_kept_premise(const Store& store, const Clause& clause) {
  const Terms conclusions = applications_in(store, clause.head);
  for (std::size_t i = 0; i < clause.premises.size(); ++i) {
    const PredicateId predicate = store.predicate(clause.premises[i]);
    if (any_of(conclusions, [&](Formula each) { return store.predicate(each) == predicate; })) return i;
  }
  return 0;
}

}  // namespace

System linear_part(Store& store, System system) {
  IndexVector<ClauseId, Clause> clauses;
  for (Clause clause : system.clauses) {
    if (clause.premises.size() > 1) {
      const Formula kept = clause.premises[position_of_kept_premise(store, clause)];
      for (const Formula premise : std::exchange(clause.premises, {kept})) {
        if (premise == kept) continue;
        clause.guard = store.both(clause.guard, met_by_facts(store, system, premise, clause.universals));
      }
      if (clause.guard.is_false()) continue;
    }
    clauses.add(std::move(clause));
  }
  system.clauses = std::move(clauses);
  return system;
}

}  // namespace ctlfo::core::horn
