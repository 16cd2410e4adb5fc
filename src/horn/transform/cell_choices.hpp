// Which cells of arrays are worth tracking. Each list starts with the choice of none, and has the likeliest next.
#pragma once

#include "horn/transform/tracked_cells.hpp"

namespace ctlfo::core::horn {

// For a proof: the last cells, those into which a constant is written, and those that are read.
std::vector<CellChoice> cells_for_proofs(Store& store, const System& system);
// For a run that fails: in all arrays the cell at one small index, or at one number that the clauses single out.
std::vector<CellChoice> cells_for_failures(Store& store, const System& system);

}  // namespace ctlfo::core::horn
