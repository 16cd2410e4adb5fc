// The `fixpoint` engine, for those who want the weakest solution itself.
#pragma once

#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

// Ever better lower bounds of the weakest solution of a system's clauses that have a premise. Its facts only say which
// states matter: the bounds are false outside the invariants that they give.
class WeakestSolution {
 public:
  WeakestSolution(Context& context, const System& system);
  WeakestSolution(const WeakestSolution&) = delete;
  WeakestSolution& operator=(const WeakestSolution&) = delete;
  ~WeakestSolution();

  // Unchecked, and without witnesses. Nothing if the engine does not apply.
  std::optional<Solution> next_bound();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ctlfo::core::horn
