// The rungs of the integer ladder. Each starts from a rational solution of the bounds.
#pragma once

#include "lia/integer/columns.hpp"

namespace ctlfo::core::lia {

// Bounds that leave a row of integers without a solution, by divisibility.
std::optional<Literals> gcd_test(const Columns& columns, Row row);

// Tries to make the row's basic column whole by moving one other column, spoiling no other row.
bool patch(Columns& columns, Row row);

// Looks for a unit cube inside the bounds, and moves to the integer point that it contains (Bromberger and
// Weidenbach, 2016). Either way the simplex holds a solution afterwards.
bool cube_test(Columns& columns);

// `term <= 0`, over variables numbered as the columns are, holds whenever the reasons do.
struct Cut {
  Linear term;
  Literals reasons;
};

// Gomory's mixed-integer cut, if the row admits one with small coefficients.
std::optional<Cut> gomory_cut(const Columns& columns, Row row);

}  // namespace ctlfo::core::lia
