// Loop acceleration: the states from which any number of turns of one cycle lead into a cube.
//
// A cycle is first made deterministic, by fixing its choices as one run of it does. It is then restricted to the
// affine subspace on which it adds a constant vector. There its guard is convex, so it holds on every turn if it holds
// on the first and the last, and the number of turns is one more variable to project away.
#pragma once

#include "horn/analysis/transitions.hpp"

namespace ctlfo::core::horn {

struct Loop {
  std::vector<Transition> steps;  // deterministic
  Cube guard;                     // of one turn, subspace included
  std::vector<Integer> shift;     // of each parameter in one turn
  Transition turns;               // one turn or more; its only choice is their number
};

class Accelerator {
 public:
  Accelerator(Regions& regions, const TransitionSystem& system)
      : regions_(regions), store_(regions.context().store), system_(system) {}

  // Versions of the cycle without choices that can enter `target` from outside.
  std::vector<std::vector<Transition>> determinise(const std::vector<Transition>& cycle, const Cube& target);
  // With `speculate`, a shift that depends on the state is fixed at one value.
  std::optional<Loop> as_loop(const std::vector<Transition>& cycle, bool speculate);
  // A function that is not negative, and falls with each turn, on the way into `target`.
  std::optional<Term> distance(const Loop& loop, const Cube& target);

 private:
  std::optional<Transition> fix_choices(const Transition& step, Model& model, const Cube& next, bool by_projection);
  std::optional<std::vector<Integer>> find_shift(const Transition& turn, bool speculate);
  Rational drift(const Loop& loop, const Linear& term) const;
  std::optional<Linear> falling_bound(const Loop& loop, const Cube& cube) const;
  Terms shifted(const Loop& loop, const Terms& terms, const Linear& turns);

  Regions& regions_;
  Store& store_;
  const TransitionSystem& system_;
};

}  // namespace ctlfo::core::horn
