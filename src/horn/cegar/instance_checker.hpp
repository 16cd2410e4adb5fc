// Decides whether the prover wins a game whose choices are all the refuter's: universal clauses with well-foundedness.
#pragma once

#include <variant>

#include "horn/cegar/play.hpp"
#include "horn/game/scopes.hpp"
#include "horn/termination/liveness.hpp"

namespace ctlfo::core::horn {

// For a well-founded predicate and a location: states whose rank the candidate was built to lower, and that rank.
using KnownRanks = std::map<std::pair<PredicateId, Location>, RankCase>;

// Restates regions and ranks of the anchors over the states of their well-founded predicates.
KnownRanks known_ranks(Store& store, const System& system, const Scopes& scopes, const Strategy& at_nodes);

// The solution has no witnesses. The known ranks are checked like everything else. May run for ever.
std::variant<Solution, Counterexample> check_instance(Context& context, const System& system, const Game& instance,
                                                      const KnownRanks& known, Effort effort);

}  // namespace ctlfo::core::horn
