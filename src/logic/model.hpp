// An assignment of values to variables, and the evaluation of terms under it.
#pragma once

#include "logic/index_map.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic {

// Booleans are 0 and 1. A variable without a value is 0. Terms must have no predicates and no quantifiers.
// The theory of an operation sets its value as if it were a variable, and numbers the values of its own sorts.
class Model {
 public:
  explicit Model(const Store& store) : store_(&store) {}

  // Changing the value of a variable that has been evaluated is not supported.
  void set(Var variable, Rational value) { values_[variable] = std::move(value); }
  Rational value(Term term);
  Rational evaluate(const Linear& term);
  bool holds(Formula formula) { return !value(formula).is_zero(); }
  // The value as a constant term.
  Term constant(Term term, Store& store);

 private:
  Rational known(Term term) const;
  Rational compute(Term node) const;

  const Store* store_;
  IndexMap<Term, Rational> values_;  // of variables, and of every node evaluated so far
};

}  // namespace ctlfo::core::logic
