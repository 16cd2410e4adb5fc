// The part of a formula that makes it true in a model, as a conjunction of literals.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// Collects literals that hold in the model and imply each formula added. They are convex and free of numeric
// choices: Boolean variables, inequalities, equalities and divisibilities, over variables and floors.
class Implicant {
 public:
  Implicant(Store& store, Model& model) : store_(store), model_(model) {}

  // The formula must hold in the model.
  void add(Formula formula);
  // A term without choices that equals `term` wherever the literals hold. A formula becomes a literal or a constant.
  Term resolve(Term term);
  const Terms& literals() const { return literals_; }

 private:
  Term without_choices(Term term);
  void justify(Formula formula);
  void add_atom(Formula literal);
  void drain();

  Store& store_;
  Model& model_;
  Terms literals_;
  Terms pending_;
  IndexSet<Formula> justified_;
  IndexMap<Term, Term> resolved_;
};

Terms implicant(Store& store, Formula formula, Model& model);

}  // namespace ctlfo::core::lia
