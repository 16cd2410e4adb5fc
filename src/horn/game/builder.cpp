// Builds the game of a system. A head becomes as few nodes as it can: constraints turn into guards, and a disjunction
// with one real alternative into a guarded obligation. Each existential is chosen as late as possible.
#include "horn/game/game.hpp"

namespace ctlfo::core::horn {
namespace {

class GameBuilder {
 public:
  GameBuilder(Store& store, const System& system) : store_(store), system_(system) {}

  Game build() {
    for (const PredicateId id : system_.predicates.ids()) {
      const bool is_position = !ranked_by(system_, id).valid();
      game_.nodes.add({Player::refuter, is_position ? system_.predicates[id].parameters : Vars(), {}});
    }
    game_.root = game_.nodes.add();
    game_.won = game_.nodes.add();
    game_.lost = game_.nodes.add({Player::prover, {}, {}});
    for (const Clause& clause : system_.clauses) add_clause(clause);
    return std::move(game_);
  }

 private:
  // A part of a head, and the existentials in it that are still to be chosen.
  struct Part {
    Formula formula;
    Vars open;
  };

  bool is_application(Formula formula) const { return store_.kind(formula) == Kind::application; }
  bool is_rank(Formula formula) const {
    return is_application(formula) && ranked_by(system_, store_.predicate(formula)).valid();
  }
  bool is_constraint(Formula formula) const { return !store_.has(formula, Feature::application); }

  // No well-founded predicate relates a state to itself.
  Formula without_reflexive_ranks(Formula head) {
    return replace_applications(store_, head, [&](Formula atom) {
      const auto arguments = store_.children(atom);
      const std::size_t half = arguments.size() / 2;
      const bool must_fall = system_.predicates[store_.predicate(atom)].well_founded;
      return must_fall && std::ranges::equal(arguments.first(half), arguments.last(half)) ? never : atom;
    });
  }

  void add_clause(const Clause& clause) {
    const NodeId source = clause.premises.empty() ? game_.root : store_.predicate(clause.premises[0]);
    const Vars parameters = game_.nodes[source].parameters;
    const auto arguments = clause.premises.empty() ? std::span<const Term>() : store_.children(clause.premises[0]);
    Substitution rename(store_);
    IndexSet<Var> named;
    std::vector<std::size_t> matched;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const bool plain = store_.is_variable(arguments[i]) && store_.sort(arguments[i]) == store_.sort(parameters[i]);
      if (plain && named.insert(arguments[i].var())) {
        rename.bind(arguments[i].var(), parameters[i]);
      } else {
        matched.push_back(i);
      }
    }
    const auto fresh = [&](Var variable) {
      const Var copy = store_.fresh_like(variable);
      rename.bind(variable, copy);
      return copy;
    };
    Vars locals = mapped(filtered(clause.universals, [&](Var variable) { return !named.contains(variable); }), fresh);
    const Vars existentials = mapped(clause.existentials, fresh);
    Terms conditions{rename(clause.guard)};
    for (const std::size_t i : matched) conditions.push_back(store_.same(parameters[i], rename(arguments[i])));
    Formula guard = store_.all(conditions);
    Terms head{rename(clause.head)};
    solve_for_locals(store_, locals, guard, head);
    add_obligations(source, guard, {without_reflexive_ranks(head[0]), existentials});
    while (!unexpanded_.empty()) {
      const auto [node, part] = std::move(unexpanded_.back());
      unexpanded_.pop_back();
      if (game_.nodes[node].owner == Player::prover) {
        add_options(node, part);
      } else {
        add_obligations(node, always, part);
      }
    }
  }

  void add_move(NodeId source, Move move) {
    if (move.guard.is_false()) return;
    Terms terms = joined(move.arguments, move.ranks);
    const Vars& parameters = game_.nodes[source].parameters;
    Vars locals = filtered(variables_of(store_, joined(terms, std::array{move.guard})),
                           [&](Var v) { return !contains(parameters, v); });
    solve_for_locals(store_, locals, move.guard, terms);
    move.choices = copies_of(store_, locals);
    Substitution rename(store_, locals, as_terms(move.choices));
    move.guard = rename(move.guard);
    terms = rename(terms);
    const auto middle = terms.begin() + static_cast<std::ptrdiff_t>(move.arguments.size());
    move.arguments.assign(terms.begin(), middle);
    move.ranks.assign(middle, terms.end());
    game_.nodes[source].moves.push_back(std::move(move));
  }

  Move move_to(Formula guard, Formula application, Terms ranks) const {
    const auto arguments = store_.children(application);
    return {guard, {}, store_.predicate(application), {arguments.begin(), arguments.end()}, std::move(ranks)};
  }

  Move move_to_part(Formula guard, Player owner, const Part& part) {
    const Vars variables = variables_of(store_, part.formula);
    const Vars parameters = filtered(variables, [&](Var variable) { return !contains(part.open, variable); });
    const NodeId* known = parts_.find(part.formula);
    if (known == nullptr || game_.nodes[*known].owner != owner || game_.nodes[*known].parameters != parameters) {
      parts_[part.formula] = game_.nodes.add({owner, parameters, {}});
      unexpanded_.emplace_back(parts_.at(part.formula),
                               Part{part.formula, filtered(variables, [&](Var v) { return contains(part.open, v); })});
    }
    return {guard, {}, parts_.at(part.formula), as_terms(parameters), {}};
  }

  // The open variables that several of the formulas mention.
  Vars shared_among(const Terms& formulas, const Vars& open) const {
    return filtered(open, [&](Var variable) {
      return std::count_if(formulas.begin(), formulas.end(),
                           [&](Formula f) { return mentions(store_, f, std::array{variable}); }) > 1;
    });
  }

  void add_obligations(NodeId node, Formula guard, const Part& part) {
    const auto is_open = [&](Formula formula) { return mentions(store_, formula, part.open); };
    const auto is_condition = [&](Formula formula) { return is_constraint(formula) && !is_open(formula); };
    std::vector<std::pair<Formula, Formula>> obligations{{guard, part.formula}};
    while (!obligations.empty()) {
      const auto [condition, formula] = obligations.back();
      obligations.pop_back();
      Terms conjuncts = conjuncts_of(store_, formula);
      if (const Terms open = filtered(conjuncts, is_open); !shared_among(open, part.open).empty()) {
        add_move(node, move_to_part(condition, Player::prover, {store_.all(open), part.open}));
        std::erase_if(conjuncts, is_open);
      }
      add_move(node, {store_.both(condition, !store_.all(filtered(conjuncts, is_condition))), {}, game_.lost, {}, {}});
      std::erase_if(conjuncts, is_condition);
      const auto is_atom = [&](Formula conjunct) { return is_application(conjunct) && !is_open(conjunct); };
      add_atoms(node, condition, filtered(conjuncts, is_atom));
      std::erase_if(conjuncts, is_atom);
      for (const Formula conjunct : conjuncts) {
        Terms options = disjuncts_of(store_, conjunct);
        const Formula needed = store_.both(condition, !store_.any(filtered(options, is_condition)));
        std::erase_if(options, is_condition);
        if (options.size() == 1 && options[0] != conjunct) {
          obligations.emplace_back(needed, options[0]);
        } else {
          add_move(node, move_to_part(needed, Player::prover, {store_.any(options), part.open}));
        }
      }
    }
  }

  void add_atoms(NodeId node, Formula guard, Terms atoms) {
    Terms ranks = filtered(atoms, [&](Formula atom) { return is_rank(atom); });
    std::erase_if(atoms, [&](Formula atom) { return is_rank(atom); });
    if (atoms.size() != 1 && !ranks.empty()) add_move(node, {guard, {}, game_.won, {}, std::exchange(ranks, {})});
    for (const Formula atom : atoms) add_move(node, move_to(guard, atom, ranks));
  }

  void add_options(NodeId node, const Part& part) {
    for (const Formula option : disjuncts_of(store_, part.formula)) {
      Terms rest = conjuncts_of(store_, option);
      const Formula guard = store_.all(filtered(rest, [&](Formula f) { return is_constraint(f); }));
      std::erase_if(rest, [&](Formula f) { return is_constraint(f); });
      const Terms ranks = filtered(rest, [&](Formula f) { return is_rank(f); });
      const Terms others = filtered(rest, [&](Formula f) { return !is_rank(f); });
      if (others.empty()) {
        add_move(node, {guard, {}, game_.won, {}, ranks});
      } else if (others.size() == 1 && is_application(others[0])) {
        add_move(node, move_to(guard, others[0], ranks));
      } else {
        const Vars shared = shared_among(rest, part.open);
        const Vars later =
            filtered(part.open, [&](Var v) { return !contains(shared, v) && !mentions(store_, guard, std::array{v}); });
        add_move(node,
                 move_to_part(guard, rest.size() == 1 ? Player::prover : Player::refuter, {store_.all(rest), later}));
      }
    }
  }

  Store& store_;
  const System& system_;
  Game game_;
  IndexMap<Formula, NodeId> parts_;
  std::vector<std::pair<NodeId, Part>> unexpanded_;
};

}  // namespace

std::optional<Game> game_of(Context& context, const System& system) {
  const auto is_playable = [&](const Clause& clause) {
    return clause.premises.empty() || (clause.premises.size() == 1 &&
                                       !system.predicates[context.store.predicate(clause.premises[0])].well_founded);
  };
  if (!all_of(system.clauses, is_playable)) return std::nullopt;
  return GameBuilder(context.store, system).build();
}

}  // namespace ctlfo::core::horn
