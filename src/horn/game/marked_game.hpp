// The game of a system as the engines take it: with the progress of its moves, and sliced.
#pragma once

#include "horn/game/scopes.hpp"
#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

struct MarkedGame {
  Game game;
  Scopes scopes;  // turn a strategy for the game into a solution
};

// Or why the system has none.
std::variant<MarkedGame, GaveUp> marked_game_of(Context& context, const System& system);

}  // namespace ctlfo::core::horn
