// Induction with auxiliary invariants, for one transition relation over many variables.
//
// Such systems are often safe for a shallow reason that PDR cannot spell out cube by cube: the property is inductive,
// given that some of the initial condition lasts; or the system runs in a few rounds, and the states of each round are
// easy to write down. So candidates are taken from the initial condition, from its images, and from the property, and
// their greatest inductive subset is computed (Houdini; Flanagan and Leino, 2001).
//
// With the images this does the work of k-induction for a system of k rounds, and gives a plain inductive invariant.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// Nothing unless the rules are over one predicate, with one premise at most, and the candidates seem to prove them
// safe. The result has yet to be checked.
std::optional<Interpretation> guess_invariant(Context& context, const Rules& rules);

}  // namespace ctlfo::core::horn
