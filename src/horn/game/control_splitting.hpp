// Control-flow refinement by the variables that are really a program counter: Booleans, and integers that only ever
// get constants. Each reachable valuation of them becomes a node, and so gets invariants and ranks of its own.
#pragma once

#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

struct SplitGame {
  struct Origin {
    NodeId node;
    Formula valuation;
  };

  Game game;
  IndexVector<NodeId, Origin> origins;

  // A strategy for the game that was split, which had `nodes` nodes.
  Strategy joined(Store& store, const Strategy& strategy, std::size_t nodes) const;
};

// Nothing if there are no such variables, or if the game would get too large.
std::optional<SplitGame> split_by_control(Context& context, const Game& game);

}  // namespace ctlfo::core::horn
