// One strongly connected component of a game, once everything below it is solved, as a one-player game.
//
// A node whose moves exclude each other offers no choice, and can be given to either player. Such nodes are also
// merged into the paths that pass through them, so that the one-player game has a point only where there is a choice,
// a loop, or too many paths. The way back is one step of the game at each merged node.
#pragma once

#include "horn/fixpoint/one_player.hpp"

namespace ctlfo::core::horn {

using MemberId = Index<struct MemberTag>;

struct Member {
  NodeId node;
  Player owner;
  Point point;
  Formula exit;  // where the owner wins by leaving the component
  std::vector<std::pair<MemberId, const Move*>> moves;
  bool has_choice = false;
  Formula won = never;  // where the chooser is already known to win
};

using Members = IndexVector<MemberId, Member>;

bool has_choice(Regions& regions, const Member& member);

struct Arena {
  OnePlayerGame game;
  IndexVector<MemberId, PointId> points;  // invalid for a merged member
  std::vector<MemberId> merged;           // each after those that it moves to
  bool relaxed = false;                   // whether the refuter was given moves that the game does not have
};

// Only the chooser's members may have a choice.
Arena arena_of(Regions& regions, const Members& members, Player chooser, Effort effort);

}  // namespace ctlfo::core::horn
