#include "horn/pdr/generalisation.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/region/affine.hpp"
#include "lia/region/relaxed_projection.hpp"

namespace ctlfo::core::horn {
namespace {

constexpr std::size_t smallest_cluster = 3;

// A literal without its constant.
Term pattern_of(const Store& store, Formula literal) {
  return store.is_bound(literal) ? store.child(literal).negated_if(literal.negated()) : literal;
}

Cube in_pattern_order(const Store& store, Cube cube) {
  std::sort(cube.begin(), cube.end(),
            [&](Formula a, Formula b) { return pattern_of(store, a) < pattern_of(store, b); });
  return cube;
}

// The recent lemmas of the cube's pattern, itself first, with their literals in matching order.
Cubes cluster_of(const Store& store, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked) {
  Cubes cluster{in_pattern_order(store, blocked)};
  const auto alike = [&](Formula a, Formula b) { return pattern_of(store, a) == pattern_of(store, b); };
  for (const Frames::Lemma& lemma :
       std::span(lemmas).last(std::min(lemmas.size(), store.budget().option(Option::pdr_compared_lemmas)))) {
    if (lemma.blocked.size() != blocked.size()) continue;
    store.budget().charge(2 * blocked.size());
    Cube other = in_pattern_order(store, lemma.blocked);
    if (std::equal(other.begin(), other.end(), cluster[0].begin(), alike) && !contains(cluster, other)) {
      cluster.push_back(std::move(other));
    }
  }
  return cluster;
}

std::vector<std::size_t> varying_positions(const Cubes& cluster) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < cluster[0].size(); ++i) {
    if (any_of(cluster, [&](const Cube& cube) { return cube[i] != cluster[0][i]; })) positions.push_back(i);
  }
  return positions;
}

Cube drop_literals(Frames& frames, PredicateId predicate, Cube cube, Level level, std::size_t most_failures) {
  Cube needed;
  for (std::size_t failures = 0; failures < most_failures;) {
    const auto next =
        std::find_if(cube.begin(), cube.end(), [&](Formula literal) { return !contains(needed, literal); });
    if (next == cube.end() || cube.size() == 1) break;
    const Formula literal = *next;
    const Cube smaller = filtered(cube, [&](Formula other) { return other != literal; });
    if (frames.blocks(predicate, smaller, level)) {
      cube = frames.core(predicate, smaller);
      failures = 0;
    } else {
      needed.push_back(literal);
      ++failures;
    }
  }
  return cube;
}

}  // namespace

Cube generalise(Frames& frames, Store& store, PredicateId predicate, const Cube& cube, Level level, bool interpolate) {
  Cube result = frames.core(predicate, cube);
  if (interpolate) {
    const Cube sums = filtered(frames.consequences(predicate), [](Formula sum) { return !sum.is_false(); });
    const Cube flags = filtered(result, [&](Formula literal) { return !store.is_bound(literal); });
    const Cube weak = joined(flags, sums);
    if (!sums.empty() && frames.blocks(predicate, weak, level)) {
      result = frames.core(predicate, weak);
    } else {
      append(result, sums);
    }
  }
  result = drop_literals(frames, predicate, std::move(result), level,
                         store.budget().option(Option::pdr_generalisation_failures));
  std::sort(result.begin(), result.end());
  return result;
}

// Takes the varying constants for variables, which lie in the affine hull and the range of their values so far.
std::optional<Cube> subsume(Context& context, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked) {
  Store& store = context.store;
  const Cubes cluster = cluster_of(store, lemmas, blocked);
  const std::vector<std::size_t> varying = varying_positions(cluster);
  if (cluster.size() < smallest_cluster || varying.size() < 2) return std::nullopt;
  const auto is_hard_to_project = [&](Formula literal) {
    return store.has(literal, Feature::operation) &&
           (!store.is_comparison(literal) || store.has(literal, Feature::floor));
  };
  if (any_of(blocked, is_hard_to_project)) return std::nullopt;
  const Vars constants =
      mapped(varying, [&](std::size_t i) { return store.fresh(store.sort(store.child(cluster[0][i]))); });
  const auto point = [&](const Cube& cube) {
    std::vector<Linear> equations;
    for (std::size_t i = 0; i < varying.size(); ++i) {
      equations.push_back(Linear(constants[i]) - store.constant(cube[varying[i]]));
    }
    return equations;
  };
  std::vector<Linear> hull = point(cluster[0]);
  for (const Cube& cube : cluster) hull = affine_hull(hull, point(cube), store.budget());
  if (hull.empty()) return std::nullopt;

  Cube closure = joined(cluster[0], mapped(hull, [&](const Linear& equation) { return store.zero(equation); }));
  for (std::size_t i = 0; i < varying.size(); ++i) {
    const Formula literal = cluster[0][varying[i]];
    const Linear excess = store.linear(store.child(literal)) - constants[i];
    closure[varying[i]] = (store.kind(literal) == Kind::below ? store.negative(excess) : store.nonpositive(excess))
                              .negated_if(literal.negated());
    const auto values = mapped(cluster, [&](const Cube& cube) { return store.constant(cube[varying[i]]); });
    closure.push_back(store.less_equal(*std::min_element(values.begin(), values.end()), constants[i]));
    closure.push_back(store.less_equal(constants[i], *std::max_element(values.begin(), values.end())));
  }
  IndexSet<Var> kept;
  pre_order(store, blocked, [&](Term node) {
    if (store.kind(node) == Kind::variable || store.kind(node) == Kind::operation) kept.insert(node.var());
    return true;
  });
  const Cube projected = filtered(relaxed_projection(store, closure, kept), [&](Formula literal) {
    return store.kind(literal) != Kind::divides || contains(blocked, literal);
  });
  const std::optional<Cube> merged = merge_bounds(store, projected);
  if (!merged) return std::nullopt;
  return split_equalities(store, *merged);
}

std::optional<Cube> conjecture(const Store& store, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked,
                               const Cube& obligation) {
  const Cubes cluster = cluster_of(store, lemmas, blocked);
  const std::vector<std::size_t> varying = varying_positions(cluster);
  if (cluster.size() < smallest_cluster || varying.size() != 1) return std::nullopt;
  const Term pattern = pattern_of(store, cluster[0][varying[0]]);
  const Cube rest = filtered(obligation, [&](Formula literal) { return pattern_of(store, literal) != pattern; });
  if (rest.empty() || rest.size() == obligation.size()) return std::nullopt;
  return rest;
}

std::optional<Cube> concretise(Context& context, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked,
                               const Cube& obligation, Level level) {
  Store& store = context.store;
  Vars drifting;
  for (const Formula literal : blocked) {
    if (!store.is_bound(literal) || store.children(store.child(literal)).size() < 2) continue;
    const auto variables = store.children(store.child(literal));
    Terms forms;
    for (const Frames::Lemma& lemma :
         std::span(lemmas).last(std::min(lemmas.size(), store.budget().option(Option::pdr_compared_lemmas)))) {
      for (const Formula other : lemma.blocked) {
        if (store.is_bound(other) && std::ranges::equal(variables, store.children(store.child(other)))) {
          forms.push_back(store.child(other));
        }
      }
    }
    sort_unique(forms);
    for (const auto& [var, coefficient] : store.linear(store.child(literal)).monomials()) {
      if (forms.size() > 2 * smallest_cluster && abs(coefficient) > 2) drifting.push_back(var);
    }
  }
  if (drifting.empty()) return std::nullopt;
  Terms open = obligation;
  for (const Frames::Lemma& lemma : lemmas) {
    if (!lemma.subsumed && lemma.level > level) open.push_back(!store.all(lemma.blocked));
  }
  std::optional<Model> model = find_model(context, store.all(open));
  if (!model) return std::nullopt;
  Cube part;
  for (const Formula literal : obligation) {
    std::optional<Constraint> bound = store.is_bound(literal) ? as_constraint(store, literal) : std::nullopt;
    for (const Var variable : drifting) {
      if (!bound || bound->term.monomials().size() < 2 || !bound->term.mentions(variable)) continue;
      const Linear value = model->value(variable);
      part.push_back(store.nonpositive((Linear(variable) - value) * bound->term.coefficient(variable)));
      bound->term.substitute(variable, value);
    }
    part.push_back(bound ? as_formula(store, *bound) : literal);
  }
  if (part.size() == obligation.size()) return std::nullopt;
  return part;
}

}  // namespace ctlfo::core::horn
