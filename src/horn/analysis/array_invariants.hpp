// Invariants of rules over arrays, for PDR to start from.
//
// The arrays are first forgotten, with an arbitrary value for each read, which leaves rules for the forward invariants.
// Then the equalities are found that all derivable states have: between arrays, and affine ones between numbers. Those
// are what two programs that run side by side keep, and PDR would not find them, since it learns about single cells.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// Over the parameters that are no arrays, with a variable for each read and each product. They derive all that the
// given rules do.
Rules without_operations(Store& store, const Rules& rules);

// `known` must be inductive, and so is the result, which includes it.
Interpretation with_equalities(Context& context, const Rules& rules, const Interpretation& known);

}  // namespace ctlfo::core::horn
