// Invariants made of what the queries deny. A program that computes a polynomial often asserts the very equality that
// its loop keeps. So each denied condition is carried back through the assignments before it, and once round each loop,
// and the greatest inductive set of those candidates is kept.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// Inductive. The rules should have their definitions solved, so that an assignment's value is its head's argument.
Interpretation asserted_invariants(Context& context, const Rules& rules);

}  // namespace ctlfo::core::horn
