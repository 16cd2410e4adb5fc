// Finishes a backward computation that did not converge by a property-directed one. Below the root, as far as the
// prover has no choices, it only has to be shown that no play leaves the ranked states or ends outside what is already
// won. That is a safety problem, and PDR needs only those of its states that the root leads to.
#pragma once

#include "horn/fixpoint/game_solver.hpp"

namespace ctlfo::core::horn {

// Nothing if the root cannot be won this way. May run for ever.
std::optional<Strategy> complete_by_pdr(Context& context, const Game& game, const GameSolver& solver);

}  // namespace ctlfo::core::horn
