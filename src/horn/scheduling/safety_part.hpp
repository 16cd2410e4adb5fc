// Lets the engines for plain Horn clauses work on a system with well-founded predicates.
//
// The *safety part* of a system is what is left if those predicates are empty: asserting one is a failure. Any solution
// of it solves the system. It is all there is to `AG p`, even where `p` need not hold in states from which no fair path
// starts, as long as it does hold there. And a derivation of a failure is a good start for a play that refutes `AG p`.
#pragma once

#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

// Runs the engine on the safety part of the system. A derivation is followed in `rival`, the system for the negation.
Finding solve_safety_part(Context& context, const System& system, const System& rival, const EngineFunction& engine);

}  // namespace ctlfo::core::horn
