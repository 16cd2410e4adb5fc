// Gen (Beyene, Brockschmidt and Rybalchenko, 2014): the constraints that are solvable exactly when a property holds.
// docs/constraints.md gives the rules. Certificates refer to the names of their predicates and variables.
#pragma once

#include "ctlfo/property/product.hpp"
#include "horn/system/system.hpp"

namespace ctlfo::core::ctl {

// What Gen has made of one quantified path formula.
struct PathRules {
  struct Position {
    std::size_t number = 0;
    Formula holds;
    // For E: that the run is accepted here and now, and for each move, that it can be taken and serves the formula.
    Formula is_accepted = never;
    std::vector<std::pair<ProductMove, Formula>> options;
  };

  Product product;
  std::map<ProductState, Position> positions;
};

// A subformula at a location.
struct Located {
  SubformulaId subformula;
  LocationId location;

  std::uint64_t raw() const { return std::uint64_t{subformula.raw()} << 24 ^ location.raw(); }
  friend auto operator<=>(const Located&, const Located&) = default;
};

struct Constraints {
  // What a predicate stands for. A well-founded one has no location, and one for a procedure has neither part.
  struct Origin {
    SubformulaId subformula;
    LocationId location;
    std::size_t place = 0;  // its number in the subformula's rank
  };

  horn::System system;
  IndexVector<PredicateId, Origin> origins;
  // How the constraints say that a subformula holds at a location, wherever they do.
  IndexMap<Located, Formula> meanings;
  // For an E operator, and each step of the location: that the step can be taken and serves it.
  std::map<std::pair<SubformulaId, LocationId>, Terms> options;
  std::map<SubformulaId, PathRules> paths;
  // For a location of a procedure: that a run from here returns with the outputs that its last parameters have.
  std::map<LocationId, Formula> returns;
  IndexMap<SubformulaId, PredicateId> ranks;
};

// Solvable if every initial state satisfies the property.
Constraints generate_proof(Store& store, const Program& program, const PropertyGraph& graph, Property property);
// Solvable if some initial state satisfies its negation.
Constraints generate_refutation(Store& store, const Program& program, const PropertyGraph& graph, Property property);

}  // namespace ctlfo::core::ctl
