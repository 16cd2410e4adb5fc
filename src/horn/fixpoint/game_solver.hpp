// Computes where the prover wins a game, backward and inside forward invariants, one strongly connected component at
// a time, as the fixpoint characterisation of CTL does (Emerson and Clarke, 1980).
//
// A component in which one player makes all the choices goes to one_player.hpp. Any other is solved by iteration: some
// of its moves are *cut*, a winning region is assumed behind them, and the rest is solved as usual until the assumption
// is met. Every result is a lower bound on where the prover wins, which is all that a solution needs. It is marked
// exact when it is also an upper bound.
#pragma once

#include "horn/analysis/invariants.hpp"
#include "horn/fixpoint/arena.hpp"
#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

class GameSolver {
 public:
  // What is known of one node. Regions are relative to its invariant.
  struct Value {
    Formula winning = never;
    Terms rank;               // the order of its component, then what falls inside that
    Formula ranked = always;  // where the rank would be valid, were the position winning
    std::size_t component = 0;
    bool exact = false;
    bool universal = true;  // whether the prover has no choices inside the component

    // Adds what was won before, with the ranks that it had.
    void include(Store& store, const Value& earlier);
  };

  GameSolver(Regions& regions, const Game& game, Invariants invariants);

  // May be called again, with more effort; what is exact stays.
  void solve(Effort effort);
  const Value& value(NodeId node) const { return values_[node]; }
  const Invariants& invariants() const { return invariants_; }
  Strategy strategy() const;

 private:
  using Nodes = std::vector<NodeId>;
  using MoveId = std::pair<NodeId, std::size_t>;
  using Moves = std::vector<MoveId>;
  struct Component;

  const Cube& invariant(NodeId node) const;
  // Where the node's owner wins by taking this move, given the values found so far.
  Formula owner_wins_by(NodeId node, std::size_t move);
  bool is_exact(NodeId node, std::size_t move) const;
  // Where the prover wins at the node, given the values of its successors.
  Formula step(NodeId node);
  // Components that are solved later get higher levels, so that a move out of a component lowers the rank.
  Term next_level() { return store_.sum(++level_); }

  void solve_nodes(const Nodes& nodes);
  void solve_acyclic(NodeId node);
  Component survey(const Nodes& nodes);
  void solve_component(const Nodes& nodes);
  void conclude(const Nodes& nodes, bool rests_on_exact);

  void solve_one_player(const Members& members, Player chooser, bool must_end);
  void add_provers_side(const Members& members, bool must_end);
  void solve_persistence(Members members, const Moves& strict);
  void adopt(const Members& members, const Arena& arena, const OnePlayerResult& result);

  bool solve_by_iteration(const Nodes& nodes, const Component& component);
  bool iterate_downward(const Nodes& nodes, const Moves& cuts);
  bool iterate_upward(const Nodes& nodes, const Moves& cuts);

  Regions& regions_;
  Store& store_;
  const Game& game_;
  Invariants invariants_;
  IndexVector<NodeId, Value> values_;
  std::map<MoveId, Formula> assumed_;  // the winning region behind each move that is cut
  Effort effort_;
  int level_ = 0;
  bool stuck_ = false;  // on a component, at this effort
};

}  // namespace ctlfo::core::horn
