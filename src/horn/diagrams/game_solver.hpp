// Solves a finite game exactly, within the positions that a play can reach.
//
// The prover wins a play with infinitely many free moves, or finitely many strict ones. That is a parity condition
// with three priorities, so in each strongly connected component the winning positions are
//
//   greatest Z. least Y. greatest X. the prover can force a free move into Z, a strict one into Y or a weak one into X
//
// (Emerson and Jutla, 1991). The stages of the last Y are the *rings*, and a position's rank is its first ring.
#pragma once

#include "horn/diagrams/relation.hpp"

namespace ctlfo::core::horn::diagrams {

struct Ring {
  int rank = 0;
  Diagram positions;  // with those of all earlier rings of the node
};

class GameSolver {
 public:
  GameSolver(Context& context, Diagrams& diagrams, Encoding& encoding, const Game& game);

  using Sets = IndexVector<NodeId, Diagram>;
  enum class Exploration { complete, outgrown, leaves_domains };

  // Goes on from positions that are known to be reachable, until those of one node need more than `most_nodes`.
  Exploration explore(Sets known, std::size_t most_nodes);
  const Sets& reachable() const { return reachable_; }
  // Whether the prover wins.
  bool solve();
  // If the refuter has no choice when the prover keeps to one move in each position, keeps only that play.
  void narrow_to_play();

  const Diagram& winning(NodeId node) const { return winning_[node]; }
  // The first component of a rank, which falls whenever a play leaves a component.
  int level(NodeId node) const { return static_cast<int>(component_[node]); }
  // They cover the winning positions. There are none in a component without strict moves.
  const std::vector<Ring>& rings(NodeId node) const { return rings_[node]; }

 private:
  // The positions that the prover wants to reach by a move.
  using Aim = std::function<const Diagram&(const Move&)>;

  bool explore_component(const std::vector<NodeId>& members, std::size_t most_nodes);
  bool has_inner_move(const std::vector<NodeId>& members, Progress progress) const;
  Diagram forced(NodeId node, const Aim& aim);
  void shrink_until_closed(const std::vector<NodeId>& members, Sets& sets, const Aim& aim);
  Sets attract(const std::vector<NodeId>& members);
  void solve_component(const std::vector<NodeId>& members);
  std::optional<std::pair<NodeId, Diagram>> best_successor(NodeId node, const Diagram& position);

  Context& context_;
  Diagrams& diagrams_;
  Encoding& encoding_;
  const Game& game_;
  IndexVector<NodeId, std::vector<Relation>> relations_;
  // For each move, the last set whose pre-image was asked for, and that pre-image.
  IndexVector<NodeId, std::vector<std::pair<Diagram, Diagram>>> preimages_;
  std::vector<std::vector<NodeId>> components_;
  IndexVector<NodeId, std::size_t> component_;
  Sets reachable_;
  Sets winning_;
  IndexVector<NodeId, std::vector<Ring>> rings_;
};

}  // namespace ctlfo::core::horn::diagrams
