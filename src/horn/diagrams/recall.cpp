#include "horn/diagrams/recall.hpp"

namespace ctlfo::core::horn::diagrams {
namespace {

std::vector<std::string> sorted_names(const Store& store, const Vars& variables) {
  std::vector<std::string> names = mapped(variables, [&](Var variable) { return store.name(variable); });
  sort_unique(names);
  return names;
}

// For each name of the memo's order, the first of the variables that has it; invalid if none does.
Vars by_remembered_names(const Store& store, const Vars& variables, const ExplorationMemo& memo) {
  std::map<std::string_view, Var> by_name;
  for (const Var variable : variables) by_name.emplace(store.name(variable), variable);
  return mapped(memo.order, [&](const std::string& name) { return by_name[name]; });
}

}  // namespace

NodeId node_of_reachable_states(const Game& game) {
  const auto keeps_going = [&](NodeId id) {
    return any_of(game.nodes[id].moves,
                  [&](const Move& move) { return move.target == id && move.progress == Progress::free; });
  };
  const std::vector<Move>& first = game.nodes[game.root].moves;
  const auto found = std::ranges::find_if(first, keeps_going, &Move::target);
  return found == first.end() ? NodeId() : found->target;
}

void remember(Store& store, Diagrams& diagrams, const Encoding& encoding, const FiniteGame& finite,
              const Vars& parameters, const Diagram& states, ExplorationMemo& memo) {
  ExplorationMemo fresh{{}, sorted_names(store, parameters), {}};
  if (fresh.variables.size() < memo.variables.size() || states.is_constant()) return;
  IndexMap<Var, std::size_t> places;
  for (const auto& [variable, domain] : finite.order) {
    places.insert(variable, places.size());
    fresh.order.push_back(store.name(variable));
  }
  std::unordered_map<std::uint32_t, std::size_t> numbers{{Diagram::truth(false).raw(), 0},
                                                         {Diagram::truth(true).raw(), 1}};
  const std::function<std::size_t(const Diagram&)> number_of = [&](const Diagram& set) {
    if (const auto known = numbers.find(set.raw()); known != numbers.end()) return known->second;
    const Level level = diagrams.top(set);
    const Var variable = encoding.variable_at(level);
    const std::size_t if_false = number_of(diagrams.given(set, level, false));
    const std::size_t if_true = number_of(diagrams.given(set, level, true));
    const std::size_t bit = (level - encoding.levels_of({variable}, Time::now).front()) / 2;
    fresh.states.push_back({places.at(variable), bit, if_false, if_true});
    return numbers[set.raw()] = fresh.states.size() + 1;
  };
  number_of(states);
  memo = std::move(fresh);
}

Vars recall_order(const Store& store, const FiniteGame& finite, const ExplorationMemo& memo) {
  const Vars all = mapped(finite.order, [](const auto& entry) { return entry.first; });
  return filtered(by_remembered_names(store, all, memo), [](Var variable) { return variable.valid(); });
}

Diagram recall_states(Store& store, Diagrams& diagrams, const Encoding& encoding, const Vars& parameters,
                      const ExplorationMemo& memo) {
  if (memo.states.empty() || !std::ranges::includes(memo.variables, sorted_names(store, parameters))) return {};
  const Vars variables = by_remembered_names(store, parameters, memo);
  std::vector<Diagram> sets{Diagram::truth(false), Diagram::truth(true)};
  for (const auto& [variable, bit, if_false, if_true] : memo.states) {
    const std::vector<Level> levels =
        variables[variable].valid() ? encoding.levels_of({variables[variable]}, Time::now) : std::vector<Level>();
    const bool is_known = bit < levels.size();
    sets.push_back(is_known ? diagrams.choice(diagrams.bit(levels[bit]), sets[if_true], sets[if_false])
                            : sets[if_true] | sets[if_false]);
  }
  return sets.back();
}

}  // namespace ctlfo::core::horn::diagrams
