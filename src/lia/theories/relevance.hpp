// Which operations a formula's truth in a model rests on. The others may have any values, so no lemma is spent on them
// (Niemetz, Preiner and Biere, 2014).
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

class Relevance {
 public:
  // Operations must be opaque in the model.
  Relevance(const Store& store, Model& model) : store_(store), model_(model) {}

  void add(Term root);
  // The operations, and all terms of an array sort, in the order in which they were found.
  const Terms& terms() const { return terms_; }
  // The equalities between numbers that have an operation in them.
  const Terms& equalities() const { return equalities_; }

 private:
  void push_needed_children(Term node);

  const Store& store_;
  Model& model_;
  IndexSet<Term> seen_;
  Terms open_;
  Terms terms_;
  Terms equalities_;
};

}  // namespace ctlfo::core::lia
