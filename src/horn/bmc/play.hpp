// Bounded model checking of a game: one play that the prover wins, because the refuter never has a choice in it. It
// ends where the refuter cannot move, or in a loop with a free move. That is how a property with only `A` in it fails,
// if it fails on a finite path or on a lasso.
#pragma once

#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

// A state that a play should pass: values for some variables, wherever they are parameters of a predicate.
using Waypoint = IndexMap<Var, Term>;

// The solution holds just the play's positions. It follows the waypoints as far as it can. May run for ever.
Finding solve_by_play(Context& context, const System& system, const std::vector<Waypoint>& waypoints = {});

}  // namespace ctlfo::core::horn
