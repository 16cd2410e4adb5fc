#include "horn/game/splitting.hpp"

#include "horn/analysis/transitions.hpp"
#include "lia/region/cube.hpp"

namespace ctlfo::core::horn {
namespace {

// For each node, parameters, which the split removes, or conditions on them.
using Features = IndexVector<NodeId, Terms>;

// Whether the term is a Boolean, or picks among numbers and control variables.
bool is_finite(const Store& store, Term term, const Terms& control) {
  const auto is_leaf = [&](Term leaf) {
    return store.is_boolean(leaf) || store.is_number(leaf) || contains(control, leaf);
  };
  if (store.kind(term) != Kind::choice) return is_leaf(term);
  bool finite = true;
  pre_order(store, std::array{term}, [&](Term node) {
    finite = finite && (is_leaf(node) || store.kind(node) == Kind::choice);
    return !is_leaf(node);
  });
  return finite;
}

// The greatest set of parameters that receive only constants and each other, and all Booleans.
Features control_parameters(const Store& store, const Game& game) {
  Features control;
  for (const Node& node : game.nodes) control.add(as_terms(node.parameters));
  for (bool changed = true; changed;) {
    changed = false;
    for (const NodeId id : game.nodes.ids()) {
      for (const Move& move : game.nodes[id].moves) {
        store.budget().charge(4 * move.arguments.size());
        for (std::size_t i = 0; i < move.arguments.size(); ++i) {
          if (is_finite(store, move.arguments[i], control[id])) continue;
          changed = std::erase(control[move.target], Term(game.nodes[move.target].parameters[i])) > 0 || changed;
        }
      }
    }
  }
  return control;
}

// What the moves inside a component test of the state, with each equality as two bounds.
Terms conditions_in(Store& store, const Game& game, const std::vector<NodeId>& component) {
  const IndexSet<NodeId> members = set_of(component);
  IndexSet<Formula> conditions;
  for (const NodeId id : component) {
    for (const Move& move : game.nodes[id].moves) {
      if (!members.contains(move.target)) continue;
      pre_order(store, joined(move.arguments, std::array{move.guard}), [&](Term node) {
        const bool is_atom = store.is_comparison(node) || store.kind(node) == Kind::divides;
        if (!is_atom || store.has(node, Feature::choice) || mentions(store, node, move.choices)) return true;
        for (const Formula bound : split_equalities(store, {node})) conditions.insert(bound.positive());
        return false;
      });
    }
  }
  return mapped(conditions, [](const auto& entry) { return entry.first; });
}

Features phase_conditions(Store& store, const Game& game, std::size_t most) {
  Features features(game.nodes.size());
  for (const std::vector<NodeId>& component : components_of(graph_of(game))) {
    Terms conditions = conditions_in(store, game, component);
    conditions.resize(std::min(conditions.size(), most));
    for (const NodeId id : component) {
      const auto is_parameter = [&](Var variable) { return contains(game.nodes[id].parameters, variable); };
      features[id] = filtered(conditions, [&](Formula f) { return all_of(variables_of(store, f), is_parameter); });
    }
  }
  return features;
}

class Splitter {
 public:
  Splitter(Context& context, const Game& game, Features features, std::size_t most_nodes)
      : store_(context.store), game_(game), solver_(context), features_(std::move(features)), limit_(most_nodes) {}

  std::optional<SplitGame> run() {
    split_.game.root = node_for(game_.root, {});
    split_.game.won = node_for(game_.won, {});
    split_.game.lost = node_for(game_.lost, {});
    for (std::size_t next = 0; next < values_.size(); ++next) {
      const auto [original, valuation] = split_.origins[NodeId(next)];
      const Terms& features = features_[original];
      Substitution here(store_, mapped(features, [](Term feature) { return feature.var(); }), values_[NodeId(next)]);
      const Formula phase =
          any_of(features, [&](Term feature) { return store_.is_variable(feature); }) ? always : valuation;
      for (const Move& move : game_.nodes[original].moves) {
        const Formula guard = store_.both(here(move.guard), phase);
        if (!split_move(NodeId(next), {guard, move.choices, move.target, here(move.arguments), {}, move.progress})) {
          return std::nullopt;
        }
      }
    }
    IndexSet<NodeId> originals;
    if (all_of(split_.origins, [&](const SplitGame::Origin& origin) { return originals.insert(origin.node); })) {
      return std::nullopt;
    }
    return std::move(split_);
  }

 private:
  NodeId node_for(NodeId original, const Terms& values) {
    const auto [known, fresh] = numbers_.try_emplace({original, values}, NodeId(values_.size()));
    if (!fresh) return known->second;
    values_.add(values);
    split_.origins.add({original, store_.pairwise_same(values, features_[original])});
    const Node& node = game_.nodes[original];
    return split_.game.nodes.add({node.owner, data_of(original), {}, node.origin.valid() ? node.origin : original});
  }

  Vars data_of(NodeId node) const {
    return filtered(game_.nodes[node].parameters, [&](Var p) { return !contains(features_[node], Term(p)); });
  }

  bool split_move(NodeId source, const Move& move) {
    Substitution arriving(store_, game_.nodes[move.target].parameters, move.arguments);
    const Terms features = arriving(features_[move.target]);
    const Terms data = arriving(as_terms(data_of(move.target)));
    solver_.clear();
    solver_.add(move.guard);
    while (values_.size() <= limit_ && solver_.check()) {
      Model model = solver_.model();
      const Terms values = mapped(features, [&](Term term) { return model.constant(term, store_); });
      const Formula valuation = store_.pairwise_same(features, values);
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
  Features features_;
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
  return Splitter(context, game, control_parameters(context.store, game), 200 + 12 * game.nodes.size()).run();
}

std::optional<SplitGame> split_by_phases(Context& context, const Game& game) {
  for (std::size_t most = context.option(Option::fixpoint_phase_conditions); most > 0; most /= 2) {
    auto split = Splitter(context, game, phase_conditions(context.store, game, most), 40 + 8 * game.nodes.size()).run();
    if (split) return split;
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::horn
