// A system with at most one premise in each clause that follows from a given system, so that what refutes it refutes
// the given one. Like the dual, the checker forms it anew from the input, and it is part of what is trusted.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// A clause keeps its first premise whose predicate recurs in its head, or else its first. Each other premise is
// resolved with the *facts*, which are the clauses that assert an application outright. A clause with a premise that
// no fact meets is left out.
System linear_part(Store& store, System system);

}  // namespace ctlfo::core::horn
