// Sums of 0-1 variables that are spelt out as tables. These four clauses say that t = 3 p + 5 q:
//
//   !p && !q -> t = 0     p && !q -> t = 3     !p && q -> t = 5     p && q -> t = 8
//
// From the clauses the simplex learns nothing of t before p and q are decided. With the sum, it has the relaxation of a
// mixed-integer program from the start.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

// The formula with an equation in place of each complete table of a linear function. Each Boolean of such a table is
// tied to a fresh integer in [0, 1], so the solutions are the same in the formula's own variables.
Formula with_tables_as_sums(Store& store, Formula formula);

}  // namespace ctlfo::core::lia
