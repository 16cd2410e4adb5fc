// Solving plain Horn rules from start to finish: simplification, invariants, PDR, and the way back.
#pragma once

#include "horn/analysis/invariants.hpp"
#include "horn/pdr/pdr.hpp"

namespace ctlfo::core::horn {

// Inductive invariants that are cheap to have: forward ones, then Farkas templates. Each gives up after `quota` work.
Invariants cheap_invariants(Context& context, const Rules& rules, Precision precision, std::uint64_t quota);

// May run for ever.
Safety solve_safety(Context& context, const Rules& rules, PdrOptions options = {},
                    Precision precision = Precision::cheap);
// Undoing the inlining of a predicate takes an interpolant, which over arrays may not be found.
Safety solve_safety_over_arrays(Context& context, const Rules& rules, bool inlines);

}  // namespace ctlfo::core::horn
