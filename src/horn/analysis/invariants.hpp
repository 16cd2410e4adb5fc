// Forward invariants by abstract interpretation: for each predicate, one cube that contains all that its rules derive.
//
// The domain is that of lia/region/hull.hpp. Widening falls back on the bounds that the rules' guards mention, as long
// as they hold, which is Houdini's filtering (Flanagan and Leino, 2001) done along the way.
#pragma once

#include "horn/rules/rules.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::horn {

enum class Precision {
  cheap,    // affine equalities, and bounds on what the rules mention
  rich,     // also congruences, octagons, and every guard's direction at every loop
  sampled,  // also the equalities and congruences that only integer reasoning shows, from each step's models
};

// Nothing for a predicate that is empty. Queries are ignored.
using Invariants = IndexVector<PredicateId, std::optional<Cube>>;

Interpretation interpretation_of(Store& store, const Invariants& invariants);

Invariants forward_invariants(Regions& regions, const Rules& rules, Precision precision);

}  // namespace ctlfo::core::horn
