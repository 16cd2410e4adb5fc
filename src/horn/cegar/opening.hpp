// A first guess at the values that the prover picks before the play enters any cycle, such as the initial state of a
// refutation. A relation would allow all values that are no trap, and so has to tell the good ones from the bad. Here
// they are the constants of one play that the prover wins if the refuter helps.
#pragma once

#include "horn/game/game.hpp"

namespace ctlfo::core::horn {

// The game in which the prover must pick those values. Nothing if there is no such play, or no value to fix.
std::optional<Game> with_fixed_opening(Context& context, const Game& game);

}  // namespace ctlfo::core::horn
