#include "horn/cegar/skolem_template.hpp"

#include "lia/elimination/implicant.hpp"

namespace ctlfo::core::horn {

SkolemTemplate::SkolemTemplate(Context& context, const Game& game, std::size_t cases)
    : context_(context), store_(context.store), game_(game), cases_(cases), parameters_(context) {
  for (const NodeId id : game.nodes.ids()) {
    if (game.nodes[id].owner == Player::prover && id != game.lost) choices_.insert(id, choice_at(game.nodes[id]));
  }
}

Term SkolemTemplate::add_slot(Choice& choice, const Vars& parameters, Sort sort) {
  const Vars usable =
      filtered(parameters, [&](Var variable) { return store_.sort(variable) == Sort::integer || sort == Sort::real; });
  choice.slots.push_back({store_.fresh(sort), Template::over(store_, usable, sort)});
  return choice.slots.back().variable;
}

Term SkolemTemplate::add_value(Choice& choice, const Vars& parameters, Sort sort) {
  const auto test = [&] { return !store_.negative(add_slot(choice, parameters, Sort::integer).var()); };
  const auto one_case = [&] { return sort == Sort::boolean ? test() : add_slot(choice, parameters, sort); };
  Term value = one_case();
  for (std::size_t i = 1; i < cases_; ++i) {
    const Formula guard = test();
    value = store_.choice(guard, one_case(), value);
  }
  for (const Var flag : parameters) {
    if (cases_ > 1 && store_.is_boolean(flag)) value = store_.choice(flag, one_case(), value);
  }
  return value;
}

SkolemTemplate::Choice SkolemTemplate::choice_at(const Node& node) {
  Choice choice;
  Terms willing;
  for (const Move& move : node.moves) {
    Substitution chosen(store_);
    for (const Var variable : move.choices) {
      chosen.bind(variable, add_value(choice, node.parameters, store_.sort(variable)));
    }
    choice.moves.push_back({chosen(move.guard), {}, move.target, chosen(move.arguments), chosen(move.ranks)});
    const bool rivalled = any_of(node.moves, [&](const Move& other) {
      return &other != &move && !store_.both(move.guard, other.guard).is_false();
    });
    const bool wins = move.target == game_.won && move.ranks.empty();
    willing.push_back(store_.both(choice.moves.back().guard,
                                  rivalled && !wins ? add_value(choice, node.parameters, Sort::boolean) : always));
  }
  const Formula none_willing = !store_.any(willing);
  Formula earlier_willing = never;
  Formula earlier_enabled = never;
  for (std::size_t i = 0; i < choice.moves.size(); ++i) {
    const Formula enabled = choice.moves[i].guard;
    choice.moves[i].guard = store_.either(store_.both(willing[i], !earlier_willing),
                                          store_.all(std::array{none_willing, enabled, !earlier_enabled}));
    earlier_willing = store_.either(earlier_willing, willing[i]);
    earlier_enabled = store_.either(earlier_enabled, enabled);
  }
  choice.moves.push_back({!earlier_enabled, {}, game_.lost, {}, {}});
  return choice;
}

// Gives up the cheapest assumption of each core: that a parameter is zero, then a Farkas condition, then smallness.
bool SkolemTemplate::next_instance() {
  Terms zeros = simplicity_;
  while (!parameters_.check(joined(joined(refutations_, smallness_), zeros))) {
    const Terms core = parameters_.core();
    if (core.empty()) return false;
    const auto in_core = [&](Formula assumption) { return contains(core, assumption); };
    if (const auto zero = std::find_if(zeros.begin(), zeros.end(), in_core); zero != zeros.end()) {
      zeros.erase(zero);
    } else if (std::erase_if(refutations_, in_core) == 0) {
      std::erase_if(smallness_, in_core);
    }
  }
  instance_ = parameters_.model();
  return true;
}

Game SkolemTemplate::instance() {
  Game game = game_;
  for (const auto& [id, choice] : choices_) {
    Substitution values(store_);
    for (const Slot& slot : choice.slots) {
      values.bind(slot.variable, store_.sum(slot.function.instance(instance_.value())));
    }
    game.nodes[id].moves = mapped(choice.moves, [&](const Move& move) {
      return Move{values(move.guard), {}, move.target, values(move.arguments), values(move.ranks)};
    });
  }
  return game;
}

// At the play's own states the slots are linear in the parameters. Signs may change as long as the same move is taken.
Formula SkolemTemplate::differs_from(Play& play) {
  Terms same;
  for (PlayStep& step : play) {
    const Choice* choice = choices_.find(step.node);
    if (choice == nullptr) continue;
    Substitution here(store_);
    for (const Var parameter : game_.nodes[step.node].parameters) {
      here.bind(parameter, step.model.constant(parameter, store_));
    }
    for (const Slot& slot : choice->slots) here.bind(slot.variable, store_.sum(slot.function.at(step.model)));
    const Move& move = choice->moves[step.move];
    same.push_back(here(move.guard));
    for (const Term argument :
         joined(move.arguments, move.ranks.empty() ? std::span<const Term>() : store_.children(move.ranks[0]))) {
      same.push_back(store_.same(here(argument), step.model.constant(argument, store_)));
    }
  }
  return !store_.all(same);
}

// Adds `row` times a multiplier of -1, 0 or 1, a product that stays linear by cases.
void SkolemTemplate::scale_by_small_multiplier(const Template& row, Template& sum, Terms& conditions) {
  const Var used = store_.fresh(Sort::boolean);
  const Var positive = store_.fresh(Sort::boolean);
  const auto product = [&](const Linear& coefficient) {
    const Var result = store_.fresh(Sort::real);
    conditions.push_back(store_.choice(
        used, store_.choice(positive, store_.equal(result, coefficient), store_.equal(result, -coefficient)),
        store_.zero(result)));
    return Linear(result);
  };
  for (const auto& [variable, coefficient] : row.coefficients()) sum.add(variable, product(coefficient));
  sum.add(1, product(row.constant()));
}

// The play's path, as a cube over the refuter's choices and one copy of the slots for each visit, has no solution
// that meets the slots' definitions.
Formula SkolemTemplate::makes_infeasible(Play& play) {
  Model values(store_);
  Implicant path(store_, values);
  std::vector<std::pair<Var, Template>> definitions;
  Terms state;
  for (PlayStep& step : play) {
    const Node& node = game_.nodes[step.node];
    const Choice* choice = choices_.find(step.node);
    const Move& move = choice != nullptr ? choice->moves[step.move] : node.moves[step.move];
    Substitution here(store_, node.parameters, state);
    const auto copy = [&](Var variable) {
      const Var fresh = store_.fresh_like(variable);
      values.set(fresh, step.model.value(variable));
      here.bind(variable, fresh);
      return fresh;
    };
    for (const Var variable : move.choices) copy(variable);
    for (std::size_t i = 0; choice != nullptr && i < choice->slots.size(); ++i) {
      definitions.emplace_back(copy(choice->slots[i].variable),
                               choice->slots[i].function.at(store_, node.parameters, state));
    }
    path.add(here(move.guard));
    state = mapped(move.arguments, [&](Term argument) { return path.resolve(here(argument)); });
  }
  // The strictness that the sum needs comes from a margin that may be as small as it likes.
  const Var margin = store_.fresh(Sort::real);
  Template sum;
  sum.add(1, margin);
  Terms conditions{!store_.nonpositive(margin)};
  Vars needed = variables_of(store_, path.literals());
  for (auto definition = definitions.rbegin(); definition != definitions.rend(); ++definition) {
    if (!contains(needed, definition->first)) continue;
    for (const auto& entry : definition->second.coefficients()) needed.push_back(entry.first);
    definition->second.add(definition->first, -1);
    scale_by_small_multiplier(definition->second, sum, conditions);
  }
  return store_.both(store_.all(conditions), farkas_implication(context_, path.literals(), sum));
}

void SkolemTemplate::exclude(Play& play) {
  context_.statistics.count(Counter::refinements);
  for (PlayStep& step : play) {
    const Choice* choice = choices_.find(step.node);
    for (std::size_t i = 0; choice != nullptr && i < choice->slots.size(); ++i) {
      const Slot& slot = choice->slots[i];
      step.model.set(slot.variable, step.model.evaluate(slot.function.instance(instance_.value())));
      if (const Formula zero = store_.zero(slot.function.constant()); !contains(simplicity_, zero)) {
        context_.statistics.count(Counter::template_parameters, slot.function.coefficients().size() + 1);
        simplicity_.insert(simplicity_.begin(), zero);
        for (const auto& [variable, coefficient] : slot.function.coefficients()) {
          simplicity_.push_back(store_.zero(coefficient));
          smallness_.push_back(store_.both(store_.less_equal(-1, coefficient), store_.less_equal(coefficient, 1)));
        }
      }
    }
  }
  parameters_.add(differs_from(play));
  refutations_.push_back(store_.fresh(Sort::boolean));
  parameters_.add(store_.implies(refutations_.back(), makes_infeasible(play)));
}

}  // namespace ctlfo::core::horn
