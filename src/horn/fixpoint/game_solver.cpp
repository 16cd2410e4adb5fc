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
  assert(invariants_[node].has_value());
  const Move& taken = game_.nodes[node].moves[move];
  const auto cut = assumed_.find({node, move});
  const bool is_never_taken = !invariants_[taken.target] && taken.target != game_.lost;
  if (is_never_taken) return never;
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
    const Nodes members = mapped(component, [&](MemberId id) { return nodes[id.raw()]; });
    if (is_cyclic(graph, component)) {
      solve_component(members);
    } else {
      solve_acyclic(members[0]);
    }
  }
}

void GameSolver::solve_acyclic(NodeId node) {
  Value value{step(node), {next_level()}, always, static_cast<std::size_t>(level_), true};
  const bool cannot_grow = value.winning.is_true();
  for (std::size_t i = 0; i < game_.nodes[node].moves.size() && !cannot_grow; ++i) {
    value.exact = value.exact && is_exact(node, i);
  }
  values_[node] = std::move(value);
}

// What decides how a component is solved. The moves are those that stay inside it.
struct GameSolver::Component {
  Members members;
  bool exits_are_exact = true;
  std::map<Progress, Moves> by_progress;
  std::map<Player, Moves> by_chooser;  // from the members whose owner has a real choice

  bool chooses(Player player) const { return by_chooser.contains(player); }
  bool has(Progress progress) const { return by_progress.contains(progress); }
  // Whether it is all the same which moves an endless play takes: all of them are strict, or none is.
  bool is_uniform() const { return !has(Progress::strict) || by_progress.size() == 1; }

  std::string description() const {
    std::string text = "component of " + std::to_string(members.size());
    if (has(Progress::strict)) text += is_uniform() ? " strict" : " mixed";
    text += " nodes, choices:";
    if (chooses(Player::prover)) text += " prover";
    if (chooses(Player::refuter)) text += " refuter";
    return text;
  }
};

GameSolver::Component GameSolver::survey(const Nodes& nodes) {
  IndexMap<NodeId, MemberId> numbers;
  for (const NodeId node : nodes) numbers.insert(node, MemberId(numbers.size()));
  Component component;
  for (const NodeId id : nodes) {
    const Node& node = game_.nodes[id];
    Member member{id, node.owner, {node.parameters, invariant(id)}, never, {}};
    Moves inside;
    Terms exits;
    for (std::size_t i = 0; i < node.moves.size(); ++i) {
      const Move& move = node.moves[i];
      const bool stays_inside = numbers.contains(move.target) && !assumed_.contains({id, i});
      if (stays_inside) {
        member.moves.emplace_back(numbers.at(move.target), &move);
        inside.emplace_back(id, i);
        component.by_progress[move.progress].emplace_back(id, i);
      } else {
        exits.push_back(owner_wins_by(id, i));
        component.exits_are_exact = component.exits_are_exact && is_exact(id, i);
      }
    }
    member.exit = store_.any(exits);
    member.has_choice = has_choice(regions_, member);
    if (member.has_choice) append(component.by_chooser[node.owner], inside);
    component.members.add(std::move(member));
  }
  return component;
}

void GameSolver::solve_component(const Nodes& nodes) {
  const Component component = survey(nodes);
  const auto unsplit = [&](NodeId id) { return game_.nodes[id].origin.valid() ? game_.nodes[id].origin : id; };
  if (!stuck_) regions_.context().obstacle = std::ranges::min(mapped(nodes, unsplit));
  regions_.context().log([&] { return "  " + component.description(); });

  const bool must_end = component.has(Progress::strict);
  const bool only_prover_chooses = component.chooses(Player::prover) && !component.chooses(Player::refuter);
  bool rests_on_exact = component.exits_are_exact;
  if (!component.chooses(Player::prover)) {
    solve_one_player(component.members, Player::refuter, must_end);
    const bool nobody_chooses = !component.chooses(Player::refuter);
    const bool is_solved = values_[nodes[0]].exact;
    if (nobody_chooses && component.is_uniform() && !is_solved) add_provers_side(component.members, must_end);
  } else if (only_prover_chooses && component.is_uniform()) {
    solve_one_player(component.members, Player::prover, must_end);
  } else if (only_prover_chooses && !component.has(Progress::free)) {
    solve_persistence(component.members, component.by_progress.at(Progress::strict));
  } else {
    rests_on_exact = solve_by_iteration(nodes, component) && rests_on_exact;
  }
  conclude(nodes, rests_on_exact);
}

// Cuts moves so that what is left is simpler: one player's choices, or the moves whose progress decides the outermost
// fixpoint. Taking those for ever wins if they are free, or if nothing is strict, which makes it a greatest fixpoint.
// Returns whether the result is exact, given that the exits are.
bool GameSolver::solve_by_iteration(const Nodes& nodes, const Component& component) {
  const bool is_greatest = !component.has(Progress::strict) || component.has(Progress::free);
  const auto fewest_choices = [&] {
    const auto count = [](const auto& entry) { return entry.second.size(); };
    return std::ranges::min_element(component.by_chooser, {}, count)->second;
  };
  const Progress outermost = is_greatest ? Progress::free : Progress::strict;
  const Moves cuts = component.is_uniform() ? fewest_choices() : component.by_progress.at(outermost);
  assert(!cuts.empty());
  const bool converged = is_greatest ? iterate_downward(nodes, cuts) : iterate_upward(nodes, cuts);
  for (const MoveId& cut : cuts) assumed_.erase(cut);
  for (const NodeId id : nodes) values_[id].universal = false;
  return converged && all_of(nodes, [&](NodeId id) { return values_[id].exact; });
}

// A component's values are exact only if all that they rest on is. The first that is not is the obstacle to report.
void GameSolver::conclude(const Nodes& nodes, bool rests_on_exact) {
  const bool all_won = all_of(nodes, [&](NodeId id) { return values_[id].winning.is_true(); });
  for (const NodeId id : nodes) values_[id].exact = all_won || (values_[id].exact && rests_on_exact);
  stuck_ = stuck_ || !values_[nodes[0]].exact;
  if (!stuck_) regions_.context().obstacle = {};
  regions_.context().log([&] {
    return (values_[nodes[0]].exact ? "  exactly " : "  at least ") +
           smtlib::to_text(store_, values_[nodes[0]].winning);
  });
}

void GameSolver::solve_one_player(const Members& members, Player chooser, bool must_end) {
  const Arena arena = arena_of(regions_, members, chooser, effort_);
  const auto provers_method = must_end ? solve_reachability : solve_survival;
  const auto method = chooser == Player::prover ? provers_method : solve_universal;
  OnePlayerResult result = method(regions_, arena.game, effort_);
  result.exact = result.exact && !arena.relaxed;
  adopt(members, arena, result);
  for (const Member& member : members) values_[member.node].universal = chooser == Player::refuter;
}

// A component without any choice can be solved as either player's, and each way finds states that the other does not.
void GameSolver::add_provers_side(const Members& members, bool must_end) {
  const auto earlier = mapped(members, [&](const Member& member) { return values_[member.node]; });
  solve_one_player(members, Player::prover, must_end);
  for (const MemberId id : members.ids()) {
    Value& value = values_[members[id].node];
    if (value.exact) return;
    value.include(store_, earlier[id.raw()]);
    value.ranked = must_end ? value.winning : always;
    value.universal = !must_end;
  }
}

// The prover alone chooses, and may make only finitely many strict moves. So first find where no more of them are
// needed, and then how to get there.
void GameSolver::solve_persistence(Members members, const Moves& strict) {
  for (const MoveId& cut : strict) assumed_[cut] = never;
  solve_nodes(mapped(members, [](const Member& member) { return member.node; }));
  for (const MoveId& cut : strict) assumed_.erase(cut);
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

// Takes over the result for the arena's points, and works out the nodes that were merged away.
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

// From the assumption that all is won. Only the limit is a lower bound, so nothing is kept if it is not reached.
bool GameSolver::iterate_downward(const Nodes& nodes, const Moves& cuts) {
  for (const MoveId& cut : cuts) assumed_[cut] = always;
  for (int round = 0; round < effort_.refinements(); ++round) {
    solve_nodes(nodes);
    bool stable = true;
    for (const MoveId& cut : cuts) {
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

// From the assumption that nothing is won. Every round is a lower bound, and a state keeps the rank of the round that
// first won it.
bool GameSolver::iterate_upward(const Nodes& nodes, const Moves& cuts) {
  IndexMap<NodeId, std::vector<RankCase>> layers;
  IndexMap<NodeId, Formula> won;
  for (const NodeId node : nodes) won.insert(node, never);
  bool stable = false;
  for (int round = 0; round < effort_.refinements() && !stable; ++round) {
    for (const MoveId& cut : cuts) assumed_[cut] = won.at(game_.nodes[cut.first].moves[cut.second].target);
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
