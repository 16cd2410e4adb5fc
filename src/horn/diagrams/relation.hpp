// One move of a game, as a relation between sets of positions.
//
// The relation is kept as a conjunction of a few small diagrams, and each variable is quantified as soon as the last
// of them that mentions it has been used (Burch, Clarke and Long, 1991). A variable that the move keeps is left alone.
#pragma once

#include "horn/diagrams/encoding.hpp"
#include "horn/game/game.hpp"

namespace ctlfo::core::horn::diagrams {

class Relation {
 public:
  // The encoding must have the parameters of both nodes, and the choices, perhaps as next values.
  Relation(Store& store, Diagrams& diagrams, Encoding& encoding, const Node& source, const Move& move,
           const Node& target);

  // Where the move can lead from these positions, and from where it can lead into them.
  Diagram image(const Diagram& positions) const;
  Diagram preimage(const Diagram& positions) const;
  // Whether the move can take a value out of its domain from these positions. The relation lacks such steps.
  bool can_escape(const Diagram& positions) const;
  // From now on, pre-images are right only within these positions.
  void care_only_for(const Diagram& positions);

 private:
  // The levels that go before the first cluster, and after each.
  using Schedule = std::vector<Diagram>;

  std::vector<Diagram> clustered(const std::vector<Diagram>& parts) const;
  Schedule schedule_for(const std::vector<Diagram>& clusters, const std::vector<Level>& quantified) const;
  Diagram product(Diagram positions, const std::vector<Diagram>& clusters, const Schedule& schedule) const;

  Diagrams& diagrams_;
  std::size_t cluster_size_;
  std::vector<Diagram> guard_;
  std::vector<Diagram> escapes_;
  std::vector<Diagram> clusters_;
  std::vector<Diagram> clusters_for_preimage_;
  Diagram changed_now_;
  Diagram changed_next_;
  std::vector<Level> gone_after_;   // the levels that an image loses
  std::vector<Level> gone_before_;  // those that a pre-image does
  Schedule forward_;
  Schedule backward_;
};

}  // namespace ctlfo::core::horn::diagrams
