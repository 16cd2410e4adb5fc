// Where the prover is known to win the existential part of a game: a list of *pieces* for each node.
//
// A piece is made from one turn of a play, and holds all the positions from which the same move leads into the next
// piece of that play (goal regression; Waldinger, 1977). So a piece says nothing of the processes that the play leaves
// alone. A position's rank is that of the first piece that holds it, and pieces are listed by rising rank. That is why
// the rank falls: the move of a piece leads into one of lower rank, and an earlier one can only be lower still.
//
// A loop is accepted when the solver shows that it can be taken again wherever it ends.
#pragma once

#include "horn/analysis/attractor.hpp"
#include "horn/simulation/parts.hpp"
#include "horn/simulation/simulator.hpp"

namespace ctlfo::core::horn::simulation {

// Turns, each from where the one before leads. At a refuter's node no other move may be possible.
struct Play {
  std::vector<Turn> turns;
  Position end;
};

// By how much the left side of a comparison changes between two positions of one node.
Value drift_of(const Simulator& simulator, Formula comparison, const Position& from, const Position& to);

class Pieces {
 public:
  Pieces(Simulator& simulator, const Parts& parts);

  bool contains(const Position& position) const { return first_holding(position) != nullptr; }
  // For a position of the refuter: how far it is from one without a move.
  Value distance_from_stuck(const Position& position) const;
  Formula region(NodeId node) const;
  // Valid within the region. Its first component is at most levels().
  Terms rank(NodeId node) const;
  int levels() const { return levels_; }

  // The play must end in a piece. False if one of its turns proves to be impossible.
  bool add_play(const Play& play);

  // A loop is a play that ends at the node where it starts. This one has a free move, and is taken for ever.
  bool add_endless_loop(const Play& loop);

  // The loop is taken while `counter`, a term over the node's parameters that it lowers by a constant, is not negative.
  // Where it stops the prover must win: `win` is asked for a few such positions that are in no piece yet.
  bool add_counted_loop(const Play& loop, const Linear& counter, const std::function<bool(const Position&)>& win);

 private:
  struct Piece {
    Formula region;
    std::vector<Expression> conjuncts;
    int level;
    Term distance;  // orders the pieces of one loop, which share their level
  };

  const Piece* first_holding(const Position& position) const;
  void add(NodeId node, const Terms& conjuncts, int level, Term distance);
  void add_loop(const Play& loop, const std::vector<Terms>& regions, const std::vector<Linear>& distances);
  std::optional<std::vector<Terms>> regress(const Play& play, Formula target);
  std::optional<std::vector<Terms>> close(const Play& loop, Terms& target, Formula goes_on);
  Formula lasting_form(const Play& loop, Formula conjunct) const;
  std::optional<std::vector<Linear>> counters_along(const Play& loop, const Linear& counter);

  Simulator& simulator_;
  Store& store_;
  const Game& game_;
  IndexVector<NodeId, std::vector<Piece>> pieces_;
  int levels_ = 0;
};

}  // namespace ctlfo::core::horn::simulation
