// Invariants of rules that speak of one arbitrary cell of their arrays, by cases of where that cell is.
//
// A loop over an array divides it into *segments*: the cells before its counter, the one at it, and those after, within
// the bounds that the counter is compared with. What holds of all cells is seldom convex, but what holds of one
// segment often is (Gopan, Reps and Sagiv, 2005; Halbwachs and Péron, 2008).
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// The parameters that stand for the cell, in whatever predicate.
struct CellParameters {
  Var index;
  Vars contents;  // for the arrays
};

// `known` must be inductive, and so is the result, which includes it.
Interpretation segment_invariants(Context& context, const Rules& rules, const CellParameters& cell,
                                  const Interpretation& known);

}  // namespace ctlfo::core::horn
