#include "lia/region/cube.hpp"

#include "lia/constraint.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// Orders the bounds of one form: x < c lies just below x <= c.
std::pair<const Rational&, bool> height(const Store& store, Formula bound) {
  return {store.constant(bound), store.kind(bound) != Kind::below};
}

void eliminate_relaxed(Store& store, std::vector<Constraint>& constraints, Var variable) {
  const auto involves = [&](const Constraint& constraint) { return constraint.term.mentions(variable); };
  const std::vector<Constraint> involved = filtered(constraints, involves);
  std::erase_if(constraints, involves);
  store.budget().charge(constraints.size() + 20 * involved.size());
  const auto equality =
      std::find_if(involved.begin(), involved.end(), [](auto& c) { return c.relation == Relation::zero; });
  if (equality != involved.end()) {
    Linear value = equality->term / -equality->term.coefficient(variable);
    value.extract(variable);
    if (store.sort(variable) == Sort::integer && !store.is_integral(value) && store.is_integral(equality->term)) {
      constraints.push_back({value, Relation::divisible, 1});
    }
    for (Constraint constraint : involved) {
      constraint.term.substitute(variable, value);
      if (constraint.relation != Relation::divisible || store.is_integral(equality->term))
        constraints.push_back(std::move(constraint));
    }
    return;
  }
  constexpr std::size_t most_resolvents = 16;
  const std::size_t limit = constraints.size() + most_resolvents;
  for (const Constraint& upper : involved) {
    for (const Constraint& lower : involved) {
      const bool opposed = upper.term.coefficient(variable).sign() > 0 && lower.term.coefficient(variable).sign() < 0;
      if (opposed && upper.is_inequality() && lower.is_inequality() && constraints.size() < limit) {
        constraints.push_back(resolve(upper, lower, variable));
      }
    }
  }
}

}  // namespace

bool is_convex(const Store& store, Formula literal) {
  if (store.has(literal, Feature::choice)) return false;
  switch (store.kind(literal)) {
    case Kind::variable:
    case Kind::at_most:
    case Kind::below: return true;
    case Kind::equals: return !literal.negated();
    case Kind::divides: return !literal.negated() || store.constant(literal) == 2;
    default: return false;
  }
}

std::optional<Cube> as_cube(const Store& store, Formula formula) {
  Cube cube = conjuncts_of(store, formula);
  if (!all_of(cube, [&](Formula literal) { return is_convex(store, literal); })) return std::nullopt;
  return cube;
}

Formula as_formula(Store& store, const Cubes& cubes) {
  return store.any(mapped(cubes, [&](const Cube& cube) { return store.all(cube); }));
}

bool subsumes(const Store& store, Formula stronger, Formula weaker) {
  if (stronger == weaker) return true;
  if (!store.is_comparison(stronger) || !store.is_comparison(weaker) || store.child(stronger) != store.child(weaker)) {
    return false;
  }
  if (store.kind(stronger) == Kind::equals) {
    if (stronger.negated()) return false;
    const bool holds = store.kind(weaker) == Kind::equals ? stronger == weaker.positive()
                                                          : height(store, stronger) <= height(store, weaker);
    return holds != weaker.negated();
  }
  if (store.kind(weaker) == Kind::equals) return weaker.negated() && subsumes(store, !weaker, !stronger);
  if (stronger.negated() != weaker.negated()) return false;
  return stronger.negated() ? height(store, weaker) <= height(store, stronger)
                            : height(store, stronger) <= height(store, weaker);
}

Cube split_equalities(Store& store, const Cube& cube) {
  Cube result;
  for (const Formula literal : cube) {
    if (store.kind(literal) != Kind::equals || literal.negated()) {
      result.push_back(literal);
      continue;
    }
    result.push_back(store.atom(Kind::at_most, store.child(literal), store.constant(literal)));
    result.push_back(!store.atom(Kind::below, store.child(literal), store.constant(literal)));
  }
  return result;
}

std::optional<Cube> merge_bounds(Store& store, const Cube& cube) {
  Cube result;
  store.budget().charge(cube.size() * (cube.size() / 4 + 1));
  for (Formula literal : cube) {
    if (literal.is_false()) return std::nullopt;
    if (literal.is_true() || any_of(result, [&](Formula kept) { return subsumes(store, kept, literal); })) continue;
    for (const Formula kept : result) {
      if (subsumes(store, kept, !literal)) return std::nullopt;
      const auto is_bound = [&](Formula f) { return store.kind(f) == Kind::at_most || store.kind(f) == Kind::below; };
      if (!is_bound(kept) || !is_bound(literal) || store.child(kept) != store.child(literal) ||
          kept.negated() == literal.negated())
        continue;
      const Formula upper = kept.negated() ? literal : kept;
      const Formula lower = kept.negated() ? kept : literal;
      const int step = store.sort(store.child(upper)) == Sort::integer ? 1 : 0;
      if (store.constant(lower) + step == store.constant(upper))
        literal = store.atom(Kind::equals, store.child(upper), store.constant(upper));
    }
    std::erase_if(result, [&](Formula kept) { return subsumes(store, literal, kept); });
    result.push_back(literal);
  }
  std::sort(result.begin(), result.end());
  return result;
}

Cube relaxed_projection(Store& store, const Cube& cube, const IndexSet<Var>& kept) {
  Cube result;
  std::vector<Constraint> constraints;
  Vars eliminated;
  FloorNamer without_floors(store);
  Cube literals = mapped(cube, [&](Formula literal) { return without_floors(literal); });
  append(literals, without_floors.definitions);
  for (const Formula literal : literals) {
    if (store.kind(literal) == Kind::truth || store.kind(literal) == Kind::variable) {
      if (literal.is_false() || kept.contains(literal.var())) result.push_back(literal);
      continue;
    }
    const std::size_t before = eliminated.size();
    for (const Monomial& monomial : store.linear(store.child(literal)).monomials()) {
      if (!kept.contains(monomial.var)) eliminated.push_back(monomial.var);
    }
    if (eliminated.size() == before) {
      result.push_back(literal);
    } else if (auto constraint = as_constraint(store, literal)) {
      constraints.push_back(std::move(*constraint));
    } else if (store.kind(literal) == Kind::divides && store.constant(literal) == 2) {
      constraints.push_back({store.linear(store.child(literal)) + 1, Relation::divisible, 2});
    }
  }
  sort_unique(eliminated);
  while (!eliminated.empty()) {
    auto next = std::find_if(eliminated.begin(), eliminated.end(), [&](Var variable) {
      return any_of(constraints,
                    [&](const Constraint& c) { return c.relation == Relation::zero && c.term.mentions(variable); });
    });
    if (next == eliminated.end()) --next;
    eliminate_relaxed(store, constraints, *next);
    eliminated.erase(next);
  }
  for (const Constraint& constraint : constraints) result.push_back(as_formula(store, constraint));
  return result;
}

Term FloorNamer::operator()(Term term) {
  const auto name = [&](Term /*old*/, Term rebuilt) -> Term {
    if (store_.kind(rebuilt) != Kind::floor) return rebuilt;
    const Linear& argument = store_.linear(store_.child(rebuilt));
    if (limit_ && argument.denominator() > *limit_) return rebuilt;
    const Var whole = store_.fresh(Sort::integer);
    names.push_back(whole);
    definitions.push_back(store_.less_equal(whole, argument));
    definitions.push_back(store_.less(argument, Linear(whole) + 1));
    return whole;
  };
  return transform(
      store_, term, cache_, [&](Term node) { return !store_.has(node, Feature::floor); }, name);
}

}  // namespace ctlfo::core::lia
