// Joining two cubes into one that contains both: the abstract domain of the forward invariants, and the widening of
// backward fixpoints. It keeps the affine hull, and the looser bound in each direction that either cube mentions or
// that the caller suggests, which costs a few small linear programs where the convex hull would be exponential.
#pragma once

#include "lia/region/regions.hpp"

namespace ctlfo::core::lia {

struct HullOptions {
  std::vector<Linear> directions;
  bool congruences = false;
};

// All equalities on the numeric `variables` that a satisfiable cube implies, and the congruences on each of them and on
// the forms of `like`. They are found from models (Reps, Sagiv and Yorsh, 2004), so it takes a few solver calls each.
Cube implied_lattice(Regions& regions, const Cube& cube, const Vars& variables, const Cube& like);

// Both cubes must be satisfiable.
Cube hull(Regions& regions, const Cube& first, const Cube& second, const HullOptions& options);

// What of `old` also holds in `fresh`, with the affine hull of both, and the `thresholds` that hold in both.
// Repeating it with the same thresholds stabilises.
Cube widen(Regions& regions, const Cube& old, const Cube& fresh, const Terms& thresholds, bool congruences);

}  // namespace ctlfo::core::lia
