#include "horn/game/control_splitting.hpp"

#include "horn/transitions.hpp"

namespace ctlfo::core::horn {
namespace {

// The greatest set of parameters that receive only constants and each other, and all Booleans.
IndexVector<NodeId, Vars> control_parameters(const Store& store, const Game& game) {
  IndexVector<NodeId, Vars> control;
  for (const Node& node : game.nodes) control.add(node.parameters);
  for (bool changed = true; changed;) {
    changed = false;
    for (const NodeId id : game.nodes.ids()) {
      for (const Move& move : game.nodes[id].moves) {
        store.budget().charge(4 * move.arguments.size());
        for (std::size_t i = 0; i < move.arguments.size(); ++i) {
          const Term argument = move.arguments[i];
          const bool finite = store.is_boolean(argument) || store.is_number(argument) ||
                              (store.is_variable(argument) && contains(control[id], argument.var()));
          if (!finite) changed = std::erase(control[move.target], game.nodes[move.target].parameters[i]) > 0 || changed;
        }
      }
    }
  }
  return control;
}

class ControlSplitter {
 public:
  ControlSplitter(Context& context, const Game& game)
      : store_(context.store),
        game_(game),
        solver_(context),
        control_(control_parameters(store_, game)),
        limit_(200 + 12 * game.nodes.size()) {}

  std::optional<SplitGame> run() {
    split_.game.root = node_for(game_.root, {});
    split_.game.won = node_for(game_.won, {});
    split_.game.lost = node_for(game_.lost, {});
    for (std::size_t next = 0; next < values_.size(); ++next) {
      const NodeId original = split_.origins[NodeId(next)].node;
      Substitution here(store_, control_[original], values_[NodeId(next)]);
      for (const Move& move : game_.nodes[original].moves) {
        if (!split_move(NodeId(next),
                        {here(move.guard), move.choices, move.target, here(move.arguments), {}, move.progress}))
          return std::nullopt;
      }
    }
    IndexSet<NodeId> originals;
    if (all_of(split_.origins, [&](const SplitGame::Origin& origin) { return originals.insert(origin.node); }))
      return std::nullopt;
    return std::move(split_);
  }

 private:
  NodeId node_for(NodeId original, const Terms& values) {
    const auto [known, fresh] = numbers_.try_emplace({original, values}, NodeId(values_.size()));
    if (!fresh) return known->second;
    const Node& node = game_.nodes[original];
    values_.add(values);
    split_.origins.add({original, store_.pairwise_same(values, control_[original])});
    return split_.game.nodes.add(
        {node.owner, filtered(node.parameters, [&](Var p) { return !contains(control_[original], p); }), {}});
  }

  bool split_move(NodeId source, const Move& move) {
    Terms control;
    Terms data;
    for (std::size_t i = 0; i < move.arguments.size(); ++i) {
      (contains(control_[move.target], game_.nodes[move.target].parameters[i]) ? control : data)
          .push_back(move.arguments[i]);
    }
    solver_.clear();
    solver_.add(move.guard);
    while (values_.size() <= limit_ && solver_.check()) {
      Model model = solver_.model();
      const Terms values = mapped(control, [&](Term term) { return model.constant(term, store_); });
      const Formula valuation = store_.pairwise_same(control, values);
      solver_.add(!valuation);
      Move part{
          store_.both(move.guard, valuation), move.choices, node_for(move.target, values), data, {}, move.progress};
      solve_for_locals(store_, part.choices, part.guard, part.arguments);
      split_.game.nodes[source].moves.push_back(std::move(part));
    }
    return values_.size() <= limit_;
  }

  Store& store_;
  const Game& game_;
  Solver solver_;
  IndexVector<NodeId, Vars> control_;
  std::size_t limit_;
  SplitGame split_;
  IndexVector<NodeId, Terms> values_;
  std::map<std::pair<NodeId, Terms>, NodeId> numbers_;
};

}  // namespace

Strategy SplitGame::joined(Store& store, const Strategy& strategy, std::size_t nodes) const {
  IndexVector<NodeId, Terms> regions(nodes);
  IndexVector<NodeId, std::vector<RankCase>> ranks(nodes);
  for (const NodeId id : origins.ids()) {
    if (strategy.winning[id].is_false()) continue;
    regions[origins[id].node].push_back(store.both(origins[id].valuation, strategy.winning[id]));
    ranks[origins[id].node].push_back({origins[id].valuation, strategy.ranks[id]});
  }
  Strategy whole;
  for (const NodeId id : regions.ids()) {
    whole.winning.add(store.any(regions[id]));
    whole.ranks.add(piecewise(store, ranks[id]));
  }
  return whole;
}

std::optional<SplitGame> split_by_control(Context& context, const Game& game) {
  return ControlSplitter(context, game).run();
}

}  // namespace ctlfo::core::horn
