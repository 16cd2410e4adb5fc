// A system with at most one premise in each clause, read as a game. At a predicate the refuter picks a clause, its
// universal values and a conjunct of its head; the prover picks the witnesses and the disjuncts. A player who cannot
// move loses. The system is solvable exactly when the prover can win from the root while keeping the rank atoms that
// the play asserts well-founded, and then the prover's winning positions are a solution.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

enum class Player { prover, refuter };
constexpr Player opponent(Player player) { return player == Player::prover ? Player::refuter : Player::prover; }

// What a move must do to the rank of the position. The prover loses an infinite play that, from some point on, has no
// free moves and infinitely many strict ones.
enum class Progress { weak, strict, free };

// A node for each predicate, under the same number, and then those inside the clauses' heads.
using NodeId = PredicateId;

struct Move {
  Formula guard;
  Vars choices;  // the owner picks their values; no other move has them
  NodeId target;
  Terms arguments;
  Terms ranks;  // the applications of well-founded and steady predicates that the move asserts
  Progress progress = Progress::free;
};

struct Node {
  Player owner = Player::refuter;
  Vars parameters;
  std::vector<Move> moves;
  NodeId origin;  // in a game that was split: the node of the first game that it is a part of
};

struct Game {
  IndexVector<NodeId, Node> nodes;
  NodeId root;
  NodeId won;   // the refuter cannot move
  NodeId lost;  // the prover cannot
};

// Nothing if a clause has several premises, or a well-founded one.
std::optional<Game> game_of(Context& context, const System& system);

// Drops the rank atoms, and the parameters that can influence no guard. A winning region of the result is one of the
// game, since the parameters that stay keep their names.
Game sliced(Store& store, Game game);

// Eliminates the choices that only a guard mentions. They decide nothing but whether the move is possible.
Game without_idle_choices(Context& context, Game game);

Graph<NodeId> graph_of(const Game& game);
// The rules whose least model is the positions that a play can reach, if a player who can win at once does.
Rules reachability_of(Store& store, const Game& game);

// Renames one move's choices to those of another, if they are alike in number and sorts; otherwise renames nothing.
Substitution as_chosen_by(Store& store, const Move& move, const Move& other);

// A formula over the target's parameters, as seen from the move's source.
inline Term after(Store& store, const Game& game, const Move& move, Term term) {
  return Substitution(store, game.nodes[move.target].parameters, move.arguments)(term);
}

}  // namespace ctlfo::core::horn
