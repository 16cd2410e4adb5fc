#include "horn/simulation/roles.hpp"

namespace ctlfo::core::horn::simulation {

Roles::Roles(const Store& store, const Game& game) {
  Terms guards;
  for (const Node& node : game.nodes) {
    for (const Move& move : node.moves) {
      guards.push_back(move.guard);
      for (std::size_t i = 0; i < move.arguments.size(); ++i) {
        const Var receiver = game.nodes[move.target].parameters[i];
        const Term argument = move.arguments[i];
        if (argument == receiver || store.is_boolean(argument) || store.is_number(argument)) continue;
        if (!store.is_variable(argument)) computed_.insert(receiver);
        relate(joined(variables_of(store, argument), std::array{receiver}));
      }
    }
  }
  pre_order(store, guards, [&](Term node) {
    if (store.is_comparison(node)) relate(variables_of(store, node));
    return !store.is_comparison(node);
  });
}

Var Roles::representative(Var variable) const {
  while (const Var* const next = linked_to_.find(variable)) variable = *next;
  return variable;
}

void Roles::relate(const Vars& variables) {
  for (const Var variable : variables) {
    // The older variable becomes the root, so the many choices hang directly below a few parameters.
    const Var first = representative(variables[0]);
    const Var second = representative(variable);
    if (first != second) linked_to_.insert(std::max(first, second), std::min(first, second));
  }
}

}  // namespace ctlfo::core::horn::simulation
