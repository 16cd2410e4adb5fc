// Optimisation over formulas with any Boolean structure, integers and reals.
#pragma once

#include "lia/core/solver.hpp"

namespace ctlfo::core::lia {

// The supremum of `objective` over a satisfiable formula without quantifiers; nothing if it is unbounded.
std::optional<Supremum> maximise(Context& context, Formula formula, const Linear& objective);

}  // namespace ctlfo::core::lia
