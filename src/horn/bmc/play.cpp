#include "horn/bmc/play.hpp"

#include "horn/analysis/transitions.hpp"
#include "horn/game/marked_game.hpp"
#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

struct PlayPosition {
  NodeId node;
  Terms values;
};
using Positions = std::vector<PlayPosition>;

// The game with only the moves that the prover can count on. That the refuter is stuck becomes a move to `won`.
Game forced_moves(Store& store, Game game) {
  for (const NodeId id : game.nodes.ids()) {
    Node& node = game.nodes[id];
    if (node.owner == Player::refuter && id != game.won) {
      // A move is surely impossible if the part of its guard without choices is false.
      const Terms is_impossible = mapped(node.moves, [&](const Move& move) {
        const auto is_fixed = [&](Formula conjunct) { return !mentions(store, conjunct, move.choices); };
        return !store.all(filtered(conjuncts_of(store, move.guard), is_fixed));
      });
      for (std::size_t i = 0; i < node.moves.size(); ++i) {
        Terms conditions = is_impossible;
        conditions[i] = node.moves[i].choices.empty() ? node.moves[i].guard : never;
        node.moves[i].guard = store.all(conditions);
      }
      node.moves.push_back({store.all(is_impossible), {}, game.won, {}, {}});
    }
    std::erase_if(node.moves, [&](const Move& move) { return move.guard.is_false() || move.target == game.lost; });
  }
  return game;
}

// All plays of some length from one position, as constraints in one solver.
class PlayUnrolling {
 public:
  PlayUnrolling(Context& context, const Game& game, const IndexVector<NodeId, std::size_t>& component,
                const PlayPosition& start)
      : store_(context.store), game_(game), component_(component), solver_(context) {
    layers_.emplace_back()[start.node] = {start.values, always, never, {}};
  }

  // Makes the plays one move longer. False if none goes on.
  bool extend() {
    IndexMap<NodeId, std::vector<Arrival>> arrivals;
    for (const auto& [node, state] : layers_.back()) {
      for (const Move& move : game_.nodes[node].moves) {
        Substitution here(store_, joined(game_.nodes[node].parameters, move.choices),
                          joined(state.values, as_terms(copies_of(store_, move.choices))));
        const Formula is_taken = store_.both(state.is_reached, here(move.guard));
        const bool is_free = move.progress == Progress::free && component_[node] == component_[move.target];
        if (!is_taken.is_false()) arrivals[move.target].push_back({{node, is_taken, is_free}, here(move.arguments)});
      }
    }
    Layer layer;
    closes_loop_ = never;
    for (const auto& [node, ways] : arrivals) layer[node] = state_after(node, ways);
    layers_.push_back(std::move(layer));
    return !layers_.back().empty();
  }

  // These give the positions after the first.
  std::optional<Positions> to_waypoint(const Waypoint& waypoint, std::size_t predicates) {
    for (const auto& [node, state] : layers_.back()) {
      if (node.raw() >= predicates) continue;
      Terms conditions{state.is_reached};
      for (std::size_t i = 0; i < state.values.size(); ++i) {
        if (const Term* value = waypoint.find(game_.nodes[node].parameters[i])) {
          conditions.push_back(store_.same(state.values[i], *value));
        }
      }
      if (solver_.check(store_.all(conditions))) return positions_to(node);
    }
    return std::nullopt;
  }

  std::optional<Positions> to_win() {
    const State* won = layers_.back().find(game_.won);
    if (won != nullptr && solver_.check(won->is_reached)) return positions_to(game_.won);
    if (closes_loop_.is_false() || !solver_.check(closes_loop_)) return std::nullopt;
    Model model = solver_.model();
    const auto closes = [&](const auto& entry) { return model.holds(entry.second.closes_loop); };
    return positions_to(std::ranges::find_if(layers_.back(), closes)->first, true);
  }

 private:
  struct Way {
    NodeId source;
    Formula is_taken;
    bool is_free = false;  // it need not lower the rank, and stays in its component
    Formula closes_loop = never;
  };
  struct Arrival {
    Way way;
    Terms arguments;
  };
  // A node at one depth. `is_reached` implies that one of the ways is taken.
  struct State {
    Terms values;
    Formula is_reached;
    Formula has_passed_mark;  // implies that the way taken, or one before it, has entered the marked position freely
    std::vector<Way> ways;
    Formula closes_loop = never;
  };
  using Layer = IndexMap<NodeId, State>;

  // One position is *marked*, the same for all depths. A play that enters it twice by free moves is a lasso.
  Formula is_marked(NodeId node, const Terms& values) {
    if (!marks_.contains(node)) marks_.insert(node, copies_of(store_, game_.nodes[node].parameters));
    const Formula is_at_node = store_.equal(marked_node_, static_cast<int>(node.raw()));
    return store_.both(is_at_node, store_.pairwise_same(values, as_terms(marks_.at(node))));
  }

  State state_after(NodeId node, const std::vector<Arrival>& arrivals) {
    State state{arrivals[0].arguments, store_.fresh(Sort::boolean), never, {}};
    // A plain value on which all ways agree needs no variable.
    for (std::size_t i = 0; i < state.values.size(); ++i) {
      const Term value = state.values[i];
      const bool is_plain =
          store_.kind(value) == Kind::variable || store_.kind(value) == Kind::truth || store_.is_number(value);
      const bool is_shared = all_of(arrivals, [&](const Arrival& each) { return each.arguments[i] == value; });
      if (!is_plain || !is_shared) state.values[i] = store_.fresh_like(game_.nodes[node].parameters[i]);
    }
    const bool may_be_marked = any_of(arrivals, [&](const Arrival& each) {
      return each.way.is_free || !layers_.back().at(each.way.source).has_passed_mark.is_false();
    });
    if (may_be_marked) state.has_passed_mark = store_.fresh(Sort::boolean);
    for (auto [way, arguments] : arrivals) {
      const Formula passed_before = layers_.back().at(way.source).has_passed_mark;
      const Formula enters_mark = way.is_free ? is_marked(node, state.values) : never;
      way.is_taken =
          store_.all(std::array{way.is_taken, store_.pairwise_same(state.values, arguments),
                                store_.implies(state.has_passed_mark, store_.either(passed_before, enters_mark))});
      way.closes_loop = store_.all(std::array{way.is_taken, passed_before, enters_mark});
      state.closes_loop = store_.either(state.closes_loop, way.closes_loop);
      state.ways.push_back(way);
    }
    solver_.add(
        store_.implies(state.is_reached, store_.any(mapped(state.ways, [](const Way& way) { return way.is_taken; }))));
    closes_loop_ = store_.either(closes_loop_, state.closes_loop);
    return state;
  }

  Positions positions_to(NodeId node, bool as_loop = false) {
    Model model = solver_.model();
    Positions positions(layers_.size() - 1);
    for (std::size_t depth = positions.size(); depth > 0; --depth, as_loop = false) {
      const State& state = layers_[depth].at(node);
      const auto way = std::ranges::find_if(
          state.ways, [&](const Way& each) { return model.holds(as_loop ? each.closes_loop : each.is_taken); });
      assert(way != state.ways.end());
      positions[depth - 1] = {node, mapped(state.values, [&](Term value) { return model.constant(value, store_); })};
      node = way->source;
    }
    return positions;
  }

  Store& store_;
  const Game& game_;
  const IndexVector<NodeId, std::size_t>& component_;
  Solver solver_;
  std::vector<Layer> layers_;
  IndexMap<NodeId, Vars> marks_;
  Var marked_node_ = store_.fresh(Sort::integer);
  Formula closes_loop_ = never;  // in the last layer
};

// A position's rank is the number of moves to the end of the play. The last position of a lasso is an earlier one too,
// and has that one's rank: it is entered by a free move.
Strategy strategy_of(Store& store, const Game& game, Positions play) {
  if (play.back().node != game.won) play.pop_back();
  IndexVector<NodeId, std::vector<RankCase>> cases(game.nodes.size());
  int distance = 0;
  for (auto position = play.rbegin(); position != play.rend(); ++position) {
    const Formula is_here = store.pairwise_same(as_terms(game.nodes[position->node].parameters), position->values);
    cases[position->node].push_back({is_here, {store.sum(++distance)}});
  }
  Strategy strategy;
  for (const std::vector<RankCase>& at_node : cases) {
    strategy.winning.add(store.any(mapped(at_node, [](const RankCase& each) { return each.region; })));
    strategy.ranks.add(piecewise(store, at_node));
  }
  return strategy;
}

}  // namespace

Finding solve_by_play(Context& context, const System& system, const std::vector<Waypoint>& waypoints) {
  auto marked = marked_game_of(context, system);
  if (const auto* failure = std::get_if<GaveUp>(&marked)) return *failure;
  const Game game = forced_moves(context.store, std::move(std::get<MarkedGame>(marked).game));
  const auto component = numbered(components_of(graph_of(game)), game.nodes.size());
  Positions play{{game.root, {}}};
  for (const Waypoint& waypoint : waypoints) {
    PlayUnrolling unrolling(context, game, component, play.back());
    std::optional<Positions> way;
    for (std::size_t moves = context.option(Option::bmc_waypoint_moves); !way && moves > 0 && unrolling.extend();
         --moves) {
      way = unrolling.to_waypoint(waypoint, system.predicates.size());
    }
    if (!way) break;
    append(play, *way);
  }
  for (PlayUnrolling unrolling(context, game, component, play.back()); unrolling.extend();) {
    if (const std::optional<Positions> rest = unrolling.to_win()) {
      const Strategy strategy = strategy_of(context.store, game, joined(play, *rest));
      return std::get<MarkedGame>(marked).scopes.solution(context.store, system, strategy);
    }
  }
  return GaveUp();
}

}  // namespace ctlfo::core::horn
