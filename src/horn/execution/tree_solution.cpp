#include "horn/execution/tree_solution.hpp"

#include <set>

namespace ctlfo::core::horn {
namespace {

// A variable, or one cell of it if it is an array.
struct Need {
  Var variable;
  std::optional<Rational> index;

  friend auto operator<=>(const Need&, const Need&) = default;
};
using Needs = std::set<Need>;

// Collects what keeps terms at the values that they have in one model.
class Support {
 public:
  Support(const Store& store, Model model) : store_(store), model_(std::move(model)) {}

  void add(Term term, std::optional<Rational> index = std::nullopt) {
    for (pending_.emplace_back(term, std::move(index)); !pending_.empty();) {
      const auto [next, cell] = std::move(pending_.back());
      pending_.pop_back();
      store_.budget().charge(3);
      if (cell || seen_.insert(next.positive())) visit(next.positive(), cell);
    }
  }
  Needs take() { return std::move(needs_); }

 private:
  void visit(Term node, const std::optional<Rational>& cell) {
    const auto children = store_.children(node);
    const auto follow = [&](Term term, std::optional<Rational> index) {
      pending_.emplace_back(term, std::move(index));
    };
    if (store_.kind(node) == Kind::variable) {
      needs_.insert({node.var(), cell});
    } else if (store_.kind(node) == Kind::choice) {
      follow(children[0], {});
      follow(children[model_.holds(children[0]) ? 1 : 2], cell);
    } else if (store_.kind(node) == Kind::conjunction && !model_.holds(node)) {
      follow(*std::ranges::find_if(children, [&](Term child) { return !model_.holds(child); }), {});
    } else if (store_.is_operation(node, OperatorKind::select)) {
      follow(children[1], {});
      follow(children[0], model_.value(children[1]));
    } else if (cell && store_.is_operation(node, OperatorKind::store)) {
      follow(children[1], {});
      const bool is_written = model_.value(children[1]) == *cell;
      follow(children[is_written ? 2 : 0], is_written ? std::nullopt : cell);
    } else {
      for (const Term child : children) follow(child, {});
    }
  }

  const Store& store_;
  Model model_;
  std::vector<std::pair<Term, std::optional<Rational>>> pending_;
  IndexSet<Term> seen_;
  Needs needs_;
};

class TreeSolution {
 public:
  TreeSolution(Store& store, const System& system, const Goals& goals, const GoalTree& tree)
      : store_(store), system_(system), goals_(goals), tree_(tree), needs_(tree.size()), heights_(tree.size(), 0) {}

  std::optional<Solution> run() {
    analyse();
    std::vector<TreeNodeId> lowest_first;
    for (const TreeNodeId id : tree_.ids()) lowest_first.push_back(id);
    std::ranges::stable_sort(lowest_first, {}, [&](TreeNodeId id) { return heights_[id]; });
    IndexVector<PredicateId, Cases> cases(goals_.goals.size());
    for (const TreeNodeId id : lowest_first) {
      Cases& own = cases[tree_[id].predicate];
      own.insert(region_of(id), id);
      if (own.size() > store_.budget().option(Option::execution_cases)) return std::nullopt;
    }
    Solution solution(system_);
    solution.rankings = empty_rankings(store_, system_);
    for (const PredicateId id : goals_.goals.ids()) {
      if (id != goals_.root && system_.predicates[id].well_founded) continue;
      if (id != goals_.root) {
        solution.definitions[id] = store_.any(mapped(cases[id], [](const auto& each) { return each.first; }));
      }
      add_witnesses(goals_.goals[id], cases[id], solution);
      add_ranks(goals_.goals[id], cases[id], solution);
    }
    for (Ranking& ranking : solution.rankings) pad(store_, ranking);
    return solution;
  }

 private:
  // A state in several cases goes by the first, which has the lowest rank.
  using Cases = IndexMap<Formula, TreeNodeId>;

  const GoalWay& way_at(TreeNodeId id) const { return goals_.goals[tree_[id].predicate].ways[tree_[id].way]; }

  static std::size_t position_of(const Goal& goal, Var parameter) {
    return static_cast<std::size_t>(std::ranges::find(goal.parameters, parameter) - goal.parameters.begin());
  }

  // Whether the node needs more than it did.
  bool update_needs(TreeNodeId id) {
    const GoalNode& node = tree_[id];
    const GoalWay& way = way_at(id);
    Support support(store_, model_at(store_, goals_, node));
    support.add(way.guard);
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const Goal& child = goals_.goals[way.subgoals[i].predicate];
      for (const auto& [parameter, index] : needs_[node.children[i]]) {
        support.add(way.subgoals[i].arguments[position_of(child, parameter)], index);
      }
    }
    Needs needs = support.take();
    std::erase_if(needs, [&](const Need& need) { return contains(way.choices, need.variable); });
    store_.budget().retain(64 * needs.size());
    return std::exchange(needs_[id], needs).size() != needs.size();
  }

  void analyse() {
    Graph<TreeNodeId> graph;
    for (const GoalNode& node : tree_) graph.add(node.children);
    for (const std::vector<TreeNodeId>& component : components_of(graph)) {
      for (bool has_grown = true; std::exchange(has_grown, false);) {
        for (const TreeNodeId id : component) {
          has_grown = (update_needs(id) && is_cyclic(graph, component)) || has_grown;
        }
      }
      if (way_at(component[0]).ranks.empty()) continue;
      assert(!is_cyclic(graph, component));
      for (const TreeNodeId child : graph[component[0]]) {
        heights_[component[0]] = std::max(heights_[component[0]], heights_[child] + 1);
      }
    }
  }

  Formula region_of(TreeNodeId id) {
    const GoalNode& node = tree_[id];
    Terms conditions;
    for (const auto& [parameter, index] : needs_[id]) {
      const Rational& value = node.arguments[position_of(goals_.goals[node.predicate], parameter)];
      const Term place = index ? store_.select(parameter, store_.sum(*index)) : Term(parameter);
      const Rational content = index ? store_.array_value(value).at(*index) : value;
      conditions.push_back(store_.same(place, constant_of(store_, store_.sort(place), content)));
    }
    return store_.all(conditions);
  }

  // What `value_at` gives for the first case that a state is in.
  template <class ValueAt>
  Term by_cases(const Cases& cases, ValueAt value_at) {
    Term result = value_at(std::prev(cases.end())->second);
    for (auto each = std::prev(cases.end()); each != cases.begin();) {
      --each;
      result = store_.choice(each->first, value_at(each->second), result);
    }
    return result;
  }

  // A witness that its way computes from the state stays that term, since the case need not fix its value.
  Term witness_at(TreeNodeId id, std::size_t position, const Vars& universals) {
    const GoalWay& way = way_at(id);
    Substitution chosen(store_);
    for (std::size_t i = 0; i < way.choices.size(); ++i) {
      if (contains(universals, way.choices[i])) continue;
      chosen.bind(way.choices[i], constant_of(store_, store_.sort(way.choices[i]), tree_[id].choices[i]));
    }
    return chosen(way.witnesses[position]);
  }

  void add_witnesses(const Goal& goal, const Cases& cases, Solution& solution) {
    std::size_t position = 0;
    for (const ClauseId id : goal.clauses) {
      const Clause& clause = system_.clauses[id];
      for (const Var existential : clause.existentials) {
        const auto value_at = [&](TreeNodeId node) { return witness_at(node, position, clause.universals); };
        const Term witness =
            cases.empty() ? constant_of(store_, store_.sort(existential), 0) : by_cases(cases, value_at);
        solution.witnesses[id].push_back(witness);
        ++position;
      }
    }
  }

  // A rank is for the first half of an application, whose arguments say where the goal's parameters are.
  void add_ranks(const Goal& goal, const Cases& cases, Solution& solution) {
    if (cases.empty()) return;
    const Term rank = by_cases(cases, [&](TreeNodeId id) { return store_.sum(heights_[id]); });
    for (const GoalWay& way : goal.ways) {
      for (const Formula application : way.ranks) {
        const PredicateId id = store_.predicate(application);
        const RankedState before = halves_of(store_, solution.rankings[id], application)[0];
        Substitution to_state(store_);
        for (std::size_t i = 0; i < before.arguments.size(); ++i) {
          const Term argument = before.arguments[i];
          if (store_.is_variable(argument)) to_state.bind(argument.var(), system_.predicates[id].parameters[i]);
        }
        solution.rankings[id][before.location] = {to_state(rank)};
      }
    }
  }

  Store& store_;
  const System& system_;
  const Goals& goals_;
  const GoalTree& tree_;
  IndexVector<TreeNodeId, Needs> needs_;
  IndexVector<TreeNodeId, int> heights_;
};

}  // namespace

std::optional<Solution> solution_of(Store& store, const System& system, const Goals& goals, const GoalTree& tree) {
  return TreeSolution(store, system, goals, tree).run();
}

}  // namespace ctlfo::core::horn
