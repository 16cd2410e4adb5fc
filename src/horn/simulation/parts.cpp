#include "horn/simulation/parts.hpp"

namespace ctlfo::core::horn::simulation {

Parts::Parts(const Game& game)
    : components(components_of(graph_of(game))),
      component(numbered(components, game.nodes.size())),
      is_universal(game.nodes.size(), false) {
  const auto is_refuters = [&](NodeId node) { return game.nodes[node].owner == Player::refuter && node != game.won; };
  for (std::vector<NodeId> stack{game.root}; !stack.empty();) {
    const NodeId next = stack.back();
    stack.pop_back();
    if (is_universal[next] || !all_of(components[component[next]], is_refuters)) continue;
    for (const NodeId member : components[component[next]]) {
      is_universal[member] = true;
      for (const Move& move : game.nodes[member].moves) stack.push_back(move.target);
    }
  }
}

bool Parts::has_inner_move(const Game& game, const std::vector<NodeId>& members, Progress progress) const {
  return any_of(members, [&](NodeId node) {
    return any_of(game.nodes[node].moves,
                  [&](const Move& move) { return move.progress == progress && stays_in_component(node, move); });
  });
}

}  // namespace ctlfo::core::horn::simulation
