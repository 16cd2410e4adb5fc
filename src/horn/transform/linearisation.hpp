// Makes a game of a system whose clauses have several premises, as those of a recursive program do: each clause keeps
// one, and the forward invariants of the others stand in for them. That asks more, so only solutions carry over.
#pragma once

#include "horn/rules/rules.hpp"
#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

struct Linearised {
  System system;
  Interpretation invariants;

  // Makes a solution of `system` one of the system that was given.
  void back(Store& store, Solution& solution) const;
};

enum class Summaries {
  convex,
  by_cases,  // a case for each way in which the last few rules can derive the premise
};

Linearised linearise(Context& context, const System& system, Summaries summaries = Summaries::convex);

}  // namespace ctlfo::core::horn
