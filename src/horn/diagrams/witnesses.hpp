// Skolem functions for a solution over finite variables. A diagram of "these values serve" is made a function by
// taking, for one variable after the other, the least value that still leaves a way to go on.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn::diagrams {

// Leaves out the clauses that have other variables, for which projection has to find them. `order` has the names of
// variables in an order that suits decision diagrams.
void add_finite_witnesses(Context& context, const System& system, const std::vector<std::string>& order,
                          Solution& solution);

}  // namespace ctlfo::core::horn::diagrams
