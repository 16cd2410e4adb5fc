// An explicit-state evaluator for finite tasks. It shares no code with ctlfo, and no method either: CTL is evaluated by
// fixpoints over sets of states, and path formulas and fairness by the tableau of tableau.hpp.
#pragma once

#include "support/programs.hpp"

namespace ctlfo::testing {

// Whether the property holds in the state at the first location with these values, or no fair computation starts there.
bool holds_at(const FiniteTask& task, int a, int b);
bool holds_initially(const FiniteTask& task);

}  // namespace ctlfo::testing
