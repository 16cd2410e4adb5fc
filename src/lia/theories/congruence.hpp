// Equality with uninterpreted functions, by congruence closure with explanations (Nieuwenhuis and Oliveras, 2007).
//
// Each term is a node, and equal nodes form a class. An atom is a node too, which joins the class of `true` or of
// `false`, so an equation between two classes that are known to differ is false by congruence like any other atom.
//
// Only terms that are no numbers have structure here. A number or a formula is the same as another only if it is the
// same term, and `select` and `store` are just functions. What that leaves out is found in refinement.hpp.
#pragma once

#include <deque>

#include "lia/core/core.hpp"

namespace ctlfo::core::lia {

class Congruence final : public Theory {
 public:
  Congruence(Core& core, TheoryId id) : core_(core), store_(core.context().store), id_(id) { start(); }

  bool owns(Formula atom) const override { return store_.kind(atom) == Kind::operation; }
  Formula rewrite(Formula atom) override { return atom; }
  Literal literal_for(Formula atom) override { return nodes_[node_of(atom)].literal.value(); }
  void clear() override { start(); }
  void start_search() override {}
  bool propagate(std::span<const Literal> assigned) override;
  Completion complete() override { return Completion::consistent; }
  std::span<const Literal> conflict() const override { return conflict_; }
  std::span<const Literal> antecedents(Justification justification) const override;
  Truth cheap_value(Proposition /*proposition*/) const override { return Truth::open; }
  void open_level() override { levels_.push_back({merges_.size(), signatures_.size(), implications_.size()}); }
  void backtrack(std::size_t level) override;
  void add_values(Model& model) const override;

 private:
  using NodeId = Index<struct CongruenceNodeTag>;
  static constexpr NodeId true_node{0};
  static constexpr NodeId false_node{1};

  // Why two nodes are equal.
  struct Reason {
    enum class Kind : std::uint8_t {
      assigned,
      congruent,        // their arguments are equal
      crosswise,        // they are equations whose sides are equal the other way round
      has_equal_sides,  // one is an equation, and the other `true`
    };
    Kind kind = Kind::assigned;
    Literal literal;
  };
  struct Node {
    Term term;
    OperatorId function;  // invalid for a leaf
    std::vector<NodeId> arguments;
    std::optional<Literal> literal;
    bool is_equation = false;
    NodeId root;
    NodeId next;  // the members of a class are a ring
    // Of a root: the size of its class, and the nodes that have an argument in it.
    std::uint32_t size = 1;
    std::vector<NodeId> parents;
    // The *proof forest* has one edge for each merge, between the two nodes that were found equal.
    NodeId proof_parent;
    Reason proof;
    mutable std::uint64_t visit = 0;
    mutable std::uint64_t explained = 0;
  };
  struct Equality {
    NodeId a;
    NodeId b;
    Reason reason;
  };
  struct Merge {
    NodeId absorbed;
    std::size_t parents_before;
    std::array<NodeId, 2> edge;
  };
  // A node under the roots that its arguments had. Once one of them is no root, the entry matches nothing.
  struct Signature {
    NodeId node;
    std::uint64_t hash;
    std::size_t first_root;  // in roots_
    std::uint32_t next;      // in its bucket, counted from 1
  };
  struct Implication {
    NodeId node;
    NodeId truth;
    std::optional<Literals> antecedents;  // once they have been asked for
  };
  struct Level {
    std::size_t merges;
    std::size_t signatures;
    std::size_t implications;
  };

  void start();
  NodeId root(NodeId node) const { return nodes_[node].root; }
  NodeId add_node(Term term);
  NodeId node_of(Term term);
  void add_structure(Term term);
  bool enter_signature(NodeId id);
  void grow_buckets();
  bool merge(Equality equality);
  void make_proof_root(NodeId node);
  void imply_members(NodeId member, NodeId truth);
  void undo(const Merge& merge);
  NodeId common_ancestor(NodeId a, NodeId b) const;
  Literals explain(NodeId a, NodeId b) const;

  Core& core_;
  Store& store_;
  TheoryId id_;
  IndexVector<NodeId, Node> nodes_;
  IndexMap<Term, NodeId> by_term_;
  IndexVector<Proposition, NodeId> by_proposition_;
  std::vector<Equality> pending_;
  std::vector<Merge> merges_;
  std::vector<Signature> signatures_;
  std::vector<NodeId> roots_;
  std::vector<std::uint32_t> buckets_;
  mutable std::deque<Implication> implications_;
  std::vector<Level> levels_;
  Literals conflict_;
  mutable std::uint64_t stamp_ = 0;
};

}  // namespace ctlfo::core::lia
