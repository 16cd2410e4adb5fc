// An assignment of values to variables and functions, and the evaluation of terms under it.
#pragma once

#include "logic/index_map.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic {

// Every value is a number. Booleans are 0 and 1, the elements of an uninterpreted sort are numbered, and arrays have
// the numbers that the store gives them. What has no value is 0. Terms must have no predicates and no quantifiers.
class Model {
 public:
  // An *opaque* operation is like a variable: it has the value that was set for it, whatever its arguments are.
  enum class Operations { opaque, evaluated };
  // The result of a function, by its arguments.
  using Table = std::map<std::vector<Rational>, Rational>;

  explicit Model(const Store& store, Operations operations = Operations::evaluated)
      : store_(&store), operations_(operations) {}

  // Changing the value of a variable that has been evaluated is not supported.
  void set(Var variable, Rational value) { values_[variable] = std::move(value); }
  Table& table_of(OperatorId function) { return tables_[function]; }
  // Requires that no operation has a value yet.
  void evaluate_operations() { operations_ = Operations::evaluated; }
  // With evaluated operations, and only the values of those variables that are no arrays.
  Model of_scalar_variables() const;

  Rational value(Term term);
  Rational evaluate(const Linear& term);
  bool holds(Formula formula) { return !value(formula).is_zero(); }
  // The value as a constant term. Its sort must have constants: no uninterpreted sort may occur in it.
  Term constant(Term term, Store& store);

 private:
  Rational known(Term term) const;
  Rational compute(Term node) const;
  Rational of_operation(Term node) const;

  const Store* store_;
  Operations operations_;
  IndexMap<Term, Rational> values_;  // of variables, and of every node evaluated so far
  IndexMap<OperatorId, Table> tables_;
};

// Equal values give equal terms.
Term constant_of(Store& store, Sort sort, const Rational& value);
// The term, which has no uninterpreted function, with a constant for each operation that has no variable in it.
Term with_operations_evaluated(Store& store, Term term);

}  // namespace ctlfo::core::logic
