// A theory that turns bounds on integers with few values into clauses, and then has nothing left to do.
//
// A variable has a proposition `x >= v` for each of its values (Tamura, Taga, Kitagawa and Banbara, 2009). A bound on a
// sum becomes a decision diagram: a node says that the summands from some position on add up to at most some number,
// and implies a node further on for each value of the summand there (Abío and Stuckey, 2014). Unit propagation then
// finds every bound that one constraint implies, and the search can learn clauses about partial sums.
#pragma once

#include <map>

#include "lia/core/core.hpp"

namespace ctlfo::core::lia {

class OrderEncoding final : public Theory {
 public:
  // Thrown when the clauses become too many, or the numbers too large.
  struct TooLarge {};

  OrderEncoding(Core& core, TheoryId /*id*/) : context_(core.context()), store_(context_.store), sat_(core.sat()) {}

  // Each variable needs this before its first atom. The values are ascending, at least one, and fit 32 bits.
  void add_variable(Var variable, std::vector<std::int64_t> values);

  bool owns(Formula atom) const override { return store_.is_comparison(atom); }
  Formula rewrite(Formula atom) override;
  Literal literal_for(Formula atom) override;
  void rely_on(Formula meaning, Literal literal) override;
  void clear() override;
  void add_values(Model& model) const override;

  void start_search() override {}
  bool propagate(std::span<const Literal> /*assigned*/) override { return true; }
  Completion complete() override { return Completion::consistent; }
  std::span<const Literal> conflict() const override { return {}; }
  std::span<const Literal> antecedents(Justification /*justification*/) const override { return {}; }
  Truth cheap_value(Proposition /*proposition*/) const override { return Truth::open; }
  void open_level() override {}
  void backtrack(std::size_t /*level*/) override {}

 private:
  // A variable, or a multiple of one.
  struct Number {
    std::vector<std::int64_t> values;
    Literals reaches;  // that it is at least the value at the same position
  };
  // Implies that the rest of a sum is at most any one of the numbers from `least` to `greatest`: all mean the same.
  struct Node {
    Literal literal;
    std::int64_t least = 0;
    std::int64_t greatest = 0;
  };
  struct Level {
    Number summand;
    std::int64_t least_total = 0;  // of this summand and the later ones
    std::int64_t greatest_total = 0;
    std::map<std::int64_t, Node> nodes;  // by `greatest`
  };
  using Diagram = std::vector<Level>;

  Number multiple(Var variable, std::int64_t factor) const;
  Diagram& diagram_of(Term form, bool is_negated);
  Node at_most(std::span<Level> levels, std::int64_t bound);
  Node new_node(std::span<Level> levels, std::int64_t bound);
  Literal at_most(Formula bound);

  Context& context_;
  Store& store_;
  Cdcl& sat_;
  IndexMap<Var, Number> variables_;
  std::array<IndexMap<Term, Diagram>, 2> diagrams_;  // of each form, and of its negation
  std::size_t clauses_ = 0;
};

}  // namespace ctlfo::core::lia
