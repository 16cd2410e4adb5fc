// Makes a solution of a tree of goals.
//
// Each node gives its predicate one case, which fixes just the parameters and the cells of arrays on which the rest of
// the tree depends (a dynamic slice: Korel and Laski, 1988). Any state in a case can make the node's choices and so
// reach the cases of its children. A node's rank is the length of its longest chain of ways with ranks.
#pragma once

#include "horn/execution/goals.hpp"

namespace ctlfo::core::horn {

// Nothing if a predicate would have too many cases for anyone to check.
std::optional<Solution> solution_of(Store& store, const System& system, const Goals& goals, const GoalTree& tree);

}  // namespace ctlfo::core::horn
