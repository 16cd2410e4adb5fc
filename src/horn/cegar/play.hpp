// Counterexamples to a candidate: plays of the game that the candidate leaves.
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

}  // namespace ctlfo::core::horn
