// Gen (Beyene, Brockschmidt and Rybalchenko, 2014): the constraints that are solvable exactly when a property holds.
// docs/constraints.md gives the rules. Certificates refer to the names of their predicates and variables.
#pragma once

#include "ctlfo/property/property.hpp"
#include "horn/system/system.hpp"

namespace ctlfo::core::ctl {

struct Constraints {
  // What a predicate stands for. A well-founded one has no location.
  struct Origin {
    SubformulaId subformula;
    LocationId location;
  };

  horn::System system;
  IndexVector<PredicateId, Origin> origins;
  // How the constraints say that a subformula holds at a location, wherever they do.
  std::map<std::pair<SubformulaId, LocationId>, Formula> meanings;
  // For an E operator, and each step of the location: that the step can be taken and serves it.
  std::map<std::pair<SubformulaId, LocationId>, Terms> options;
  IndexMap<SubformulaId, PredicateId> ranks;
};

// Solvable if every initial state satisfies the property.
Constraints generate_proof(Store& store, const Program& program, const PropertyGraph& graph, Property property);
// Solvable if some initial state satisfies its negation.
Constraints generate_refutation(Store& store, const Program& program, const PropertyGraph& graph, Property property);

}  // namespace ctlfo::core::ctl
