// Symbolic execution (King, 1976): follows one path of ways at a time, with terms for the values and a condition that
// the path puts on its choices. What the program computes from constants stays constant and costs the solver nothing,
// so this finds long runs that have few decisions, such as those that build a list and then walk it.
#pragma once

#include "horn/execution/goals.hpp"

namespace ctlfo::core::horn {

// For each step of a path from the root, the values that some of its choices must have.
using ChoiceScript = std::vector<IndexMap<Var, Term>>;

// Paths with fewer decisions come first, and a third of the work goes to ever deeper dives. Nothing if all paths fail
// or are too long; otherwise it may run for ever.
std::optional<GoalTree> execute(Context& context, const Goals& goals, const ChoiceScript& script = {});

}  // namespace ctlfo::core::horn
