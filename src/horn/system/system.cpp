#include "horn/system/system.hpp"

namespace ctlfo::core::horn {
namespace {

Formula compare(Store& store, const Terms& before, const Terms& after, Formula if_none_falls) {
  Formula result = if_none_falls;
  for (std::size_t i = std::min(before.size(), after.size()); i-- > 0;) {
    const Linear change = store.linear(after[i]) - store.linear(before[i]);
    const Formula falls = store.both(!store.negative(store.linear(before[i])), store.nonpositive(change + 1));
    result = store.either(falls, store.both(store.nonpositive(change), result));
  }
  return result;
}

}  // namespace

bool has_products(const Store& store, const System& system) {
  bool is_found = false;
  for (const Clause& clause : system.clauses) {
    pre_order(store, joined(clause.premises, std::array{clause.guard, clause.head}), [&](Term node) {
      is_found = is_found || store.is_operation(node, OperatorKind::product);
      return !is_found && store.has(node, Feature::operation);
    });
  }
  return is_found;
}

bool has_arrays_or_products(const Store& store, const System& system) {
  const auto is_array = [&](Var variable) { return store.is_array(variable); };
  const auto has_operation = [&](Formula formula) { return store.has(formula, Feature::operation); };
  return any_of(system.predicates,
                [&](const Predicate& predicate) { return any_of(predicate.parameters, is_array); }) ||
         any_of(system.clauses, [&](const Clause& clause) {
           return has_operation(clause.guard) || has_operation(clause.head) || any_of(clause.premises, has_operation);
         });
}

Terms applications_in(const Store& store, Formula formula) {
  Terms applications;
  pre_order(store, std::array{formula}, [&](Term node) {
    if (store.kind(node) == Kind::application) applications.push_back(node);
    return store.has(node, Feature::application) && store.kind(node) != Kind::application;
  });
  return applications;
}

IndexVector<PredicateId, Ranking> empty_rankings(const Store& store, const System& system) {
  IndexVector<PredicateId, Ranking> rankings(system.predicates.size());
  if (!any_of(system.predicates, [](const Predicate& predicate) { return predicate.well_founded; })) return rankings;
  for (const Clause& clause : system.clauses) {
    for (const Formula application : joined(applications_in(store, clause.head), clause.premises)) {
      const PredicateId rank = ranked_by(system, store.predicate(application));
      if (!rank.valid()) continue;
      Ranking& ranking = rankings[rank];
      const auto arguments = store.children(application);
      for (const std::size_t first : {std::size_t{0}, arguments.size() / 2}) {
        const bool located =
            !arguments.empty() && store.is_number(arguments[first]) && store.sort(arguments[first]) == Sort::integer;
        ranking[located ? Location(store.linear(arguments[first]).constant().numerator()) : std::nullopt];
      }
    }
  }
  for (const PredicateId id : rankings.ids()) {
    const bool unlocated = rankings[id].empty() || rankings[id].contains(std::nullopt);
    if (system.predicates[id].well_founded && unlocated) rankings[id] = {{std::nullopt, {}}};
  }
  return rankings;
}

void pad(Store& store, Ranking& ranking) {
  std::size_t length = 1;
  for (const auto& [location, functions] : ranking) length = std::max(length, functions.size());
  for (auto& [location, functions] : ranking) functions.resize(length, store.sum(0));
}

std::array<RankedState, 2> halves_of(const Store& store, const Ranking& ranking, Formula application) {
  const auto arguments = store.children(application);
  const auto half = [&](std::span<const Term> terms) {
    const bool located = !ranking.contains(std::nullopt);
    return RankedState{located ? Location(store.linear(terms[0]).constant().numerator()) : std::nullopt,
                       {terms.begin(), terms.end()}};
  };
  return {half(arguments.first(arguments.size() / 2)), half(arguments.last(arguments.size() / 2))};
}

Formula descends(Store& store, const Terms& before, const Terms& after) { return compare(store, before, after, never); }
Formula does_not_rise(Store& store, const Terms& before, const Terms& after) {
  return compare(store, before, after, always);
}

PredicateId ranked_by(const System& system, PredicateId predicate) {
  return system.predicates[predicate].well_founded ? predicate : system.predicates[predicate].steady_in;
}

}  // namespace ctlfo::core::horn
