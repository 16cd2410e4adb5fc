// Branching on the variables of a thin, slanted polyhedron takes as many steps as it is long. Branching across it takes
// a few (Lenstra, 1983). So the integers x are written as U y, where the columns of U are a reduced basis in a norm
// that makes the polyhedron look round (Krishnamoorthy and Pataki, 2009). Its inverse is whole too, so no solution is
// lost.
#include "lia/arithmetic/constraint.hpp"
#include "lia/core/solver.hpp"
#include "lia/rivals/lattice.hpp"
#include "lia/rivals/plain_problem.hpp"
#include "lia/rivals/rival.hpp"
#include "logic/approximation.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// The conjuncts of a formula that are linear constraints, over the reals.
class Relaxation {
 public:
  Relaxation(Context& context, Formula formula) : store_(context.store), solver_(context) {
    for (const Formula conjunct : conjuncts_of(store_, formula)) {
      const std::optional<Constraint> constraint = as_constraint(store_, conjunct);
      if (!constraint) continue;
      solver_.add(as_formula(store_, {over_reals(constraint->term), constraint->relation}));
      if (store_.sort(store_.child(conjunct)) == Sort::integer) forms_.push_back(store_.child(conjunct));
    }
    sort_unique(forms_);
  }

  bool has_solution() { return solver_.check(); }
  // The integer forms that the constraints are about.
  const Terms& forms() const { return forms_; }

  // Requires has_solution().
  std::optional<Rational> supremum(const Linear& term) {
    if (!all_of(term.monomials(), [&](const Monomial& monomial) { return reals_.contains(monomial.var); })) return {};
    const std::optional<Supremum> found = solver_.local_supremum(over_reals(term));
    return found ? std::optional(found->value) : std::nullopt;
  }

  std::optional<Rational> width(const Linear& term) {
    const std::optional<Rational> above = supremum(term);
    const std::optional<Rational> below = above ? supremum(-term) : std::nullopt;
    return below ? std::optional(*above + *below) : std::nullopt;
  }

 private:
  Linear over_reals(const Linear& term) {
    const auto relaxed = [&](const Monomial& monomial) {
      if (!reals_.contains(monomial.var)) reals_.insert(monomial.var, store_.fresh(Sort::real));
      return Monomial{reals_.at(monomial.var), monomial.coefficient};
    };
    return {mapped(term.monomials(), relaxed), term.constant()};
  }

  Store& store_;
  Solver solver_;
  IndexMap<Var, Var> reals_;
  Terms forms_;
};

// The columns of U; none if the polyhedron is unbounded in every direction.
std::vector<LatticeVector> reduced_directions(Context& context, Relaxation& relaxation, const Vars& integers) {
  // A step along a variable changes that variable, and each form. The change of a form counts as a share of its width.
  // That of the variable hardly counts, but keeps the vectors independent.
  constexpr long double negligible = 1e-15L;
  constexpr long double least_width = 1e-3L;
  std::vector<long double> weights(integers.size(), negligible);
  std::vector<LatticeVector> basis(integers.size(), LatticeVector(integers.size()));
  for (std::size_t i = 0; i < integers.size(); ++i) basis[i][i] = 1;
  for (const Term form : relaxation.forms()) {
    const Linear& sum = context.store.linear(form);
    const std::optional<Rational> width = relaxation.width(sum);
    if (!width) continue;
    weights.push_back(1 / (approximately(*width) + least_width));
    for (std::size_t i = 0; i < integers.size(); ++i) basis[i].push_back(sum.coefficient(integers[i]).numerator());
  }
  if (weights.size() == integers.size()) return {};
  if (!context.budget.within(context.option(Option::lattice_quota),
                             [&] { reduce_basis(basis, weights, context.budget); })) {
    context.log([] { return "the basis is only partly reduced"; });
  }
  for (LatticeVector& direction : basis) direction.resize(integers.size());
  return basis;
}

// The bounds that the relaxation implies. They tell the solver which variables have few values, to branch on first.
Formula implied_bounds(Context& context, Formula formula, const Vars& integers) {
  Relaxation relaxation(context, formula);
  if (!relaxation.has_solution()) return never;
  Terms bounds;
  for (const Var variable : integers) {
    for (const Linear& term : {Linear(variable), -Linear(variable)}) {
      if (const auto bound = relaxation.supremum(term)) bounds.push_back(context.store.less_equal(term, *bound));
    }
  }
  return context.store.all(bounds);
}

}  // namespace

RivalOutcome solve_in_reduced_basis(Context& context, Formula formula) {
  Store& store = context.store;
  const PlainProblem problem = as_plain_problem(store, formula);
  const Vars integers = mapped(problem.ranges, [](const auto& entry) { return entry.first; });
  if (integers.size() < 2 || integers.size() > context.option(Option::lattice_variables)) return Undecided();
  Relaxation relaxation(context, problem.formula);
  if (!relaxation.has_solution()) return NoSolution();
  const std::vector<LatticeVector> directions = reduced_directions(context, relaxation, integers);
  const auto is_axis = [](const LatticeVector& direction) {
    return std::count(direction.begin(), direction.end(), 0) + 1 == std::ssize(direction);
  };
  if (all_of(directions, is_axis)) return Undecided();

  const Vars steps = copies_of(store, integers);
  Terms combinations;
  for (std::size_t i = 0; i < integers.size(); ++i) {
    Linear sum;
    for (std::size_t j = 0; j < steps.size(); ++j) sum.add(steps[j], directions[j][i]);
    combinations.push_back(store.sum(sum));
  }
  const Formula changed = Substitution(store, integers, combinations)(problem.formula);
  std::optional<Model> model = find_model(context, store.both(changed, implied_bounds(context, changed, steps)));
  if (!model) return NoSolution();
  for (std::size_t i = 0; i < integers.size(); ++i) model->set(integers[i], model->value(combinations[i]));
  return std::move(*model);
}

}  // namespace ctlfo::core::lia
