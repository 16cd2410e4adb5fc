// Gives variables that no node has together one name, as a compiler gives them one register.
//
// A long program repeats itself, each time with other variables. With shared names those parts have the very same
// formulas, and a question about one of them is answered from memory for all the others.
#pragma once

#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

class SharedParameters {
 public:
  // Renames the parameters of the game, if it has far more of them than one node needs.
  SharedParameters(Store& store, Game& game);

  // From the renamed game to the one that was given.
  Strategy for_original(Store& store, Strategy strategy) const;

 private:
  IndexVector<NodeId, Vars> originals_;  // empty if nothing was renamed
  IndexVector<NodeId, Vars> shared_;
};

}  // namespace ctlfo::core::horn
