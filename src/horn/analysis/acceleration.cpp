#include "horn/analysis/acceleration.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/elimination/implicant.hpp"
#include "lia/elimination/projection.hpp"

namespace ctlfo::core::horn {

std::optional<Transition> Accelerator::fix_choices(const Transition& step, Model& model, const Cube& next,
                                                   bool by_projection) {
  if (step.choices.empty()) return step;
  Terms values = mapped(step.choices, [&](Var choice) { return model.constant(choice, store_); });
  Implicant cases(store_, model);
  if (by_projection) {
    const Formula goal = store_.all(joined(step.guard, after(store_, system_, step, next)));
    if (!model.holds(goal)) return std::nullopt;
    values = project_with_witnesses(regions_.context(), goal, step.choices, model).witnesses;
    for (Term& value : values) value = cases.resolve(value);
  }
  Substitution fix(store_, step.choices, values);
  Transition fixed{step.source, step.target,         joined(fix(step.guard), cases.literals()),
                   {},          fix(step.arguments), step.progress};
  const auto has_floor = [&](Term term) { return store_.has(term, Feature::floor); };
  if (any_of(fixed.guard, has_floor) || any_of(fixed.arguments, has_floor)) return std::nullopt;
  return fixed;
}

std::vector<std::vector<Transition>> Accelerator::determinise(const std::vector<Transition>& cycle,
                                                              const Cube& target) {
  if (all_of(cycle, [](const Transition& step) { return step.choices.empty(); })) return {cycle};
  std::vector<Transition> prefixes{cycle[0]};
  for (std::size_t i = 1; i < cycle.size(); ++i) {
    prefixes.push_back(compose(store_, system_, prefixes.back(), cycle[i]));
  }
  const Point& head = system_.points[cycle[0].source];
  Terms entering =
      joined(joined(head.invariant, prefixes.back().guard), after(store_, system_, prefixes.back(), target));
  entering.push_back(!store_.all(target));
  std::optional<Model> run = regions_.model_of(entering);
  if (!run) return {};

  std::vector<std::vector<Transition>> versions;
  for (const bool by_projection : {false, true}) {
    std::vector<Transition> fixed;
    Cube next = target;
    for (std::size_t i = cycle.size(); i-- > 0;) {
      const Vars& parameters = system_.points[cycle[i].source].parameters;
      Model local(store_);
      for (std::size_t j = 0; j < parameters.size(); ++j) {
        local.set(parameters[j], run->value(i == 0 ? parameters[j] : prefixes[i - 1].arguments[j]));
      }
      const auto renamed = std::span(prefixes[i].choices).last(cycle[i].choices.size());
      for (std::size_t j = 0; j < renamed.size(); ++j) local.set(cycle[i].choices[j], run->value(renamed[j]));
      const std::optional<Transition> step = fix_choices(cycle[i], local, next, by_projection);
      if (!step) break;
      next = joined(step->guard, after(store_, system_, *step, next));
      fixed.insert(fixed.begin(), *step);
    }
    if (fixed.size() == cycle.size()) versions.push_back(std::move(fixed));
  }
  return versions;
}

// What the second turn adds, which resets no longer disturb.
std::optional<std::vector<Integer>> Accelerator::find_shift(const Transition& turn, bool speculate) {
  const Transition twice = compose(store_, system_, turn, turn);
  const Cube domain = joined(system_.points[turn.source].invariant, twice.guard);
  if (!regions_.satisfiable(domain)) return std::nullopt;
  std::optional<Model> model;
  std::vector<Integer> shift(turn.arguments.size());
  for (std::size_t i = 0; i < shift.size(); ++i) {
    if (store_.is_boolean(turn.arguments[i])) continue;
    const Linear change = store_.linear(twice.arguments[i]) - store_.linear(turn.arguments[i]);
    if (!change.is_constant() && !model) model = regions_.model_of(domain);
    const Rational amount = model ? model->evaluate(change) : change.constant();
    const bool real = store_.sort(system_.points[turn.source].parameters[i]) == Sort::real;
    if ((real && !amount.is_zero()) || (!speculate && !regions_.implies(domain, store_.equal(change, amount)))) {
      return std::nullopt;
    }
    shift[i] = amount.numerator();
  }
  if (all_of(shift, [](const Integer& amount) { return amount.is_zero(); })) return std::nullopt;
  return shift;
}

Terms Accelerator::shifted(const Loop& loop, const Terms& terms, const Linear& turns) {
  const Vars& parameters = system_.points[loop.steps[0].source].parameters;
  Substitution shift(store_);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!loop.shift[i].is_zero()) shift.bind(parameters[i], store_.sum(turns * loop.shift[i] + parameters[i]));
  }
  return shift(terms);
}

std::optional<Loop> Accelerator::as_loop(const std::vector<Transition>& cycle, bool speculate) {
  const Transition turn = compose(store_, system_, cycle);
  const Point& head = system_.points[turn.source];
  auto shift = find_shift(turn, speculate);
  if (!shift) return std::nullopt;
  Loop loop{cycle, turn.guard, std::move(*shift), {}};
  const Terms moved = shifted(loop, as_terms(head.parameters), 1);
  for (std::size_t i = 0; i < moved.size(); ++i) loop.guard.push_back(store_.same(turn.arguments[i], moved[i]));
  const auto convex = as_cube(store_, store_.all(loop.guard));
  if (!convex) return std::nullopt;
  loop.guard = *convex;
  const Cube next = shifted(loop, loop.guard, 1);
  if (!regions_.satisfiable(joined(joined(head.invariant, loop.guard), next))) return std::nullopt;

  const Var count = store_.fresh(Sort::integer, "turns");
  Cube guard = joined(loop.guard, shifted(loop, loop.guard, Linear(count) - 1));
  guard.push_back(store_.less_equal(1, count));
  sort_unique(guard);
  loop.turns = {turn.source,  turn.source, std::move(guard), {count}, shifted(loop, as_terms(head.parameters), count),
                turn.progress};
  return loop;
}

Rational Accelerator::drift(const Loop& loop, const Linear& term) const {
  const Vars& parameters = system_.points[loop.steps[0].source].parameters;
  Rational total;
  for (std::size_t i = 0; i < parameters.size(); ++i) total += term.coefficient(parameters[i]) * loop.shift[i];
  return total;
}

// The slack of a bound that each turn brings nearer.
std::optional<Linear> Accelerator::falling_bound(const Loop& loop, const Cube& cube) const {
  for (const Formula literal : split_equalities(store_, cube)) {
    const auto bound = as_constraint(store_, literal);
    if (bound && bound->is_inequality() && drift(loop, bound->term).sign() > 0) return -bound->term;
  }
  return std::nullopt;
}

// Without a bound that falls, the distance is how far the target's inequalities are violated, and then how many turns
// its congruences are away.
std::optional<Term> Accelerator::distance(const Loop& loop, const Cube& target) {
  const auto longest_period = static_cast<int>(store_.budget().option(Option::acceleration_period));
  if (any_of(target, [&](Formula literal) { return store_.has(literal, Feature::floor); })) return std::nullopt;
  if (const auto bound = falling_bound(loop, joined(loop.guard, target))) return store_.sum(*bound);
  std::vector<Linear> violations;
  Cube congruences;
  Integer period = 1;
  for (const Formula literal : target) {
    if (store_.kind(literal) == Kind::variable) continue;
    const Rational speed = drift(loop, store_.linear(store_.child(literal)));
    if (store_.kind(literal) == Kind::divides) {
      const Integer& modulus = store_.constant(literal).numerator();
      period = lcm(period, modulus / gcd(modulus, speed.numerator()));
      congruences.push_back(literal);
    } else if (const auto bound = as_constraint(store_, literal); bound && !speed.is_zero()) {
      violations.push_back(bound->term + (store_.is_integral(bound->term) ? 0 : abs(speed)));
    }
  }
  if (period > longest_period) return std::nullopt;
  if (period.is_one() && violations.size() == 1) return store_.sum(violations[0]);
  Term wait = store_.sum(period - 1);
  for (Integer turns = period - 2; turns >= 0; turns -= 1) {
    wait = store_.choice(store_.all(shifted(loop, congruences, turns)), store_.sum(turns), wait);
  }
  Linear total = store_.linear(wait);
  for (const Linear& violation : violations) {
    total.add(store_.linear(store_.maximum(store_.sum(violation), store_.sum(0))), period);
  }
  return store_.sum(total);
}

}  // namespace ctlfo::core::horn
