#include "lia/region/hull.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/region/affine.hpp"

namespace ctlfo::core::lia {
namespace {

std::vector<Linear> equations_of(const Store& store, const Cube& cube) {
  std::vector<Linear> equations;
  for (const Formula literal : cube) {
    if (store.kind(literal) == Kind::equals) {
      equations.push_back(store.linear(store.child(literal)) - store.constant(literal));
    }
  }
  return equations;
}

// Equations that both cubes share, on variables that the differing ones do not touch, stay out of the matrix.
Cube common_equalities(Store& store, const Cube& first, const Cube& second) {
  std::uint64_t differing = 0;
  for (const Formula literal : joined(first, second)) {
    if (store.kind(literal) == Kind::equals && contains(first, literal) != contains(second, literal)) {
      differing |= store.signature(literal);
    }
  }
  const auto is_touched = [&](Formula literal) { return (store.signature(literal) & differing) != 0; };
  Cube result =
      filtered(first, [&](Formula literal) { return store.kind(literal) == Kind::equals && !is_touched(literal); });
  const auto first_equations = equations_of(store, filtered(first, is_touched));
  const auto second_equations = equations_of(store, filtered(second, is_touched));
  if (first_equations.size() + second_equations.size() <= 2 && first_equations != second_equations) return result;
  for (Linear& equation : affine_hull(first_equations, second_equations, store.budget())) {
    result.push_back(store.zero(std::move(equation)));
  }
  return result;
}

// A literal as `form = residue` modulo a modulus, which is 0 for an equality.
struct Congruence {
  Linear form;
  Integer residue;
  Integer modulus;
};

std::vector<Congruence> congruences_of(const Store& store, const Cube& cube) {
  std::vector<Congruence> congruences;
  for (const Formula literal : cube) {
    const Kind kind = store.kind(literal);
    if ((kind != Kind::equals && kind != Kind::divides) || store.sort(store.child(literal)) != Sort::integer) continue;
    const Linear& term = store.linear(store.child(literal));
    const Integer& constant = store.constant(literal).numerator();
    if (kind == Kind::equals) congruences.push_back({term, constant, 0});
    if (kind == Kind::divides) {
      congruences.push_back(
          {term - term.constant(), (literal.negated() ? 1 : 0) - term.constant().numerator(), constant});
    }
  }
  return congruences;
}

// The strongest congruence that the cube implies and that `given` does. Each model that breaks one leaves a divisor of
// its modulus.
Formula weakened(Regions& regions, const Congruence& given, const Cube& cube) {
  Store& store = regions.context().store;
  const Linear excess = given.form - given.residue;
  for (Integer modulus = given.modulus;;) {
    const Formula literal = modulus.is_zero() ? store.zero(excess) : store.divides(modulus, excess);
    if (regions.implies(cube, literal)) return literal;
    modulus = gcd(modulus, regions.model_of(joined(cube, std::array{!literal})).value().evaluate(excess).numerator());
  }
}

Cube common_congruences(Regions& regions, const Cube& first, const Cube& second) {
  const Store& store = regions.context().store;
  Cube result;
  for (const Congruence& each : congruences_of(store, first)) result.push_back(weakened(regions, each, second));
  for (const Congruence& each : congruences_of(store, second)) result.push_back(weakened(regions, each, first));
  return filtered(result, [&](Formula literal) { return store.kind(literal) == Kind::divides; });
}

void keep_implied(Regions& regions, const Cube& candidates, const Cube& other, bool congruences, Cube& result) {
  for (const Formula literal : candidates) {
    if (!congruences && regions.context().store.kind(literal) == Kind::divides) continue;
    if (regions.implies(other, literal)) result.push_back(literal);
  }
}

}  // namespace

Cube implied_lattice(Regions& regions, const Cube& cube, const Vars& variables, const Cube& like) {
  Store& store = regions.context().store;
  const auto equations_at = [&](Model& point) {
    return mapped(variables, [&](Var variable) { return Linear(variable) - point.value(variable); });
  };
  Model first = regions.model_of(cube).value();
  Cube result;
  for (std::vector<Linear> equations = equations_at(first);;) {
    result = mapped(equations, [&](const Linear& equation) { return store.zero(equation); });
    std::optional<Model> other = regions.model_of(joined(cube, std::array{!store.all(result)}));
    if (!other) break;
    equations = affine_hull(equations, equations_at(*other), store.budget());
  }
  std::vector<Linear> forms = mapped(congruences_of(store, like), [](const Congruence& each) { return each.form; });
  append(forms, filtered(variables, [&](Var variable) { return store.sort(variable) == Sort::integer; }));
  for (const Linear& form : forms) {
    result.push_back(weakened(regions, {form, first.evaluate(form).numerator(), 0}, cube));
  }
  return result;
}

Cube hull(Regions& regions, const Cube& first, const Cube& second, const HullOptions& options) {
  Store& store = regions.context().store;
  Cube result = common_equalities(store, first, second);
  if (options.congruences) append(result, common_congruences(regions, first, second));
  const auto is_flag = [&](Formula literal) { return !store.is_comparison(literal); };
  keep_implied(regions, filtered(first, is_flag), second, options.congruences, result);
  keep_implied(regions, filtered(second, is_flag), first, options.congruences, result);

  Terms probes = mapped(options.directions, [&](const Linear& direction) { return store.nonpositive(direction); });
  for (const Formula literal :
       split_equalities(store, filtered(joined(first, second), [&](Formula l) { return !contains(result, l); }))) {
    if (!store.is_comparison(literal)) continue;
    probes.push_back(store.nonpositive(store.linear(store.child(literal)) * (literal.negated() ? -1 : 1)));
  }
  sort_unique(probes);
  const auto direction = [&](Formula probe) { return store.linear(store.child(probe)) * (probe.negated() ? -1 : 1); };
  const auto first_bounds = mapped(probes, [&](Formula probe) { return regions.bound(first, direction(probe)); });
  for (std::size_t i = 0; i < probes.size(); ++i) {
    const std::optional<Formula>& bound = first_bounds[i];
    const std::optional<Formula> other = bound ? regions.bound(second, direction(probes[i])) : std::nullopt;
    if (bound && other) result.push_back(subsumes(store, *bound, *other) ? *other : *bound);
  }
  return merge_bounds(store, result).value_or(Cube());
}

Cube widen(Regions& regions, const Cube& old, const Cube& fresh, const Terms& thresholds, bool congruences) {
  Store& store = regions.context().store;
  Cube result = common_equalities(store, old, fresh);
  if (congruences) append(result, common_congruences(regions, old, fresh));
  keep_implied(regions, split_equalities(store, filtered(old, [&](Formula l) { return !contains(result, l); })), fresh,
               congruences, result);
  for (const Formula threshold : thresholds) {
    const bool superfluous = subsumes(store, result, threshold);
    if (!superfluous && regions.implies(fresh, threshold) && regions.implies(old, threshold)) {
      result.push_back(threshold);
    }
  }
  return merge_bounds(store, result).value_or(Cube());
}

}  // namespace ctlfo::core::lia
