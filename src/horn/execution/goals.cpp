#include "horn/execution/goals.hpp"

namespace ctlfo::core::horn {
namespace {

// A conjunction of constraints and applications.
using HeadCase = Terms;
using HeadCases = std::vector<HeadCase>;

constexpr std::size_t most_head_cases = 4096;

std::optional<HeadCases> conjoined(const HeadCases& firsts, const HeadCases& seconds) {
  if (firsts.size() * seconds.size() > most_head_cases) return std::nullopt;
  HeadCases both;
  for (const HeadCase& first : firsts) {
    for (const HeadCase& second : seconds) both.push_back(joined(first, second));
  }
  return both;
}

// The disjunctive normal form, as far as it concerns the applications. Nothing if it is too large or too deep.
std::optional<HeadCases> head_cases(const Store& store, Formula head, std::size_t depth = 0) {
  constexpr std::size_t deepest = 16;
  if (!store.has(head, Feature::application) || store.kind(head) == Kind::application) return HeadCases{{head}};
  if (depth > deepest) return std::nullopt;
  const bool is_disjunction = head.negated();
  std::optional<HeadCases> result = is_disjunction ? HeadCases() : HeadCases(1);
  for (const Formula operand : is_disjunction ? disjuncts_of(store, head) : conjuncts_of(store, head)) {
    const std::optional<HeadCases> cases = head_cases(store, operand, depth + 1);
    if (!cases || !result) return std::nullopt;
    if (is_disjunction) {
      append(*result, *cases);
    } else {
      result = conjoined(*result, *cases);
    }
  }
  return result;
}

std::optional<HeadCases> clause_cases(const Store& store, const Clause& clause, const Vars& parameters) {
  std::optional<HeadCases> cases = head_cases(store, clause.head);
  if (!cases || clause.guard.is_true()) return cases;
  for (HeadCase& each : *cases) each.push_back(clause.guard);
  const auto is_parameter = [&](Var variable) { return contains(parameters, variable); };
  if (all_of(variables_of(store, clause.guard), is_parameter)) cases->push_back({!clause.guard});
  return cases;
}

GoalWay way_of(Store& store, const System& system, const Vars& parameters, const HeadCase& parts,
               const Vars& existentials) {
  GoalWay way;
  Terms constraints;
  Terms applications;
  for (const Formula part : parts) {
    if (!store.has(part, Feature::application)) {
      constraints.push_back(part);
    } else {
      (ranked_by(system, store.predicate(part)).valid() ? way.ranks : applications).push_back(part);
    }
  }
  way.guard = store.all(constraints);
  const IndexSet<Var> is_parameter = set_of(parameters);
  way.choices = filtered(variables_of(store, parts), [&](Var variable) { return !is_parameter.contains(variable); });
  // A goal that determines a choice comes before those that use it.
  std::stable_partition(applications.begin(), applications.end(), [&](Formula application) {
    const auto results = store.children(application).last(system.predicates[store.predicate(application)].results);
    return any_of(results,
                  [&](Term result) { return store.is_variable(result) && contains(way.choices, result.var()); });
  });
  // An existential that this way does not mention may have any value.
  Terms terms = mapped(existentials, [&](Var variable) {
    return contains(way.choices, variable) ? Term(variable) : constant_of(store, store.sort(variable), 0);
  });
  append(terms, applications);
  solve_for_locals(store, way.choices, way.guard, terms);
  way.witnesses.assign(terms.begin(), terms.begin() + std::ssize(existentials));
  for (const Formula application : std::span(terms).subspan(existentials.size())) {
    way.subgoals.push_back(atom_of(store, application));
  }
  return way;
}

bool add_ways(Store& store, const System& system, Goal& goal) {
  std::optional<HeadCases> cases = HeadCases(1);
  Vars existentials;
  for (const ClauseId id : goal.clauses) {
    const Clause& clause = system.clauses[id];
    const auto is_shared = [&](Var variable) { return contains(existentials, variable); };
    const std::optional<HeadCases> own = clause_cases(store, clause, goal.parameters);
    if (!own || !cases || any_of(clause.existentials, is_shared)) return false;
    cases = conjoined(*cases, *own);
    append(existentials, clause.existentials);
  }
  if (!cases) return false;
  for (const HeadCase& each : *cases) {
    GoalWay way = way_of(store, system, goal.parameters, each, existentials);
    if (!way.guard.is_false()) goal.ways.push_back(std::move(way));
  }
  return true;
}

// Ranks must not fall for ever, so a goal whose ways all have ranks and lead only to such goals cannot be met. To look
// for a failure inside a recursive function that has no assertion is one.
void drop_hopeless_ways(Goals& goals) {
  IndexVector<PredicateId, std::vector<PredicateId>> users(goals.goals.size());
  std::vector<PredicateId> pending;
  for (const PredicateId id : goals.goals.ids()) {
    pending.push_back(id);
    for (const GoalWay& way : goals.goals[id].ways) {
      for (const Atom& subgoal : way.subgoals) users[subgoal.predicate].push_back(id);
    }
  }
  IndexSet<PredicateId> hopeful;
  const auto is_hopeful = [&](const GoalWay& way) {
    return way.ranks.empty() ||
           all_of(way.subgoals, [&](const Atom& each) { return hopeful.contains(each.predicate); });
  };
  while (!pending.empty()) {
    const PredicateId id = pending.back();
    pending.pop_back();
    if (hopeful.contains(id) || !any_of(goals.goals[id].ways, is_hopeful)) continue;
    hopeful.insert(id);
    append(pending, users[id]);
  }
  for (Goal& goal : goals.goals) std::erase_if(goal.ways, std::not_fn(is_hopeful));
}

}  // namespace

std::optional<Goals> goals_of(Store& store, const System& system) {
  Goals result;
  for (const Predicate& predicate : system.predicates) {
    if (predicate.steady_in.valid()) return std::nullopt;
    result.goals.add({predicate.parameters, {}, {}});
  }
  result.root = result.goals.add();
  for (const ClauseId id : system.clauses.ids()) {
    const Terms& premises = system.clauses[id].premises;
    if (premises.size() > 1) return std::nullopt;
    Goal& goal = result.goals[premises.empty() ? result.root : store.predicate(premises[0])];
    if (!premises.empty() && !std::ranges::equal(store.children(premises[0]), as_terms(goal.parameters))) {
      return std::nullopt;
    }
    goal.clauses.push_back(id);
  }
  for (Goal& goal : result.goals) {
    if (!add_ways(store, system, goal)) return std::nullopt;
  }
  drop_hopeless_ways(result);
  return result;
}

Model model_at(const Store& store, const Goals& goals, const GoalNode& node) {
  const Goal& goal = goals.goals[node.predicate];
  const Vars& choices = goal.ways[node.way].choices;
  Model model(store);
  for (std::size_t i = 0; i < node.arguments.size(); ++i) model.set(goal.parameters[i], node.arguments[i]);
  for (std::size_t i = 0; i < node.choices.size(); ++i) model.set(choices[i], node.choices[i]);
  store.budget().charge(4 + node.arguments.size());
  return model;
}

}  // namespace ctlfo::core::horn
