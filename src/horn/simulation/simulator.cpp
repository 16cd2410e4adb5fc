#include "horn/simulation/simulator.hpp"

#include "lia/core/solver.hpp"
#include "lia/elimination/projection.hpp"
#include "lia/region/cube.hpp"

namespace ctlfo::core::horn::simulation {

// Its expressions are over the move's inputs: the node's parameters, and then the choices.
struct Simulator::Choice {
  // A comparison of `factor * choice + rest` with 0.
  struct Boundary {
    Value factor;
    Expression rest;
  };

  std::size_t input;
  bool is_boolean;
  Expression constraints;  // the conjuncts of the guard that mention it
  std::vector<Boundary> boundaries;

  // 0, 1, and the values at and beside which a comparison of the guard changes.
  Values candidates(const Values& inputs) const {
    Values values{0, 1};
    for (const Boundary& boundary : boundaries) {
      const Value middle = -boundary.rest.value(inputs) / boundary.factor;
      for (const Value value : {middle, middle + 1, middle - 1}) {
        if (!contains(values, value) && std::abs(value) <= largest_value) values.push_back(value);
      }
    }
    return values;
  }

  // Takes the candidate that comes nearest to meeting the constraints.
  void mend(Values& inputs) const {
    Value best = inputs[input];
    Value least = constraints.distance(inputs);
    if (least == 0) return;
    for (const Value value : candidates(inputs)) {
      inputs[input] = value;
      const Value distance = constraints.distance(inputs);
      if (distance < least) std::tie(best, least) = std::pair(value, distance);
    }
    inputs[input] = best;
  }
};

struct Simulator::CompiledMove {
  // Either a copy of an input, or computed.
  using Argument = std::variant<std::size_t, Expression>;

  std::vector<Expression> conditions;
  std::vector<Choice> choices;
  std::vector<Argument> arguments;
  bool has_joint_constraint = false;  // one on several choices
};

namespace {

Turn turn_with(const Position& position, std::size_t move, const Values& inputs) {
  return {position, move, {inputs.begin() + static_cast<std::ptrdiff_t>(position.values.size()), inputs.end()}};
}

// Tightens the bounds among the conjuncts.
Terms tidied(Store& store, const Terms& conjuncts) {
  const auto is_plain = [&](Formula conjunct) { return is_convex(store, conjunct); };
  const std::optional<Cube> bounds = merge_bounds(store, filtered(conjuncts, is_plain));
  if (!bounds) return {never};
  const auto is_needed = [&](Formula conjunct) { return !is_plain(conjunct) && !subsumes(store, *bounds, conjunct); };
  return joined(*bounds, filtered(conjuncts, is_needed));
}

}  // namespace

bool can_be_simulated(const Store& store, const Game& game) {
  Terms terms;
  for (const Node& node : game.nodes) {
    append(terms, node.parameters);
    for (const Move& move : node.moves) {
      terms.push_back(move.guard);
      append(terms, move.arguments);
    }
  }
  return can_be_compiled(store, terms);
}

Terms conditions_of(const Store& store, const Move& move) {
  return filtered(conjuncts_of(store, move.guard), [&](Formula each) { return !mentions(store, each, move.choices); });
}

Terms atoms_over(const Store& store, const Terms& formulas, const Vars& variables) {
  const IndexSet<Var> allowed = set_of(variables);
  Terms atoms;
  pre_order(store, formulas, [&](Term node) {
    const bool is_atom = is_arithmetic_atom(store.kind(node)) || (store.is_variable(node) && store.is_boolean(node));
    if (is_atom && all_of(variables_of(store, node), [&](Var variable) { return allowed.contains(variable); })) {
      atoms.push_back(node);
    }
    return !is_atom;
  });
  return atoms;
}

Simulator::Simulator(Context& context, const Game& game) : context_(context), store_(context.store), game_(game) {
  for (const Node& node : game.nodes) moves_.add(std::vector<std::shared_ptr<CompiledMove>>(node.moves.size()));
}

Simulator::~Simulator() = default;

Simulator::Choice Simulator::compile_choice(Var variable, const Terms& constraints, const Vars& inputs) const {
  const Terms own = filtered(constraints, [&](Formula each) { return mentions(store_, each, std::array{variable}); });
  const std::size_t input = position_in(inputs, variable);
  Choice choice{input, store_.is_boolean(variable), Expression(store_, store_.all(own), inputs), {}};
  for (const Formula atom : atoms_over(store_, own, inputs)) {
    if (!store_.is_comparison(atom)) continue;
    Linear rest = store_.linear(store_.child(atom)) - store_.constant(atom);
    const Value factor = value_of(rest.extract(variable)).value_or(0);
    if (factor != 0) choice.boundaries.push_back({factor, Expression(store_, store_.sum(std::move(rest)), inputs)});
  }
  return choice;
}

const Simulator::CompiledMove& Simulator::compiled(NodeId node, std::size_t move) {
  if (moves_[node][move]) return *moves_[node][move];
  const Move& source = game_.nodes[node].moves[move];
  const Vars inputs = joined(game_.nodes[node].parameters, source.choices);
  CompiledMove result;
  Terms constraints;
  for (const Formula conjunct : conjuncts_of(store_, source.guard)) {
    const Vars chosen = filtered(variables_of(store_, conjunct), [&](Var v) { return contains(source.choices, v); });
    if (chosen.empty()) result.conditions.emplace_back(store_, conjunct, inputs);
    if (!chosen.empty()) constraints.push_back(conjunct);
    if (chosen.size() > 1) result.has_joint_constraint = true;
  }
  for (const Var choice : source.choices) result.choices.push_back(compile_choice(choice, constraints, inputs));
  for (const Term argument : source.arguments) {
    if (store_.is_variable(argument)) {
      result.arguments.emplace_back(position_in(inputs, argument.var()));
    } else {
      result.arguments.emplace_back(Expression(store_, argument, inputs));
    }
  }
  context_.budget.retain((result.conditions.size() + result.arguments.size()) * 2 * sizeof(Expression));
  return *(moves_[node][move] = std::make_shared<CompiledMove>(std::move(result)));
}

bool Simulator::may_be_taken(const Position& position, std::size_t move) {
  return all_of(compiled(position.node, move).conditions,
                [&](const Expression& condition) { return condition.holds(position.values); });
}

Value Simulator::distance(const Position& position, std::size_t move) {
  Value sum = 0;
  for (const Expression& condition : compiled(position.node, move).conditions) {
    sum += std::min(condition.distance(position.values), largest_value);
  }
  return sum;
}

// Changes the choices among `inputs` until they meet the guard: one at a time, or else by the solver.
bool Simulator::mend_choices(const Position& position, std::size_t move, Values& inputs) {
  const CompiledMove& played = compiled(position.node, move);
  for (const Choice& choice : played.choices) choice.mend(inputs);
  if (all_of(played.choices, [&](const Choice& choice) { return choice.constraints.holds(inputs); })) return true;
  return played.has_joint_constraint && solve_for_choices(position, game_.nodes[position.node].moves[move], inputs);
}

bool Simulator::solve_for_choices(const Position& position, const Move& move, Values& inputs) {
  const Formula here = store_.all(fixing(game_.nodes[position.node].parameters, position.values));
  std::optional<Model> model = find_model(context_, store_.both(here, move.guard));
  const std::optional<Values> choices = model ? values_in(*model, move.choices) : std::nullopt;
  if (choices) inputs = joined(position.values, *choices);
  return choices.has_value();
}

std::optional<Turn> Simulator::random_turn(const Position& position, std::size_t move) {
  if (!may_be_taken(position, move)) return std::nullopt;
  // Small values, and copies of other values, make equalities come true now and then.
  const auto random_value = [&]() -> Value {
    const std::size_t kind = random_below(8);
    if (kind < 2 && !position.values.empty()) return position.values[random_below(position.values.size())];
    if (kind < 4) return static_cast<Value>(random_below(2));
    return kind < 7 ? static_cast<Value>(random_below(7)) - 1 : static_cast<Value>(random_below(60)) - 20;
  };
  Values inputs = position.values;
  for (const Choice& choice : compiled(position.node, move).choices) {
    inputs.push_back(choice.is_boolean ? static_cast<Value>(random_below(2)) : random_value());
  }
  return mend_choices(position, move, inputs) ? std::optional(turn_with(position, move, inputs)) : std::nullopt;
}

// The positions of the parameters that none of the node's moves changes, such as the variables of quantifiers.
const std::vector<std::size_t>& Simulator::constant_parameters(NodeId node) {
  if (const auto* known = constant_parameters_.find(node)) return *known;
  IndexSet<Var> changed;
  for (const Move& move : game_.nodes[node].moves) {
    const Vars& receivers = game_.nodes[move.target].parameters;
    for (std::size_t i = 0; i < receivers.size(); ++i) {
      if (move.arguments[i] != receivers[i]) changed.insert(receivers[i]);
    }
  }
  std::vector<std::size_t>& positions = constant_parameters_[node];
  for (std::size_t i = 0; i < game_.nodes[node].parameters.size(); ++i) {
    if (!changed.contains(game_.nodes[node].parameters[i])) positions.push_back(i);
  }
  return positions;
}

std::vector<Turn> Simulator::likely_turns(const Position& position, std::size_t move) {
  if (!may_be_taken(position, move)) return {};
  const std::vector<Choice>& choices = compiled(position.node, move).choices;
  Values inputs = joined(position.values, Values(choices.size(), 0));
  if (!mend_choices(position, move, inputs)) return {};
  std::vector<Turn> turns{turn_with(position, move, inputs)};
  for (const Choice& choice : choices) {
    const Value simplest = inputs[choice.input];
    Values values = choice.candidates(inputs);
    for (const std::size_t constant : constant_parameters(position.node)) {
      if (!choice.is_boolean && !contains(values, position.values[constant])) {
        values.push_back(position.values[constant]);
      }
    }
    for (const Value value : values) {
      inputs[choice.input] = value;
      if (value != simplest && choice.constraints.holds(inputs)) turns.push_back(turn_with(position, move, inputs));
    }
    inputs[choice.input] = simplest;
  }
  return turns;
}

std::optional<Position> Simulator::after(const Turn& turn) {
  const Values inputs = joined(turn.from.values, turn.choices);
  const CompiledMove& played = compiled(turn.from.node, turn.move);
  Position result{move_of(turn).target, Values(played.arguments.size())};
  context_.budget.charge(10 + inputs.size() / 4);
  for (std::size_t i = 0; i < played.arguments.size(); ++i) {
    const auto* copied = std::get_if<std::size_t>(&played.arguments[i]);
    result.values[i] = copied != nullptr ? inputs[*copied] : std::get<Expression>(played.arguments[i]).value(inputs);
    if (std::abs(result.values[i]) > largest_value) return std::nullopt;
  }
  return result;
}

// Only what mentions a choice is projected. The other conjuncts stay whole, since splitting each disequality into its
// two sides would need exponentially many results for what one can say.
std::optional<Terms> Simulator::needs_of(const Turn& turn, Formula outcome) {
  const Move& move = move_of(turn);
  const Vars inputs = joined(game_.nodes[turn.from.node].parameters, move.choices);
  const Values values = joined(turn.from.values, turn.choices);
  Model model(store_);
  for (std::size_t i = 0; i < inputs.size(); ++i) model.set(inputs[i], Integer(values[i]));
  const Formula wanted = store_.both(move.guard, outcome);
  if (!model.holds(wanted)) return std::nullopt;
  Terms needs;
  Terms open;
  for (const Formula conjunct : conjuncts_of(store_, wanted)) {
    (mentions(store_, conjunct, move.choices) ? open : needs).push_back(conjunct);
  }
  if (!open.empty()) append(needs, project(context_, store_.all(open), move.choices, model));
  return tidied(store_, needs);
}

std::optional<Values> Simulator::values_in(Model& model, const Vars& variables) const {
  Values values;
  for (const Var variable : variables) {
    const std::optional<Value> value = value_of(model.value(variable));
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

Terms Simulator::fixing(const Vars& variables, const Values& values) const {
  Terms equations;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Term value = store_.is_boolean(variables[i]) ? Term::truth(values[i] != 0) : store_.sum(Integer(values[i]));
    equations.push_back(store_.same(variables[i], value));
  }
  return equations;
}

}  // namespace ctlfo::core::horn::simulation
