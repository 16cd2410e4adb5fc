#include "lia/rivals/plain_problem.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/elimination/floor_namer.hpp"

namespace ctlfo::core::lia {
namespace {

Formula without_divisibilities(Store& store, Formula formula) {
  IndexMap<Term, Term> cache;
  const auto as_bound = [&](Term /*old*/, Term node) {
    if (store.kind(node) != Kind::divides) return node;
    const Linear quotient = store.linear(store.child(node)) / store.constant(node);
    return store.less_equal(quotient, store.linear(store.floor(quotient))).negated_if(node.negated());
  };
  return transform(
      store, formula, cache, [](Term /*node*/) { return false; }, as_bound);
}

Formula with_terms_named(Store& store, Formula formula) {
  FloorNamer floors(store);
  Terms conjuncts{floors(without_divisibilities(store, formula))};
  append(conjuncts, floors.definitions);
  Terms definitions;
  const Formula named = transform(store, store.all(conjuncts), Feature::choice, [&](Term /*old*/, Term node) -> Term {
    if (store.kind(node) != Kind::choice || store.is_boolean(node)) return node;
    const Var name = store.fresh(store.sort(node));
    for (const bool is_then : {true, false}) {
      const Formula takes_branch = store.same(name, store.child(node, is_then ? 1 : 2));
      definitions.push_back(store.implies(store.child(node).negated_if(!is_then), takes_branch));
    }
    return name;
  });
  return store.both(named, store.all(definitions));
}

// If every atom is about differences, adding one number to all variables leaves a solution a solution. So one integer
// may be taken to be 0, and the best is the one that most of the conjuncts bound the others against.
Formula with_origin_fixed(Store& store, Formula formula) {
  bool has_differences_only = true;
  pre_order(store, std::array{formula}, [&](Term node) {
    if (!store.is_comparison(node)) return has_differences_only;
    Rational total;
    for (const Monomial& monomial : store.linear(store.child(node)).monomials()) total += monomial.coefficient;
    has_differences_only = has_differences_only && total.is_zero();
    return false;
  });
  if (!has_differences_only) return formula;
  IndexMap<Var, std::size_t> uses;
  for (const Formula conjunct : conjuncts_of(store, formula)) {
    if (!store.is_comparison(conjunct)) continue;
    for (const Monomial& monomial : store.linear(store.child(conjunct)).monomials()) ++uses[monomial.var];
  }
  const auto most_used = std::max_element(uses.begin(), uses.end(), [](auto a, auto b) { return a.second < b.second; });
  if (most_used == uses.end()) return formula;
  return Substitution(store, std::array{most_used->first}, std::array{store.sum(0)})(formula);
}

// Finds ranges by passing bounds along the conjuncts, a few times over.
class RangeFinder {
 public:
  RangeFinder(Store& store, IndexMap<Var, Range>& ranges) : store_(store), ranges_(ranges) {}

  void run(Formula formula) {
    constexpr int most_rounds = 20;
    const Terms conjuncts = conjuncts_of(store_, formula);
    for (const Formula conjunct : conjuncts) read_value_list(conjunct);
    std::vector<Linear> nonpositive;
    for (const Formula conjunct : conjuncts) {
      const std::optional<Constraint> constraint = as_constraint(store_, conjunct);
      if (!constraint || !store_.is_integral(constraint->term)) continue;
      nonpositive.push_back(constraint->term);
      if (constraint->relation == Relation::zero) nonpositive.push_back(-constraint->term);
    }
    for (int round = 0; round < most_rounds && std::exchange(has_changed_, false); ++round) {
      for (const Linear& term : nonpositive) narrow_by(term);
    }
  }

 private:
  void limit(Var variable, bool is_upper, const Integer& bound) {
    std::optional<Integer>& end = is_upper ? ranges_[variable].greatest : ranges_[variable].least;
    if (end && (is_upper ? *end <= bound : *end >= bound)) return;
    end = bound;
    has_changed_ = true;
  }

  // `x = 1 || x = 5 || x = 2` lists the values of x.
  void read_value_list(Formula conjunct) {
    const Terms options = disjuncts_of(store_, conjunct);
    const auto gives_value = [&](Formula option) {
      return store_.kind(option) == Kind::equals && !option.negated() &&
             store_.child(option) == store_.child(options[0]);
    };
    if (options.empty() || !all_of(options, gives_value) || !ranges_.contains(store_.child(options[0]).var())) return;
    const Var variable = store_.child(options[0]).var();
    auto values = mapped(options, [&](Formula option) { return store_.constant(option).floor(); });
    sort_unique(values);
    limit(variable, false, values.front());
    limit(variable, true, values.back());
    ranges_[variable].listed = std::move(values);
  }

  std::optional<Rational> least_of(const Monomial& monomial) const {
    const Range& range = ranges_.at(monomial.var);
    const std::optional<Integer>& end = monomial.coefficient.sign() > 0 ? range.least : range.greatest;
    return end ? std::optional(monomial.coefficient * *end) : std::nullopt;
  }

  // Each monomial of a sum that is at most 0 is at most what the least values of the others leave.
  void narrow_by(const Linear& term) {
    store_.budget().charge(10 * term.monomials().size());
    Rational least = term.constant();
    std::size_t unbounded = 0;
    for (const Monomial& monomial : term.monomials()) {
      const std::optional<Rational> own = least_of(monomial);
      least += own.value_or(0);
      unbounded += own ? 0 : 1;
    }
    for (const Monomial& monomial : term.monomials()) {
      const std::optional<Rational> own = least_of(monomial);
      if (unbounded > (own ? 0 : 1)) continue;
      const Rational bound = (own.value_or(0) - least) / monomial.coefficient;
      const bool is_upper = monomial.coefficient.sign() > 0;
      limit(monomial.var, is_upper, is_upper ? bound.floor() : bound.ceiling());
    }
  }

  Store& store_;
  IndexMap<Var, Range>& ranges_;
  bool has_changed_ = true;
};

}  // namespace

PlainProblem as_plain_problem(Store& store, Formula formula) {
  PlainProblem problem{with_terms_named(store, formula)};
  const auto is_real = [&](Var variable) { return store.sort(variable) == Sort::real; };
  problem.has_reals = any_of(variables_of(store, problem.formula), is_real);
  if (!problem.has_reals) problem.formula = with_origin_fixed(store, problem.formula);
  for (const Var variable : variables_of(store, problem.formula)) {
    if (store.sort(variable) == Sort::integer) problem.ranges.insert(variable);
  }
  RangeFinder(store, problem.ranges).run(problem.formula);
  return problem;
}

}  // namespace ctlfo::core::lia
