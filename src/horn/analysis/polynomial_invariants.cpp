#include "horn/analysis/polynomial_invariants.hpp"

#include <random>

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

// In order of degree, from the constant 1.
std::vector<Linear> monomials_over(Context& context, const Vars& parameters, unsigned degree) {
  Store& store = context.store;
  const Vars numbers = filtered(parameters, [&](Var parameter) { return store.sort(parameter).is_numeric(); });
  Terms monomials{store.sum(1)};
  for (unsigned reached = 0; reached < degree; ++reached) {
    Terms higher = monomials;
    for (const Term monomial : monomials) {
      for (const Var factor : numbers) {
        const Term product = store.product(store.linear(monomial), factor);
        if (!contains(higher, product)) higher.push_back(product);
      }
      if (higher.size() > context.option(Option::invariant_monomials)) break;
    }
    if (higher.size() > context.option(Option::invariant_monomials)) break;
    monomials = std::move(higher);
  }
  return mapped(monomials, [&](Term monomial) { return store.linear(monomial); });
}

class PolynomialHull {
 public:
  PolynomialHull(Context& context, const Rules& rules, unsigned degree)
      : context_(context), store_(context.store), rules_(rules), latest_(rules.parameters.size()) {
    for (const Vars& parameters : rules.parameters) vanishing_.add(monomials_over(context, parameters, degree));
  }

  Interpretation run() {
    // Along runs most products have a constant factor. Those questions are the easy ones, and leave few others.
    for (std::size_t idle = 0; idle < idle_runs;) idle = sample_run() ? 0 : idle + 1;
    const auto grows = [&](const Rule& rule) { return rule.head && grow_from_hull(rule); };
    while (any_of(rules_.rules, grows)) {
    }
    Interpretation result;
    for (const PredicateId id : vanishing_.ids()) result.add(equalities(id));
    return result;
  }

 private:
  static constexpr std::size_t idle_runs = 6;  // that add nothing, after which sampling ends
  static constexpr std::size_t turns_of_a_run = 12;

  Formula equalities(PredicateId id) {
    return store_.all(mapped(vanishing_[id], [&](const Linear& polynomial) { return store_.zero(polynomial); }));
  }

  // Applies all rules in turn, each to the latest states. Whether the hull grew.
  bool sample_run() {
    bool has_grown = false;
    for (std::size_t turn = 0; turn < turns_of_a_run; ++turn) {
      for (const Rule& rule : rules_.rules) {
        const auto is_known = [&](const Atom& atom) { return latest_[atom.predicate].has_value(); };
        if (!rule.head || (rule.body.empty() && turn > 0) || !all_of(rule.body, is_known)) continue;
        const auto is_latest = [&](const Atom& atom) {
          return store_.pairwise_same(latest_[atom.predicate].value(), atom.arguments);
        };
        const auto [body, derived] = solved(rule, store_.all(mapped(rule.body, is_latest)));
        std::optional<Model> found = scattered_model(body, variables_of(store_, derived.arguments));
        has_grown = (found && take_in(derived, *found)) || has_grown;
      }
    }
    return has_grown;
  }

  // A model that gives the variables small random values, where it can.
  std::optional<Model> scattered_model(Formula formula, const Vars& variables) {
    if (formula.is_false()) return std::nullopt;
    Terms wishes;
    for (const Var variable : variables) {
      if (store_.sort(variable).is_numeric()) {
        wishes.push_back(store_.equal(variable, static_cast<int>(random_() % 13)));
      }
    }
    Solver solver(context_);
    solver.add(formula);
    while (!solver.check(wishes)) {
      if (solver.core().empty()) return std::nullopt;
      std::erase(wishes, Terms(solver.core()).front());
    }
    return solver.model();
  }

  // The body and the head with the body's equalities put in, so that polynomials over both have monomials in common.
  std::pair<Formula, Atom> solved(const Rule& rule, Formula premises) {
    Vars locals = variables_of(store_, rule);
    Formula body = store_.both(premises, rule.guard);
    Atom derived = rule.head.value();
    solve_for_locals(store_, locals, body, derived.arguments);
    return {body, std::move(derived)};
  }

  // Whether the rule leads from the hull to a state outside it.
  bool grow_from_hull(const Rule& rule) {
    const auto in_hull = [&](const Atom& atom) {
      return instantiate(store_, rules_, atom, equalities(atom.predicate));
    };
    const auto [body, derived] = solved(rule, store_.all(mapped(rule.body, in_hull)));
    std::optional<Model> found = find_model(context_, store_.both(body, !in_hull(derived)));
    return found && take_in(derived, *found);
  }

  // Whether the state that the model makes of the atom was outside the hull.
  bool take_in(const Atom& derived, Model& model) {
    Model state(store_);
    for (std::size_t i = 0; i < derived.arguments.size(); ++i) {
      state.set(rules_.parameters[derived.predicate][i], model.value(derived.arguments[i]));
    }
    latest_[derived.predicate] = mapped(derived.arguments, [&](Term value) { return model.constant(value, store_); });
    return keep_those_vanishing_at(state, vanishing_[derived.predicate]);
  }

  static bool keep_those_vanishing_at(Model& state, std::vector<Linear>& basis) {
    const auto first = std::ranges::find_if(basis, [&](const Linear& p) { return !state.evaluate(p).is_zero(); });
    if (first == basis.end()) return false;
    const Linear pivot = *first / state.evaluate(*first);
    basis.erase(first);
    for (Linear& polynomial : basis) polynomial.add(pivot, -state.evaluate(polynomial));
    return true;
  }

  Context& context_;
  Store& store_;
  const Rules& rules_;
  std::minstd_rand random_;  // NOLINT(cert-msc51-cpp): runs are to be repeatable
  IndexVector<PredicateId, std::optional<Terms>> latest_;
  IndexVector<PredicateId, std::vector<Linear>> vanishing_;  // a basis of the polynomials that are zero at the states
};

}  // namespace

Interpretation polynomial_invariants(Context& context, const Rules& rules, unsigned degree) {
  return PolynomialHull(context, rules, degree).run();
}

}  // namespace ctlfo::core::horn
