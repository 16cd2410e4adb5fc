// A Skolem relation whose guards are refined from counterexamples, with as many cases as those call for.
//
// At first the prover takes the first move that is enabled, one that leaves its cycle before one that stays, and with
// any values. Two kinds of guard narrow that:
//
// - A *trap* of a node is a region in which a counterexample showed the prover to lose. No move may enter one.
// - A *way out* is a region from which a path is known to leave a cycle that must end, with the distance along that
//   path. Inside it, each move must get nearer.
//
// Both are pre-images along the moves that counterexamples have taken so far. Where those moves form a loop it is
// accelerated, so that one counterexample stands for all its unrollings (path programs: Beyer et al., 2007).
//
// Any guard is sound, since it only takes options from the prover, and each instance is checked in full.
#pragma once

#include <set>

#include "horn/cegar/play.hpp"
#include "horn/game/scopes.hpp"
#include "horn/termination/liveness.hpp"

namespace ctlfo::core::horn {

class SkolemRelation {
 public:
  // The game's moves must have their progress marked.
  SkolemRelation(Regions& regions, const Game& game, Effort effort);

  // The game that the relation leaves. Each move keeps its number, and a last one at each node leads to `lost`: where
  // the prover is stuck, or the refuter has sprung a trap.
  Game instance();
  // The game without the prover's moves into traps.
  Game restricted();
  const IndexVector<NodeId, Formula>& traps() const { return traps_; }
  // For each node, its way out and the distance there.
  const Strategy& ways_out() const { return ways_out_; }

  // Refines the guards so that they exclude the counterexample. False if nothing could be learnt from it.
  bool refine(Counterexample& counterexample);
  // Whether the root is a trap, and whether a guess went into the traps.
  bool is_lost() const { return traps_[game_.root].is_true(); }
  bool has_guessed() const { return has_guessed_; }

 private:
  using MoveId = std::pair<NodeId, std::size_t>;
  // Some of the game's moves as a transition system.
  struct PathProgram {
    TransitionSystem system;
    IndexVector<PointId, NodeId> nodes;
  };
  using GuardOf = Formula (SkolemRelation::*)(MoveId);

  const Move& move(MoveId id) const { return game_.nodes[id.first].moves[id.second]; }
  bool is_provers(NodeId node) const { return game_.nodes[node].owner == Player::prover; }
  bool stays(MoveId id) const { return component_[id.first] == component_[move(id).target]; }
  std::vector<MoveId> moves_of(NodeId node) const;

  Formula for_some_choice(MoveId id, Formula condition);
  Formula allowed(MoveId id);
  Formula gets_nearer(MoveId id);
  Formula forced_by_refuter(MoveId id);
  Formula forced_by_prover(MoveId id);
  Formula can_leave(NodeId node);
  void choose_moves(NodeId node, std::vector<Move>& moves);

  PathProgram path_program(const std::set<MoveId>& moves, GuardOf guard_of);
  bool add_trap(NodeId node, Formula region);
  void note_losing(MoveId id);
  void step_back(MoveId id);
  bool learn_from_loss(Play& play);
  bool spread_traps(bool through_endless_cycles);
  bool learn_from_lasso(std::span<PlayStep> cycle);
  bool search_way_out(PlayStep& start);
  void update_ways_out(std::size_t most_pieces);

  Regions& regions_;
  Store& store_;
  const Game& game_;
  Effort effort_;
  IndexVector<NodeId, std::size_t> component_;
  IndexVector<NodeId, Cube> invariants_;  // traps and ways out are relative to these
  IndexVector<NodeId, Formula> traps_;
  Strategy ways_out_;
  std::set<MoveId> losing_moves_;   // that counterexamples took
  std::set<MoveId> leaving_moves_;  // on the paths that left a cycle
  std::size_t longest_way_ = 0;
  bool has_guessed_ = false;
};

}  // namespace ctlfo::core::horn
