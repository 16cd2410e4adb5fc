// Engines leave redundant cubes and literals in their definitions. Those cost our own checker little, but can keep
// another solver busy for minutes, so they are removed before a certificate is written.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// A solution with equivalent definitions and ranks, which has passed the checker like the given one. It is the given
// one if simplifying takes too long, or meets a limit.
Solution simplified(Context& context, const System& system, const Solution& solution);

}  // namespace ctlfo::core::horn
