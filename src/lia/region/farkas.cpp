#include "lia/region/farkas.hpp"

#include "lia/arithmetic/constraint.hpp"

namespace ctlfo::core::lia {

Template Template::over(Store& store, std::span<const Var> variables, Sort unknowns) {
  Template result;
  for (const Var variable : variables) {
    if (!store.is_boolean(variable)) result.coefficients_[variable] = store.fresh(unknowns);
  }
  result.constant_ = store.fresh(unknowns);
  return result;
}

void Template::add(const Linear& known, const Linear& factor) {
  for (const auto& [var, coefficient] : known.monomials()) coefficients_[var].add(factor, coefficient);
  constant_.add(factor, known.constant());
}

void Template::add(const Template& other, const Rational& factor) {
  for (const auto& [var, coefficient] : other.coefficients_) coefficients_[var].add(coefficient, factor);
  constant_.add(other.constant_, factor);
}

Template Template::at(const Store& store, std::span<const Var> variables, std::span<const Term> values) const {
  Template result;
  result.constant_ = constant_;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (const Linear* coefficient = coefficients_.find(variables[i])) result.add(store.linear(values[i]), *coefficient);
  }
  return result;
}

Linear Template::instance(Model& unknowns) const {
  const auto monomial = [&](const auto& entry) { return Monomial{entry.first, unknowns.evaluate(entry.second)}; };
  return {mapped(coefficients_, monomial), unknowns.evaluate(constant_)};
}

Linear Template::at(Model& state) const {
  Linear result = constant_;
  for (const auto& [var, coefficient] : coefficients_) result.add(coefficient, state.value(var));
  return result;
}

// Each variable gives an equation. Solving those for the multipliers leaves few of them or none, and conditions on the
// unknowns alone, which many implications then share.
Formula farkas_implication(Context& context, const Cube& premise, Template conclusion) {
  Store& store = context.store;
  std::vector<Linear> nonpositive;
  IndexMap<Var, bool> is_signed;
  for (const Formula literal : premise) {
    const auto constraint = as_constraint(store, literal);
    if (!constraint || constraint->relation == Relation::divisible) continue;
    const Var multiplier = store.fresh(Sort::real);
    is_signed.insert(multiplier, constraint->is_inequality());
    if (constraint->is_inequality()) nonpositive.push_back(-Linear(multiplier));
    conclusion.add(constraint->term, -Linear(multiplier));
  }
  nonpositive.push_back(conclusion.constant());
  std::vector<Linear> equations = mapped(conclusion.coefficients(), [](const auto& entry) { return entry.second; });
  Terms conditions;
  while (!equations.empty()) {
    const Linear equation = std::move(equations.back());
    equations.pop_back();
    const Monomial* solved = nullptr;
    for (const Monomial& monomial : equation.monomials()) {
      const bool* const kind = is_signed.find(monomial.var);
      if (kind != nullptr && (solved == nullptr || !*kind)) solved = &monomial;
    }
    if (solved == nullptr) {
      conditions.push_back(store.zero(equation));
      continue;
    }
    for (auto* terms : {&equations, &nonpositive}) {
      store.budget().charge(2 * terms->size());
      for (Linear& term : *terms) term.add(equation, -term.coefficient(solved->var) / solved->coefficient);
    }
  }
  for (Linear& term : nonpositive) conditions.push_back(store.nonpositive(std::move(term)));
  return store.all(conditions);
}

}  // namespace ctlfo::core::lia
