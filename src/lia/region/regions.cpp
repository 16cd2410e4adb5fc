#include "lia/region/regions.hpp"

#include "lia/elimination/floor_namer.hpp"
#include "lia/elimination/implicant.hpp"
#include "lia/elimination/projection.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {

// Decides literals by inspection, or removes those that cannot matter: the bounds of a form that has a variable of its
// own, with coefficient 1, can be met whatever the other variables are.
std::optional<bool> Regions::inspect(Terms& literals) {
  const std::size_t most_literals = context_.option(Option::region_inspected_literals);
  const auto is_plain = [&](Formula f) {
    return f.is_true() || (is_convex(store_, f) && !store_.has(f, Feature::floor));
  };
  if (contains(literals, never)) return false;
  if (literals.size() > most_literals) return std::nullopt;
  auto merged = merge_bounds(store_, literals);
  if (!merged) return false;
  literals = std::move(*merged);
  if (!all_of(literals, is_plain)) return std::nullopt;
  std::erase_if(literals, [&](Formula literal) { return store_.kind(literal) == Kind::variable; });

  const auto group = [&](Formula literal) {
    return store_.kind(literal) == Kind::divides ? literal : store_.child(literal);
  };
  for (std::size_t before = 0; !literals.empty() && before != literals.size();) {
    before = literals.size();
    IndexMap<Var, Term> sole_group;  // `always` for a variable of several groups
    for (const Formula literal : literals) {
      for (const Monomial& monomial : store_.linear(store_.child(literal)).monomials()) {
        if (!sole_group.insert(monomial.var, group(literal)) && sole_group.at(monomial.var) != group(literal)) {
          sole_group[monomial.var] = always;
        }
      }
    }
    std::erase_if(literals, [&](Formula literal) {
      const Term form = store_.child(literal);
      return any_of(store_.linear(form).monomials(), [&](const Monomial& m) {
        const bool absorbs = store_.sort(m.var) == Sort::real ||
                             (store_.sort(form) == Sort::integer && m.coefficient.numerator().is_unit());
        return absorbs && sole_group.at(m.var) != always;
      });
    });
    store_.budget().charge(4 * before);
  }
  return literals.empty() ? std::optional(true) : std::nullopt;
}

bool Regions::satisfiable(const Terms& conjuncts) {
  Terms literals = conjuncts;
  if (const auto answer = inspect(literals)) return *answer;
  const Formula question = store_.all(literals);
  if (const bool* known = satisfiable_.find(question)) return *known;
  scratch_.clear();
  scratch_.add(question);
  const bool answer = scratch_.check();
  satisfiable_.insert(question, answer);
  return answer;
}

bool Regions::satisfiable(const Cube& known, Formula formula) {
  return !formula.is_false() && satisfiable(joined(conjuncts_of(store_, formula), known));
}

std::optional<Model> Regions::model_of(const Terms& conjuncts) {
  scratch_.clear();
  for (const Formula conjunct : conjuncts) scratch_.add(conjunct);
  if (!scratch_.check()) return std::nullopt;
  return scratch_.model();
}

bool Regions::implies(const Cube& cube, Formula formula) {
  if (formula.is_true() || subsumes(store_, cube, formula)) return true;
  if (store_.kind(formula) == Kind::equals && !formula.negated()) {
    return all_of(split_equalities(store_, {formula}), [&](Formula half) { return implies(cube, half); });
  }
  return !satisfiable(cube, !formula);
}

bool Regions::includes(const Cube& outer, const Cube& inner) {
  const auto clashes = [&](Formula literal) { return subsumes(store_, inner, !literal); };
  return !any_of(outer, clashes) && all_of(outer, [&](Formula literal) { return implies(inner, literal); });
}

std::optional<Formula> Regions::bound(const Cube& cube, const Linear& direction) {
  // Only literals that variables link to the direction matter.
  IndexSet<Var> linked;
  for (const Monomial& monomial : direction.monomials()) linked.insert(monomial.var);
  Cube rest = filtered(cube, [&](Formula literal) { return store_.is_comparison(literal); });
  Cube relevant;
  IndexSet<Var> constrained;
  for (std::size_t before = rest.size() + 1; before != rest.size();) {
    before = rest.size();
    std::erase_if(rest, [&](Formula literal) {
      const auto& monomials = store_.linear(store_.child(literal)).monomials();
      if (!any_of(monomials, [&](const Monomial& m) { return linked.contains(m.var); })) return false;
      for (const Monomial& monomial : monomials) {
        linked.insert(monomial.var);
        constrained.insert(monomial.var);
      }
      relevant.push_back(literal);
      return true;
    });
  }
  if (constrained.size() < linked.size()) return std::nullopt;
  const Formula probe = store_.nonpositive(direction);
  if (all_of(relevant, [&](Formula literal) { return store_.child(literal) == store_.child(probe); })) {
    for (const Formula literal : split_equalities(store_, relevant)) {
      if (literal.negated() == probe.negated()) return literal;
    }
    return std::nullopt;
  }
  if (const Formula question = store_.all(relevant); question != bounded_cube_) {
    bounded_cube_ = never;
    bounds_.clear();
    bounds_.add(question);
    if (!bounds_.check()) return never;
    bounded_cube_ = question;
  }
  const Formula current = std::exchange(bounded_cube_, never);
  const std::optional<Supremum> supremum = bounds_.local_supremum(direction);
  bounded_cube_ = current;
  if (!supremum) return std::nullopt;
  return supremum->attained ? store_.less_equal(direction, supremum->value) : store_.less(direction, supremum->value);
}

std::optional<Cube> Regions::reduce(const Cube& cube, const Cube& known) {
  std::optional<Cube> result = merge_bounds(store_, cube);
  if (!result || !satisfiable(joined(*result, known))) return std::nullopt;
  // Complicated literals are the first to go.
  const auto size = [&](Formula literal) {
    return store_.children(literal).empty() ? 0 : store_.children(store_.child(literal)).size();
  };
  std::stable_sort(result->begin(), result->end(), [&](Formula a, Formula b) { return size(a) < size(b); });
  for (std::size_t i = result->size(); i-- > 0;) {
    const Formula literal = std::exchange((*result)[i], always);
    if (!implies(joined(*result, known), literal)) (*result)[i] = literal;
  }
  std::erase(*result, always);
  std::sort(result->begin(), result->end());
  return result;
}

// Drops literals, or weakens them to others of the vocabulary, while the cube stays clear of `outside_`.
Cube Regions::enlarge(const Cube& cube, const Terms& vocabulary) {
  Cube result = split_equalities(store_, cube);
  if (!outside_.check(result)) result = outside_.core();
  for (std::size_t i = result.size(); i-- > 0;) {
    const Formula literal = result[i];
    if (literal.is_true()) continue;
    result[i] = always;
    if (!outside_.check(result)) continue;
    Terms weaker =
        filtered(vocabulary, [&](Formula other) { return other != literal && subsumes(store_, literal, other); });
    std::sort(weaker.begin(), weaker.end(), [&](Formula a, Formula b) { return a != b && subsumes(store_, a, b); });
    const auto too_weak = std::partition_point(weaker.begin(), weaker.end(), [&](Formula candidate) {
      result[i] = candidate;
      return !outside_.check(result);
    });
    result[i] = too_weak == weaker.begin() ? literal : *(too_weak - 1);
  }
  return merge_bounds(store_, result).value_or(cube);
}

void Regions::drop_covered(Cubes& cubes, const Cube& known) {
  if (cubes.size() < 2) return;
  inside_.clear();
  inside_.add(store_.all(known));
  Terms others = mapped(cubes, [&](const Cube& cube) { return !store_.all(cube); });
  Cubes kept;
  for (std::size_t i = 0; i < cubes.size(); ++i) {
    const Formula excluded = std::exchange(others[i], always);
    if (i + 1 < cubes.size() && !inside_.check(joined(others, cubes[i]))) continue;
    others[i] = excluded;
    kept.push_back(std::move(cubes[i]));
  }
  cubes = std::move(kept);
}

Cubes Regions::enumerate_primes(Formula formula, const Cube& known) {
  inside_.clear();
  inside_.add(store_.all(known));
  inside_.add(formula);
  if (!inside_.check()) return {};
  outside_.clear();
  outside_.add(store_.all(known));
  outside_.add(!formula);
  if (!outside_.check()) return {Cube()};
  Terms vocabulary;
  pre_order(store_, std::array{formula}, [&](Term node) {
    if (!store_.is_comparison(node)) return true;
    if (store_.has(node, Feature::choice)) return false;
    for (const Formula bound : split_equalities(store_, {node})) append(vocabulary, std::array{bound, !bound});
    return false;
  });
  sort_unique(vocabulary);
  Cubes cubes;
  do {
    Model model = inside_.model();
    cubes.push_back(enlarge(implicant(store_, formula, model), vocabulary));
    inside_.add(!store_.all(cubes.back()));
  } while (inside_.check());
  drop_covered(cubes, known);
  return cubes;
}

std::uint64_t Regions::key_of(Formula formula, const Cube& known) {
  return std::uint64_t{formula.raw()} << 32 | store_.all(known).raw();
}

// The names of the eliminated variables do not matter to a projection.
Formula Regions::with_anonymous(const Vars& variables, Formula formula) {
  Substitution rename(store_);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    Vars& names = anonymous_[store_.sort(variables[i])];
    while (names.size() <= i) names.push_back(store_.fresh(store_.sort(variables[i])));
    rename.bind(variables[i], names[i]);
  }
  return rename(formula);
}

Cubes Regions::cover(Formula formula, const Cube& known) {
  if (store_.kind(formula) == Kind::truth) return formula.is_true() ? Cubes(1) : Cubes();
  const std::uint64_t key = key_of(formula, known);
  if (const auto found = covers_.find(key); found != covers_.end()) return found->second;
  // Eliminating a floor splits into up to as many cases as its denominator says.
  FloorNamer without_floors(store_, 8);
  const Formula plain = without_floors(formula);
  Cubes cubes;
  if (!without_floors.names.empty()) {
    cubes = cover_projection(store_.both(plain, store_.all(without_floors.definitions)), without_floors.names, known);
  } else if (const auto cube = as_cube(store_, formula)) {
    if (auto reduced = reduce(*cube, known)) cubes.push_back(std::move(*reduced));
  } else {
    cubes = enumerate_primes(formula, known);
  }
  return covers_[key] = std::move(cubes);
}

Cubes Regions::cover_projection(Formula formula, const Vars& variables, const Cube& known) {
  if (!mentions(store_, formula, variables)) return cover(formula, known);
  assert(!mentions(store_, store_.all(known), variables));
  const std::uint64_t key = key_of(with_anonymous(variables, formula), known);
  if (const auto found = projections_.find(key); found != projections_.end()) return found->second;
  inside_.clear();
  inside_.add(store_.all(known));
  inside_.add(formula);
  Cubes pieces;
  while (inside_.check()) {
    Model model = inside_.model();
    pieces.push_back(project(context_, formula, variables, model));
    inside_.add(!store_.all(pieces.back()));
  }
  const Formula projection = as_formula(store_, pieces);
  if (!store_.has(projection, Feature::floor)) pieces = cover(projection, known);
  return projections_[key] = std::move(pieces);
}

Cubes Regions::partition(Formula formula, const Cube& known) {
  Cubes parts;
  for (Formula rest = formula;;) {
    const Cubes cubes = cover(rest, known);
    if (cubes.empty()) return parts;
    const auto fewer = [](const Cube& a, const Cube& b) { return a.size() < b.size(); };
    const auto overlaps = [&](const Cube& cube) {
      return any_of(parts, [&](const Cube& part) { return satisfiable(joined(joined(part, cube), known)); });
    };
    Cubes by_size = cubes;
    std::stable_sort(by_size.begin(), by_size.end(), fewer);
    Cubes left;
    for (const Cube& cube : by_size) (overlaps(cube) ? left : parts).push_back(cube);
    if (left.empty()) return parts;
    rest = store_.both(as_formula(store_, left), !as_formula(store_, parts));
  }
}

}  // namespace ctlfo::core::lia
