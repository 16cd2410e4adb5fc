// Projection that may add states, and in return needs no model and gives one cube.
#pragma once

#include "lia/region/cube.hpp"
#include "logic/index_map.hpp"

namespace ctlfo::core::lia {

// A cube over the other variables that contains the projection, by Gauss and a bounded Fourier-Motzkin elimination.
Cube relaxed_projection(Store& store, const Cube& cube, const IndexSet<Var>& kept);

}  // namespace ctlfo::core::lia
