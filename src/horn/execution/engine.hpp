// The engines that solve a system by one tree of goals. They differ in how they find it.
#pragma once

#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

Finding solve_by_execution(Context& context, const System& system);
// These find only trees without a loop.
Finding solve_goals_by_bmc(Context& context, const System& system);
// `derivation` refutes the constraints for the opposite question, which have the same names for the same choices.
Finding solve_goals_as_derived(Context& context, const System& system, const System& opposite,
                               const Derivation& derivation);

}  // namespace ctlfo::core::horn
