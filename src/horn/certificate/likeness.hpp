// Brings out that constraints are alike. In a large system most differ from an earlier one only in the names of their
// variables and in the constants of their ranks. Without those differences they are one formula, to be decided once.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// Whether the system is large enough for that to be worth its cost.
bool has_many_constraints(const Store& store, const System& system);

class CommonNames {
 public:
  explicit CommonNames(Store& store) : store_(store) {}

  // The clause with the n-th variable of each sort renamed to one that is the same for all clauses. Different variables
  // stay different, so it is valid exactly when the given one is.
  Clause renamed(const Clause& clause);

 private:
  Store& store_;
  std::map<Sort, Vars> names_;
};

// Two ranks, each a choice among numbers that are not negative, with those numbers replaced by 0, 1, 2, ... in their
// order. That changes no comparison between the two, or of one with 0. Any other terms stay as they are.
std::pair<Term, Term> renumbered(Store& store, Term before, Term after);

}  // namespace ctlfo::core::horn
