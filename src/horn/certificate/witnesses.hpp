// Skolem functions, read off a solution's definitions and ranks by projection, so that no engine has to keep its own.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// Fills in the witnesses that the definitions and rankings allow. False if some clause has none.
bool add_witnesses(Context& context, const System& system, Solution& solution);

}  // namespace ctlfo::core::horn
