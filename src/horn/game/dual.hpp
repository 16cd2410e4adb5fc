// The dual of a system: the same game with the players exchanged, as a system again. A solution of it is a strategy
// with which the refuter reaches a false constraint, or forces an infinite chain of one well-founded predicate, so it
// proves that the system has no solution. The checker forms it anew from the input, and it is part of what is trusted.
#pragma once

#include "horn/game/chains.hpp"
#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

struct DualSystem {
  System system;
  Holdings holdings;  // the one choice that went into it
};

struct Dual : DualSystem {
  Game game;  // in which the original refuter is the prover
};

// `game` is that of the system.
Dual dual_of(Store& store, const System& system, Game game, Holdings holdings);
// With the holdings that are proposed today. Nothing if the system is no game.
std::optional<Dual> dual_of(Context& context, const System& system);
// Without witnesses.
Solution dual_solution(Store& store, const Dual& dual, const Strategy& strategy);

}  // namespace ctlfo::core::horn
