// From a checked solution to what people read.
#pragma once

#include <ctlfo/explanation.hpp>

#include "ctlfo/explain/loop_fairness.hpp"
#include "ctlfo/verification/verification.hpp"

namespace ctlfo::core::ctl {

struct Trace {
  std::vector<TraceEntry> entries;
  std::vector<StarvedAction> starved;  // by the loop that it ends in, if any
  std::vector<std::string> processes;
  std::vector<PropertyPart> parts;
};

// All of these work in the evidence's context.

// Follows the refutation's choices through the program. `as_tree` adds the branches, and the parts of the property.
Trace trace_of(const Question& question, const Evidence& evidence, bool as_tree);
// Which actions would have to be fair for the property to hold, if that is all it lacks.
std::optional<std::string> fairness_advice(const Question& question, const Evidence& evidence, const Trace& trace);
// A few lines on a proof.
std::vector<std::string> summary_of(const Question& question, const Evidence& evidence);
// Every invariant, rank and witness.
std::vector<Subproof> subproofs_of(const Question& question, const Evidence& evidence);
// Signs that a property holds for a reason that its author did not intend. Spends a small, fixed share of work.
std::vector<std::string> vacuity_warnings(const Question& question, const Evidence& evidence);
// That a state without a successor can be reached, if such states do not count, and a little work finds one.
std::optional<std::string> deadlock_warning(const Question& question, const Evidence& evidence);

}  // namespace ctlfo::core::ctl
