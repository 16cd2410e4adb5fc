#include "horn/execution/symbolic_execution.hpp"

#include <random>

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

// Paths share their past. Each of these is an entry of a list that runs from the newest to the oldest.
using RecordId = Index<struct RecordTag>;
using ConditionId = Index<struct ConditionTag>;
using AncestorId = Index<struct AncestorTag>;

// How one goal was met.
struct Record {
  RecordId earlier;
  std::size_t way = 0;
  Terms choices;
  std::vector<std::pair<Var, Term>> fixed;  // earlier choices, whose values this step has settled
  std::optional<std::size_t> repeats;       // in place of a way: the number of the step whose goal this is again
};

struct PathCondition {
  ConditionId earlier;
  Formula formula;
  Vars variables;
};

// A goal from which only ways without ranks have led here. To meet it again closes a loop.
struct Ancestor {
  AncestorId earlier;
  AncestorId landmark;  // the last whose count is a power of two, by which long loops are found (Brent, 1980)
  std::size_t count = 1;
  std::size_t step = 0;
  Atom goal;
};

struct OpenGoal {
  Atom goal;
  AncestorId ancestor;
};

struct ExecutionPath {
  std::vector<OpenGoal> open;  // the last is next
  RecordId record;
  ConditionId condition;
  std::size_t steps = 0;
};

class Executor {
 public:
  Executor(Context& context, const Goals& goals, const ChoiceScript& script)
      : context_(context), store_(context.store), goals_(goals), script_(script), solver_(context) {
    Graph<PredicateId> unranked(goals.goals.size());
    for (const PredicateId id : goals.goals.ids()) {
      for (const GoalWay& way : goals.goals[id].ways) {
        if (!way.ranks.empty()) continue;
        for (const Atom& subgoal : way.subgoals) unranked[id].push_back(subgoal.predicate);
      }
    }
    closes_loops_ = feedback_of(unranked).is_cut;
  }

  std::optional<GoalTree> run() {
    waiting_.emplace(0, ExecutionPath{{{{goals_.root, {}}, {}}}, {}, {}});
    for (std::uint64_t work_of_dives = 0; !waiting_.empty();) {
      const std::uint64_t before = context_.budget.work();
      const bool dives = work_of_dives * 3 < before;
      if (const std::optional<ExecutionPath> done = follow_next(dives ? ++dives_ * dive_step : 1)) return tree_of(*done);
      if (dives) work_of_dives += context_.budget.work() - before;
    }
    return std::nullopt;
  }

 private:
  // A way with the values of one goal.
  struct Taken {
    std::size_t way;
    Formula guard;
    Terms choices;
    std::vector<Atom> subgoals;
  };

  static constexpr std::size_t dive_step = 4;  // by how many decisions each dive is longer than the last

  // Takes the path that has waited least through so many decisions, which it makes at random. Returns it if it is done.
  std::optional<ExecutionPath> follow_next(std::size_t decisions) {
    const std::size_t stretch = context_.option(Option::execution_steps_per_fork);
    auto next = waiting_.extract(waiting_.begin());
    std::vector<ExecutionPath> paths;
    paths.push_back(std::move(next.mapped()));
    std::size_t delay = next.key();
    for (; !paths.empty() && decisions > 0; --decisions) {
      std::swap(paths.back(), paths[random_() % paths.size()]);
      std::vector<ExecutionPath> others = std::exchange(paths, {});
      paths.push_back(std::move(others.back()));
      others.pop_back();
      for (std::size_t i = 0; i < stretch && paths.size() == 1 && !paths[0].open.empty(); ++i) {
        paths = successors(std::move(paths[0]));
      }
      const auto done = std::ranges::find_if(paths, [](const ExecutionPath& path) { return path.open.empty(); });
      if (done != paths.end()) return std::move(*done);
      std::erase_if(paths, [&](const ExecutionPath& path) { return path.steps >= context_.option(Option::execution_path_steps); });
      // At a dead end the dive goes on with what it passed over last.
      if (paths.empty()) std::swap(paths, others);
      for (ExecutionPath& other : others) waiting_.emplace(delay, std::move(other));
      ++delay;
    }
    for (ExecutionPath& path : paths) waiting_.emplace(delay, std::move(path));
    return std::nullopt;
  }

  // Takes the case of each `if then else` that the path's condition decides, as it mostly does for a wrap-around.
  // Otherwise the terms of a counter would nest deeper on each turn.
  Term without_decided_cases(const ExecutionPath& path, Term term) {
    const auto is_settled = [&](Term node) { return !store_.has(node, Feature::choice) || undecided_.contains(node); };
    IndexMap<Term, Term> images;
    return transform(store_, term, images, is_settled, [&](Term /*old*/, Term node) {
      if (store_.kind(node) == Kind::choice && !store_.is_boolean(node) && !undecided_.contains(node)) {
        if (!is_possible(path.condition, store_.child(node))) return store_.child(node, 2);
        if (!is_possible(path.condition, !store_.child(node))) return store_.child(node, 1);
      }
      undecided_.insert(node);
      return node;
    });
  }

  // Only the conditions that share a variable with the formula, at first or second hand, can contradict it.
  bool is_possible(ConditionId last, Formula formula) {
    if (formula.is_true() || formula.is_false()) return formula.is_true();
    IndexSet<Var> involved = set_of(variables_of(store_, formula));
    const auto is_involved = [&](Var variable) { return involved.contains(variable); };
    std::vector<ConditionId> apart;
    const bool is_independent = !any_of(involved, [&](const auto& entry) { return constrained_.contains(entry.first); });
    for (ConditionId id = last; id.valid() && !is_independent; id = conditions_[id].earlier) apart.push_back(id);
    solver_.clear();
    solver_.add(formula);
    const auto joins = [&](ConditionId id) {
      if (!any_of(conditions_[id].variables, is_involved)) return false;
      for (const Var variable : conditions_[id].variables) involved.insert(variable);
      solver_.add(conditions_[id].formula);
      return true;
    };
    do {
      context_.budget.charge(2 * apart.size());
    } while (std::erase_if(apart, joins) > 0);
    return solver_.check();
  }

  void constrain(ExecutionPath& path, Formula formula) {
    Vars variables = variables_of(store_, formula);
    for (const Var variable : variables) constrained_.insert(variable);
    context_.budget.retain(sizeof(PathCondition) + sizeof(Var) * variables.size());
    path.condition = conditions_.add({path.condition, formula, std::move(variables)});
  }

  // Adds the guard to the path's condition. Where it fixes a variable, the number takes its place in the open goals.
  void assume(ExecutionPath& path, Formula guard, Record& record) {
    if (guard.is_true()) return;
    Terms rest;
    for (const Formula conjunct : conjuncts_of(store_, guard)) {
      const bool fixes =
          store_.kind(conjunct) == Kind::equals && !conjunct.negated() && store_.is_variable(store_.child(conjunct));
      if (fixes) record.fixed.emplace_back(store_.child(conjunct).var(), store_.sum(store_.constant(conjunct)));
      const bool is_needed = !fixes || constrained_.contains(store_.child(conjunct).var());
      if (is_needed) rest.push_back(conjunct);
    }
    Substitution fixed(store_);
    for (const auto& [variable, value] : record.fixed) fixed.bind(variable, value);
    for (const Formula conjunct : rest) {
      const Formula simpler = fixed(conjunct);
      constrain(path, simpler.is_true() ? conjunct : simpler);
    }
    if (record.fixed.empty()) return;
    for (OpenGoal& open : path.open) open.goal.arguments = fixed(open.goal.arguments);
  }

  void add_record(ExecutionPath& path, Record record) {
    record.earlier = path.record;
    context_.budget.retain(sizeof(Record) + sizeof(Term) * record.choices.size());
    path.record = records_.add(std::move(record));
    ++path.steps;
  }

  // Whether the goal can be an earlier one again. If so, it is met.
  bool closes_loop(ExecutionPath& path, const OpenGoal& open) {
    constexpr std::size_t recent = 6;
    std::vector<AncestorId> candidates;
    for (AncestorId id = open.ancestor; id.valid() && candidates.size() < recent; id = ancestors_[id].earlier) {
      candidates.push_back(id);
    }
    if (candidates.size() == recent) candidates.push_back(ancestors_[open.ancestor].landmark);
    for (const AncestorId id : candidates) {
      const Ancestor& ancestor = ancestors_[id];
      if (ancestor.goal.predicate != open.goal.predicate) continue;
      const Formula is_same = as_fixed_since(path, ancestor.step, store_.pairwise_same(ancestor.goal.arguments, open.goal.arguments));
      if (!is_possible(path.condition, is_same)) continue;
      constrain(path, is_same);
      add_record(path, {.repeats = ancestor.step});
      return true;
    }
    return false;
  }

  // The formula with the numbers that its variables have got since that step.
  Formula as_fixed_since(const ExecutionPath& path, std::size_t step, Formula formula) {
    if (formula.is_true() || formula.is_false()) return formula;
    Substitution fixed(store_);
    RecordId id = path.record;
    for (std::size_t count = path.steps; count > step; --count, id = records_[id].earlier) {
      for (const auto& [variable, value] : records_[id].fixed) fixed.bind(variable, value);
    }
    context_.budget.charge(path.steps - step);
    return fixed(formula);
  }

  AncestorId as_ancestor(const OpenGoal& open, std::size_t step) {
    const std::size_t count = open.ancestor.valid() ? ancestors_[open.ancestor].count + 1 : 1;
    const AncestorId id(ancestors_.size());
    const AncestorId landmark = std::has_single_bit(count) ? id : ancestors_[open.ancestor].landmark;
    context_.budget.retain(sizeof(Ancestor) + sizeof(Term) * open.goal.arguments.size());
    return ancestors_.add({open.ancestor, landmark, count, step, open.goal});
  }

  std::optional<Taken> try_way(const ExecutionPath& path, const Atom& goal, std::size_t number) {
    const GoalWay& way = goals_.goals[goal.predicate].ways[number];
    Substitution here(store_, goals_.goals[goal.predicate].parameters, goal.arguments);
    context_.budget.charge(8 + 2 * goal.arguments.size());
    Taken taken{number, never, {}, {}};
    for (const Var choice : way.choices) {
      const Term* const scripted = path.steps < script_.size() ? script_[path.steps].find(choice) : nullptr;
      taken.choices.push_back(scripted != nullptr ? *scripted : Term(store_.fresh(store_.sort(choice))));
      here.bind(choice, taken.choices.back());
    }
    taken.guard = here(way.guard);
    if (!is_possible(path.condition, taken.guard)) return std::nullopt;
    for (const Atom& subgoal : way.subgoals) taken.subgoals.push_back({subgoal.predicate, here(subgoal.arguments)});
    return taken;
  }

  std::vector<ExecutionPath> successors(ExecutionPath path) {
    OpenGoal open = std::move(path.open.back());
    path.open.pop_back();
    std::vector<ExecutionPath> paths;
    if (closes_loops_[open.goal.predicate]) {
      if (closes_loop(path, open)) {
        paths.push_back(std::move(path));
        return paths;
      }
      open.ancestor = as_ancestor(open, path.steps);
    }
    const std::vector<GoalWay>& ways = goals_.goals[open.goal.predicate].ways;
    std::vector<Taken> possible;
    for (std::size_t i = 0; i < ways.size(); ++i) {
      if (std::optional<Taken> taken = try_way(path, open.goal, i)) possible.push_back(std::move(*taken));
    }
    if (possible.empty()) return paths;
    paths.assign(possible.size() - 1, path);
    paths.push_back(std::move(path));
    for (std::size_t i = 0; i < possible.size(); ++i) {
      auto& [way, guard, choices, subgoals] = possible[i];
      const AncestorId ancestor = ways[way].ranks.empty() ? open.ancestor : AncestorId();
      for (auto subgoal = subgoals.rbegin(); subgoal != subgoals.rend(); ++subgoal) {
        paths[i].open.push_back({std::move(*subgoal), ancestor});
      }
      Record record{.way = way, .choices = std::move(choices)};
      assume(paths[i], guard, record);
      for (OpenGoal& added : std::span(paths[i].open).last(subgoals.size())) {
        for (Term& argument : added.goal.arguments) argument = without_decided_cases(paths[i], argument);
      }
      add_record(paths[i], std::move(record));
    }
    return paths;
  }

  // Values for all choices of a finished path.
  Model model_of(const ExecutionPath& path) {
    solver_.clear();
    for (ConditionId id = path.condition; id.valid(); id = conditions_[id].earlier) solver_.add(conditions_[id].formula);
    if (!solver_.check()) throw std::logic_error("the conditions of a possible path contradict each other");
    Model model = solver_.model();
    for (RecordId id = path.record; id.valid(); id = records_[id].earlier) {
      for (const auto& [variable, value] : records_[id].fixed) model.set(variable, store_.linear(value).constant());
    }
    return model;
  }

  // Takes the path again with numbers. Its steps are the tree's nodes, parents first.
  GoalTree tree_of(const ExecutionPath& path) {
    struct Slot {
      TreeNodeId parent;
      PredicateId predicate;
      std::vector<Rational> arguments;
    };
    Model values = model_of(path);
    std::vector<RecordId> history;
    for (RecordId id = path.record; id.valid(); id = records_[id].earlier) history.push_back(id);
    GoalTree tree;
    std::vector<TreeNodeId> node_of_step;
    std::vector<Slot> slots{{{}, goals_.root, {}}};
    for (auto id = history.rbegin(); id != history.rend(); ++id) {
      const Record& record = records_[*id];
      Slot slot = std::move(slots.back());
      slots.pop_back();
      const TreeNodeId node = record.repeats ? node_of_step[*record.repeats] : TreeNodeId(tree.size());
      node_of_step.push_back(node);
      if (slot.parent.valid()) tree[slot.parent].children.push_back(node);
      if (record.repeats) continue;
      const auto choices = mapped(record.choices, [&](Term choice) { return values.value(choice); });
      tree.add({slot.predicate, record.way, std::move(slot.arguments), choices, {}});
      Model here = model_at(store_, goals_, tree[node]);
      const std::vector<Atom>& subgoals = goals_.goals[slot.predicate].ways[record.way].subgoals;
      for (auto subgoal = subgoals.rbegin(); subgoal != subgoals.rend(); ++subgoal) {
        slots.push_back({node, subgoal->predicate, mapped(subgoal->arguments, [&](Term term) { return here.value(term); })});
      }
    }
    assert(slots.empty());
    return tree;
  }

  Context& context_;
  Store& store_;
  const Goals& goals_;
  const ChoiceScript& script_;
  Solver solver_;
  IndexVector<PredicateId, bool> closes_loops_;
  std::multimap<std::size_t, ExecutionPath> waiting_;  // by how often they have had to wait
  IndexVector<RecordId, Record> records_;
  IndexVector<ConditionId, PathCondition> conditions_;
  IndexVector<AncestorId, Ancestor> ancestors_;
  IndexSet<Term> undecided_;   // the terms that some path has failed to simplify
  std::size_t dives_ = 0;
  std::minstd_rand random_;  // NOLINT(cert-msc51-cpp): runs are to be repeatable
  IndexSet<Var> constrained_;  // by the condition of some path
};

}  // namespace

std::optional<GoalTree> execute(Context& context, const Goals& goals, const ChoiceScript& script) {
  return Executor(context, goals, script).run();
}

}  // namespace ctlfo::core::horn
