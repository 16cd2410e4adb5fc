// Turns a game's rank atoms into obligations on its moves, and ranks of positions back into ranking functions.
//
// The state that a well-founded predicate speaks of is usually that of one node, its *anchor*. The first half of a rank
// atom is then the anchor's state at the last visit, carried along in parameters, perhaps with a flag that says there
// was one. Following it backward gives the atom's scope: the moves on which the rank must not rise. A mistake here
// can only make the checker refuse a solution, or leave the dual without one.
#pragma once

#include "horn/game/game.hpp"

namespace ctlfo::core::horn {

// Where the prover wins, and a lexicographic rank that falls as the moves' progress demands. Ranks are not negative
// in their first component.
struct Strategy {
  IndexVector<NodeId, Formula> winning;
  IndexVector<NodeId, Terms> ranks;
};

class Scopes {
 public:
  // Sets the progress of the game's moves. Nothing if some rank atom has no anchor.
  static std::optional<Scopes> mark(Store& store, const System& system, Game& game);

  // Without witnesses.
  Solution solution(Store& store, const System& system, const Strategy& strategy) const;

  // While `flag` holds, the node's parameters remember `state`, whose rank is above the node's own. If the
  // progress is weak, it may be the same.
  struct Memory {
    PredicateId rank;
    Formula flag;
    RankedState state;
    Progress progress;
  };
  struct Anchor {
    NodeId node;
    std::vector<std::pair<std::size_t, Var>> parameters;  // the node's parameter at each position of the state
    Terms state;                                          // those parameters, and the numbers between them

    // Renames the node's parameters to those of the well-founded predicate.
    Substitution to_state(Store& store, const Predicate& rank) const;
  };

  const std::map<std::pair<PredicateId, Location>, Anchor>& anchors() const { return anchors_; }
  const std::vector<Memory>& memories(NodeId node) const { return memories_[node]; }

 private:
  friend class ScopeFinder;

  IndexVector<PredicateId, Ranking> shapes_;
  std::map<std::pair<PredicateId, Location>, Anchor> anchors_;
  IndexVector<NodeId, std::vector<Memory>> memories_;
};

}  // namespace ctlfo::core::horn
