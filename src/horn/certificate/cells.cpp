#include "horn/certificate/cells.hpp"

namespace ctlfo::core::horn {
namespace {

Terms accessed_indices(const Store& store, const Clause& clause) {
  Terms indices;
  pre_order(store, joined(clause.premises, std::array{clause.guard, clause.head}), [&](Term node) {
    if (store.is_operation(node, OperatorKind::select) || store.is_operation(node, OperatorKind::store)) {
      const Term index = store.child(node, 1);
      const bool is_usable = store.sort(index) == Sort::integer && !mentions(store, index, clause.existentials);
      if (is_usable && !contains(indices, index)) indices.push_back(index);
    }
    return store.has(node, Feature::operation);
  });
  return indices;
}

}  // namespace

std::optional<EveryCell> as_every_cell(const Store& store, Formula definition) {
  if (store.kind(definition) != Kind::exists || !definition.negated()) return std::nullopt;
  const Vars bound = store.bound_variables(definition);
  if (bound.size() != 1 || store.sort(bound[0]) != Sort::integer) return std::nullopt;
  return EveryCell{bound[0], !store.body(definition)};
}

Clause at_cells(Store& store, const Solution& solution, Clause clause, const AtCell& at_cell) {
  const auto is_quantified = [&](Formula application) {
    return as_every_cell(store, solution.definitions[store.predicate(application)]).has_value();
  };
  if (!any_of(clause.premises, is_quantified) && !any_of(applications_in(store, clause.head), is_quantified)) {
    return clause;
  }
  Terms indices = accessed_indices(store, clause);
  clause.head = replace_applications(store, clause.head, [&](Formula application) {
    if (!is_quantified(application)) return application;
    clause.universals.push_back(store.fresh(Sort::integer, "cell"));
    indices.emplace_back(clause.universals.back());
    return at_cell(application, indices.back());
  });
  if (indices.empty()) indices.push_back(store.sum(0));
  for (Formula& premise : clause.premises) {
    if (!is_quantified(premise)) continue;
    premise = store.all(mapped(indices, [&](Term index) { return at_cell(premise, index); }));
  }
  return clause;
}

}  // namespace ctlfo::core::horn
