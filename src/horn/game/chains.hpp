// Which endless plays the refuter wins. This is part of what is trusted.
//
// A move *keeps* a well-founded predicate R if it hands on, unchanged, the second half of the last R atom, or asserts
// the next R atom from it. That is checked here, move by move, of the anchors and memories that scopes.hpp proposes.
// In a strongly connected set of moves that all keep R, a play that meets R's anchors for ever has an infinite chain.
// All other cycles the refuter must leave, by ranking functions of his own.
#pragma once

#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

// Sets the progress of each move to what the refuter must show of it.
void demand_chains(Store& store, Game& game, const std::optional<Scopes>& scopes);

}  // namespace ctlfo::core::horn
