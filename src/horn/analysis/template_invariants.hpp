// Invariants from Farkas templates (Colón, Sankaranarayanan and Sipma, 2003): one inequality for each predicate, which
// together with what is known is inductive and excludes a query. The multiplier of a premise's template is 0 or 1,
// which keeps the problem linear.
#pragma once

#include "horn/analysis/invariants.hpp"

namespace ctlfo::core::horn {

// Adds such inequalities for as many of the queries' cases as it can.
void strengthen_by_templates(Regions& regions, const Rules& rules, Invariants& invariants);

}  // namespace ctlfo::core::horn
