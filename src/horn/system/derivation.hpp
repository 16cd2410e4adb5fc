// Ground derivations of `false`, which refute a system.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// Instances of clauses. Each one's premises are derived by earlier ones, and the last one's head is false.
struct Derivation {
  struct Step {
    ClauseId clause;
    Terms values;  // a constant for each universal
  };
  std::vector<Step> steps;
};

// What is wrong with the derivation, or nothing if it derives `false`. It is checked by evaluation alone.
std::optional<std::string> find_flaw(Store& store, const System& system, const Derivation& derivation);
// The derivation for people: one fact on each line.
std::string describe(Store& store, const System& system, const Derivation& derivation);

}  // namespace ctlfo::core::horn
