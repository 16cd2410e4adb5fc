#include "horn/execution/engine.hpp"

#include "horn/bmc/bmc.hpp"
#include "horn/execution/goal_rules.hpp"
#include "horn/execution/symbolic_execution.hpp"
#include "horn/execution/tree_solution.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/transform/transformation.hpp"

namespace ctlfo::core::horn {
namespace {

template <class Search>
Finding solve_by_tree(Context& context, const System& system, Search search) {
  const std::optional<Goals> goals = goals_of(context.store, system);
  const std::optional<GoalTree> tree = goals ? search(*goals) : std::nullopt;
  if (!tree) return GaveUp();
  std::optional<Solution> solution = solution_of(context.store, system, *goals, *tree);
  if (!solution) return GaveUp{"it found a run that is too long to be written as a certificate"};
  return std::move(*solution);
}

std::optional<GoalTree> tree_from(Context& context, const GoalRules& rules, const Safety& answer) {
  const auto* const trace = std::get_if<Trace>(&answer);
  return trace == nullptr ? std::nullopt : std::optional(rules.tree_of(context, *trace));
}

ChoiceScript script_of(const System& system, const Derivation& derivation) {
  ChoiceScript script;
  for (const auto& [clause, values] : derivation.steps) {
    IndexMap<Var, Term>& step = script.emplace_back();
    for (std::size_t i = 0; i < values.size(); ++i) step.insert(system.clauses[clause].universals[i], values[i]);
  }
  return script;
}

}  // namespace

Finding solve_by_execution(Context& context, const System& system) {
  return solve_by_tree(context, system, [&](const Goals& goals) { return execute(context, goals); });
}

Finding solve_goals_by_bmc(Context& context, const System& system) {
  return solve_by_tree(context, system, [&](const Goals& goals) -> std::optional<GoalTree> {
    const GoalRules rules(goals);
    if (!rules.is_linear()) return std::nullopt;
    const Transformed simple = simplify_rules(context, rules.rules());
    const std::optional<Trace> trace = find_trace(context, simple.rules);
    return trace ? tree_from(context, rules, simple.back(*trace)) : std::nullopt;
  });
}

// The derivation may be of a run that the goals do not allow, or be no path. Then PDR looks for another.
Finding solve_goals_as_derived(Context& context, const System& system, const System& opposite,
                               const Derivation& derivation) {
  return solve_by_tree(context, system, [&](const Goals& goals) {
    const GoalRules rules(goals);
    std::optional<GoalTree> tree;
    if (rules.is_linear()) {
      context.budget.within(context.option(Option::bmc_guided_quota),
                            [&] { tree = execute(context, goals, script_of(opposite, derivation)); });
    }
    if (tree || has_products(context.store, system)) return tree;
    const bool has_arrays = has_arrays_or_products(context.store, system);
    return tree_from(
        context, rules,
        has_arrays ? solve_safety_over_arrays(context, rules.rules(), true) : solve_safety(context, rules.rules()));
  });
}

}  // namespace ctlfo::core::horn
