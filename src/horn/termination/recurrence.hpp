// Recurrent sets (Gupta et al., 2008): states from which a cycle can be taken for ever.
//
// The search strengthens the cycle's guard until it is closed: by pre-images, which finds resets and periodic runs, and
// by asking that the bounds do not get nearer, which finds diverging ones (Ben-Amram, Doménech and Genaim, 2019).
#pragma once

#include "horn/analysis/transitions.hpp"

namespace ctlfo::core::horn {

using Cycle = std::vector<TransitionId>;

// The strongly connected sets of transitions that are not free.
std::vector<std::vector<TransitionId>> cyclic_parts(const TransitionSystem& system);
// Short cycles through the strict transitions among `transitions`, and then products of two that share a point.
std::vector<Cycle> cycles_among(const TransitionSystem& system, const std::vector<TransitionId>& transitions,
                                std::size_t most);
Transition turn_of(Store& store, const TransitionSystem& system, const Cycle& cycle);

// Empty if none was found. Each state of the cubes has a turn that ends in them again.
Cubes recurrent_set(Regions& regions, const TransitionSystem& system, const Transition& turn);

// For each inequality, the condition that a turn brings it no nearer; for any other literal, that it holds afterwards.
Cube receding(Store& store, const TransitionSystem& system, const Transition& turn, const Cube& cube);

// The states from which the transitions alone can go on for ever, if `rounds` suffice to find them.
std::optional<IndexVector<PointId, Formula>> closed_subset(Regions& regions, const TransitionSystem& system,
                                                           const std::vector<TransitionId>& transitions, int rounds);

}  // namespace ctlfo::core::horn
