#include "ctlfo/property/automaton.hpp"

#include "horn/analysis/graph.hpp"

namespace ctlfo::core::ctl {
namespace {

using FormulaSet = std::vector<SubformulaId>;  // sorted

FormulaSet united(const FormulaSet& a, const FormulaSet& b) {
  FormulaSet both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

// An edge whose target has no number yet.
struct Way {
  FormulaSet conditions;
  FormulaSet next;
  bool needs_step = false;
  FormulaSet postponed;

  bool asks_no_more_than(const Way& other) const {
    return std::ranges::includes(other.conditions, conditions) && std::ranges::includes(other.next, next) &&
           (other.needs_step || !needs_step) && std::ranges::includes(other.postponed, postponed);
  }
};
using Ways = std::vector<Way>;

// In the automaton of a negation, each formula stands for its own negation. The comments speak of what it stands for.
class Tableau {
 public:
  Tableau(Store& store, const PropertyGraph& graph, bool negated) : store_(store), graph_(graph), negated_(negated) {}

  Automaton build(SubformulaId formula) {
    state_of(conjuncts(formula));
    Automaton automaton;
    while (automaton.states.size() < formulas_.size()) {
      const FormulaSet formulas = formulas_[AutomatonStateId(automaton.states.size())];
      Automaton::State state{.accepts_anything = formulas.empty()};
      for (Way& way : ways_of_state(formulas)) {
        state.edges.push_back(
            {std::move(way.conditions), way.needs_step, std::move(way.postponed), state_of(way.next)});
      }
      automaton.states.add(std::move(state));
    }
    return automaton;
  }

 private:
  bool is_conjunction(const Subformula& node) const {
    return node.op == (negated_ ? Operator::disjunction : Operator::conjunction);
  }

  FormulaSet conjuncts(SubformulaId id) const {
    const Subformula& node = graph_[id];
    if (graph_.is_constant(id, !negated_)) return {};
    if (!node.is_path_formula || !is_conjunction(node)) return {id};
    FormulaSet all;
    for (const SubformulaId operand : node.operands) all = united(all, conjuncts(operand));
    return all;
  }

  // The f of `G f`, for `forever`, or else of `F f`. Invalid for any other formula.
  SubformulaId operand_of(SubformulaId id, bool forever) const {
    const Subformula& node = graph_[id];
    if (!node.is_path_formula) return {};
    if (forever != negated_) {
      const bool is_globally = node.op == Operator::weak_until && graph_.is_constant(node.operands[1], false);
      return is_globally ? node.operands[0] : SubformulaId();
    }
    const bool is_finally = node.op == Operator::until && graph_.is_constant(node.operands[0], true);
    return is_finally ? node.operands[1] : SubformulaId();
  }

  // Beside `G f`, f adds nothing: each edge of `G f` is made of one of f.
  AutomatonStateId state_of(const FormulaSet& formulas) {
    FormulaSet implied;
    for (const SubformulaId id : formulas) {
      if (const SubformulaId operand = operand_of(id, true); operand.valid()) {
        implied = united(implied, conjuncts(operand));
      }
    }
    const FormulaSet needed = filtered(formulas, [&](SubformulaId id) { return !contains(implied, id); });
    const auto [known, is_new] = numbers_.try_emplace(needed, AutomatonStateId(formulas_.size()));
    if (is_new) formulas_.add(needed);
    return known->second;
  }

  bool is_contradictory(const FormulaSet& conditions) const {
    Terms assertions;
    for (const SubformulaId id : conditions) {
      if (graph_[id].op == Operator::assertion) assertions.push_back(graph_[id].assertion.negated_if(negated_));
    }
    return store_.all(assertions).is_false();
  }

  // A way that asks more than another is of no use.
  void add(Ways& ways, Way way) const {
    store_.budget().charge(10 + 4 * ways.size());
    if (any_of(ways, [&](const Way& other) { return other.asks_no_more_than(way); })) return;
    std::erase_if(ways, [&](const Way& other) { return way.asks_no_more_than(other); });
    if (!is_contradictory(way.conditions)) ways.push_back(std::move(way));
  }

  Ways either(Ways ways, const Ways& others) const {
    for (const Way& way : others) add(ways, way);
    return ways;
  }

  Ways both(const Ways& firsts, const Ways& seconds) const {
    Ways ways;
    for (const Way& a : firsts) {
      for (const Way& b : seconds) {
        add(ways, {united(a.conditions, b.conditions), united(a.next, b.next), a.needs_step || b.needs_step,
                   united(a.postponed, b.postponed)});
      }
    }
    return ways;
  }

  Ways ways_of(SubformulaId id) {
    if (const Ways* known = ways_.find(id)) return *known;
    Ways ways = by_law(id);
    return ways_[id] = std::move(ways);
  }

  Ways by_law(SubformulaId id) {
    const Subformula& node = graph_[id];
    if (graph_.is_constant(id, negated_)) return {};
    if (!node.is_path_formula) return {Way{.conditions = conjuncts(id)}};
    if (node.op == Operator::next) return {Way{.next = conjuncts(node.operands[0]), .needs_step = !negated_}};
    if (node.op == Operator::until || node.op == Operator::weak_until) {
      const bool is_eventuality = (node.op == Operator::until) != negated_;
      const Ways later{is_eventuality ? Way{.next = {id}, .needs_step = true, .postponed = {id}} : Way{.next = {id}}};
      const Ways left = ways_of(node.operands[0]);
      const Ways right = ways_of(node.operands[1]);
      return negated_ ? both(right, either(left, later)) : either(right, both(left, later));
    }
    assert(node.op == Operator::conjunction || node.op == Operator::disjunction);
    Ways ways = is_conjunction(node) ? Ways(1) : Ways();
    for (const SubformulaId operand : node.operands) {
      ways = is_conjunction(node) ? both(ways, ways_of(operand)) : either(std::move(ways), ways_of(operand));
    }
    return ways;
  }

  // Whether the formula is `G F s`, for a state formula s.
  bool is_recurrence(SubformulaId id) const {
    const SubformulaId eventuality = operand_of(id, true);
    const SubformulaId goal = eventuality.valid() ? operand_of(eventuality, false) : SubformulaId();
    return goal.valid() && !graph_[goal].is_path_formula;
  }

  // Each of n recurrences can be served or postponed, which makes 2^n ways. An infinite computation can serve them one
  // at a time, and a finite one serves all in its last state, so n + 2 are enough.
  Ways ways_of_recurrences(const FormulaSet& recurrences) {
    const auto serving = [&](const FormulaSet& served) {
      Ways ways{Way{.next = recurrences}};
      for (const SubformulaId id : recurrences) {
        const SubformulaId eventuality = operand_of(id, true);
        const Ways later{Way{.needs_step = true, .postponed = {eventuality}}};
        ways = both(ways, contains(served, id) ? ways_of(operand_of(eventuality, false)) : later);
      }
      return ways;
    };
    Ways ways = either(serving(recurrences), serving({}));
    for (const SubformulaId id : recurrences) ways = either(std::move(ways), serving({id}));
    return ways;
  }

  Ways ways_of_state(const FormulaSet& formulas) {
    Ways ways = ways_of_recurrences(filtered(formulas, [&](SubformulaId id) { return is_recurrence(id); }));
    for (const SubformulaId id : formulas) {
      if (!is_recurrence(id)) ways = both(ways, ways_of(id));
    }
    return ways;
  }

  Store& store_;
  const PropertyGraph& graph_;
  bool negated_;
  IndexMap<SubformulaId, Ways> ways_;
  std::map<FormulaSet, AutomatonStateId> numbers_;
  IndexVector<AutomatonStateId, FormulaSet> formulas_;
};

// A run can stay in a component if it has an edge, and no eventuality is postponed by all of them.
void classify_components(Automaton& automaton) {
  horn::Graph<AutomatonStateId> graph;
  for (const Automaton::State& state : automaton.states) {
    graph.add(mapped(state.edges, [](const Automaton::Edge& edge) { return edge.target; }));
  }
  const auto components = horn::components_of(graph);
  const auto number = horn::numbered(components, graph.size());
  for (const std::vector<AutomatonStateId>& members : components) {
    std::vector<FormulaSet> postponed_inside;
    FormulaSet eventualities;
    for (const AutomatonStateId id : members) {
      for (const Automaton::Edge& edge : automaton.states[id].edges) {
        if (number[edge.target] != number[id]) continue;
        postponed_inside.push_back(edge.postponed);
        eventualities = united(eventualities, edge.postponed);
      }
    }
    const auto is_always_postponed = [&](SubformulaId eventuality) {
      return all_of(postponed_inside, [&](const FormulaSet& postponed) { return contains(postponed, eventuality); });
    };
    for (const AutomatonStateId id : members) {
      automaton.states[id].component = number[id];
      automaton.states[id].may_stay = !postponed_inside.empty() && !any_of(eventualities, is_always_postponed);
      automaton.states[id].eventualities = eventualities;
    }
  }
}

}  // namespace

Automaton automaton_of(Store& store, const PropertyGraph& graph, const Subformula& quantified_path) {
  assert(quantified_path.op == Operator::quantified_path);
  Automaton automaton = Tableau(store, graph, quantified_path.paths == Paths::all).build(quantified_path.operands[0]);
  classify_components(automaton);
  return automaton;
}

}  // namespace ctlfo::core::ctl
