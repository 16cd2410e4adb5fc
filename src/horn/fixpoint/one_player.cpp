#include "horn/fixpoint/one_player.hpp"

#include "horn/fixpoint/potential.hpp"
#include "horn/termination/recurrence.hpp"

namespace ctlfo::core::horn {
namespace {

void add_goals(Regions& regions, const TransitionSystem& system, const IndexVector<PointId, Formula>& goals,
               Attractor& attractor) {
  for (const PointId point : goals.ids()) {
    for (const Cube& cube : regions.cover(goals[point], system.points[point].invariant)) {
      attractor.add_goal(point, cube);
    }
  }
}

IndexVector<PointId, Formula> goals_of(const TransitionSystem& system, const Attractor& attractor) {
  IndexVector<PointId, Formula> goals;
  for (const PointId point : system.points.ids()) goals.add(attractor.goals(point));
  return goals;
}

OnePlayerResult result_of(Regions& regions, const TransitionSystem& system, const Attractor& attractor, Player chooser,
                          bool exact) {
  OnePlayerResult result{{}, IndexVector<PointId, Terms>(system.points.size()), {}, exact};
  for (const PointId point : system.points.ids()) {
    result.winning.add(regions.simplify(attractor.region(point), system.points[point].invariant)
                           .negated_if(chooser == Player::refuter));
  }
  result.ranked = result.winning;
  return result;
}

std::vector<TransitionId> all_transitions(const TransitionSystem& system) {
  std::vector<TransitionId> ids;
  for (const TransitionId id : system.transitions.ids()) ids.push_back(id);
  return ids;
}

// A loop that acceleration cannot summarise may still end by a ranking function. If the prover keeps to some of her
// transitions and lets the refuter choose among those, what she still wins is hers, with its ranks.
bool attract_by_ranking(Regions& regions, const TransitionSystem& system, const std::vector<TransitionId>& allowed,
                        const IndexVector<PointId, Formula>& attracted, Attractor& attractor, Effort effort) {
  Store& store = regions.context().store;
  OnePlayerGame game{{system.points, {}}, {}};
  IndexVector<PointId, Cubes> enabled(system.points.size());
  for (const TransitionId id : allowed) {
    const Transition& transition = system.transitions[id];
    append(enabled[transition.source], preimage(regions, system, transition, {}));
    const Formula needed = store.both(store.all(transition.guard), !attracted[transition.source]);
    for (Cube& guard : regions.cover(needed, system.points[transition.source].invariant)) {
      game.system.transitions[game.system.transitions.add(transition)].guard = std::move(guard);
    }
  }
  for (const PointId point : system.points.ids()) {
    game.goals.add(store.both(!attracted[point], !as_formula(store, enabled[point])));
  }
  const OnePlayerResult result = solve_universal(regions, game, effort);
  IndexVector<PointId, RankCase> cases;
  for (const PointId point : system.points.ids()) cases.add({result.winning[point], result.ranks[point]});
  return attractor.add_ranked(cases);
}

}  // namespace

OnePlayerResult solve_universal(Regions& regions, const OnePlayerGame& game, Effort effort) {
  Store& store = regions.context().store;
  const TransitionSystem& system = game.system;
  Attractor attractor(regions, system, Attractor::Ranks::unwanted);
  add_goals(regions, system, game.goals, attractor);
  Termination termination{IndexVector<PointId, RankCase>(system.points.size()), true};
  if (any_of(system.transitions,
             [](const Transition& transition) { return transition.progress == Progress::strict; })) {
    termination = analyse_termination(regions, system, attractor, effort);
    for (const PointId point : system.points.ids()) {
      if (termination.complete) break;
      for (const Cube& cube : regions.cover(store.both(!termination.ranked[point].region, !attractor.region(point)),
                                            system.points[point].invariant)) {
        attractor.add_goal(point, cube);
      }
    }
  }
  const bool closed = attractor.close(effort.pieces(), effort.speculate());
  attractor.widen();
  OnePlayerResult result = result_of(regions, system, attractor, Player::refuter, closed && termination.complete);
  for (const PointId point : system.points.ids()) {
    result.ranks[point] = termination.ranked[point].rank;
    result.ranked[point] = termination.ranked[point].region;
  }
  std::optional<IndexVector<PointId, Formula>> safe;
  if (!closed) {
    store.budget().within(std::uint64_t{20'000} * effort.pieces(),
                          [&] { safe = safe_by_potential(regions, system, goals_of(system, attractor)); });
  }
  for (const PointId point : system.points.ids()) {
    if (safe) result.winning[point] = store.either(result.winning[point], (*safe)[point]);
  }
  return result;
}

OnePlayerResult solve_reachability(Regions& regions, const OnePlayerGame& game, Effort effort) {
  const TransitionSystem& system = game.system;
  Attractor attractor(regions, system, Attractor::Ranks::wanted);
  add_goals(regions, system, game.goals, attractor);
  bool closed = attractor.close(effort.pieces() / 2, effort.speculate());
  if (!closed) {
    IndexVector<PointId, Formula> attracted = goals_of(system, attractor);
    std::vector<std::vector<TransitionId>> restrictions = attractor.open_cycles();
    restrictions.insert(restrictions.begin(), all_transitions(system));
    restrictions.resize(std::min<std::size_t>(restrictions.size(), 2 + 2 * static_cast<std::size_t>(effort.level)));
    for (std::size_t i = 0; i < restrictions.size() && !closed; ++i) {
      regions.context().budget.within(std::uint64_t{effort.level == 0 ? 10'000U : 50'000U} * effort.pieces(), [&] {
        attract_by_ranking(regions, system, restrictions[i], attracted, attractor, {effort.level / 2});
      });
      closed = attractor.close(effort.pieces() / 2 + (i + 1) * effort.pieces() / 4, effort.speculate());
      for (const PointId point : system.points.ids()) {
        attracted[point] = regions.simplify(attractor.region(point), system.points[point].invariant);
      }
    }
  }
  OnePlayerResult result = result_of(regions, system, attractor, Player::prover, closed);
  for (const PointId point : system.points.ids()) result.ranks[point] = attractor.rank(point);
  return result;
}

OnePlayerResult solve_survival(Regions& regions, const OnePlayerGame& game, Effort effort) {
  TransitionSystem system = game.system;
  for (Transition& transition : system.transitions) transition.progress = Progress::strict;
  Attractor attractor(regions, system, Attractor::Ranks::unwanted);
  add_goals(regions, system, game.goals, attractor);
  const auto endless = closed_subset(regions, system, all_transitions(system), 3);
  if (endless) add_goals(regions, system, *endless, attractor);
  const bool exact = endless ? attractor.close(effort.pieces(), effort.speculate())
                             : analyse_termination(regions, system, attractor, effort).complete;
  if (attractor.close(effort.pieces(), effort.speculate())) {
    return result_of(regions, system, attractor, Player::prover, exact);
  }
  Attractor connected(regions, system, Attractor::Ranks::wanted);
  add_goals(regions, system, goals_of(system, attractor), connected);
  connected.close(effort.pieces(), effort.speculate());
  return result_of(regions, system, connected, Player::prover, false);
}

}  // namespace ctlfo::core::horn
