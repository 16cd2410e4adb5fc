#include "horn/plain.hpp"

#include "lia/solver.hpp"

namespace ctlfo::core::horn {

bool PlainSystem::add(Store& store, const Clause& clause, ClauseId id) {
  const auto atom = [&](Formula application) {
    return Atom{store.predicate(application), {store.children(application).begin(), store.children(application).end()}};
  };
  const auto is_constraint = [&](Formula formula) { return !store.has(formula, Feature::application); };
  std::vector<std::pair<Formula, Formula>> pending{{clause.guard, clause.head}};
  while (!pending.empty()) {
    const auto [guard, head] = pending.back();
    pending.pop_back();
    for (const Formula conjunct : conjuncts_of(store, head)) {
      Terms options = disjuncts_of(store, conjunct);
      const Formula condition = store.both(guard, !store.any(filtered(options, is_constraint)));
      std::erase_if(options, is_constraint);
      if (options.size() > 1) return false;
      if (options.empty() || store.kind(options[0]) == Kind::application) {
        rules_.rules.add({mapped(clause.premises, atom), condition,
                          options.empty() ? std::nullopt : std::optional(atom(options[0]))});
        origins_.add(id);
      } else {
        pending.emplace_back(condition, options[0]);
      }
    }
  }
  return true;
}

std::optional<PlainSystem> PlainSystem::of(Store& store, const System& system) {
  PlainSystem plain;
  for (const Predicate& predicate : system.predicates) {
    if (predicate.well_founded) return std::nullopt;
    plain.rules_.parameters.add(predicate.parameters);
  }
  for (const ClauseId id : system.clauses.ids()) {
    if (!system.clauses[id].existentials.empty() || !plain.add(store, system.clauses[id], id)) return std::nullopt;
  }
  return plain;
}

Finding PlainSystem::finding(Context& context, const System& system, const Safety& answer) const {
  if (const auto* model = std::get_if<Interpretation>(&answer)) {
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
