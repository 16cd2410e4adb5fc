// Games in which only one player, the chooser, has choices to make. The chooser wins on reaching a goal.
#pragma once

#include "horn/termination/liveness.hpp"

namespace ctlfo::core::horn {

struct OnePlayerGame {
  TransitionSystem system;
  IndexVector<PointId, Formula> goals;
};

// A lower bound on where the prover wins.
struct OnePlayerResult {
  IndexVector<PointId, Formula> winning;
  IndexVector<PointId, Terms> ranks;
  // Where the ranks are valid. Any part of it that the refuter cannot leave is winning.
  IndexVector<PointId, Formula> ranked;
  bool exact = false;
};

// The refuter chooses: the prover wins where no path reaches a goal, and every path makes its progress.
OnePlayerResult solve_universal(Regions& regions, const OnePlayerGame& game, Effort effort);
// The prover chooses and all transitions are strict: the play must reach a goal.
OnePlayerResult solve_reachability(Regions& regions, const OnePlayerGame& game, Effort effort);
// The prover chooses and no transition is strict: the play must reach a goal or go on for ever.
OnePlayerResult solve_survival(Regions& regions, const OnePlayerGame& game, Effort effort);

}  // namespace ctlfo::core::horn
