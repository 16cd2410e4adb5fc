// Steady predicates, which say that some moves may be repeated for ever as long as others are not.
//
// S is *steady* in the well-founded R if the system implies
//
//   S(s, t) && R(t, u) -> R(s, u)
//
// A sequence of states in which each step is in S or R then has only finitely many in R: the clause joins each of
// those with the steps before it, into a chain of R. Inside ctlfo the clause is left out, and S means that the ranks of
// R do not rise, which satisfies it. In text it is written out, so that the constraints need no further extension.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// The clause above, for a predicate that is steady.
Clause steadiness_of(Store& store, const System& system, PredicateId steady);

// Marks as steady each predicate that is a premise of such a clause and of no other, and drops that clause.
void recognise_steady_predicates(const Store& store, System& system);

}  // namespace ctlfo::core::horn
