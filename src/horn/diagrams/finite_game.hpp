// A game over finite variables that all its nodes and moves share, with their order for decision diagrams.
//
// Variables of the same name become one, so that equal moves get equal diagrams. The order is that of the predicates'
// parameters, which is how a model declares them: related variables tend to be declared together. A choice goes in
// front of the first variable that it influences, and a choice that is simply a next value has no levels of its own.
#pragma once

#include "horn/diagrams/encoding.hpp"
#include "horn/game/game.hpp"

namespace ctlfo::core::horn::diagrams {

struct FiniteGame {
  Game game;  // node for node and parameter for parameter like the given one
  std::vector<std::pair<Var, Domain>> order;
  IndexMap<Var, Var> next_values;  // choices, each with the variable whose next value it is
};

// Nothing if a variable has no domain: a parameter by `domains`, or a choice by the bounds in its guard.
std::optional<FiniteGame> finite_game_of(Store& store, const Game& game, const IndexMap<Var, Domain>& domains);

}  // namespace ctlfo::core::horn::diagrams
