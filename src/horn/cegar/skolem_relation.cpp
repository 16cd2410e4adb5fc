#include "horn/cegar/skolem_relation.hpp"

#include "horn/analysis/invariants.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/termination/recurrence.hpp"

namespace ctlfo::core::horn {

SkolemRelation::SkolemRelation(Regions& regions, const Game& game, Effort effort)
    : regions_(regions),
      store_(regions.context().store),
      game_(game),
      effort_(effort),
      component_(numbered(components_of(graph_of(game)), game.nodes.size())),
      traps_(game.nodes.size(), never),
      ways_out_{IndexVector<NodeId, Formula>(game.nodes.size(), never), IndexVector<NodeId, Terms>(game.nodes.size())} {
  const Precision precision = effort.level == 0 ? Precision::cheap : Precision::rich;
  for (const std::optional<Cube>& invariant : forward_invariants(regions, reachability_of(store_, game), precision)) {
    invariants_.add(invariant.value_or(Cube()));
  }
  traps_[game.lost] = always;
}

// In the prover's order of preference.
std::vector<SkolemRelation::MoveId> SkolemRelation::moves_of(NodeId node) const {
  std::vector<MoveId> moves;
  for (std::size_t i = 0; i < game_.nodes[node].moves.size(); ++i) moves.emplace_back(node, i);
  std::ranges::stable_sort(moves, {}, [&](MoveId id) { return std::pair(move(id).target != game_.won, stays(id)); });
  return moves;
}

Formula SkolemRelation::for_some_choice(MoveId id, Formula condition) {
  if (move(id).choices.empty()) return condition;
  return as_formula(store_, regions_.cover_projection(condition, move(id).choices, invariants_[id.first]));
}

// Over the node's parameters and the move's choices, as are the three guards below.
Formula SkolemRelation::allowed(MoveId id) {
  const Move& taken = move(id);
  if (!is_provers(id.first)) return taken.guard;
  return store_.both(taken.guard, !after(store_, game_, taken, traps_[taken.target]));
}

Formula SkolemRelation::gets_nearer(MoveId id) {
  const Move& taken = move(id);
  Substitution next(store_, game_.nodes[taken.target].parameters, taken.arguments);
  const Formula is_nearer = descends(store_, ways_out_.ranks[id.first], next(ways_out_.ranks[taken.target]));
  return store_.both(next(ways_out_.winning[taken.target]), is_nearer);
}

// Where the refuter can make the play take this move, or else end in a trap.
Formula SkolemRelation::forced_by_refuter(MoveId id) {
  if (!is_provers(id.first)) return move(id).guard;
  if (!move(id).choices.empty()) return never;
  Terms conditions{move(id).guard};
  for (const MoveId& other : moves_of(id.first)) {
    if (other != id) conditions.push_back(!for_some_choice(other, allowed(other)));
  }
  return store_.all(conditions);
}

// Where the prover can make the play take this move, or else leave the component.
Formula SkolemRelation::forced_by_prover(MoveId id) {
  if (is_provers(id.first)) return allowed(id);
  if (!move(id).choices.empty()) return never;
  Terms conditions{move(id).guard};
  for (const MoveId& other : moves_of(id.first)) {
    if (other != id && stays(other)) conditions.push_back(!for_some_choice(other, move(other).guard));
  }
  return store_.all(conditions);
}

// Where the prover can see to it that the next move leaves the node's component.
Formula SkolemRelation::can_leave(NodeId node) {
  Terms options;
  for (const MoveId& id : moves_of(node)) {
    const bool is_owners_aim = stays(id) != is_provers(node);
    if (is_owners_aim) options.push_back(for_some_choice(id, allowed(id)));
  }
  return store_.both(store_.any(options).negated_if(!is_provers(node)), !traps_[node]);
}

void SkolemRelation::choose_moves(NodeId node, std::vector<Move>& moves) {
  const Formula way_out = ways_out_.winning[node];
  Formula has_earlier = never;
  for (const MoveId& id : moves_of(node)) {
    Formula guard = allowed(id);
    if (stays(id) && !way_out.is_false()) guard = store_.both(guard, store_.implies(way_out, gets_nearer(id)));
    moves[id.second].guard = store_.both(guard, !has_earlier);
    has_earlier = store_.either(has_earlier, for_some_choice(id, guard));
  }
  moves.push_back({!has_earlier, {}, game_.lost, {}, {}});
}

Game SkolemRelation::instance() {
  Game game = game_;
  for (const NodeId id : game.nodes.ids()) {
    if (id == game.lost || id == game.won) continue;
    if (is_provers(id)) {
      choose_moves(id, game.nodes[id].moves);
    } else {
      game.nodes[id].moves.push_back({traps_[id], {}, game.lost, {}, {}});
    }
  }
  return game;
}

Game SkolemRelation::restricted() {
  Game game = game_;
  for (const NodeId node : game.nodes.ids()) {
    for (const MoveId& id : moves_of(node)) game.nodes[node].moves[id.second].guard = allowed(id);
  }
  return game;
}

SkolemRelation::PathProgram SkolemRelation::path_program(const std::set<MoveId>& moves, GuardOf guard_of) {
  PathProgram program;
  IndexMap<NodeId, PointId> points;
  const auto point_of = [&](NodeId node) {
    if (!points.contains(node)) {
      points.insert(node, program.system.points.add({game_.nodes[node].parameters, invariants_[node]}));
      program.nodes.add(node);
    }
    return points.at(node);
  };
  for (const MoveId& id : moves) {
    Move guarded = move(id);
    guarded.guard = (this->*guard_of)(id);
    const PointId source = point_of(id.first);
    const PointId target = point_of(guarded.target);
    for (Transition& transition : convex_cases(regions_, invariants_[id.first], guarded)) {
      transition.source = source;
      transition.target = target;
      program.system.transitions.add(std::move(transition));
    }
  }
  return program;
}

// False if the region adds nothing.
bool SkolemRelation::add_trap(NodeId node, Formula region) {
  if (!regions_.satisfiable(invariants_[node], store_.both(region, !traps_[node]))) return false;
  traps_[node] = regions_.simplify(store_.either(traps_[node], region), invariants_[node]);
  return true;
}

// The move that an instance adds to each node is none of the game's.
void SkolemRelation::note_losing(MoveId id) {
  if (id.second < game_.nodes[id.first].moves.size() && stays(id)) losing_moves_.insert(id);
}

// The prover loses where no move is allowed, and the refuter wins where this move enters a trap.
void SkolemRelation::step_back(MoveId id) {
  const NodeId node = id.first;
  if (is_provers(node)) {
    for (const MoveId& each : moves_of(node)) note_losing(each);
    add_trap(node,
             !store_.any(mapped(moves_of(node), [&](MoveId each) { return for_some_choice(each, allowed(each)); })));
    return;
  }
  const Formula springs_trap = after(store_, game_, move(id), traps_[move(id).target]);
  add_trap(node, for_some_choice(id, store_.both(move(id).guard, springs_trap)));
}

// Goes back along the play until the prover had an alternative.
bool SkolemRelation::learn_from_loss(Play& play) {
  const IndexVector<NodeId, Formula> before = traps_;
  IndexSet<NodeId> passed;
  for (std::size_t position = play.size(); position-- > 0;) {
    PlayStep& step = play[position];
    const MoveId id{step.node, step.move};
    const bool is_move_of_game = step.move < game_.nodes[step.node].moves.size();
    note_losing(id);
    const auto is_trapped = [&] { return step.model.holds(traps_[step.node]); };
    if (is_trapped()) continue;
    const bool closes_loop = !passed.insert(step.node);
    if (closes_loop) spread_traps(false);
    if (!is_trapped() && (is_move_of_game || is_provers(step.node))) step_back(id);
    if (!is_trapped()) break;
  }
  if (std::ranges::equal(before, traps_)) return false;
  spread_traps(false);
  return true;
}

// Carries the traps backward round the loops that counterexamples have taken. Where that does not converge, every
// second level of effort guesses. False if no trap grew.
bool SkolemRelation::spread_traps(bool through_endless_cycles) {
  const auto ends = [&](MoveId id) { return std::array{id.first, move(id).target}; };
  bool grew = false;
  for (const auto& loop : cyclic_parts(std::vector(losing_moves_.begin(), losing_moves_.end()), ends)) {
    const PathProgram program = path_program({loop.begin(), loop.end()}, &SkolemRelation::forced_by_refuter);
    Attractor attractor(regions_, program.system, Attractor::Ranks::unwanted);
    for (const PointId point : program.nodes.ids()) {
      const NodeId node = program.nodes[point];
      for (const Cube& cube : regions_.cover(traps_[node], invariants_[node])) attractor.add_goal(point, cube);
    }
    const bool must_end = any_of(loop, [&](MoveId id) { return move(id).progress == Progress::strict; });
    if (through_endless_cycles && must_end) analyse_termination(regions_, program.system, attractor, effort_);
    if (!attractor.close(effort_.pieces(), effort_.speculate()) && effort_.speculate()) {
      attractor.widen();
      has_guessed_ = true;
    }
    for (const PointId point : program.nodes.ids()) {
      grew = add_trap(program.nodes[point], attractor.region(point)) || grew;
    }
  }
  return grew;
}

// Either the refuter can keep the play in the cycle, which makes a trap, or the prover should have left it.
bool SkolemRelation::learn_from_lasso(std::span<PlayStep> cycle) {
  for (const PlayStep& step : cycle) note_losing({step.node, step.move});
  if (spread_traps(true)) return true;
  const auto is_undecided = [&](PlayStep& step) { return !step.model.holds(ways_out_.winning[step.node]); };
  const auto start = std::ranges::find_if(cycle, is_undecided);
  if (start != cycle.end() && search_way_out(*start)) return true;
  for (const NodeId node : game_.nodes.ids()) {
    if (component_[node] != component_[cycle.front().node]) continue;
    for (const MoveId& id : moves_of(node)) note_losing(id);
  }
  return spread_traps(true);
}

// Asks whether both players together can leave the component. If not, the invariant that proves it is a trap.
bool SkolemRelation::search_way_out(PlayStep& start) {
  const auto constant = [&](Var parameter) { return start.model.constant(parameter, store_); };
  Rules rules;
  IndexMap<RuleId, MoveId> moves;
  std::vector<NodeId> members;
  rules.rules.add({{}, always, Atom{start.node, mapped(game_.nodes[start.node].parameters, constant)}});
  for (const NodeId node : game_.nodes.ids()) {
    rules.parameters.add(game_.nodes[node].parameters);
    if (component_[node] != component_[start.node]) continue;
    members.push_back(node);
    const Atom here{node, as_terms(game_.nodes[node].parameters)};
    const Formula is_open = store_.both(store_.all(invariants_[node]), !traps_[node]);
    rules.rules.add({{here}, store_.both(is_open, store_.either(can_leave(node), ways_out_.winning[node])), {}});
    for (const MoveId& id : moves_of(node)) {
      if (!stays(id)) continue;
      const Atom next{move(id).target, move(id).arguments};
      moves.insert(rules.rules.add({{here}, store_.both(is_open, allowed(id)), next}), id);
    }
  }
  const Safety safety = solve_safety(regions_.context(), rules);
  if (const auto* confined = std::get_if<Interpretation>(&safety)) {
    const auto may_go_on = [&](MoveId id) { return stays(id) && move(id).progress != Progress::strict; };
    has_guessed_ = has_guessed_ || any_of(members, [&](NodeId node) { return any_of(moves_of(node), may_go_on); });
    return !filtered(members, [&](NodeId node) { return add_trap(node, (*confined)[node]); }).empty();
  }
  const Trace& path = std::get<Trace>(safety);
  for (const TraceStep& step : path) {
    if (const MoveId* id = moves.find(step.rule)) leaving_moves_.insert(*id);
  }
  longest_way_ += path.size();
  update_ways_out(effort_.pieces());
  if (!start.model.holds(ways_out_.winning[start.node])) update_ways_out(effort_.pieces() + longest_way_);
  return start.model.holds(ways_out_.winning[start.node]);
}

void SkolemRelation::update_ways_out(std::size_t most_pieces) {
  PathProgram program = path_program(leaving_moves_, &SkolemRelation::forced_by_prover);
  for (Transition& transition : program.system.transitions) transition.progress = Progress::strict;
  Attractor attractor(regions_, program.system, Attractor::Ranks::wanted);
  for (const PointId point : program.nodes.ids()) {
    const NodeId node = program.nodes[point];
    for (const Cube& cube : regions_.cover(can_leave(node), invariants_[node])) attractor.add_goal(point, cube);
  }
  attractor.close(most_pieces, effort_.speculate());
  std::size_t length = 0;
  for (const PointId point : program.nodes.ids()) {
    const NodeId node = program.nodes[point];
    ways_out_.winning[node] = regions_.simplify(attractor.region(point), invariants_[node]);
    ways_out_.ranks[node] = attractor.rank(point);
    length = std::max(length, ways_out_.ranks[node].size());
  }
  for (const NodeId node : program.nodes) ways_out_.ranks[node].resize(length, store_.sum(0));
}

bool SkolemRelation::refine(Counterexample& counterexample) {
  regions_.context().statistics.count(Counter::refinements);
  const IndexVector<NodeId, Formula> before = traps_;
  const bool learnt = counterexample.cycle_start
                          ? learn_from_lasso(std::span(counterexample.play).subspan(*counterexample.cycle_start))
                          : learn_from_loss(counterexample.play);
  const bool ways_may_be_blocked = !std::ranges::equal(before, traps_);
  if (ways_may_be_blocked && !leaving_moves_.empty()) update_ways_out(effort_.pieces());
  return learnt;
}

}  // namespace ctlfo::core::horn
