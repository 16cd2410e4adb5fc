// Transition systems whose steps are convex and affine: the form on which acceleration and ranking work.
#pragma once

#include "horn/game/game.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::horn {

using PointId = Index<struct PointTag>;
using TransitionId = Index<struct TransitionTag>;

struct Point {
  Vars parameters;
  Cube invariant;
};

// Neither the guard nor the arguments have numeric choices or floors.
struct Transition {
  PointId source;
  PointId target;
  Cube guard;
  Vars choices;
  Terms arguments;
  Progress progress = Progress::strict;
};

struct TransitionSystem {
  IndexVector<PointId, Point> points;
  IndexVector<TransitionId, Transition> transitions;
};

// The feasible transitions whose union is the move. They have no source and no target yet.
std::vector<Transition> convex_cases(Regions& regions, const Cube& invariant, const Move& given);

// Terms over the target's parameters, as seen from the source.
Terms after(Store& store, const TransitionSystem& system, const Transition& transition, const Terms& terms);
// One step after the other. The second one's choices are renamed, in order, and appended.
Transition compose(Store& store, const TransitionSystem& system, const Transition& first, const Transition& second);
Transition compose(Store& store, const TransitionSystem& system, std::span<const Transition> path);
// The states from which the transition can enter `region`.
Cubes preimage(Regions& regions, const TransitionSystem& system, const Transition& transition, const Terms& region);

// A lexicographic rank given by cases. The first case whose region holds applies; the last applies in any event.
struct RankCase {
  Formula region;
  Terms rank;
};
Terms piecewise(Store& store, std::span<const RankCase> cases);

}  // namespace ctlfo::core::horn
