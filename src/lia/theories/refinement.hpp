// Lemmas on demand for functions, arrays and products.
//
// The search takes each operation for a variable, apart from what congruence closure sees. Its model is then checked
// against what the operations mean. Each fault gives a *lemma*, a valid formula that the model violates, and the search
// is run again. Equalities between the theories are thus guessed from models (de Moura and Bjørner, 2007), and a
// problem without operations pays nothing.
#pragma once

#include <variant>

#include "lia/theories/relevance.hpp"

namespace ctlfo::core::lia {

class Refinement {
 public:
  explicit Refinement(Store& store) : store_(store) {}

  // For a solver that has forgotten its lemmas.
  void clear() { known_.clear(); }
  void start_check() { product_rounds_ = 0; }
  // `guess` satisfies the formulas and all earlier lemmas, with opaque operations. Returns a true model of the
  // formulas, or else new lemmas. Throws an Interruption if products have taken too many rounds.
  std::variant<Model, Terms> check(const Terms& formulas, Model guess);

 private:
  Terms faults_in(const Relevance& relevance, Model& guess, Model& model);
  Terms check_disequalities(Sort sort, const Terms& terms, Model& guess, const IndexMap<Term, Rational>& arrays);
  Terms check_arithmetic(const Relevance& relevance, Model& guess);

  Store& store_;
  IndexSet<Formula> known_;
  IndexMap<Formula, Var> differences_;  // for an equation of arrays: an index at which they differ if it is false
  std::size_t product_rounds_ = 0;
};

}  // namespace ctlfo::core::lia
