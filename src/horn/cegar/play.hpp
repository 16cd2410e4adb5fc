// Counterexamples to a candidate: plays of the game that the candidate leaves, and how to show one to a person.
#pragma once

#include "horn/game/game.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {

struct PlayStep {
  NodeId node;
  std::size_t move;
  Model model;  // of the node's parameters and the move's choices
};
using Play = std::vector<PlayStep>;

// A play from the root. Either its last move enters `lost`, or it is a *lasso*: from `cycle_start` on it moves among
// states for which no ranking function was found.
struct Counterexample {
  Play play;
  std::optional<std::size_t> cycle_start;
};

// The name of the node's predicate, or its number if it lies inside a clause.
std::string node_name(const System& system, NodeId node);
// The positions at predicates, with their values.
std::string describe(Store& store, const System& system, const Game& game, Counterexample& counterexample);

}  // namespace ctlfo::core::horn
