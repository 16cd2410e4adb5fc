// From a checked solution to what people read.
#pragma once

#include <ctlfo/explanation.hpp>

#include "ctlfo/verification/verification.hpp"

namespace ctlfo::core::ctl {

// All of these work in the evidence's context.

// Follows the refutation's choices through the program, for as long as they are one path.
std::vector<TraceEntry> trace_of(const Question& question, const Evidence& evidence);
// A few lines on a proof.
std::vector<std::string> summary_of(const Question& question, const Evidence& evidence);
// Every invariant, rank and witness.
std::vector<Subproof> subproofs_of(const Question& question, const Evidence& evidence);
// Signs that a property holds for a reason that its author did not intend. Spends a small, fixed share of work.
std::vector<std::string> vacuity_warnings(const Question& question, const Evidence& evidence);

}  // namespace ctlfo::core::ctl
