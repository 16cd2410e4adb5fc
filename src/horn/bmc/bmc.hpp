// Bounded model checking for rules with one premise each: the rules are unrolled, depth by depth, in one solver.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// A shortest derivation of a query by the rules that have at most one premise. Nothing if those run out; otherwise it
// may run for ever.
std::optional<Trace> find_trace(Context& context, const Rules& rules);

}  // namespace ctlfo::core::horn
