// Computes where the prover wins a game, backward and inside forward invariants, one component at a time.
//
// A component in which one player makes all the choices goes to one_player.hpp. Any other is solved by iteration: some
// of its moves are cut, what lies behind them is assumed, and the rest is solved as usual until the assumption is met.
// Every result is a lower bound, and is marked exact when it is also an upper one.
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
  using Cut = std::pair<NodeId, std::size_t>;

  const Cube& invariant(NodeId node) const;
  Formula owner_wins_by(NodeId node, std::size_t move);
  bool is_exact(NodeId node, std::size_t move) const;
  Formula step(NodeId node);
  Term next_level() { return store_.sum(++level_); }

  void solve_nodes(const Nodes& nodes);
  void solve_component(const Nodes& nodes);
  void conclude(const Nodes& nodes, bool exits_exact);
  void solve_one_player(const Members& members, Player chooser, bool strict);
  void add_provers_side(const Members& members, bool strict);
  void solve_persistence(Members members, const std::vector<Cut>& strict);
  void adopt(const Members& members, const Arena& arena, const OnePlayerResult& result);
  bool iterate_downward(const Nodes& nodes, const std::vector<Cut>& cuts);
  bool iterate_upward(const Nodes& nodes, const std::vector<Cut>& cuts);

  Regions& regions_;
  Store& store_;
  const Game& game_;
  Invariants invariants_;
  IndexVector<NodeId, Value> values_;
  std::map<Cut, Formula> assumed_;  // the winning region behind each move that is cut
  Effort effort_;
  int level_ = 0;
  bool stuck_ = false;  // on a component, at this effort
};

}  // namespace ctlfo::core::horn
