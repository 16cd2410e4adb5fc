// How arithmetic's terms become columns of the simplex, and its atoms bounds on them.
//
// A variable is a column, and so are a form and an operation of another theory. A floor or a numeric choice is a column
// too, with a formula that defines it. Equalities and divisibilities are rewritten into bounds first.
#pragma once

#include "lia/core/core.hpp"
#include "lia/integer/columns.hpp"

namespace ctlfo::core::lia {

class TermColumns {
 public:
  TermColumns(Core& core, Columns& columns) : core_(core), store_(core.context().store), columns_(columns) {}

  void clear();
  Column column_of(Term form);
  // One step toward a formula whose atoms are bounds without choices, as far as that pays.
  Formula rewrite(Formula atom);
  void add_values(Model& model) const;

 private:
  Column leaf_column(Var leaf);
  Formula lift_choice(Formula atom);
  Formula as_bounds(Formula atom);

  Core& core_;
  Store& store_;
  Columns& columns_;
  IndexMap<Term, Column> known_;
  IndexMap<Formula, Formula> rewritten_;
  IndexMap<Var, std::size_t> lifts_;  // how often each numeric choice was lifted out of an atom
  std::vector<std::pair<Var, Column>> variables_;
  std::vector<Summand> summands_;
};

}  // namespace ctlfo::core::lia
