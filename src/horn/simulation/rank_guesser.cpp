#include "horn/simulation/rank_guesser.hpp"

#include "horn/analysis/attractor.hpp"

namespace ctlfo::core::horn::simulation {

RankGuesser::RankGuesser(Simulator& simulator, const Roles& roles, const Samples& samples,
                         std::vector<NodeId> component)
    : simulator_(simulator),
      store_(simulator.context().store),
      game_(simulator.game()),
      samples_(samples),
      component_(std::move(component)),
      memory_(store_.budget().limits()) {
  for (const NodeId node : component_) {
    members_.insert(node, first_move_.add(moves_));
    moves_ += game_.nodes[node].moves.size();
  }
  is_replayed_.resize(moves_);
  add_measures(roles);
  constexpr std::size_t turns_in_all = 4096;
  const std::size_t times = std::clamp<std::size_t>(turns_in_all / moves_, 2, 64);
  for (const NodeId node : component_) {
    for (std::size_t move = 0; move < game_.nodes[node].moves.size(); ++move) {
      if (concerns(game_.nodes[node].moves[move])) play(node, move, times);
    }
  }
}

void RankGuesser::add_measure(Term term, Formula atom) {
  if (!store_.is_number(term) && is_measure_.insert(term)) measures_.add({term, atom});
}

void RankGuesser::add_measures(const Roles& roles) {
  Vars shared = game_.nodes[component_[0]].parameters;
  Terms guards;
  // The conditions that all moves with one effect have in common are those of the action that they come from.
  std::map<Terms, Terms> conditions_by_effect;
  for (const NodeId node : component_) {
    std::erase_if(shared, [&](Var variable) { return !contains(game_.nodes[node].parameters, variable); });
    for (const Move& move : game_.nodes[node].moves) {
      guards.push_back(move.guard);
      if (!concerns(move) || !move.choices.empty()) continue;
      const Terms conditions = conditions_of(store_, move);
      Terms& common = conditions_by_effect.try_emplace(move.arguments, conditions).first->second;
      std::erase_if(common, [&](Formula condition) { return !contains(conditions, condition); });
    }
  }
  const auto add_slack = [&](const Linear& slack) {
    add_measure(store_.maximum(store_.sum(slack), store_.sum(0)), always);
  };
  for (const Formula atom : atoms_over(store_, guards, shared)) {
    add_measure(indicator_of(store_, atom), atom);
    add_measure(indicator_of(store_, !atom), always);
    if (!store_.is_comparison(atom)) continue;
    if (all_of(variables_of(store_, atom), [&](Var variable) { return roles.may_be_control(variable); })) continue;
    const Linear excess = store_.linear(store_.child(atom)) - store_.constant(atom);
    add_slack(excess);
    add_slack(store_.kind(atom) == Kind::equals ? -excess : -excess + 1);
  }
  simple_measures_ = measures_.size();
  const auto is_literal = [&](Formula condition) { return store_.kind(condition) != Kind::conjunction; };
  for (const auto& [effect, conditions] : conditions_by_effect) {
    const Formula enabled = store_.all(filtered(conditions, is_literal));
    const bool is_shared =
        all_of(variables_of(store_, enabled), [&](Var variable) { return contains(shared, variable); });
    if (is_shared) add_measure(indicator_of(store_, enabled), always);
  }
}

const RankGuesser::Compiled& RankGuesser::compiled_at(NodeId node) {
  const Vars& parameters = game_.nodes[node].parameters;
  const auto [entry, is_new] = compiled_.try_emplace(parameters);
  Compiled& compiled = entry->second;
  if (!is_new) return compiled;
  compiled.readers.resize(parameters.size());
  for (const MeasureId id : measures_.ids()) {
    compiled.measures.emplace_back(store_, measures_[id].term, parameters);
    for (const Var variable : variables_of(store_, measures_[id].term)) {
      compiled.readers[position_in(parameters, variable)].push_back(id);
    }
  }
  return compiled;
}

void RankGuesser::add_turn(const Turn& turn) {
  const std::optional<Position> to = simulator_.after(turn);
  if (!to) return;
  const Compiled& before = compiled_at(turn.from.node);
  const Compiled& later = compiled_at(to->node);
  std::vector<MeasureId> affected;
  for (std::size_t i = 0; i < turn.from.values.size(); ++i) {
    if (&before != &later || turn.from.values[i] != to->values[i]) append(affected, before.readers[i]);
  }
  sort_unique(affected);
  const MemberId source = members_.at(turn.from.node);
  Edge edge{source, members_.at(to->node), first_move_[source] + turn.move,
            simulator_.move_of(turn).progress == Progress::strict};
  for (const MeasureId id : measures_.ids()) {
    edge.is_positive.push_back(!measures_[id].atom.is_true() && before.measures[id.raw()].holds(turn.from.values));
  }
  for (const MeasureId id : affected) {
    const Value change = later.measures[id.raw()].value(to->values) - before.measures[id.raw()].value(turn.from.values);
    if (change != 0) (change > 0 ? edge.rising : edge.falling).push_back(id);
  }
  memory_.add(2 * sizeof(Edge) + measures_.size());
  edges_.push_back(std::move(edge));
}

// Its values may be of a case that the samples lack, so the moves that cases decide about are all tried on them.
void RankGuesser::add_refutation(const Turn& turn) {
  add_turn(turn);
  for (const auto& [node, member] : members_) {
    if (game_.nodes[node].parameters != game_.nodes[turn.from.node].parameters) continue;
    const Position position{node, turn.from.values};
    for (std::size_t move = 0; move < game_.nodes[node].moves.size(); ++move) {
      if (!is_replayed_[first_move_[member] + move]) continue;
      if (const std::optional<Turn> other = simulator_.random_turn(position, move)) add_turn(*other);
    }
  }
}

void RankGuesser::play(NodeId node, std::size_t move, std::size_t times) {
  constexpr std::size_t tries_for_each = 100;
  const std::vector<Values>& values = samples_.at(node);
  Position position{node, {}};
  for (std::size_t tries = std::min(values.size(), times * tries_for_each); tries > 0 && times > 0; --tries) {
    position.values = values[simulator_.random_below(values.size())];
    if (const std::optional<Turn> turn = simulator_.random_turn(position, move)) {
      add_turn(*turn);
      --times;
    }
  }
}

// To tell that a move is impossible in some case takes many more turns than to tell what it does to a measure. Adds
// them for the moves of the edges. False if it adds none.
bool RankGuesser::replay_thinly_played(const Edges& edges) {
  constexpr std::size_t most_turns = 40'000;
  std::vector<std::pair<MemberId, std::size_t>> moves;
  for (const Edge* const edge : edges) {
    if (!is_replayed_[edge->move]) moves.emplace_back(edge->source, edge->move - first_move_[edge->source]);
    is_replayed_[edge->move] = true;
  }
  const std::size_t known = edges_.size();
  for (const auto& [member, move] : moves) {
    play(component_[member.raw()], move,
         std::clamp<std::size_t>(most_turns / moves.size(), 1, 2 * simple_measures_ + 16));
  }
  return edges_.size() > known;
}

// The number of each member's strongly connected set. No edge raises it.
IndexVector<RankGuesser::MemberId, std::size_t> RankGuesser::set_numbers(const Edges& edges) const {
  store_.budget().charge(edges.size() + component_.size());
  Graph<MemberId> graph(component_.size());
  for (const Edge* const edge : edges) {
    if (!contains(graph[edge->source], edge->target)) graph[edge->source].push_back(edge->target);
  }
  return numbered(components_of(graph), graph.size());
}

// The edges inside each strongly connected set that has a strict one.
std::vector<RankGuesser::Edges> RankGuesser::strict_cycles(const Edges& edges) const {
  const auto numbers = set_numbers(edges);
  std::vector<Edges> sets(component_.size());
  for (const Edge* const edge : edges) {
    if (numbers[edge->source] == numbers[edge->target]) sets[numbers[edge->source]].push_back(edge);
  }
  std::erase_if(sets, [](const Edges& set) { return !any_of(set, [](const Edge* edge) { return edge->is_strict; }); });
  return sets;
}

std::optional<RankGuesser::MemberRanks> RankGuesser::rank(const Edges& edges) {
  const auto numbers = set_numbers(edges);
  MemberRanks ranks(component_.size());
  if (any_of(numbers, [](std::size_t number) { return number > 0; })) {
    for (const MemberId id : ranks.ids()) ranks[id].push_back(store_.sum(static_cast<int>(numbers[id])));
  }
  for (Edges& set : strict_cycles(edges)) {
    const std::size_t number = numbers[set[0]->source];
    const std::optional<MemberRanks> inner = rank_connected(std::move(set));
    if (!inner) return std::nullopt;
    for (const MemberId id : ranks.ids()) {
      if (numbers[id] == number) append(ranks[id], (*inner)[id]);
    }
  }
  return ranks;
}

// Among the first `allowed` measures, some that no edge raises. One that falls on every edge of some move is hardly an
// accident of the samples, so as many of those are taken as remove further moves. Failing that, the one that falls most
// often is.
std::vector<RankGuesser::MeasureId> RankGuesser::helpful_measures(const Edges& edges, std::size_t allowed) const {
  IndexVector<MeasureId, bool> rises(measures_.size(), false);
  IndexVector<MeasureId, std::size_t> falls(measures_.size(), 0);
  std::map<std::size_t, std::vector<MeasureId>> always_falling;  // by move
  store_.budget().charge(4 * edges.size());
  for (const Edge* const edge : edges) {
    for (const MeasureId id : edge->rising) rises[id] = true;
    for (const MeasureId id : edge->falling) ++falls[id];
    std::erase_if(always_falling.try_emplace(edge->move, edge->falling).first->second,
                  [&](MeasureId id) { return !contains(edge->falling, id); });
  }
  const auto worth = [&](MeasureId id) { return rises[id] || id.raw() >= allowed ? 0 : falls[id]; };
  std::vector<MeasureId> chosen;
  for (const auto& [move, falling] : always_falling) {
    if (falling.empty() || any_of(falling, [&](MeasureId id) { return contains(chosen, id); })) continue;
    if (const MeasureId best = std::ranges::max(falling, {}, worth); worth(best) > 0) chosen.push_back(best);
  }
  if (!chosen.empty()) return chosen;
  for (const MeasureId id : measures_.ids()) {
    if (worth(id) > (chosen.empty() ? 0 : worth(chosen[0]))) chosen = {id};
  }
  return chosen;
}

std::optional<RankGuesser::MemberRanks> RankGuesser::rank_connected(Edges edges) {
  std::vector<MeasureId> helpful = helpful_measures(edges, simple_measures_);
  if (helpful.empty()) helpful = helpful_measures(edges, measures_.size());
  if (helpful.empty()) return rank_by_cases(edges);
  LinearSum sum;
  for (const MeasureId id : helpful) sum.add(store_.linear(measures_[id].term), 1);
  const Term total = store_.sum(sum.take());
  std::erase_if(edges, [&](const Edge* edge) {
    return any_of(edge->falling, [&](MeasureId id) { return contains(helpful, id); });
  });
  std::optional<MemberRanks> ranks = rank(edges);
  if (!ranks) return std::nullopt;
  for (Terms& each : *ranks) each.insert(each.begin(), total);
  return ranks;
}

// Splits by the unchanging atom that leaves the fewest edges on strict cycles, if one leaves fewer than all.
std::optional<RankGuesser::MemberRanks> RankGuesser::rank_by_cases(const Edges& edges) {
  if (replay_thinly_played(edges)) return std::nullopt;
  IndexVector<MeasureId, bool> changes(measures_.size(), false);
  for (const Edge* const edge : edges) {
    for (const MeasureId id : joined(edge->rising, edge->falling)) changes[id] = true;
  }
  const auto where = [&](MeasureId id, bool holds) {
    return filtered(edges, [&](const Edge* edge) { return edge->is_positive[id.raw()] == holds; });
  };
  MeasureId best;
  std::size_t fewest = edges.size();
  for (const MeasureId id : measures_.ids()) {
    if (measures_[id].atom.is_true() || changes[id]) continue;
    std::size_t left = 0;
    for (const bool holds : {true, false}) {
      for (const Edges& set : strict_cycles(where(id, holds))) left += set.size();
    }
    if (left < fewest) std::tie(best, fewest) = std::pair(id, left);
  }
  if (!best.valid()) return std::nullopt;
  std::optional<MemberRanks> ranks = rank(where(best, true));
  const std::optional<MemberRanks> otherwise = ranks ? rank(where(best, false)) : std::nullopt;
  if (!ranks || !otherwise) return std::nullopt;
  for (const MemberId id : ranks->ids()) {
    const std::array cases{RankCase{measures_[best].atom, (*ranks)[id]}, RankCase{always, (*otherwise)[id]}};
    (*ranks)[id] = piecewise(store_, cases);
  }
  return ranks;
}

std::optional<RankGuesser::Ranks> RankGuesser::guess() {
  // A search that has added turns on its way starts again with them.
  std::optional<MemberRanks> ranks;
  for (std::optional<std::size_t> known; !ranks && known != edges_.size();) {
    known = edges_.size();
    ranks = rank(mapped(edges_, [](const Edge& edge) { return &edge; }));
  }
  if (!ranks) return std::nullopt;
  std::size_t length = 1;
  for (const Terms& each : *ranks) length = std::max(length, each.size());
  Ranks result;
  for (const auto& [node, member] : members_) {
    result[node] = (*ranks)[member];
    result[node].resize(length, store_.sum(0));
  }
  return result;
}

}  // namespace ctlfo::core::horn::simulation
