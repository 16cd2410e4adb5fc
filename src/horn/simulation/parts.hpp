// Divides a game between the two methods of the simulation engine.
//
// The *universal part* is what the refuter can reach alone, without entering a cycle on which the prover has
// a say. There the prover needs an invariant, and ranks. The rest is the *existential part*, where the prover needs
// plays.
#pragma once

#include "horn/game/game.hpp"

namespace ctlfo::core::horn::simulation {

struct Parts {
  explicit Parts(const Game& game);

  bool stays_in_component(NodeId node, const Move& move) const { return component[node] == component[move.target]; }
  // Whether some move with that progress stays inside the component.
  bool has_inner_move(const Game& game, const std::vector<NodeId>& members, Progress progress) const;

  std::vector<std::vector<NodeId>> components;  // strongly connected; each comes after all that it reaches
  IndexVector<NodeId, std::size_t> component;
  IndexVector<NodeId, bool> is_universal;
};

}  // namespace ctlfo::core::horn::simulation
