// A safe region from one Farkas template: a potential, for each point, that no transition raises and that is at least
// as large as what makes a state a goal. Where it is not positive, no goal can be reached. This finds conserved
// quantities and bounds, such as the one behind `exists b. AG(x <= b)`, that widening throws away.
#pragma once

#include "horn/fixpoint/one_player.hpp"

namespace ctlfo::core::horn {

// Nothing if there is no such potential.
std::optional<IndexVector<PointId, Formula>> safe_by_potential(Regions& regions, const TransitionSystem& system,
                                                               const IndexVector<PointId, Formula>& goals);

}  // namespace ctlfo::core::horn
