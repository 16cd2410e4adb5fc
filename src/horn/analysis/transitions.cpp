#include "horn/analysis/transitions.hpp"

#include "lia/elimination/floor_namer.hpp"
#include "lia/elimination/implicant.hpp"

namespace ctlfo::core::horn {
namespace {

// Adds the transition with its floors named and its defined choices solved.
void add_case(Regions& regions, const Cube& invariant, Transition transition, std::vector<Transition>& cases) {
  Store& store = regions.context().store;
  FloorNamer without_floors(store);
  for (Term& argument : transition.arguments) argument = without_floors(argument);
  for (Formula& literal : transition.guard) literal = without_floors(literal);
  append(transition.choices, without_floors.names);
  Formula guard = store.all(joined(transition.guard, without_floors.definitions));
  solve_for_locals(store, transition.choices, guard, transition.arguments);
  const Vars passed = variables_of(store, transition.arguments);
  const Vars unused = filtered(transition.choices, [&](Var choice) { return !contains(passed, choice); });
  std::erase_if(transition.choices, [&](Var choice) { return contains(unused, choice); });
  for (Cube& cube : regions.cover_projection(guard, unused, invariant)) {
    cases.push_back(transition);
    cases.back().guard = std::move(cube);
  }
}

// Whether the floor counts how often a value wraps around a machine word.
bool counts_wraps(const Store& store, Term term) {
  if (store.kind(term) != Kind::floor) return false;
  const Integer divisor = store.linear(store.child(term)).denominator();
  for (Integer size = 256; size <= divisor; size *= size) {
    if (size == divisor) return true;
  }
  return false;
}

// Sets apart the case in which a remainder by a word's size changes nothing. A counter then moves by a constant, and
// its loop can be accelerated. A move with choices has its cases already, as those of C do.
Move with_unwrapped_case(Store& store, Move move) {
  constexpr std::size_t most_floors = 2;  // each doubles the cases
  const Terms terms = joined(move.arguments, std::array{move.guard});
  if (any_of(terms, [&](Term term) { return store.has(term, Feature::choice); })) return move;
  Terms floors;
  pre_order(store, terms, [&](Term node) {
    if (counts_wraps(store, node)) floors.push_back(node);
    return store.has(node, Feature::floor);
  });
  if (floors.empty() || floors.size() > most_floors) return move;
  const auto split = [&](Term old, Term rebuilt) {
    if (!contains(floors, old)) return rebuilt;
    const Linear& fraction = store.linear(store.child(old));
    return store.choice(store.both(!store.negative(fraction), store.less(fraction, 1)), store.sum(0), old);
  };
  move.guard = transform(store, move.guard, Feature::floor, split);
  for (Term& argument : move.arguments) argument = transform(store, argument, Feature::floor, split);
  return move;
}

}  // namespace

std::vector<Transition> convex_cases(Regions& regions, const Cube& invariant, const Move& given) {
  Store& store = regions.context().store;
  const Move move = with_unwrapped_case(store, given);
  const auto is_simple = [&](Term argument) {
    return store.is_boolean(argument) ? store.children(argument).empty() : !store.has(argument, Feature::choice);
  };
  std::vector<Transition> cases;
  if (all_of(move.arguments, is_simple)) {
    for (Cube& cube : regions.cover(move.guard, invariant)) {
      add_case(regions, invariant, {{}, {}, std::move(cube), move.choices, move.arguments, move.progress}, cases);
    }
    return cases;
  }
  Solver solver(regions.context());
  solver.add(store.both(store.all(invariant), move.guard));
  while (solver.check()) {
    Model model = solver.model();
    Implicant literals(store, model);
    literals.add(move.guard);
    Terms arguments = mapped(move.arguments, [&](Term argument) { return literals.resolve(argument); });
    solver.add(!store.all(literals.literals()));
    add_case(regions, invariant, {{}, {}, literals.literals(), move.choices, std::move(arguments), move.progress},
             cases);
  }
  return cases;
}

Terms after(Store& store, const TransitionSystem& system, const Transition& transition, const Terms& terms) {
  return Substitution(store, system.points[transition.target].parameters, transition.arguments)(terms);
}

Transition compose(Store& store, const TransitionSystem& system, const Transition& first, const Transition& second) {
  const Vars choices = copies_of(store, second.choices);
  Substitution step(store, system.points[first.target].parameters, first.arguments);
  for (std::size_t i = 0; i < choices.size(); ++i) step.bind(second.choices[i], choices[i]);
  Cube guard = merge_bounds(store, joined(first.guard, step(second.guard))).value_or(Cube{never});
  return {first.source,           second.target,
          std::move(guard),       joined(first.choices, choices),
          step(second.arguments), std::max(first.progress, second.progress)};
}

Transition compose(Store& store, const TransitionSystem& system, std::span<const Transition> path) {
  Transition whole = path[0];
  for (const Transition& step : path.subspan(1)) whole = compose(store, system, whole, step);
  return whole;
}

Cubes preimage(Regions& regions, const TransitionSystem& system, const Transition& transition, const Terms& region) {
  Store& store = regions.context().store;
  const Formula step = store.all(joined(transition.guard, after(store, system, transition, region)));
  return regions.cover_projection(step, transition.choices, system.points[transition.source].invariant);
}

Terms piecewise(Store& store, std::span<const RankCase> cases) {
  std::size_t length = 0;
  for (const RankCase& each : cases) length = std::max(length, each.rank.size());
  Terms result(length);
  for (auto each = cases.rbegin(); each != cases.rend(); ++each) {
    for (std::size_t i = 0; i < length; ++i) {
      const Term component = i < each->rank.size() ? each->rank[i] : store.sum(0);
      result[i] = each == cases.rbegin() ? component : store.choice(each->region, component, result[i]);
    }
  }
  return result;
}

}  // namespace ctlfo::core::horn
