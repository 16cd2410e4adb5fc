#include "horn/execution/goal_rules.hpp"

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {

GoalRules::GoalRules(const Goals& goals) : goals_(goals) {
  for (const Goal& goal : goals.goals) {
    rules_.parameters.add(goal.parameters);
    is_linear_ = is_linear_ && all_of(goal.ways, [](const GoalWay& way) { return way.subgoals.size() <= 1; });
  }
  for (const PredicateId id : goals.goals.ids()) {
    const Goal& goal = goals.goals[id];
    const std::optional<Atom> own =
        id == goals.root ? std::nullopt : std::optional(Atom{id, as_terms(goal.parameters)});
    for (std::size_t i = 0; i < goal.ways.size(); ++i) {
      const GoalWay& way = goal.ways[i];
      Rule rule{way.subgoals, way.guard, own};
      if (is_linear_) {
        rule.body = own ? std::vector{*own} : std::vector<Atom>();
        rule.head = way.subgoals.empty() ? std::nullopt : std::optional(way.subgoals[0]);
      }
      rules_.rules.add(std::move(rule));
      ways_.add({id, i});
    }
  }
}

GoalTree GoalRules::tree_of(Context& context, const Trace& trace) const {
  const auto node_of = [&](std::size_t step) { return TreeNodeId(is_linear_ ? step : trace.size() - 1 - step); };
  GoalTree tree(trace.size());
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const auto& [rule, premises, values] = trace[i];
    const auto [predicate, way] = ways_[rule];
    Model model = find_model(context, instance_of(context.store, rules_.rules[rule], trace, premises, values)).value();
    const auto value_of = [&](Var variable) { return model.value(variable); };
    const Goal& goal = goals_.goals[predicate];
    GoalNode& node = tree[node_of(i)];
    node = {predicate, way, mapped(goal.parameters, value_of), mapped(goal.ways[way].choices, value_of), {}};
    for (const std::size_t premise : premises) {
      if (is_linear_) {
        tree[node_of(premise)].children.push_back(node_of(i));
      } else {
        node.children.push_back(node_of(premise));
      }
    }
  }
  return tree;
}

}  // namespace ctlfo::core::horn
