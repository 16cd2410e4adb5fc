// Affine spaces, by exact linear algebra. An equation is a linear term that is zero.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

// The equations that follow from each of two solvable systems: their affine hull (Karr, 1976), in echelon form.
std::vector<Linear> affine_hull(const std::vector<Linear>& first, const std::vector<Linear>& second, Budget& budget);

}  // namespace ctlfo::core::lia
