#include "support/evaluator.hpp"

#include <algorithm>

#include "support/tableau.hpp"

namespace ctlfo::testing {
namespace {

class Evaluator {
 public:
  using Formula = FiniteTask::Formula;
  using Values = std::array<int, 4>;  // by the names of FiniteTask::Operand

  explicit Evaluator(const FiniteTask& task) : task_(task), successors_(state_count) {
    for (std::size_t from = 0; from < state_count; ++from) {
      for (std::size_t to = 0; to < state_count; ++to) {
        if (std::ranges::any_of(task.steps, [&](const auto& step) { return takes(step, from, to); })) {
          add_edge(from, to);
        }
      }
    }
  }

  // Those at the first location come first, by `a` and then by `b`.
  StateSet good_states() const {
    StateSet good = states(task_.property, {});
    const StateSet alive = on_some_computation(graph_, {"", {}, StateSet(state_count, true)});
    for (std::size_t s = 0; s < state_count; ++s) good[s] = good[s] || !alive[s];
    return good;
  }

 private:
  static constexpr std::size_t size = FiniteTask::range;
  static constexpr std::size_t state_count = FiniteTask::locations * size * size;

  static int location_of(std::size_t state) { return static_cast<int>(state / (size * size)); }
  static Values values_of(std::size_t state, Values bound = {}) {
    return {static_cast<int>(state / size % size), static_cast<int>(state % size), bound[2], bound[3]};
  }
  static int value_of(FiniteTask::Operand operand, Values values) {
    return operand.offset + (operand.name < 0 ? 0 : values.at(static_cast<std::size_t>(operand.name)));
  }

  static bool holds(const FiniteTask::Comparison& comparison, Values values) {
    const int difference = value_of({comparison.name, 0}, values) - value_of(comparison.operand, values);
    if (comparison.relation == "!=") return difference != 0;
    if (difference == 0) return comparison.relation.ends_with('=');
    return comparison.relation.starts_with(difference < 0 ? '<' : '>');
  }

  static bool takes(const FiniteTask::Step& step, std::size_t from, std::size_t to) {
    if (step.from != location_of(from) || step.to != location_of(to)) return false;
    const Values before = values_of(from);
    const Values after = values_of(to);
    const FiniteTask::Operand kept{1 - step.assigned, 0};
    return holds(step.guard, before) && value_of(kept, before) == value_of(kept, after) &&
           (!step.value || value_of({step.assigned, 0}, after) == value_of(*step.value, before));
  }

  static bool is_enabled(const FiniteTask::Step& step, std::size_t from) {
    for (std::size_t to = 0; to < state_count; ++to) {
      if (takes(step, from, to)) return true;
    }
    return false;
  }

  void add_edge(std::size_t from, std::size_t to) {
    FairGraph::Edge edge{from, to, {}, {}};
    std::size_t demands = 0;
    const auto demand = [&](bool requests, bool answers) {
      edge.requests.set(demands, requests);
      edge.answers.set(demands++, answers);
    };
    const Values values = values_of(from);
    for (const auto& condition : task_.justice) demand(true, holds(condition, values));
    for (const auto& [request, answer] : task_.compassion) demand(holds(request, values), holds(answer, values));
    for (const FiniteTask::Step& step : task_.steps) {
      if (step.fairness == FiniteTask::Fairness::weak) demand(true, takes(step, from, to) || !is_enabled(step, from));
      if (step.fairness == FiniteTask::Fairness::strong) demand(is_enabled(step, from), takes(step, from, to));
    }
    graph_.demands = demands;
    graph_.edges.push_back(edge);
    successors_[from].push_back(to);
  }

  static bool has_path_quantifier(const std::string& op) { return op[0] == 'A' || op[0] == 'E'; }

  // The operand of a quantifier for each value, and the operands of anything else.
  static std::vector<std::pair<const Formula*, Values>> instances_of(const Formula& formula, Values bound) {
    std::vector<std::pair<const Formula*, Values>> instances;
    const bool is_quantifier = formula.op == "forall" || formula.op == "exists";
    for (int value = 0; value < (is_quantifier ? FiniteTask::range : 1); ++value) {
      if (is_quantifier) bound.at(static_cast<std::size_t>(formula.name)) = value;
      for (const Formula& operand : formula.operands) instances.emplace_back(&operand, bound);
    }
    return instances;
  }

  // With its state formulas evaluated, and its quantifiers spelt out.
  PathFormula as_path_formula(const Formula& formula, Values bound) const {
    if (formula.operands.empty()) return {"", {}, atomic_states(formula, bound)};
    std::vector<PathFormula> operands;
    for (const auto& [operand, values] : instances_of(formula, bound)) {
      operands.push_back(as_path_formula(*operand, values));
    }
    if (has_path_quantifier(formula.op)) return {"", {}, quantified_states(formula.op, operands)};
    if (formula.op != "forall" && formula.op != "exists") return {formula.op, operands, {}};
    PathFormula whole = operands[0];
    for (std::size_t i = 1; i < operands.size(); ++i) {
      whole = {formula.op == "forall" ? "&&" : "||", {whole, operands[i]}, {}};
    }
    return whole;
  }

  StateSet states(const Formula& formula, Values bound) const { return states(as_path_formula(formula, bound)); }

  // Of a formula without temporal operators.
  static StateSet states(const PathFormula& formula) {
    if (formula.op.empty()) return formula.states;
    StateSet result = states(formula.operands.front());
    const StateSet right = formula.operands.size() == 2 ? states(formula.operands.back()) : result;
    for (std::size_t s = 0; s < state_count; ++s) result[s] = connective_holds(formula.op, result[s], right[s]);
    return result;
  }

  StateSet atomic_states(const Formula& formula, Values bound) const {
    StateSet result(state_count);
    for (std::size_t s = 0; s < state_count; ++s) {
      if (formula.op == "atom") result[s] = holds(formula.atom, values_of(s, bound));
      if (formula.op == "at") result[s] = location_of(s) == formula.name;
      if (formula.op == "terminated") result[s] = successors_[s].empty();
    }
    return result;
  }

  // `op` is A or E, or one of CTL's operators.
  StateSet quantified_states(const std::string& op, const std::vector<PathFormula>& operands) const {
    const bool is_ctl = op.size() == 2;
    if (is_ctl && graph_.demands == 0) return by_fixpoint(op, states(operands.front()), states(operands.back()));
    const PathFormula path = is_ctl ? PathFormula{op.substr(1), operands, {}} : operands[0];
    if (op[0] == 'E') return on_some_computation(graph_, path);
    StateSet result = on_some_computation(graph_, {"!", {path}, {}});
    result.flip();
    return result;
  }

  StateSet by_fixpoint(const std::string& op, const StateSet& p, const StateSet& q) const {
    StateSet result(state_count, op[1] == 'G' || op[1] == 'W');
    for (StateSet previous; previous != result;) {
      previous = result;
      for (std::size_t s = 0; s < state_count; ++s) result[s] = unfolded(op, s, p, q, previous);
    }
    return result;
  }

  bool unfolded(const std::string& op, std::size_t s, const StateSet& p, const StateSet& q,
                const StateSet& self) const {
    const auto& next = successors_[s];
    const auto in = [&](std::size_t t) -> bool { return op[1] == 'X' ? p[t] : self[t]; };
    const bool goes_on =
        !next.empty() && (op[0] == 'A' ? std::ranges::all_of(next, in) : std::ranges::any_of(next, in));
    switch (op[1]) {
      case 'X': return goes_on;
      case 'F': return p[s] || goes_on;
      case 'G': return p[s] && (goes_on || next.empty());
      case 'U': return q[s] || (p[s] && goes_on);
      default: return q[s] || (p[s] && (goes_on || next.empty()));
    }
  }

  const FiniteTask& task_;
  FairGraph graph_{state_count, 0, {}};
  std::vector<std::vector<std::size_t>> successors_;
};

}  // namespace

bool holds_at(const FiniteTask& task, int a, int b) {
  const int state = a * FiniteTask::range + b;
  return Evaluator(task).good_states()[static_cast<std::size_t>(state)];
}

bool holds_initially(const FiniteTask& task) {
  const StateSet good = Evaluator(task).good_states();
  for (int state = 0; state < FiniteTask::range * FiniteTask::range; ++state) {
    const int a = state / FiniteTask::range;
    const int b = state % FiniteTask::range;
    const bool is_initial = task.initial[0].value_or(a) == a && task.initial[1].value_or(b) == b;
    if (is_initial && !good[static_cast<std::size_t>(state)]) return false;
  }
  return true;
}

}  // namespace ctlfo::testing
