// The states of rules, listed by the numbers that they surely have (Beyer and Löwe, 2013).
//
// A state gives some parameters, and some cells of arrays, a number each, and says nothing of the others. States are
// never joined, so this proves what a program does with constants, however it computes them: it builds a list of five
// nodes, say, and reverses it. It fails where a proof needs a relation between unknown values.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// A model of the rules. Nothing if a query may be derivable, or if there are too many states.
std::optional<Interpretation> solve_by_explicit_values(Context& context, const Rules& rules);

}  // namespace ctlfo::core::horn
