// Polynomial equalities that all derivable states satisfy, such as 2s = i*i + i where s sums the numbers up to i.
//
// A polynomial is linear in its monomials, so the equalities that hold of some states form a vector space. It starts as
// everything, and each state that a rule derives outside it takes one dimension away, until it is inductive.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// Inductive. Where a predicate has too many monomials of that degree, it gets those of a lower one.
Interpretation polynomial_invariants(Context& context, const Rules& rules, unsigned degree);

}  // namespace ctlfo::core::horn
