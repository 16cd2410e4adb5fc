// Writes and reads an ExplorationMemo.
#pragma once

#include "horn/diagrams/exploration_memo.hpp"
#include "horn/diagrams/finite_game.hpp"

namespace ctlfo::core::horn::diagrams {

// The node that a play enters first and can then stay in, where it sees the model's reachable states. Invalid if there
// is none.
NodeId node_of_reachable_states(const Game& game);

// Notes the order, and the states unless the memo has some about more variables.
void remember(Store& store, Diagrams& diagrams, const Encoding& encoding, const FiniteGame& finite,
              const Vars& parameters, const Diagram& states, ExplorationMemo& memo);
// Those of the game's variables that the memo has, in its order.
Vars recall_order(const Store& store, const FiniteGame& finite, const ExplorationMemo& memo);
// The memo's states as a set over the parameters; empty unless it is about all of them.
Diagram recall_states(Store& store, Diagrams& diagrams, const Encoding& encoding, const Vars& parameters,
                      const ExplorationMemo& memo);

}  // namespace ctlfo::core::horn::diagrams
