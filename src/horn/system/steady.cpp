#include "horn/system/steady.hpp"

namespace ctlfo::core::horn {
namespace {

// Whether the clause is `first(s, t) && second(t, u) -> second(s, u)`, for a well-founded `second` and distinct
// variables s, t and u of its sorts.
bool states_steadiness(const Store& store, const System& system, const Clause& clause, Formula first, Formula second) {
  const Predicate& steady = system.predicates[store.predicate(first)];
  const Predicate& rank = system.predicates[store.predicate(second)];
  const auto same_sort = [&](Term a, Term b) { return store.sort(a) == store.sort(b); };
  if (steady.well_founded || !rank.well_founded || !std::ranges::equal(steady.parameters, rank.parameters, same_sort)) {
    return false;
  }
  const bool derives_rank = store.kind(clause.head) == Kind::application && !clause.head.negated() &&
                            store.predicate(clause.head) == store.predicate(second);
  if (!derives_rank || !clause.guard.is_true() || !clause.existentials.empty()) return false;

  const std::size_t half = rank.state().size();
  const auto s_t = store.children(first);
  const auto t_u = store.children(second);
  const Terms s_u = joined(Terms(s_t.begin(), s_t.begin() + static_cast<std::ptrdiff_t>(half)), t_u.last(half));
  if (!std::ranges::equal(s_t.last(half), t_u.first(half)) || !std::ranges::equal(s_u, store.children(clause.head))) {
    return false;
  }
  const Terms s_t_u = joined(Terms(s_t.begin(), s_t.end()), t_u.last(half));
  const auto is_plain = [&](Term term) { return store.kind(term) == Kind::variable && !term.negated(); };
  return all_of(s_t_u, is_plain) && set_of(s_t_u).size() == s_t_u.size() &&
         std::ranges::equal(s_t, rank.parameters, same_sort) && std::ranges::equal(t_u, rank.parameters, same_sort);
}

}  // namespace

Clause steadiness_of(Store& store, const System& system, PredicateId steady) {
  const PredicateId rank = system.predicates[steady].steady_in;
  assert(rank.valid());
  const auto state = system.predicates[rank].state();
  const Vars s = copies_of(store, state);
  const Vars t = copies_of(store, state);
  const Vars u = copies_of(store, state);
  const auto atom = [&](PredicateId predicate, const Vars& from, const Vars& to) {
    return store.apply(predicate, as_terms(joined(from, to)));
  };
  const std::string meaning = "steps of " + system.predicates[steady].name + " do not interrupt a chain";
  return {joined(joined(s, t), u), {atom(steady, s, t), atom(rank, t, u)}, always, {}, atom(rank, s, u), meaning};
}

void recognise_steady_predicates(const Store& store, System& system) {
  if (!any_of(system.predicates, [](const Predicate& predicate) { return predicate.well_founded; })) return;
  IndexVector<PredicateId, std::size_t> uses_as_premise(system.predicates.size(), 0);
  for (const Clause& clause : system.clauses) {
    for (const Formula premise : clause.premises) ++uses_as_premise[store.predicate(premise)];
  }
  const auto marks_steady = [&](const Clause& clause, Formula first, Formula second) {
    const PredicateId candidate = store.predicate(first);
    if (uses_as_premise[candidate] != 1 || !states_steadiness(store, system, clause, first, second)) return false;
    system.predicates[candidate].steady_in = store.predicate(second);
    return true;
  };
  IndexVector<ClauseId, Clause> others;
  for (Clause& clause : system.clauses) {
    const Terms& premises = clause.premises;
    const bool is_dropped = premises.size() == 2 && (marks_steady(clause, premises[0], premises[1]) ||
                                                     marks_steady(clause, premises[1], premises[0]));
    if (!is_dropped) others.add(std::move(clause));
  }
  system.clauses = std::move(others);
}

}  // namespace ctlfo::core::horn
