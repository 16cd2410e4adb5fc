// The dual of a system: the same game with the players exchanged, as a system again. A solution of it is a strategy
// with which the refuter reaches a false constraint, or forces an infinite chain of one well-founded predicate, so it
// proves that the system has no solution. The checker forms it anew from the input, and it is part of what is trusted.
#pragma once

#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

struct Dual {
  Game game;  // in which the original refuter is the prover
  System system;
};

// Nothing if the system is no game.
std::optional<Dual> dual_of(Context& context, const System& system);
// Without witnesses.
Solution dual_solution(Store& store, const Dual& dual, const Strategy& strategy);

}  // namespace ctlfo::core::horn
