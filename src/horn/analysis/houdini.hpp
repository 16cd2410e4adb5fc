// The greatest inductive set among candidate invariants (Houdini; Flanagan and Leino, 2001).
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

using Candidates = IndexVector<PredicateId, Terms>;

// `known` must be inductive, and so is the result, which includes it. Products count as variables, of which only the
// multiples of equalities are known.
Interpretation inductive_part(Context& context, const Rules& rules, Candidates candidates, const Interpretation& known);

}  // namespace ctlfo::core::horn
