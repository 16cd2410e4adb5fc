#include "horn/game/shared_parameters.hpp"

namespace ctlfo::core::horn {
namespace {

using Occurrences = IndexMap<Var, std::vector<NodeId>>;

// Each variable takes the first name of its sort that is still free in all of its nodes.
IndexMap<Var, Var> shared_names(const Store& store, const Game& game, const Occurrences& occurrences) {
  IndexMap<Var, Var> name_of;
  Vars names;
  for (const auto& [variable, nodes] : occurrences) {
    IndexSet<Var> taken;
    for (const NodeId node : nodes) {
      for (const Var neighbour : game.nodes[node].parameters) {
        if (const Var* name = name_of.find(neighbour)) taken.insert(*name);
      }
      store.budget().charge(game.nodes[node].parameters.size());
    }
    const Sort sort = store.sort(variable);
    auto name =
        std::ranges::find_if(names, [&](Var each) { return store.sort(each) == sort && !taken.contains(each); });
    if (name == names.end()) name = names.insert(names.end(), variable);
    name_of.insert(variable, *name);
  }
  return name_of;
}

}  // namespace

SharedParameters::SharedParameters(Store& store, Game& game) {
  Occurrences occurrences;
  std::size_t widest = 1;
  for (const NodeId id : game.nodes.ids()) {
    for (const Var parameter : game.nodes[id].parameters) occurrences[parameter].push_back(id);
    widest = std::max(widest, game.nodes[id].parameters.size());
  }
  if (occurrences.size() < widest * store.budget().option(Option::fixpoint_sharing_ratio)) return;
  const IndexMap<Var, Var> name_of = shared_names(store, game, occurrences);
  for (Node& node : game.nodes) {
    const Vars shared = mapped(node.parameters, [&](Var parameter) { return name_of.at(parameter); });
    Substitution rename(store, node.parameters, as_terms(shared));
    for (Move& move : node.moves) {
      assert(move.ranks.empty());
      move.guard = rename(move.guard);
      move.arguments = rename(move.arguments);
    }
    originals_.add(std::exchange(node.parameters, shared));
    shared_.add(shared);
  }
}

Strategy SharedParameters::for_original(Store& store, Strategy strategy) const {
  for (const NodeId node : originals_.ids()) {
    Substitution back(store, shared_[node], as_terms(originals_[node]));
    strategy.winning[node] = back(strategy.winning[node]);
    strategy.ranks[node] = back(strategy.ranks[node]);
  }
  return strategy;
}

}  // namespace ctlfo::core::horn
