#include "horn/fixpoint/game_solver.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

GameSolver::GameSolver(Regions& regions, const Game& game, Invariants invariants)
    : regions_(regions),
      store_(regions.context().store),
      game_(game),
      invariants_(std::move(invariants)),
      values_(game.nodes.size()) {
  for (const NodeId id : game.nodes.ids()) values_[id].exact = !invariants_[id];
  values_[game.won] = {always, {store_.sum(0)}, always, 0, true};
  invariants_[game.won].emplace();
}

const Cube& GameSolver::invariant(NodeId node) const { return invariants_[node].value(); }

Formula GameSolver::owner_wins_by(NodeId node, std::size_t move) {
  const Move& taken = game_.nodes[node].moves[move];
  const auto cut = assumed_.find({node, move});
  if (!invariants_[taken.target] && taken.target != game_.lost) return never;
  const Formula winning = cut != assumed_.end() ? cut->second : values_[taken.target].winning;
  const Formula outcome = after(store_, game_, taken, winning).negated_if(game_.nodes[node].owner == Player::refuter);
  const Formula wins = store_.both(taken.guard, outcome);
  return taken.choices.empty() ? wins
                               : as_formula(store_, regions_.cover_projection(wins, taken.choices, invariant(node)));
}

bool GameSolver::is_exact(NodeId node, std::size_t move) const {
  return assumed_.contains({node, move}) || values_[game_.nodes[node].moves[move].target].exact;
}

Formula GameSolver::step(NodeId node) {
  Terms options;
  for (std::size_t i = 0; i < game_.nodes[node].moves.size(); ++i) options.push_back(owner_wins_by(node, i));
  return regions_.simplify(store_.any(options), invariant(node)).negated_if(game_.nodes[node].owner == Player::refuter);
}

void GameSolver::solve(Effort effort) {
  effort_ = effort;
  stuck_ = false;
  Nodes open;
  for (const NodeId id : game_.nodes.ids()) {
    if (!values_[id].exact) open.push_back(id);
  }
  solve_nodes(open);
}

void GameSolver::solve_nodes(const Nodes& nodes) {
  IndexMap<NodeId, MemberId> numbers;
  for (const NodeId node : nodes) numbers.insert(node, MemberId(numbers.size()));
  Graph<MemberId> graph(nodes.size());
  for (const NodeId node : nodes) {
    for (std::size_t i = 0; i < game_.nodes[node].moves.size(); ++i) {
      const MemberId* target = numbers.find(game_.nodes[node].moves[i].target);
      if (target != nullptr && !assumed_.contains({node, i})) graph[numbers.at(node)].push_back(*target);
    }
  }
  for (const auto& component : components_of(graph)) {
    if (is_cyclic(graph, component)) {
      solve_component(mapped(component, [&](MemberId id) { return nodes[id.raw()]; }));
      continue;
    }
    const NodeId node = nodes[component[0].raw()];
    Value value{step(node), {next_level()}, always, static_cast<std::size_t>(level_), true};
    for (std::size_t i = 0; i < game_.nodes[node].moves.size() && !value.winning.is_true(); ++i) {
      value.exact = value.exact && is_exact(node, i);
    }
    values_[node] = std::move(value);
  }
}

void GameSolver::solve_component(const Nodes& nodes) {
  IndexMap<NodeId, MemberId> numbers;
  for (const NodeId node : nodes) numbers.insert(node, MemberId(numbers.size()));
  Members members;
  bool exits_exact = true;
  std::map<Progress, std::vector<Cut>> by_progress;
  std::map<Player, std::vector<Cut>> by_chooser;
  for (const NodeId id : nodes) {
    const Node& node = game_.nodes[id];
    Member member{id, node.owner, {node.parameters, invariant(id)}, never, {}};
    std::vector<Cut> inside;
    Terms exits;
    for (std::size_t i = 0; i < node.moves.size(); ++i) {
      if (const MemberId* target = numbers.find(node.moves[i].target);
          target != nullptr && !assumed_.contains({id, i})) {
        member.moves.emplace_back(*target, &node.moves[i]);
        by_progress[node.moves[i].progress].push_back(inside.emplace_back(id, i));
      } else {
        exits.push_back(owner_wins_by(id, i));
        exits_exact = exits_exact && is_exact(id, i);
      }
    }
    member.exit = store_.any(exits);
    member.has_choice = has_choice(regions_, member);
    if (member.has_choice) append(by_chooser[node.owner], inside);
    members.add(std::move(member));
  }

  const auto unsplit = [&](NodeId id) { return game_.nodes[id].origin.valid() ? game_.nodes[id].origin : id; };
  if (!stuck_) regions_.context().obstacle = std::ranges::min(mapped(nodes, unsplit));
  const bool strict = by_progress.contains(Progress::strict);
  const bool uniform = !strict || by_progress.size() == 1;
  regions_.context().log([&] {
    return "  component of " + std::to_string(nodes.size()) + (strict ? uniform ? " strict" : " mixed" : "") +
           " nodes, choices:" + (by_chooser.contains(Player::prover) ? " prover" : "") +
           (by_chooser.contains(Player::refuter) ? " refuter" : "");
  });
  if (!by_chooser.contains(Player::prover)) {
    solve_one_player(members, Player::refuter, strict);
    if (by_chooser.empty() && uniform && !values_[nodes[0]].exact) add_provers_side(members, strict);
  } else if (by_chooser.size() == 1 && uniform) {
    solve_one_player(members, Player::prover, strict);
  } else if (by_chooser.size() == 1 && !by_progress.contains(Progress::free)) {
    solve_persistence(members, by_progress[Progress::strict]);
  } else {
    const bool downward = !strict || by_progress.contains(Progress::free);
    const auto& fewer = std::min(by_chooser.begin()->second, by_chooser.rbegin()->second,
                                 [](auto& a, auto& b) { return a.size() < b.size(); });
    const auto& cuts = uniform ? fewer : by_progress[downward ? Progress::free : Progress::strict];
    const bool converged = downward ? iterate_downward(nodes, cuts) : iterate_upward(nodes, cuts);
    exits_exact = exits_exact && converged && all_of(nodes, [&](NodeId id) { return values_[id].exact; });
    for (const Cut& cut : cuts) assumed_.erase(cut);
    for (const NodeId id : nodes) values_[id].universal = false;
  }
  conclude(nodes, exits_exact);
}

// A component's values are exact only if all that they rest on is. The first that is not is the obstacle to report.
void GameSolver::conclude(const Nodes& nodes, bool exits_exact) {
  const bool all_won = all_of(nodes, [&](NodeId id) { return values_[id].winning.is_true(); });
  for (const NodeId id : nodes) values_[id].exact = all_won || (values_[id].exact && exits_exact);
  stuck_ = stuck_ || !values_[nodes[0]].exact;
  if (!stuck_) regions_.context().obstacle = {};
  regions_.context().log([&] {
    return (values_[nodes[0]].exact ? "  exactly " : "  at least ") +
           smtlib::to_text(store_, values_[nodes[0]].winning);
  });
}

void GameSolver::solve_one_player(const Members& members, Player chooser, bool strict) {
  const Arena arena = arena_of(regions_, members, chooser, effort_);
  const auto method = chooser == Player::refuter ? solve_universal : strict ? solve_reachability : solve_survival;
  OnePlayerResult result = method(regions_, arena.game, effort_);
  result.exact = result.exact && !arena.relaxed;
  adopt(members, arena, result);
  for (const Member& member : members) values_[member.node].universal = chooser == Player::refuter;
}

// A component without any choice can be solved as either player's, and each way finds states that the other does not.
void GameSolver::add_provers_side(const Members& members, bool strict) {
  const auto earlier = mapped(members, [&](const Member& member) { return values_[member.node]; });
  solve_one_player(members, Player::prover, strict);
  for (const MemberId id : members.ids()) {
    Value& value = values_[members[id].node];
    if (value.exact) return;
    value.include(store_, earlier[id.raw()]);
    value.ranked = strict ? value.winning : always;
    value.universal = !strict;
  }
}

// The prover alone chooses, and may make only finitely many strict moves: she must reach where she needs no more.
void GameSolver::solve_persistence(Members members, const std::vector<Cut>& strict) {
  for (const Cut& cut : strict) assumed_[cut] = never;
  solve_nodes(mapped(members, [](const Member& member) { return member.node; }));
  for (const Cut& cut : strict) assumed_.erase(cut);
  const auto lasting = mapped(members, [&](const Member& member) { return values_[member.node]; });
  for (Member& member : members) member.won = values_[member.node].winning;
  solve_one_player(members, Player::prover, true);
  const bool exact = all_of(lasting, [](const Value& value) { return value.exact; });
  for (const MemberId id : members.ids()) {
    Value& value = values_[members[id].node];
    value.include(store_, lasting[id.raw()]);
    value.exact = value.exact && exact;
  }
}

void GameSolver::Value::include(Store& store, const Value& earlier) {
  rank = piecewise(store, std::array{RankCase{earlier.winning, earlier.rank}, RankCase{always, rank}});
  winning = store.either(earlier.winning, winning);
}

// A merged node takes the rank of the point that it moves to, and a last component counts the moves until then.
void GameSolver::adopt(const Members& members, const Arena& arena, const OnePlayerResult& result) {
  std::size_t length = 0;
  for (const Terms& rank : result.ranks) length = std::max(length, rank.size());
  const Term leaving = next_level();
  const Term staying = next_level();
  const auto component = static_cast<std::size_t>(level_);
  for (const MemberId id : members.ids()) {
    const PointId point = arena.points[id];
    if (!point.valid()) continue;
    Terms rank = joined(Terms{staying}, result.ranks[point]);
    rank.resize(length + 2, store_.sum(0));
    values_[members[id].node] = {result.winning[point], std::move(rank), result.ranked[point], component, result.exact};
  }
  IndexVector<MemberId, int> heights(members.size(), 0);
  for (const MemberId id : arena.merged) {
    const Member& member = members[id];
    std::vector<RankCase> cases;
    if (member.owner == Player::prover && !member.exit.is_false()) cases.push_back({member.exit, {leaving}});
    Formula enabled = never;
    for (const auto& [target, move] : member.moves) {
      if (move->progress == Progress::free) continue;
      heights[id] = std::max(heights[id], heights[target] + (move->progress == Progress::strict ? 1 : 0));
      cases.push_back({move->guard, Substitution(store_, members[target].point.parameters,
                                                 move->arguments)(values_[members[target].node].rank)});
      enabled = store_.either(enabled, move->guard);
    }
    if (cases.empty() || !regions_.implies(member.point.invariant, enabled)) cases.push_back({always, {leaving}});
    Terms rank = piecewise(store_, cases);
    rank.resize(length + 2, store_.sum(0));
    rank.back() = store_.sum(heights[id]);
    values_[member.node] = {step(member.node), std::move(rank), always, component, result.exact};
  }
}

bool GameSolver::iterate_downward(const Nodes& nodes, const std::vector<Cut>& cuts) {
  for (const Cut& cut : cuts) assumed_[cut] = always;
  for (int round = 0; round < effort_.refinements(); ++round) {
    solve_nodes(nodes);
    bool stable = true;
    for (const Cut& cut : cuts) {
      const NodeId target = game_.nodes[cut.first].moves[cut.second].target;
      Formula& assumed = assumed_[cut];
      if (regions_.implies(invariant(target), store_.implies(assumed, values_[target].winning))) continue;
      assumed = regions_.simplify(store_.both(assumed, values_[target].winning), invariant(target));
      stable = false;
    }
    if (stable) return true;
  }
  for (const NodeId node : nodes) values_[node].winning = never;
  return false;
}

bool GameSolver::iterate_upward(const Nodes& nodes, const std::vector<Cut>& cuts) {
  IndexMap<NodeId, std::vector<RankCase>> layers;
  IndexMap<NodeId, Formula> won;
  for (const NodeId node : nodes) won.insert(node, never);
  bool stable = false;
  for (int round = 0; round < effort_.refinements() && !stable; ++round) {
    for (const Cut& cut : cuts) assumed_[cut] = won.at(game_.nodes[cut.first].moves[cut.second].target);
    solve_nodes(nodes);
    stable = true;
    for (const NodeId node : nodes) {
      const Value& value = values_[node];
      if (regions_.implies(invariant(node), store_.implies(value.winning, won.at(node)))) continue;
      layers[node].push_back({value.winning, value.rank});
      won[node] = regions_.simplify(store_.either(won.at(node), value.winning), invariant(node));
      stable = false;
    }
  }
  for (const NodeId node : nodes) {
    values_[node].winning = won.at(node);
    if (layers.contains(node)) values_[node].rank = piecewise(store_, layers.at(node));
  }
  return stable;
}

Strategy GameSolver::strategy() const {
  Strategy strategy;
  for (const NodeId id : game_.nodes.ids()) {
    strategy.winning.add(invariants_[id] ? store_.both(store_.all(invariant(id)), values_[id].winning) : never);
    strategy.ranks.add(values_[id].rank);
  }
  return strategy;
}

}  // namespace ctlfo::core::horn
