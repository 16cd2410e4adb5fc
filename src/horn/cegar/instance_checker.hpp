// Decides whether the prover wins a game in which she has no choices left: universal clauses with well-foundedness.
#pragma once

#include "horn/cegar/skolem_template.hpp"

namespace ctlfo::core::horn {

// A solution of the system, without witnesses; or a play that she loses, or that enters a cycle and goes round it once
// where no ranking function was found. May run for ever.
std::variant<Solution, Play> check_instance(Context& context, const System& system, const Game& instance, int effort);

}  // namespace ctlfo::core::horn
