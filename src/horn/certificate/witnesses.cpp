#include "horn/certificate/witnesses.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/certificate/likeness.hpp"
#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::horn {

bool add_witnesses(Context& context, const System& system, Solution& solution) {
  Store& store = context.store;
  CommonNames common_names(store);
  std::map<Terms, std::optional<Terms>> known;  // by the body, the goal and the existentials
  for (const ClauseId id : system.clauses.ids()) {
    const Clause& given = system.clauses[id];
    if (solution.witnesses[id].size() == given.existentials.size()) continue;
    const Clause clause = has_many_constraints(store, system) ? common_names.renamed(given) : given;
    const Formula body = interpret_body(store, system, solution, clause);
    const Formula goal = body.is_false() ? always : interpret(store, system, solution, clause.head);
    std::optional<Terms>& witnesses = known[joined(Terms{body, goal}, clause.existentials)];
    if (!witnesses) witnesses = skolem_terms(context, body, clause.existentials, goal);
    if (!witnesses) {
      context.log([&] { return "no witnesses for: " + given.meaning; });
      return false;
    }
    solution.witnesses[id] = Substitution(store, clause.universals, as_terms(given.universals))(*witnesses);
  }
  return true;
}

}  // namespace ctlfo::core::horn
