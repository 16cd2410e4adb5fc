#include "horn/rules/plain.hpp"

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {

void PlainSystem::add(Store& store, const System& system, ClauseId id) {
  const Clause& clause = system.clauses[id];
  const auto atom = [&](Formula application) { return atom_of(store, application); };
  const auto is_constraint = [&](Formula formula) { return !store.has(formula, Feature::application); };
  std::vector<std::pair<Formula, Formula>> pending{{clause.guard, clause.head}};
  while (!pending.empty()) {
    const auto [guard, head] = pending.back();
    pending.pop_back();
    for (const Formula conjunct : conjuncts_of(store, head)) {
      Terms options = disjuncts_of(store, conjunct);
      const Formula condition = store.both(guard, !store.any(filtered(options, is_constraint)));
      std::erase_if(options, is_constraint);
      if (options.size() > 1) {
        whole_ = false;
      } else if (options.empty() || store.kind(options[0]) == Kind::application) {
        rules_.rules.add({mapped(clause.premises, atom), condition,
                          options.empty() ? std::nullopt : std::optional(atom(options[0]))});
        origins_.add(id);
      } else {
        pending.emplace_back(condition, options[0]);
      }
    }
  }
}

PlainSystem::PlainSystem(Store& store, const System& system) {
  for (const Predicate& predicate : system.predicates) {
    rules_.parameters.add(predicate.parameters);
    whole_ = whole_ && !predicate.well_founded;
  }
  for (const ClauseId id : system.clauses.ids()) {
    if (system.clauses[id].existentials.empty()) {
      add(store, system, id);
    } else {
      whole_ = false;
    }
  }
}

Finding PlainSystem::finding(Context& context, const System& system, const Safety& answer) const {
  if (const auto* model = std::get_if<Interpretation>(&answer)) {
    if (!whole_) return GaveUp{"the constraints are not plain Horn clauses"};
    Solution solution(system);
    solution.definitions = *model;
    return solution;
  }
  const auto& trace = std::get<Trace>(answer);
  Derivation derivation;
  for (const TraceStep& step : trace) {
    Model model =
        find_model(context, instance_of(context.store, rules_.rules[step.rule], trace, step.premises, step.values))
            .value();
    const ClauseId clause = origins_[step.rule];
    derivation.steps.push_back(
        {clause, mapped(system.clauses[clause].universals, [&](Var v) { return model.constant(v, context.store); })});
  }
  return derivation;
}

}  // namespace ctlfo::core::horn
