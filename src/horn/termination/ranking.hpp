// Lexicographic ranking functions by Farkas' lemma, one for each point (Bradley, Manna and Sipma, 2005; Alias et al.,
// 2010). Each component is a function that no transition raises and that some lower while it is not negative; those
// are removed, and what stays cyclic is ranked by the next component. Where no linear function does it, a nested
// multiphase one is tried (Leike and Heizmann, 2014; Ben-Amram and Genaim, 2017).
#pragma once

#include "horn/analysis/transitions.hpp"

namespace ctlfo::core::horn {

struct RankingResult {
  // They fall on strict transitions and do not rise on weak ones, except on those that are unranked.
  IndexVector<PointId, Terms> ranks;
  // Strongly connected sets of transitions for which nothing was found.
  std::vector<std::vector<TransitionId>> unranked;
};

class Ranker {
 public:
  Ranker(Regions& regions, std::size_t most_phases)
      : regions_(regions), store_(regions.context().store), most_phases_(most_phases) {}

  RankingResult rank(const TransitionSystem& system);

 private:
  struct Component {
    std::vector<Terms> functions;  // for each point, in order of first appearance
    std::vector<bool> lowered;     // for each transition
  };

  std::optional<Component> find_component(const TransitionSystem& system);
  std::optional<Component> try_guards(const TransitionSystem& system);
  bool always_descends(const Cube& premise, const Terms& before, const Terms& after);
  std::optional<Component> find_phases(const TransitionSystem& system, std::size_t phases);

  Regions& regions_;
  Store& store_;
  std::size_t most_phases_;
  std::map<Terms, std::optional<Component>> known_;  // refinement asks about most cycles again
};

}  // namespace ctlfo::core::horn
