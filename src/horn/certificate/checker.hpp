// The checker, which decides every answer. It trusts the store, the quantifier-free solver and nothing of the engines.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// The formula with each application replaced by what the solution makes of it.
Formula interpret(Store& store, const System& system, const Solution& solution, Formula formula);
// The same for `values(formula)`, which is never built.
Formula interpret(Store& store, const System& system, const Solution& solution, Formula formula, Substitution& values);
// The same for a clause's premises, with its guard.
Formula interpret_body(Store& store, const System& system, const Solution& solution, const Clause& clause,
                       Substitution& values);

// What is wrong with the solution, or nothing if it satisfies every clause.
std::optional<std::string> find_flaw(Context& context, const System& system, const Solution& solution);

// Whether the constraint is one large transition relation. Solvers do far better on it if they are asked about one
// conjunct of its head's definition at a time.
bool is_hard_to_check(const Store& store, const Clause& clause);

}  // namespace ctlfo::core::horn
