// Invariants that the user offers. Each is proved first, as a property of its own; the proof's inductive invariants
// then narrow the constraints, and become part of the solution, which is checked against the constraints as they were.
#pragma once

#include "ctlfo/property/gen.hpp"
#include "ctlfo/verification/question.hpp"
#include "horn/scheduling/solve.hpp"

namespace ctlfo::core::ctl {

// An inductive invariant for each location; empty if nothing is known.
using Knowledge = IndexVector<LocationId, Formula>;

// Adds a warning for each hint that it cannot prove.
Knowledge prove_hints(Context& context, Question& question, std::vector<std::string>& warnings);
horn::Outcome solve_with_hints(Context& context, std::span<const Constraints> constraints, const Knowledge& knowledge,
                               horn::SolveOptions options);

}  // namespace ctlfo::core::ctl
