#include "horn/certificate/witnesses.hpp"

#include "horn/certificate/checker.hpp"
#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::horn {

bool add_witnesses(Context& context, const System& system, Solution& solution) {
  Store& store = context.store;
  for (const ClauseId id : system.clauses.ids()) {
    const Clause& clause = system.clauses[id];
    if (solution.witnesses[id].size() == clause.existentials.size()) continue;
    const Formula body = interpret_body(store, system, solution, clause);
    auto witnesses = skolem_terms(context, body, clause.existentials,
                                  body.is_false() ? always : interpret(store, system, solution, clause.head));
    if (!witnesses) {
      context.log([&] { return "no witnesses for: " + clause.meaning; });
      return false;
    }
    solution.witnesses[id] = std::move(*witnesses);
  }
  return true;
}

}  // namespace ctlfo::core::horn
