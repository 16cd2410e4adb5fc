// The Omega test (Pugh, 1991), which decides any conjunction of linear constraints over integers and reals. It is the
// ladder's complete last resort, and also its equality solver: it eliminates equalities by unimodular substitution and
// tightens what remains, which is what branching cannot do on thin or unbounded problems.
#pragma once

#include <variant>

#include "lia/arithmetic/constraint.hpp"

namespace ctlfo::core::lia {

// Positions of constraints that have no common solution, ascending.
using OmegaCore = std::vector<std::uint32_t>;
// A variable that is absent is 0.
using OmegaSolution = IndexMap<Var, Rational>;

// The constraints must not be divisibilities. Their variables need not belong to a store.
std::variant<OmegaSolution, OmegaCore> omega_test(std::span<const Constraint> constraints, const IndexSet<Var>& reals,
                                                  Budget& budget);

}  // namespace ctlfo::core::lia
