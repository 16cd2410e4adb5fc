// Divides the states outside an attractor into those that can run for ever and those that cannot.
//
// The states are partitioned into convex cells, each with ranking functions of its own. Where cells stay unranked, a
// recurrent set among them joins the attractor; failing that, they are split by the conditions on which the search for
// one stumbled. This gives piecewise ranking functions, phases, and the preconditions for termination in one loop.
#pragma once

#include "horn/analysis/attractor.hpp"
#include "horn/termination/ranking.hpp"

namespace ctlfo::core::horn {

// How hard the incomplete procedures try. Everything grows with the level, without bound.
struct Effort {
  int level = 0;

  std::size_t pieces() const { return std::size_t{16} << std::min(2 * level, 20); }
  bool speculate() const { return level % 2 == 1; }
  int refinements() const { return 6 + 6 * level; }
  std::size_t cells() const { return std::size_t{8} << std::min(level, 20); }
  std::size_t cycles() const { return std::size_t{6} << std::min(level, 20); }
  std::size_t disequalities() const { return 5 + 2 * static_cast<std::size_t>(level); }
  std::size_t phases() const { return static_cast<std::size_t>(std::min(2 + level, 4)); }
};

struct Termination {
  // Every transition from one such region into another makes the progress that it must. They contain no goal.
  IndexVector<PointId, RankCase> ranked;
  // Whether they are all that is outside the attractor, and the attractor is closed.
  bool complete = false;
};

// Adds the recurrent sets that it finds to the attractor, which must not be asked for ranks.
Termination analyse_termination(Regions& regions, const TransitionSystem& system, Attractor& attractor, Effort effort);

}  // namespace ctlfo::core::horn
