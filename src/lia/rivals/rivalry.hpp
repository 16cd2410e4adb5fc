// One check of a solver, in which rivals join if it proves hard. An easy check pays for none of this.
//
// The solver's own search runs on in its own context, and keeps what it learns unless another lane answers first. With
// several threads, differently tuned copies of it run too, and all of those pass each other their short clauses.
#pragma once

#include "lia/core/solver.hpp"

namespace ctlfo::core::lia {

struct RivalryResult {
  std::optional<Model> model;  // nothing if there is no solution
  // Otherwise another lane has answered, and the solver must be cleared before further use.
  bool is_solvers_own = true;
};

// Rivals cannot tell which assumptions a refutation needs, so with assumptions only their solutions count.
RivalryResult check_with_rivals(Context& context, Solver& solver, std::span<const Formula> assumptions);

}  // namespace ctlfo::core::lia
