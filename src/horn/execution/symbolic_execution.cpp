#include "horn/execution/symbolic_execution.hpp"

#include <random>

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

// Paths share their past. Each of these is an entry of a list that runs from the newest to the oldest.
using RecordId = Index<struct RecordTag>;
using ConditionId = Index<struct ConditionTag>;
using AncestorId = Index<struct AncestorTag>;

using Definitions = std::vector<std::pair<Var, Term>>;  // a value may mention the variables that come after it

// How one goal was met.
struct Record {
  RecordId earlier;
  std::size_t way = 0;
  Terms choices;
  Definitions fixed;                   // earlier choices, whose values this step has settled
  std::optional<std::size_t> repeats;  // in place of a way: the number of the step whose goal this is again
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
      if (const std::optional<ExecutionPath> done = follow_next(dives ? ++dives_ * dive_step : 1)) {
        return tree_of(*done);
      }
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
    Definitions definitions;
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
      std::erase_if(paths, [&](const ExecutionPath& path) {
        return path.steps >= context_.option(Option::execution_path_steps);
      });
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

  // Whether the formula is a bound that follows from the first on its form in its direction, which `firsts` remembers.
  bool is_weaker_bound(Formula formula, IndexMap<Term, Formula>& firsts) const {
    if (store_.kind(formula) != Kind::at_most) return false;
    const Term direction = store_.child(formula).negated_if(formula.negated());
    if (firsts.insert(direction, formula)) return false;
    const Rational& first = store_.constant(firsts.at(direction));
    return formula.negated() ? store_.constant(formula) <= first : store_.constant(formula) >= first;
  }

  // Only the conditions that share a variable with the formula, at first or second hand, can contradict it.
  bool is_possible(ConditionId last, Formula formula) {
    if (formula.is_true() || formula.is_false()) return formula.is_true();
    IndexSet<Var> involved = set_of(variables_of(store_, formula));
    const auto is_involved = [&](Var variable) { return involved.contains(variable); };
    std::vector<ConditionId> apart;
    const bool is_independent =
        !any_of(involved, [&](const auto& entry) { return constrained_.contains(entry.first); });
    for (ConditionId id = last; id.valid() && !is_independent; id = conditions_[id].earlier) apart.push_back(id);
    solver_.clear();
    solver_.add(formula);
    IndexMap<Term, Formula> bounds;
    const auto joins = [&](ConditionId id) {
      if (!any_of(conditions_[id].variables, is_involved)) return false;
      if (is_weaker_bound(conditions_[id].formula, bounds)) return true;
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

  // A variable that the conjunct gives a value. Only a number is given to one that some condition mentions already.
  std::optional<std::pair<Var, Term>> definition_in(Formula conjunct) {
    if (conjunct.negated()) return std::nullopt;
    const auto is_free = [&](Term variable, Term value) {
      return store_.is_variable(variable) && !constrained_.contains(variable.var()) &&
             !mentions(store_, value, std::array{variable.var()});
    };
    if (store_.is_operation(conjunct, OperatorKind::equality)) {
      const auto sides = store_.children(conjunct);
      if (is_free(sides[1], sides[0])) return std::pair(sides[1].var(), sides[0]);
      if (is_free(sides[0], sides[1])) return std::pair(sides[0].var(), sides[1]);
    }
    if (store_.kind(conjunct) != Kind::equals) return std::nullopt;
    const Term form = store_.child(conjunct);
    if (store_.is_variable(form)) return std::pair(form.var(), store_.sum(store_.constant(conjunct)));
    for (const auto& [leaf, factor] : store_.linear(form).monomials()) {
      const Term value = store_.sum(Linear(leaf) - (store_.linear(form) - store_.constant(conjunct)) / factor);
      if (store_.sort(value).fits(store_.sort(leaf)) && is_free(leaf, value)) return std::pair(leaf, value);
    }
    return std::nullopt;
  }

  // Beside the bound 0 <= x, the condition x != 0 is a bound too, which is much easier to solve for.
  Formula as_bound(const ExecutionPath& path, Formula formula) {
    if (store_.kind(formula) != Kind::equals || !formula.negated() ||
        store_.sort(store_.child(formula)) != Sort::integer) {
      return formula;
    }
    const Formula is_at_most = store_.atom(Kind::at_most, store_.child(formula), store_.constant(formula));
    const Formula is_below = store_.atom(Kind::at_most, store_.child(formula), store_.constant(formula) - 1);
    for (ConditionId id = path.condition; id.valid(); id = conditions_[id].earlier) {
      context_.budget.charge(1);
      if (conditions_[id].formula == is_at_most) return is_below;
      if (conditions_[id].formula == !is_below) return !is_at_most;
    }
    return formula;
  }

  // Takes the definitions out of the guard. One of a variable that a condition mentions stays as well.
  Formula without_definitions(Formula guard, Definitions& definitions) {
    if (guard.is_true() || guard.is_false()) return guard;
    Terms rest = conjuncts_of(store_, guard);
    for (std::size_t i = 0; i < rest.size(); ++i) {
      const auto definition = definition_in(rest[i]);
      if (!definition) continue;
      const Formula own = constrained_.contains(definition->first) ? rest[i] : always;
      rest = Substitution(store_, std::array{definition->first}, std::array{definition->second})(rest);
      rest[i] = own;
      definitions.push_back(*definition);
    }
    return store_.all(rest);
  }

  // Adds the guard to the path's condition. The value of each defined variable takes its place in the open goals.
  void assume(ExecutionPath& path, Formula guard, const Definitions& definitions) {
    for (const Formula conjunct : conjuncts_of(store_, guard)) {
      if (!conjunct.is_true()) constrain(path, as_bound(path, conjunct));
    }
    for (const auto& [variable, value] : definitions) {
      Substitution known(store_, std::array{variable}, std::array{value});
      context_.budget.charge(path.open.size());
      for (OpenGoal& open : path.open) {
        for (Term& argument : open.goal.arguments) {
          if ((store_.signature(argument) & store_.signature(variable)) != 0) argument = known(argument);
        }
      }
    }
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
      const Formula is_same =
          as_fixed_since(path, ancestor.step, store_.pairwise_same(ancestor.goal.arguments, open.goal.arguments));
      if (!is_possible(path.condition, is_same)) continue;
      constrain(path, is_same);
      add_record(path, {.repeats = ancestor.step});
      return true;
    }
    return false;
  }

  // The formula with the values that its variables have got since that step.
  Formula as_fixed_since(const ExecutionPath& path, std::size_t step, Formula formula) {
    if (formula.is_true() || formula.is_false()) return formula;
    std::vector<RecordId> since;
    for (RecordId id = path.record; since.size() < path.steps - step; id = records_[id].earlier) since.push_back(id);
    context_.budget.charge(since.size());
    for (auto id = since.rbegin(); id != since.rend(); ++id) {
      for (const auto& [variable, value] : records_[*id].fixed) {
        formula = Substitution(store_, std::array{variable}, std::array{value})(formula);
      }
    }
    return formula;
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
    Taken taken{number, never, {}, {}, {}};
    for (const Var choice : way.choices) {
      const Term* const scripted = path.steps < script_.size() ? script_[path.steps].find(choice) : nullptr;
      taken.choices.push_back(scripted != nullptr ? *scripted : Term(store_.fresh(store_.sort(choice))));
      here.bind(choice, taken.choices.back());
    }
    taken.guard = without_definitions(here(way.guard), taken.definitions);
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
      auto& [way, guard, choices, subgoals, definitions] = possible[i];
      const AncestorId ancestor = ways[way].ranks.empty() ? open.ancestor : AncestorId();
      for (auto subgoal = subgoals.rbegin(); subgoal != subgoals.rend(); ++subgoal) {
        paths[i].open.push_back({std::move(*subgoal), ancestor});
      }
      assume(paths[i], guard, definitions);
      for (OpenGoal& added : std::span(paths[i].open).last(subgoals.size())) {
        for (Term& argument : added.goal.arguments) argument = without_decided_cases(paths[i], argument);
      }
      add_record(paths[i], {.way = way, .choices = std::move(choices), .fixed = std::move(definitions)});
    }
    return paths;
  }

  // Values for all choices of a finished path.
  Model model_of(const ExecutionPath& path) {
    solver_.clear();
    for (ConditionId id = path.condition; id.valid(); id = conditions_[id].earlier) {
      solver_.add(conditions_[id].formula);
    }
    if (!solver_.check()) throw std::logic_error("the conditions of a possible path contradict each other");
    Model model = solver_.model();
    for (RecordId id = path.record; id.valid(); id = records_[id].earlier) {
      const auto& fixed = records_[id].fixed;
      for (auto each = fixed.rbegin(); each != fixed.rend(); ++each) model.set(each->first, model.value(each->second));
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
        slots.push_back(
            {node, subgoal->predicate, mapped(subgoal->arguments, [&](Term term) { return here.value(term); })});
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
  IndexSet<Term> undecided_;  // the terms that some path has failed to simplify
  std::size_t dives_ = 0;
  std::minstd_rand random_;    // NOLINT(cert-msc51-cpp): runs are to be repeatable
  IndexSet<Var> constrained_;  // by the condition of some path
};

}  // namespace

std::optional<GoalTree> execute(Context& context, const Goals& goals, const ChoiceScript& script) {
  return Executor(context, goals, script).run();
}

}  // namespace ctlfo::core::horn
