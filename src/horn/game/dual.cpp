#include "horn/game/dual.hpp"

namespace ctlfo::core::horn {
namespace {

// One well-founded predicate ranks all nodes. A state is the node's number and its parameters, grouped by sort.
class RankLayout {
 public:
  RankLayout(Store& store, const Game& game) : store_(store), game_(game) {
    for (const Node& node : game.nodes) {
      std::map<Sort, std::size_t> counts;
      for (const Var parameter : node.parameters) ++counts[store.sort(parameter)];
      for (const auto& [sort, count] : counts) widths_[sort] = std::max(widths_[sort], count);
    }
  }

  Terms state(NodeId node, const Terms& arguments) const {
    Terms terms{store_.sum(static_cast<int>(node.raw()))};
    for (const auto& [sort, width] : widths_) {
      const std::size_t end = terms.size() + width;
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (store_.sort(game_.nodes[node].parameters[i]) == sort) terms.push_back(arguments[i]);
      }
      terms.resize(end, sort == Sort::boolean ? never : store_.sum(0));
    }
    return terms;
  }

  // The positions of the node's parameters in its state.
  std::vector<std::pair<std::size_t, Var>> positions(NodeId node) const {
    const Terms terms = state(node, as_terms(game_.nodes[node].parameters));
    std::vector<std::pair<std::size_t, Var>> found;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (store_.is_variable(terms[i])) found.emplace_back(i, terms[i].var());
    }
    return found;
  }

  Vars fresh_state() const {
    Vars variables{store_.fresh(Sort::integer, "node")};
    for (const auto& [sort, width] : widths_) {
      for (std::size_t i = 0; i < width; ++i) {
        variables.push_back(store_.fresh(sort, "x" + std::to_string(variables.size())));
      }
    }
    return variables;
  }

 private:
  Store& store_;
  const Game& game_;
  std::map<Sort, std::size_t> widths_;  // the most parameters of each sort that a node has
};

System system_of(Store& store, const Game& game, const System& original) {
  const RankLayout layout(store, game);
  System dual;
  for (const NodeId id : game.nodes.ids()) {
    const std::string name = id.raw() < original.predicates.size() ? "." + original.predicates[id].name : "";
    dual.predicates.add({"refuted" + std::to_string(id.raw()) + name, game.nodes[id].parameters});
  }
  const Vars before = layout.fresh_state();
  const Vars pair = joined(before, layout.fresh_state());
  const PredicateId falls = dual.predicates.add({"falls", pair, true});
  for (const NodeId id : game.nodes.ids()) {
    dual.predicates[falls].places[static_cast<int>(id.raw())] = {dual.predicates[id].name, layout.positions(id)};
  }
  const PredicateId steady = dual.predicates.add({"steady", pair, false, falls});
  dual.clauses.add({{}, {}, always, {}, store.apply(game.root, {}), "the refuter wins from the start"});
  for (const NodeId id : game.nodes.ids()) {
    const Node& node = game.nodes[id];
    const Terms here = as_terms(node.parameters);
    const auto outcome = [&](const Move& move) {
      const Formula wins_there = store.apply(move.target, move.arguments);
      if (move.progress == Progress::free) return wins_there;
      const Terms states = joined(layout.state(id, here), layout.state(move.target, move.arguments));
      return store.both(wins_there, store.apply(move.progress == Progress::strict ? falls : steady, states));
    };
    const auto add = [&](const Vars& universals, Formula guard, Vars existentials, Formula head,
                         const std::string& meaning) {
      dual.clauses.add({universals,
                        {store.apply(id, here)},
                        guard,
                        std::move(existentials),
                        head,
                        dual.predicates[id].name + ": " + meaning});
    };
    Vars choices;
    Terms options;
    for (const Move& move : node.moves) {
      if (node.owner == Player::refuter) {
        add(joined(node.parameters, move.choices), move.guard, {}, outcome(move),
            "the refuter answers a move of the prover");
      }
      append(choices, move.choices);
      options.push_back(store.both(move.guard, outcome(move)));
    }
    if (node.owner == Player::prover) {
      add(node.parameters, always, choices, store.any(options), "the refuter has a move");
    }
  }
  return dual;
}

}  // namespace

Dual dual_of(Store& store, const System& system, Game game, Holdings holdings) {
  label_moves(store, system, game, holdings);
  Game exchanged = sliced(store, game);
  for (Node& node : exchanged.nodes) node.owner = opponent(node.owner);
  std::swap(exchanged.won, exchanged.lost);
  System dual = system_of(store, exchanged, system);
  return {{std::move(dual), std::move(holdings)}, std::move(exchanged)};
}

std::optional<Dual> dual_of(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  if (!game) return std::nullopt;
  Holdings holdings = proposed_holdings(context.store, system, *game);
  return dual_of(context.store, system, std::move(*game), std::move(holdings));
}

Solution dual_solution(Store& store, const Dual& dual, const Strategy& strategy) {
  const RankLayout layout(store, dual.game);
  const PredicateId falls(dual.game.nodes.size());
  Solution solution(dual.system);
  solution.rankings = empty_rankings(store, dual.system);
  for (const NodeId id : dual.game.nodes.ids()) solution.definitions[id] = strategy.winning[id];
  for (auto& [location, functions] : solution.rankings[falls]) {
    if (!location) continue;
    const NodeId node(static_cast<std::size_t>(location->small()));
    Substitution to_state(store);
    for (const auto& [position, parameter] : layout.positions(node)) {
      to_state.bind(parameter, dual.system.predicates[falls].parameters[position]);
    }
    functions = to_state(strategy.ranks[node]);
  }
  pad(store, solution.rankings[falls]);
  return solution;
}

}  // namespace ctlfo::core::horn
