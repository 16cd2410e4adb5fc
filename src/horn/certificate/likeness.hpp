// Brings out that constraints are alike. In a large system most differ from an earlier one only in the names of their
// variables and in the constants of their ranks. Without those differences they are one formula, to be decided once.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// Whether the system is large enough for that to be worth its cost.
bool has_many_constraints(const Store& store, const System& system);

class CommonNames {
 public:
  CommonNames(Store& store, const System& system) : store_(store), is_used_(has_many_constraints(store, system)) {}

  // For the n-th variable of each sort, a name that is the same in all calls. Different variables stay different, so a
  // renamed clause is valid exactly when the given one is. In a small system each variable keeps its name.
  Vars names_for(const Vars& variables);

 private:
  Store& store_;
  bool is_used_;
  std::map<Sort, Vars> names_;
};

// Two ranks, each a choice among numbers that are not negative, with those numbers replaced by 0, 1, 2, ... in their
// order. That changes no comparison between the two, or of one with 0. Any other terms stay as they are.
std::pair<Term, Term> renumbered(Store& store, Term before, Term after);

}  // namespace ctlfo::core::horn
