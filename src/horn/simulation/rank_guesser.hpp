// Guesses lexicographic ranks for one component of the universal part, from turns that were played in it.
//
// It removes turns until no cycle has a strict one, by three means, each of which adds to the ranks:
//   - A turn between different strongly connected sets of nodes lowers the number of the set.
//   - A *measure* that no turn raises removes those that lower it. Measures come from the guards: whether an atom
//   holds,
//     by how much, and whether a move is enabled. So it is actions that are ranked, and not locations.
//   - An atom that no turn changes splits them into two cases, which are ranked apart. This finds the helpful action of
//     a proof under fairness (Manna and Pnueli, 1984): in each case some duty can never be done.
// No measure is ever negative. A guess need not be right: the engine checks it, and adds the turns that refute it.
#pragma once

#include <deque>

#include "horn/simulation/roles.hpp"
#include "horn/simulation/samples.hpp"

namespace ctlfo::core::horn::simulation {

class RankGuesser {
 public:
  using Ranks = std::map<NodeId, Terms>;

  // It starts by playing each move from a few of the samples.
  RankGuesser(Simulator& simulator, const Roles& roles, const Samples& samples, std::vector<NodeId> component);

  // Whether the move stays in the component, and demands something of the rank.
  bool concerns(const Move& move) const { return move.progress != Progress::free && members_.contains(move.target); }
  // A turn that the last guess does not rank.
  void add_refutation(const Turn& turn);
  // Ranks of equal length. Nothing if the measures cannot rank the turns.
  std::optional<Ranks> guess();

 private:
  using MeasureId = Index<struct MeasureTag>;
  using MemberId = Index<struct MemberTag>;
  struct Measure {
    Term term;
    Formula atom;  // if the measure is 1 where that holds and 0 elsewhere; otherwise `always`
  };
  // What is kept of a turn.
  struct Edge {
    MemberId source;
    MemberId target;
    std::size_t move = 0;  // a number of its own for each move of the component
    bool is_strict = false;
    Flags is_positive;  // each measure, before the turn
    std::vector<MeasureId> rising;
    std::vector<MeasureId> falling;
  };
  using Edges = std::vector<const Edge*>;
  using MemberRanks = IndexVector<MemberId, Terms>;
  struct Compiled {
    std::vector<Expression> measures;
    std::vector<std::vector<MeasureId>> readers;  // for each parameter, the measures that mention it
  };

  void add_measures(const Roles& roles);
  void add_measure(Term term, Formula atom);
  const Compiled& compiled_at(NodeId node);
  void add_turn(const Turn& turn);
  void play(NodeId node, std::size_t move, std::size_t times);
  bool replay_thinly_played(const Edges& edges);
  IndexVector<MemberId, std::size_t> set_numbers(const Edges& edges) const;
  std::vector<Edges> strict_cycles(const Edges& edges) const;
  std::optional<MemberRanks> rank(const Edges& edges);
  std::optional<MemberRanks> rank_connected(Edges edges);
  std::vector<MeasureId> helpful_measures(const Edges& edges, std::size_t allowed) const;
  std::optional<MemberRanks> rank_by_cases(const Edges& edges);

  Simulator& simulator_;
  Store& store_;
  const Game& game_;
  const Samples& samples_;
  std::vector<NodeId> component_;
  IndexMap<NodeId, MemberId> members_;
  IndexVector<MemberId, std::size_t> first_move_;
  std::size_t moves_ = 0;
  IndexVector<MeasureId, Measure> measures_;
  std::size_t simple_measures_ = 0;  // those over one atom, which come first
  IndexSet<Term> is_measure_;
  std::map<Vars, Compiled> compiled_;  // by parameters
  std::deque<Edge> edges_;
  Flags is_replayed_;  // by the number of a move
  MemoryAccount memory_;
};

}  // namespace ctlfo::core::horn::simulation
