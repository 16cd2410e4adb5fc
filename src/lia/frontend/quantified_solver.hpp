// The solver for users' problems: it preprocesses, accepts quantifiers, and checks each model against its input.
//
// Each outermost quantifier stands in the formula as a Boolean. Where that Boolean is true it has a witness in fresh
// variables; where a model makes it false, a second solver looks for a counterexample, whose projection is learned.
// So ∃∀ problems are solved lazily, and only deeper alternations are eliminated in full.
#pragma once

#include "lia/core/solver.hpp"
#include "lia/frontend/preprocess.hpp"

namespace ctlfo::core::lia {

// Quantifiers are decided by projection, which is complete for linear arithmetic only. Callers refuse such a term.
bool quantifies_over_operations(const Store& store, Term term);
inline constexpr std::string_view no_quantifier_over_operations =
    "a quantifier over functions, arrays or products is not supported";

class QuantifiedSolver {
 public:
  explicit QuantifiedSolver(Context& context) : context_(context), solver_(context) {}

  void add(Formula formula) { assertions_.push_back(formula); }
  void push() { scope_starts_.push_back(assertions_.size()); }
  void pop();
  std::size_t scopes() const { return scope_starts_.size(); }

  // May be called again after an Interruption.
  bool check(std::span<const Formula> assumptions = {});
  // After true: the value of any term, as a constant.
  Term value(Term term);
  // The same as the model's number for it, and the model itself.
  Rational number(Term term);
  Model& model() { return model_.value(); }
  // After false: assumptions that suffice for it.
  const Terms& core() const { return core_; }
  const Terms& assertions() const { return assertions_; }

 private:
  struct Quantifier {
    Formula proxy;
    Vars bound;  // fresh, and also the witnesses
    Formula body;
  };

  void restart();
  Formula abstract(Formula formula);
  void flush();
  void search(const Terms& assumed);
  bool is_refuted(const Quantifier& quantifier, Model& model);
  bool refine(Formula checked);

  Context& context_;
  Terms assertions_;
  std::vector<std::size_t> scope_starts_;

  // The encoding of a prefix of the assertions and scopes; discarded when interrupted.
  Solver solver_;
  std::optional<EqualitySolver> equalities_;
  std::size_t encoded_ = 0;
  std::size_t encoded_scopes_ = 0;
  bool pristine_ = true;
  bool intact_ = false;

  IndexMap<Term, Term> abstractions_;
  IndexMap<Formula, Quantifier> quantifiers_;  // by proxy
  std::optional<Model> model_;
  Terms core_;
};

}  // namespace ctlfo::core::lia
