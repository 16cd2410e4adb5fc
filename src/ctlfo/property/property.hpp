// Properties in negation normal form, as a shared graph. Each subformula is built together with its negation, so
// negating costs nothing and `<->` stays linear.
//
// A *state formula* is true or false in a state. A *path formula*, such as `G F p`, is true or false of a computation,
// until `A` or `E` makes a state formula of it.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

using SubformulaId = Index<struct SubformulaTag>;

enum class Operator {
  assertion,
  at,
  not_at,
  terminated,
  not_terminated,
  conjunction,
  disjunction,
  forall,
  exists,
  next,        // AX or EX
  until,       // AU or EU; AF and EF have `true` on the left
  weak_until,  // AW or EW; AG and EG have `false` on the right
  // A or E of any path formula, which is the first operand. The second is `!terminated` for A and `terminated` for E.
  quantified_path,
};

// The computations of which a temporal operator speaks. With `current` it makes a path formula.
enum class Paths { all, some, current };

struct Subformula {
  Operator op = Operator::assertion;
  Paths paths = Paths::all;
  std::vector<SubformulaId> operands;
  Formula assertion;
  Vars bound;
  std::vector<LocationId> locations;
  Vars free;  // sorted
  bool is_path_formula = false;
};

// A subformula and its negation.
struct Property {
  SubformulaId holds;
  SubformulaId fails;

  Property operator!() const { return {fails, holds}; }
};

// A quantifier over a path formula that no equivalence moves out past its `A` or `E`.
struct UnmovableQuantifier {
  Var variable;
};

// Of an operator of CTL: whether no finite part of a path decides it, as for EW and AU.
inline bool depends_on_whole_path(const Subformula& node) {
  return node.op == (node.paths == Paths::some ? Operator::weak_until : Operator::until);
}

class PropertyGraph {
 public:
  explicit PropertyGraph(Store& store) : store_(&store) {}
  // Goes on in a fork of its store.
  void move_to(Store& store) { store_ = &store; }

  Property assertion(Formula condition);
  Property at(const std::vector<LocationId>& locations);
  Property terminated();
  Property all(const std::vector<Property>& operands);
  Property any(const std::vector<Property>& operands) {
    return !all(mapped(operands, [](Property p) { return !p; }));
  }
  Property implies(Property premise, Property conclusion);
  Property iff(Property a, Property b);
  Property forall(const Vars& variables, Property body);
  // Those with `all` or `some` may throw UnmovableQuantifier if an operand is a path formula.
  Property on_paths(Paths paths, Property formula);
  Property next(Paths paths, Property operand);
  Property until(Paths paths, Property left, Property right);
  Property weak_until(Paths paths, Property left, Property right);
  Property eventually(Paths paths, Property operand) { return until(paths, assertion(always), operand); }
  Property globally(Paths paths, Property operand) { return weak_until(paths, operand, assertion(never)); }

  // The property on the program's computations: the fair paths that violate no assumption. It is true in the states
  // that have none.
  Property on_computations(const Program& program, Property property);

  // The subformula with one of its parts replaced.
  SubformulaId replacing(SubformulaId whole, SubformulaId part, SubformulaId replacement);
  // The implications that were built, each with its premise.
  const std::vector<std::pair<SubformulaId, Property>>& implications() const { return implications_; }

  std::optional<SubformulaId> known_negation(SubformulaId id) const {
    return negations_.contains(id) ? std::optional(negations_.at(id)) : std::nullopt;
  }

  const Subformula& operator[](SubformulaId id) const { return nodes_[id]; }
  IndexRange<SubformulaId> ids() const { return nodes_.ids(); }
  bool is_constant(SubformulaId id, bool value) const {
    return nodes_[id].op == Operator::assertion && nodes_[id].assertion == Term::truth(value);
  }

 private:
  friend class PathQuantifier;
  friend class ComputationRestriction;
  friend class InfinitePathRestriction;

  Property on_infinite_paths(const Program& program, Property property);
  SubformulaId add(Subformula node);
  // An operator of CTL as a quantified path formula, whose rules know the demands of fairness.
  SubformulaId as_quantified_path(Subformula node);
  Property paired(SubformulaId holds, SubformulaId fails);
  Property with_negation(SubformulaId id);
  // E of the formula, as it is.
  Property some_path(Property formula);
  SubformulaId junction(Operator op, const std::vector<SubformulaId>& operands);
  Property binary(Operator op, Paths paths, Property left, Property right);

  Store* store_;
  IndexVector<SubformulaId, Subformula> nodes_;  // operands come first
  IndexMap<SubformulaId, SubformulaId> negations_;
  std::vector<std::pair<SubformulaId, Property>> implications_;
};

}  // namespace ctlfo::core::ctl
