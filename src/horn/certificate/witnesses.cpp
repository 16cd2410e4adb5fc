#include "horn/certificate/witnesses.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/certificate/likeness.hpp"
#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::horn {

bool add_witnesses(Context& context, const System& system, Solution& solution) {
  Store& store = context.store;
  CommonNames common_names(store, system);
  std::map<Terms, std::optional<Terms>> known;  // by the body, the goal and the existentials
  for (const ClauseId id : system.clauses.ids()) {
    const Clause& clause = system.clauses[id];
    if (solution.witnesses[id].size() == clause.existentials.size()) continue;
    const Vars variables = joined(clause.universals, clause.existentials);
    const Vars names = common_names.names_for(variables);
    const Vars existentials(names.end() - static_cast<std::ptrdiff_t>(clause.existentials.size()), names.end());
    Substitution rename(store, variables, as_terms(names));
    const Formula body = interpret_body(store, system, solution, clause, rename);
    const Formula goal = body.is_false() ? always : interpret(store, system, solution, clause.head, rename);
    std::optional<Terms>& witnesses = known[joined(Terms{body, goal}, existentials)];
    if (!witnesses) witnesses = skolem_terms(context, body, existentials, goal);
    if (!witnesses) {
      context.log([&] { return "no witnesses for: " + clause.meaning; });
      return false;
    }
    solution.witnesses[id] = Substitution(store, names, as_terms(variables))(*witnesses);
  }
  return true;
}

}  // namespace ctlfo::core::horn
