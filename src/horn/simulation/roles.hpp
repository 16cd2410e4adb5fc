// What the text of a game says about its variables, as far as guessing lemmas and ranks needs it.
#pragma once

#include "horn/game/game.hpp"

namespace ctlfo::core::horn::simulation {

class Roles {
 public:
  Roles(const Store& store, const Game& game);

  // Whether the variable looks like finite control: no move computes its value, though one may copy or choose it.
  bool may_be_control(Var variable) const { return !computed_.contains(variable); }
  // Whether a chain of comparisons and assignments links the two, so that comparing them makes sense.
  bool are_related(Var first, Var second) const { return representative(first) == representative(second); }

 private:
  Var representative(Var variable) const;
  void relate(const Vars& variables);

  IndexSet<Var> computed_;
  IndexMap<Var, Var> linked_to_;  // a forest, whose trees are the related variables
};

}  // namespace ctlfo::core::horn::simulation
