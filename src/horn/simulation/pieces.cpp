#include "horn/simulation/pieces.hpp"

#include <numeric>

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn::simulation {
namespace {

// That the refuter has no move at the node, but perhaps the one that is spared.
Terms without_moves(Store& store, const Node& node, const Move* spared) {
  Terms conjuncts;
  for (const Move& move : node.moves) {
    if (&move != spared) append(conjuncts, conjuncts_of(store, !store.all(conditions_of(store, move))));
  }
  return conjuncts;
}

}  // namespace

Value drift_of(const Simulator& simulator, Formula comparison, const Position& from, const Position& to) {
  const Store& store = simulator.context().store;
  const Expression form(store, store.child(comparison), simulator.game().nodes[from.node].parameters);
  return form.value(to.values) - form.value(from.values);
}

Pieces::Pieces(Simulator& simulator, const Parts& parts)
    : simulator_(simulator), store_(simulator.context().store), game_(simulator.game()), pieces_(game_.nodes.size()) {
  for (const NodeId id : game_.nodes.ids()) {
    if (parts.is_universal[id] || game_.nodes[id].owner == Player::prover) continue;
    add(id, without_moves(store_, game_.nodes[id], nullptr), 0, store_.sum(0));
  }
}

const Pieces::Piece* Pieces::first_holding(const Position& position) const {
  const auto holds = [&](const Expression& conjunct) { return conjunct.holds(position.values); };
  const std::vector<Piece>& pieces = pieces_[position.node];
  const auto found = std::ranges::find_if(pieces, [&](const Piece& piece) { return all_of(piece.conjuncts, holds); });
  return found == pieces.end() ? nullptr : &*found;
}

Value Pieces::distance_from_stuck(const Position& position) const {
  const std::vector<Piece>& pieces = pieces_[position.node];
  if (pieces.empty() || pieces[0].level != 0) return largest_value;
  Value sum = 0;
  for (const Expression& conjunct : pieces[0].conjuncts) {
    sum = std::min(sum + conjunct.distance(position.values), largest_value);
  }
  return sum;
}

Formula Pieces::region(NodeId node) const {
  return store_.any(mapped(pieces_[node], [](const Piece& piece) { return piece.region; }));
}

Terms Pieces::rank(NodeId node) const {
  return piecewise(store_, mapped(pieces_[node], [&](const Piece& piece) {
                     return RankCase{piece.region, {store_.sum(piece.level), piece.distance}};
                   }));
}

void Pieces::add(NodeId node, const Terms& conjuncts, int level, Term distance) {
  assert(pieces_[node].empty() || pieces_[node].back().level <= level);
  const Formula region = store_.all(conjuncts);
  if (region.is_false()) return;
  const auto compile = [&](Formula conjunct) { return Expression(store_, conjunct, game_.nodes[node].parameters); };
  pieces_[node].push_back({region, mapped(conjuncts, compile), level, distance});
  store_.budget().retain(conjuncts.size() * 4 * sizeof(Expression));
}

// For each turn, where the rest of the play can be played so that it ends in `target`.
std::optional<std::vector<Terms>> Pieces::regress(const Play& play, Formula target) {
  std::vector<Terms> regions(play.turns.size());
  for (std::size_t i = play.turns.size(); i-- > 0;) {
    const Turn& turn = play.turns[i];
    const Node& node = game_.nodes[turn.from.node];
    const Move& move = simulator_.move_of(turn);
    const Formula outcome = after(store_, game_, move, target);
    if (node.owner == Player::refuter) {
      // The move's own guard is not needed: where it fails too, the refuter cannot move and loses.
      assert(move.choices.empty());
      regions[i] = conjuncts_of(store_, store_.both(outcome, store_.all(without_moves(store_, node, &move))));
    } else if (const std::optional<Terms> needs = simulator_.needs_of(turn, outcome)) {
      regions[i] = *needs;
    } else {
      return std::nullopt;
    }
    target = store_.all(regions[i]);
  }
  return regions;
}

bool Pieces::add_play(const Play& play) {
  const Piece* const last = first_holding(play.end);
  const auto regions = last != nullptr ? regress(play, last->region) : std::nullopt;
  if (!regions) return false;
  for (std::size_t i = play.turns.size(); i-- > 0;) {
    add(play.turns[i].from.node, (*regions)[i], ++levels_, store_.sum(0));
  }
  return true;
}

// The conjunct, if it holds after the loop and looks as if it would after any number of further turns. Of a disequality
// whose sides drift apart, the inequality that keeps them so. Otherwise `always`.
Formula Pieces::lasting_form(const Play& loop, Formula conjunct) const {
  const auto if_it_holds = [&](Formula formula) {
    return Expression(store_, formula, game_.nodes[loop.end.node].parameters).holds(loop.end.values) ? formula : always;
  };
  const Value drift = store_.is_comparison(conjunct) ? drift_of(simulator_, conjunct, loop.turns[0].from, loop.end) : 0;
  if (drift == 0) return if_it_holds(conjunct);
  if (store_.is_bound(conjunct)) return conjunct.negated() == (drift > 0) ? if_it_holds(conjunct) : always;
  if (!conjunct.negated()) return always;
  const Linear excess = store_.linear(store_.child(conjunct)) - store_.constant(conjunct);
  return if_it_holds(store_.negative(drift > 0 ? -excess : excess));
}

// Strengthens `target` until the loop leads from there, where `goes_on` holds, to there again. Returns the regions of
// its turns.
std::optional<std::vector<Terms>> Pieces::close(const Play& loop, Terms& target, Formula goes_on) {
  constexpr int most_rounds = 5;
  for (int round = 0; round < most_rounds; ++round) {
    std::optional<std::vector<Terms>> regions = regress(loop, store_.all(target));
    if (!regions) return std::nullopt;
    const Terms& start = regions->front();
    const Formula escapes = store_.all(std::array{store_.all(target), goes_on, !store_.all(start)});
    if (!find_model(simulator_.context(), escapes)) return regions;
    Terms further = mapped(start, [&](Formula conjunct) { return lasting_form(loop, conjunct); });
    std::erase_if(further, [&](Formula conjunct) { return conjunct.is_true() || logic::contains(target, conjunct); });
    if (further.empty()) return std::nullopt;
    append(target, further);
  }
  return std::nullopt;
}

// The distances at one node differ by constants only, so one order of its pieces is right for all positions.
void Pieces::add_loop(const Play& loop, const std::vector<Terms>& regions, const std::vector<Linear>& distances) {
  std::vector<std::size_t> order(loop.turns.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return distances[i].constant(); });
  simulator_.context().log([&] { return "  a loop of " + std::to_string(loop.turns.size()) + " turns"; });
  ++levels_;
  for (const std::size_t i : order) add(loop.turns[i].from.node, regions[i], levels_, store_.sum(distances[i]));
}

bool Pieces::add_endless_loop(const Play& loop) {
  const auto is_free = [&](const Turn& turn) { return simulator_.move_of(turn).progress == Progress::free; };
  assert(any_of(loop.turns, is_free));
  Terms target;
  const auto regions = close(loop, target, always);
  if (!regions) return false;
  std::vector<Linear> turns_until_free;
  for (std::size_t i = 0; i < loop.turns.size(); ++i) {
    int turns = 0;
    for (std::size_t j = i; !is_free(loop.turns[j]); j = (j + 1) % loop.turns.size()) ++turns;
    turns_until_free.emplace_back(turns);
  }
  add_loop(loop, *regions, turns_until_free);
  return true;
}

// For each turn, the value that the counter has at the end of the loop, in terms of the turn's position. Nothing if
// that depends on a choice, or differs between the turns at one node by more than a constant.
std::optional<std::vector<Linear>> Pieces::counters_along(const Play& loop, const Linear& counter) {
  std::vector<Linear> counters(loop.turns.size());
  IndexMap<NodeId, Linear> at_node;
  at_node.insert(loop.end.node, counter);
  Term value = store_.sum(counter);
  for (std::size_t i = loop.turns.size(); i-- > 0;) {
    const Move& move = simulator_.move_of(loop.turns[i]);
    value = after(store_, game_, move, value);
    counters[i] = store_.linear(value);
    at_node.insert(loop.turns[i].from.node, counters[i]);
    const bool is_alike = (at_node.at(loop.turns[i].from.node) - counters[i]).is_constant();
    if (!is_alike || mentions(store_, value, move.choices)) return std::nullopt;
  }
  return counters;
}

bool Pieces::add_counted_loop(const Play& loop, const Linear& counter,
                              const std::function<bool(const Position&)>& win) {
  constexpr int most_exits = 4;
  const std::optional<std::vector<Linear>> counters = counters_along(loop, counter);
  if (!counters) return false;
  const Rational decrease = (counter - counters->front()).constant();
  if (decrease.sign() <= 0) return false;
  const Formula goes_on = !store_.negative(counter);
  Terms target{!store_.negative(counter + decrease)};
  const auto regions = close(loop, target, goes_on);
  if (!regions) return false;

  const NodeId node = loop.end.node;
  const Formula stops = store_.both(store_.all(target), !goes_on);
  for (int exits = 0; auto model = find_model(simulator_.context(), store_.both(stops, !region(node))); ++exits) {
    const std::optional<Values> values = simulator_.values_in(*model, game_.nodes[node].parameters);
    if (exits == most_exits || !values || !win({node, *values})) return false;
  }
  // Each turn lowers its distance by one, and the last makes up for them by the counter's decrease.
  const auto length = static_cast<int>(loop.turns.size());
  std::vector<Linear> distances;
  int turns_left = length;
  for (const Linear& at_end : *counters) distances.push_back((at_end + decrease) * length + turns_left--);
  add_loop(loop, *regions, distances);
  return true;
}

}  // namespace ctlfo::core::horn::simulation
