// Positions of the universal part that are believed to be reachable, found by random walks.
//
// The nodes of one component that have the same parameters form a *group*, and share their samples and their invariant.
// Such nodes differ only in the state of an automaton or in the duty whose turn it is, which seldom matters to safety.
#pragma once

#include "horn/simulation/parts.hpp"
#include "horn/simulation/roles.hpp"
#include "horn/simulation/simulator.hpp"

namespace ctlfo::core::horn::simulation {

using GroupId = Index<struct GroupTag>;

struct Groups {
  Groups(const Game& game, const Parts& parts);

  IndexVector<NodeId, GroupId> of_node;  // invalid outside the universal part
  IndexVector<GroupId, Vars> parameters;
};

class Samples {
 public:
  Samples(Simulator& simulator, const Groups& groups, const Roles& roles)
      : simulator_(simulator),
        roles_(roles),
        groups_(groups),
        samples_(groups.parameters.size()),
        memory_(simulator.context().budget.limits()) {}

  // They are only ever appended to.
  const std::vector<Values>& of(GroupId group) const { return samples_[group]; }
  const std::vector<Values>& at(NodeId node) const { return of(groups_.of_node[node]); }
  // Walks from the root until each group has about so many samples for each parameter, or seems to have fewer.
  // False if a walk shows that the prover loses.
  bool collect(std::size_t for_each_parameter);
  void add(const Position& position);
  // Adds the position, and some that follow it.
  void add_with_successors(const Position& position);

 private:
  struct Walk;

  // For each argument of a move, the input that it hands on without anything else looking at it, if there is one.
  using HandedOn = std::vector<std::optional<std::size_t>>;

  std::optional<Turn> next_turn(const Position& position, const Walk& walk);
  std::optional<Position> step(const Position& position, Walk& walk);
  const HandedOn& handed_on(const Move& move, const Vars& parameters);
  void redraw_unread(Position& position, const Walk& walk);
  bool is_lost(const Position& position);
  Walk random_walk(std::size_t length);

  Simulator& simulator_;
  const Roles& roles_;
  const Groups& groups_;
  IndexVector<GroupId, std::vector<Values>> samples_;
  IndexMap<NodeId, std::vector<std::size_t>> times_taken_;  // by the number of a move
  std::map<const Move*, HandedOn> handed_on_;
  MemoryAccount memory_;
};

}  // namespace ctlfo::core::horn::simulation
