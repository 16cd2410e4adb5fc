#include "horn/diagrams/finite_game.hpp"

#include <list>

namespace ctlfo::core::horn::diagrams {
namespace {

class VariableSharing {
 public:
  VariableSharing(Store& store, const IndexMap<Var, Domain>& domains) : store_(store), given_domains_(domains) {}

  std::optional<FiniteGame> run(const Game& game) {
    FiniteGame result{game, {}, {}};
    for (Node& node : result.game.nodes) {
      Uses uses;
      for (Var& parameter : node.parameters) {
        const Domain* domain = given_domains_.find(parameter);
        const bool is_known = domain != nullptr || store_.is_boolean(parameter);
        parameter = shared_for(parameter, uses);
        if (is_known) widen(parameter, domain != nullptr ? *domain : truth_values());
      }
      if (node.owner == Player::refuter && order_.size() < node.parameters.size()) place_all(node.parameters);
    }
    for (const NodeId id : game.nodes.ids()) {
      for (Move& move : result.game.nodes[id].moves) {
        if (!share_choices(move, game.nodes[id].parameters, result)) return std::nullopt;
      }
    }
    for (const Node& node : result.game.nodes) place_all(node.parameters);
    for (const Var variable : order_) {
      if (!domains_.contains(variable)) return std::nullopt;
      result.order.emplace_back(variable, domains_.at(variable));
    }
    return result;
  }

 private:
  // How often each name has occurred among the variables that must stay apart.
  using Uses = std::map<std::pair<std::string, Sort>, std::size_t>;

  Var shared_for(Var variable, Uses& uses) {
    const std::pair key{store_.name(variable), store_.sort(variable)};
    Vars& namesakes = shared_[key];
    const std::size_t ordinal = uses[key]++;
    if (ordinal == namesakes.size()) namesakes.push_back(store_.fresh_like(variable));
    return namesakes[ordinal];
  }

  void widen(Var variable, const Domain& domain) {
    domains_[variable] = Domain(joined(domains_[variable].ranges(), domain.ranges()));
  }

  void place(Var variable, std::list<Var>::iterator before) {
    if (!places_.contains(variable)) places_.insert(variable, order_.insert(before, variable));
  }
  void place_all(const Vars& variables) {
    for (const Var variable : variables) place(variable, order_.end());
  }

  bool share_choices(Move& move, const Vars& parameters, FiniteGame& result) {
    const Vars& targets = result.game.nodes[move.target].parameters;
    Uses uses;
    Substitution rename(store_);
    for (const Var parameter : parameters) rename.bind(parameter, shared_for(parameter, uses));
    const Terms conjuncts = conjuncts_of(store_, move.guard);
    for (Var& choice : move.choices) {
      std::optional<Domain> domain;
      if (store_.is_boolean(choice)) domain = truth_values();
      if (store_.sort(choice) == Sort::integer) domain = domain_by(store_, conjuncts, choice);
      if (!domain) return false;
      const auto argument = std::ranges::find(move.arguments, Term(choice));
      Var shared;
      if (argument == move.arguments.end()) {
        shared = shared_for(choice, uses);
        widen(shared, *domain);
      } else {
        const Var target = targets[static_cast<std::size_t>(argument - move.arguments.begin())];
        if (!next_of_.contains(target)) next_of_.insert(target, store_.fresh_like(target));
        shared = next_of_.at(target);
        result.next_values.insert(shared, target);
        widen(target, *domain);
      }
      rename.bind(choice, shared);
      choice = shared;
    }
    move.guard = rename(move.guard);
    move.arguments = rename(move.arguments);
    place_choices(move, targets, result);
    return true;
  }

  void place_choices(const Move& move, const Vars& targets, const FiniteGame& result) {
    const auto is_open = [&](Var choice) { return !places_.contains(choice) && !result.next_values.contains(choice); };
    const IndexSet<Var> open = set_of(filtered(move.choices, is_open));
    if (open.empty()) return;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      for (const Var variable : places_.contains(targets[i]) ? variables_of(store_, move.arguments[i]) : Vars()) {
        if (open.contains(variable)) place(variable, places_.at(targets[i]));
      }
    }
    for (const auto& entry : open) place(entry.first, order_.begin());
  }

  Store& store_;
  const IndexMap<Var, Domain>& given_domains_;
  std::map<std::pair<std::string, Sort>, Vars> shared_;
  IndexMap<Var, Var> next_of_;
  IndexMap<Var, Domain> domains_;
  std::list<Var> order_;
  IndexMap<Var, std::list<Var>::iterator> places_;
};

}  // namespace

std::optional<FiniteGame> finite_game_of(Store& store, const Game& game, const IndexMap<Var, Domain>& domains) {
  return VariableSharing(store, domains).run(game);
}

}  // namespace ctlfo::core::horn::diagrams
