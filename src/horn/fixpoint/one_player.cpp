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

// A loop that acceleration cannot summarise may still end by a ranking function. Let the prover keep to the `allowed`
// transitions, and the refuter choose among those: what is won even then is won, with its ranks.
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

// Widening may have given safe states away. The union of two invariants is one.
void win_back_by_potential(Regions& regions, const TransitionSystem& system, const Attractor& attractor, Effort effort,
                           OnePlayerResult& result) {
  constexpr std::uint64_t quota_per_piece = 20'000;
  Store& store = regions.context().store;
  std::optional<IndexVector<PointId, Formula>> safe;
  store.budget().within(quota_per_piece * effort.pieces(),
                        [&] { safe = safe_by_potential(regions, system, goals_of(system, attractor)); });
  if (!safe) return;
  for (const PointId point : system.points.ids()) {
    result.winning[point] = store.either(result.winning[point], (*safe)[point]);
  }
}

}  // namespace

// The refuter's attractor gets the goals, the recurrent sets, and all that no rank was found for. Widening makes it
// closed under pre-images, so its complement is an invariant that is safe and ranked.
OnePlayerResult solve_universal(Regions& regions, const OnePlayerGame& game, Effort effort) {
  Store& store = regions.context().store;
  const TransitionSystem& system = game.system;
  Attractor attractor(regions, system, Attractor::Ranks::unwanted);
  add_goals(regions, system, game.goals, attractor);
  const auto is_strict = [](const Transition& transition) { return transition.progress == Progress::strict; };
  Termination termination{IndexVector<PointId, RankCase>(system.points.size()), true};
  if (any_of(system.transitions, is_strict)) termination = analyse_termination(regions, system, attractor, effort);
  if (!termination.complete) {
    IndexVector<PointId, Formula> unranked;
    for (const PointId point : system.points.ids()) {
      unranked.add(store.both(!termination.ranked[point].region, !attractor.region(point)));
    }
    add_goals(regions, system, unranked, attractor);
  }
  const bool closed = attractor.close(effort.pieces(), effort.speculate());
  attractor.widen();
  OnePlayerResult result = result_of(regions, system, attractor, Player::refuter, closed && termination.complete);
  for (const PointId point : system.points.ids()) {
    result.ranks[point] = termination.ranked[point].rank;
    result.ranked[point] = termination.ranked[point].region;
  }
  if (!closed) win_back_by_potential(regions, system, attractor, effort, result);
  return result;
}

// The prover's attractor, with its levels as ranks. Where it does not close, ranking functions are tried for all
// transitions together, and then for each cycle on which it was still growing.
OnePlayerResult solve_reachability(Regions& regions, const OnePlayerGame& game, Effort effort) {
  const TransitionSystem& system = game.system;
  Attractor attractor(regions, system, Attractor::Ranks::wanted);
  add_goals(regions, system, game.goals, attractor);
  const std::size_t first_pieces = effort.pieces() / 2;
  bool closed = attractor.close(first_pieces, effort.speculate());
  if (!closed) {
    const std::size_t most_attempts = 2 + 2 * static_cast<std::size_t>(effort.level);
    const std::uint64_t quota_per_piece = effort.level == 0 ? 10'000 : 50'000;
    const Effort ranking_effort{effort.level / 2};
    IndexVector<PointId, Formula> attracted = goals_of(system, attractor);
    std::vector<std::vector<TransitionId>> attempts = attractor.open_cycles();
    attempts.insert(attempts.begin(), all_transitions(system));
    for (std::size_t i = 0; i < std::min(attempts.size(), most_attempts) && !closed; ++i) {
      regions.context().budget.within(quota_per_piece * effort.pieces(), [&] {
        attract_by_ranking(regions, system, attempts[i], attracted, attractor, ranking_effort);
      });
      const std::size_t further_pieces = (i + 1) * effort.pieces() / 4;
      closed = attractor.close(first_pieces + further_pieces, effort.speculate());
      for (const PointId point : system.points.ids()) {
        attracted[point] = regions.simplify(attractor.region(point), system.points[point].invariant);
      }
    }
  }
  OnePlayerResult result = result_of(regions, system, attractor, Player::prover, closed);
  for (const PointId point : system.points.ids()) result.ranks[point] = attractor.rank(point);
  return result;
}

// The states that can go on for ever become further goals. The search for them looks at strict transitions only.
OnePlayerResult solve_survival(Regions& regions, const OnePlayerGame& game, Effort effort) {
  constexpr int plain_rounds = 3;
  TransitionSystem system = game.system;
  for (Transition& transition : system.transitions) transition.progress = Progress::strict;
  Attractor attractor(regions, system, Attractor::Ranks::unwanted);
  add_goals(regions, system, game.goals, attractor);

  // A few rounds of the plain greatest fixpoint often suffice. Otherwise recurrent sets and ranks divide the states.
  bool exact = false;
  if (const auto endless = closed_subset(regions, system, all_transitions(system), plain_rounds)) {
    add_goals(regions, system, *endless, attractor);
    exact = attractor.close(effort.pieces(), effort.speculate());
  } else {
    exact = analyse_termination(regions, system, attractor, effort).complete;
  }
  const bool closed = attractor.close(effort.pieces(), effort.speculate());
  if (closed) return result_of(regions, system, attractor, Player::prover, exact);

  // An open attractor without ranks may lack the states inside its accelerated loops, and a solution needs a step from
  // each of its states to another. One with ranks has those.
  Attractor connected(regions, system, Attractor::Ranks::wanted);
  add_goals(regions, system, goals_of(system, attractor), connected);
  connected.close(effort.pieces(), effort.speculate());
  return result_of(regions, system, connected, Player::prover, false);
}

}  // namespace ctlfo::core::horn
