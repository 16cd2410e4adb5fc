// Control-flow refinement: each reachable valuation of some features of a node's state becomes a node, and so gets
// invariants and ranks of its own.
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

// Both give nothing if there is nothing to split by, or if the game would get too large.
// By the variables that are really a program counter: Booleans, and integers that only ever get constants.
std::optional<SplitGame> split_by_control(Context& context, const Game& game);
// By the conditions that a loop tests, so that each of its phases is a loop (Sharma, Dillig, Dillig and Aiken, 2011).
std::optional<SplitGame> split_by_phases(Context& context, const Game& game);

}  // namespace ctlfo::core::horn
