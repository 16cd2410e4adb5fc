// Farkas' lemma as a service: a satisfiable system of inequalities implies another inequality exactly when that is a
// non-negative combination of them. This turns "for all states" into a linear condition on a template's unknowns.
// It is complete over the rationals only; the store has already tightened integer literals.
#pragma once

#include "lia/region/cube.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// A linear term over state variables whose coefficients are linear in the unknowns.
class Template {
 public:
  Template() = default;
  explicit Template(const Linear& known) { add(known, 1); }
  // One fresh unknown for each numeric variable, and one for the constant.
  static Template over(Store& store, std::span<const Var> variables, Sort unknowns);

  // *this += known * factor, where the factor is over the unknowns.
  void add(const Linear& known, const Linear& factor);
  void add(const Template& other, const Rational& factor);
  // The template with terms in place of its variables.
  Template at(const Store& store, std::span<const Var> variables, std::span<const Term> values) const;
  // The term that the unknowns' values make of it.
  Linear instance(Model& unknowns) const;
  // The term over the unknowns that a state makes of it.
  Linear at(Model& state) const;

  const IndexMap<Var, Linear>& coefficients() const { return coefficients_; }
  const Linear& constant() const { return constant_; }

 private:
  IndexMap<Var, Linear> coefficients_;
  Linear constant_;
};

// A formula over the unknowns and fresh multipliers, under which `premise` implies `conclusion <= 0`.
// Literals of the premise that are not comparisons are not used.
Formula farkas_implication(Context& context, const Cube& premise, Template conclusion);

}  // namespace ctlfo::core::lia
