// The states of a transition system from which some path reaches a goal, computed backward, one cube at a time.
//
// Each piece records the transition and the piece that it came from. When that history returns to the same point, it
// is a cycle worth accelerating. Pieces are numbered as they arrive, and that level, with the distance along a loop,
// is a rank that some step from the piece lowers.
#pragma once

#include <deque>

#include "horn/analysis/acceleration.hpp"

namespace ctlfo::core::horn {

class Attractor {
 public:
  // With ranks, each piece has a step into earlier or nearer ones, closed or not. Without, loops inside loops are
  // accelerated too, and the states in between may be missing until the attractor is closed.
  enum class Ranks { wanted, unwanted };

  Attractor(Regions& regions, const TransitionSystem& system, Ranks ranks);

  void add_goal(PointId point, const Cube& cube);
  // Regions, each with a rank that some step lowers unless that step enters what is already attracted.
  bool add_ranked(const IndexVector<PointId, RankCase>& cases);

  // Goes on until nothing is left to add, and then returns true, or until a point would have too many pieces.
  bool close(std::size_t most_pieces, bool speculate);
  // Makes the regions closed under pre-images, though perhaps too large.
  void widen();

  Formula region(PointId point) const;
  Formula goals(PointId point) const;
  Terms rank(PointId point) const;
  // The cycles in the histories of the pieces that were still open when close() gave up.
  std::vector<std::vector<TransitionId>> open_cycles() const;

 private:
  using PieceId = Index<struct PieceTag>;
  struct Piece {
    PointId point;
    Cube cube;
    PieceId parent;
    TransitionId via;  // in steps_
    std::size_t level = 0;
    Terms distance;
    bool subsumed = false;
  };
  struct Cycle {
    std::vector<TransitionId> steps;
    PieceId target;
  };

  bool is_covered(PointId point, const Cube& cube);
  std::optional<PieceId> add(Piece piece);
  std::vector<Cycle> cycles_behind(PieceId start) const;
  std::optional<Loop> loop_of(const std::vector<Transition>& cycle, bool speculate);
  void accelerate(PieceId piece, bool speculate);
  bool add_turns(const Loop& loop, PieceId target);
  void add_along(const Loop& loop, const Cube& end, std::optional<Term> distance, std::size_t level);
  Cube widened(const Piece& piece, std::size_t round);

  Regions& regions_;
  Store& store_;
  const TransitionSystem& system_;
  bool ranked_;
  Accelerator accelerator_;
  IndexVector<TransitionId, Transition> steps_;  // the system's transitions, then accelerated loops
  IndexVector<PointId, std::vector<TransitionId>> incoming_;
  IndexVector<PieceId, Piece> pieces_;
  IndexVector<PointId, std::vector<PieceId>> at_;
  IndexVector<PointId, Terms> goals_;
  std::deque<PieceId> open_;
  std::size_t levels_ = 0;
  std::map<Terms, std::optional<Loop>> loops_;
};

}  // namespace ctlfo::core::horn
