#include "horn/transform/cell_choices.hpp"

namespace ctlfo::core::horn {
namespace {

template <class Visit>
void for_each_subterm(const Store& store, const System& system, Visit visit) {
  Terms roots;
  for (const Clause& clause : system.clauses) append(roots, std::array{clause.guard, clause.head});
  pre_order(store, roots, [&](Term node) {
    visit(node);
    return true;
  });
}

// The cells at which the clauses use an operation on a variable, if `is_wanted`.
template <class IsWanted>
CellChoice accessed_cells(const Store& store, const System& system, OperatorKind operation, IsWanted is_wanted) {
  constexpr std::size_t most_cells = 6;
  CellChoice cells;
  for_each_subterm(store, system, [&](Term node) {
    if (!store.is_operation(node, operation) || !store.is_variable(store.child(node)) || !is_wanted(node)) return;
    const TrackedCell cell{store.child(node).var(), store.child(node, 1)};
    const bool is_plain = !store.has(cell.index, Feature::operation);
    if (is_plain && cells.size() < most_cells && !contains(cells, cell)) cells.push_back(cell);
  });
  return cells;
}

}  // namespace

std::vector<CellChoice> cells_for_proofs(Store& store, const System& system) {
  const auto writes_constant = [&](Term write) { return store.is_number(store.child(write, 2)); };
  const std::array further{mapped(system.last_indices,
                                  [](const auto& entry) {
                                    return TrackedCell{entry.first, entry.second};
                                  }),
                           accessed_cells(store, system, OperatorKind::select, [](Term /*read*/) { return true; }),
                           accessed_cells(store, system, OperatorKind::store, writes_constant)};
  std::vector<CellChoice> choices(1);
  for (const CellChoice& choice : further) {
    if (!contains(choices, choice)) choices.push_back(choice);
  }
  return choices;
}

std::vector<CellChoice> cells_for_failures(Store& store, const System& system) {
  Terms indices;
  const auto offer = [&](Term index) {
    if (store.is_number(index) && store.linear(index).constant() >= 0 && !contains(indices, index)) {
      indices.push_back(index);
    }
  };
  offer(store.sum(0));
  offer(store.sum(1));
  for_each_subterm(store, system, [&](Term node) {
    const bool is_access =
        store.is_operation(node, OperatorKind::select) || store.is_operation(node, OperatorKind::store);
    if (is_access) offer(store.child(node, 1));
  });
  // A number that a variable gets or is compared with may be the index that a loop treats apart.
  for_each_subterm(store, system, [&](Term node) {
    if (store.kind(node) == Kind::equals && store.is_variable(store.child(node))) {
      offer(store.sum(store.constant(node)));
    }
    if (store.kind(node) != Kind::application || ranked_by(system, store.predicate(node)).valid()) return;
    for (const Term argument : store.children(node)) offer(argument);
  });
  indices.resize(std::min<std::size_t>(indices.size(), store.budget().option(Option::cells_guesses)));
  Vars arrays;
  for (const Predicate& predicate : system.predicates) {
    const auto has_cells = [&](Var v) {
      return store.is_array(v) && store.sorts().index_of(store.sort(v)) == Sort::integer;
    };
    if (!predicate.well_founded) append(arrays, filtered(predicate.parameters, has_cells));
  }
  sort_unique(arrays);
  std::vector<CellChoice> choices(1);
  for (const Term index : indices) {
    choices.push_back(mapped(arrays, [&](Var array) { return TrackedCell{array, index}; }));
  }
  return choices;
}

}  // namespace ctlfo::core::horn
