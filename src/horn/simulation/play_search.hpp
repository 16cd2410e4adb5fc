// Searches the existential part of a game for a play that the prover wins: one that ends in a piece, or in a loop.
//
// The search is best-first by width (Lipovetzky and Geffner, 2017). A position is *novel* if some atom of the guards
// has a value there that it has not had before, or if it is nearer to an exit than any before. Positions come first by
// how few moves ago their play was last novel. So each process is driven through its states once, whatever the others
// do, and their interleavings come only after that.
#pragma once

#include "horn/simulation/pieces.hpp"

namespace ctlfo::core::horn::simulation {

// What a search looks at in the positions of the existential part.
class Landmarks {
 public:
  struct Atom {
    Formula formula;
    Expression test;
  };

  Landmarks(Simulator& simulator, const Parts& parts);

  // The atoms in the guards of the node's component. Those that are not over the node's parameters are `never`.
  const std::vector<Atom>& atoms_at(NodeId node);
  // Whether a play must come back to a free move again and again to stay in the node's component.
  bool has_rounds(NodeId node) const { return has_rounds_[parts_.component[node]]; }
  // A guess at how far the position is from the end of a round, or else from leaving its component.
  Value distance(const Position& position);

 private:
  void count_moves_until_free(const std::vector<NodeId>& component);

  Simulator& simulator_;
  const Game& game_;
  const Parts& parts_;
  Flags has_rounds_;  // by component
  IndexVector<NodeId, Value> moves_until_free_;
  std::map<std::pair<std::size_t, Vars>, std::vector<Atom>> atoms_;  // by component and parameters
  IndexVector<NodeId, const std::vector<Atom>*> atoms_at_;
};

class PlayFinder {
 public:
  PlayFinder(Simulator& simulator, const Parts& parts)
      : simulator_(simulator), parts_(parts), pieces_(simulator, parts), landmarks_(simulator, parts) {}

  // Adds pieces until one holds the position. False if a search among so many positions finds no way to.
  bool win(const Position& start, std::size_t most_positions);
  const Pieces& pieces() const { return pieces_; }

 private:
  class Search;

  Simulator& simulator_;
  const Parts& parts_;
  Pieces pieces_;
  Landmarks landmarks_;
};

}  // namespace ctlfo::core::horn::simulation
