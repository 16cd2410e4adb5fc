// Which endless plays the refuter wins. label_moves() is part of what is trusted.
//
// A *chain* is a sequence of atoms R(s0, s1), R(s1, s2), ... of one well-founded predicate, and the refuter wins a play
// that asserts an infinite one. A node may *hold* the state in which the chain has ended so far. A move *keeps* R if it
// hands that state on unchanged, or asserts the next atom from it. What is held is a mere proposal: that a move keeps R
// is checked here, move by move. In a strongly connected set of moves that all keep R, a play that meets R's anchors
// for ever has an infinite chain. All other cycles the refuter must leave, by ranking functions.
//
// A move that asserts a steady atom from the held state keeps R too, but does not make the chain longer.
#pragma once

#include "horn/game/game.hpp"

namespace ctlfo::core::horn {

// At an *anchor*, the state in which the last atom ended. At another node, while the flag holds, that of the last
// anchor.
struct Holding {
  NodeId node;
  Vars parameters;  // the node's
  PredicateId rank;
  bool is_anchor = false;
  Terms state;
  Formula flag;
};
using Holdings = std::vector<Holding>;

// From the anchors and memories that scopes.hpp finds. At most one for each node and well-founded predicate.
Holdings proposed_holdings(Store& store, const System& system, Game& game);

// Sets the progress of each move to what the refuter must show of it. Sound for any holdings.
void label_moves(Store& store, const System& system, Game& game, const Holdings& holdings);

}  // namespace ctlfo::core::horn
