#include "ctlfo/explain/run.hpp"

#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl {

Rational number_of(const Store& store, Term constant) {
  if (!store.is_boolean(constant)) return store.linear(constant).constant();
  return constant.is_true() ? 1 : 0;
}

void Run::add_variables(std::span<const Var> variables) {
  for (const Var variable : variables) {
    positions_[variable] = variables_.size();
    variables_.push_back(variable);
  }
}

void Run::branch_off(const Run& other, const State& state) {
  add_variables(std::span(other.variables_).first(state.values.size()).subspan(variables_.size()));
  state_ = state;
}

// The current values of the variables that the terms mention. The program may have thousands of others.
Substitution Run::values_in(const Terms& terms) const {
  Substitution values(store_);
  for (const Var variable : variables_of(store_, terms)) {
    if (const std::size_t* position = positions_.find(variable)) values.bind(variable, state_.values[*position]);
  }
  return values;
}

// Adds the true values of the unknowns, whose operands `values` must already fix.
void Run::add_unknowns(Substitution& values, const std::vector<Unknown>& unknowns) {
  for (const Unknown& unknown : unknowns) {
    const auto number = [&](Term operand) { return store_.linear(values(operand)).constant().numerator(); };
    values.bind(unknown.variable, store_.sum(true_value(unknown.sign, number(unknown.left), number(unknown.right))));
  }
}

// Takes the step from the current state, with choices that meet `wanted`, a formula over that state. Returns the
// choices, or nothing if there are none.
std::optional<Terms> Run::take(const Step& step, Formula wanted) {
  Terms read{wanted};
  for (const Update& update : step.updates) read.push_back(update.value);
  for (const GuardedValue& each : step.guarded) read.push_back(each.value);
  for (const Unknown& each : joined(step.unknowns, step.chosen_unknowns.unknowns)) {
    append(read, std::array{each.left, each.right});
  }
  Substitution values = values_in(read);
  Substitution before = values;
  add_unknowns(before, step.unknowns);
  std::optional<Terms> choices = solve(step.choices, before(wanted));
  if (!choices) return std::nullopt;
  for (std::size_t i = 0; i < choices->size(); ++i) values.bind(step.choices[i], (*choices)[i]);
  add_unknowns(values, joined(step.unknowns, step.chosen_unknowns.unknowns));
  const Terms guarded = mapped(step.guarded, [&](const GuardedValue& each) { return values(each.value); });
  for (std::size_t i = 0; i < guarded.size(); ++i) values.bind(step.guarded[i].variable, guarded[i]);
  if (!is_true(values(wanted))) return std::nullopt;
  state_.location = step.target;
  for (const auto& [variable, value] : step.updates) {
    if (const std::size_t* position = positions_.find(variable)) state_.values[*position] = values(value);
  }
  return choices;
}

std::optional<Terms> Run::solve(const Vars& unknowns, Formula formula) {
  if (store_.kind(formula) == Kind::truth) {
    const auto any_value = [&](Var unknown) { return constant_of(store_, store_.sort(unknown), 0); };
    return formula.is_true() ? std::optional(mapped(unknowns, any_value)) : std::nullopt;
  }
  solver_.clear();
  solver_.add(formula);
  if (!solver_.check()) return std::nullopt;
  Model model = solver_.model();
  return mapped(unknowns, [&](Var variable) { return model.constant(variable, store_); });
}

bool Run::start(const Step& step, Formula wanted) {
  Formula formula = store_.both(step.guard, effect_of(store_, step)(wanted));
  const Vars open = mapped(step.chosen_unknowns.unknowns, [](const Unknown& unknown) { return unknown.variable; });
  if (mentions(store_, formula, open)) {
    formula = store_.all(std::array{formula, step.chosen_unknowns.facts, step.chosen_unknowns.fixed});
  }
  const auto before = solve(variables_, store_.both(step.facts, formula));
  if (!before) return false;
  state_ = {step.target, *before};
  return take(step, formula).has_value();
}

Terms Run::choose(const Vars& variables, Formula formula) {
  Terms values = solve(variables, Substitution(store_, variables_, state_.values)(formula)).value();
  add_variables(variables);
  append(state_.values, values);
  return values;
}

bool Run::advance(const Policy& policy) {
  const std::vector<Step>& steps = program_->locations[state_.location].steps;
  const Terms& allowed = policy(state_.location);
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    State from = state_;
    const auto choices = take(steps[i], store_.both(steps[i].guard, allowed[i]));
    if (!choices) continue;
    segments_.push_back({{{std::move(from), i, *choices, state_}}, 1, state_});
    accelerate(policy);
    return true;
  }
  return false;
}

// Whether the last moves are the same steps twice, with the same changes.
bool Run::repeats(std::size_t period) const {
  const auto last = std::span(segments_).last(2 * period);
  // The values come first: they rule out most periods, at a cost that does not grow with the period.
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const auto value = [&](const State& state) { return number_of(store_, state.values[i]); };
    const Term now = state_.values[i];
    if (last[0].moves[0].from.values[i] == now && last[period].moves[0].from.values[i] == now) continue;
    if (store_.is_array(variables_[i])) {
      if (last[0].moves[0].from.values[i] != state_.values[i]) return false;
      continue;
    }
    if (value(last[0].moves[0].from) + value(state_) != value(last[period].moves[0].from) * 2) return false;
  }
  for (std::size_t i = 0; i < period; ++i) {
    const Segment& first = last[i];
    const Segment& second = last[i + period];
    const auto alike = [&](const Move& a, const Move& b) {
      const Step& step = program_->locations[a.from.location].steps[a.step];
      return a.from.location == b.from.location && a.step == b.step && step.unknowns.empty() &&
             step.chosen_unknowns.unknowns.empty() && step.guarded.empty() && !step.call;
    };
    const bool simple =
        first.turns == 1 ? second.turns == 1 : !first.second_turn.empty() && !second.second_turn.empty();
    if (!simple || !std::ranges::equal(first.moves, second.moves, alike)) return false;
  }
  return true;
}

Terms Run::extrapolate(const Terms& first, const Terms& second, const Linear& turn) {
  Terms values;
  for (std::size_t i = 0; i < first.size(); ++i) values.push_back(moved_on(first[i], first[i], second[i], turn));
  return values;
}

// `start`, changed `turns` times as `first` changes to `second`. A Boolean or an array has no such progression, and
// stays.
Term Run::moved_on(Term start, Term first, Term second, const Linear& turns) {
  if (first == second || !store_.sort(start).is_numeric()) return start;
  return store_.sum(store_.linear(start) + turns * (store_.linear(second) - store_.linear(first)).constant());
}

std::optional<Integer> Run::first_failure(Var turn, Formula valid) {
  solver_.clear();
  solver_.add(store_.both(!store_.negative(turn), !valid));
  if (!solver_.check()) return std::nullopt;
  Integer low = 0;
  Integer high = solver_.model().value(turn).numerator();
  while (low < high) {
    const Integer middle = (low + high) / 2;
    if (solver_.check(store_.less_equal(turn, middle))) {
      high = solver_.model().value(turn).numerator();
    } else {
      low = middle + 1;
    }
  }
  return high;
}

Formula Run::takes(const Move& move, const Terms& from, const Terms& choices, const Terms& to, const Policy& policy) {
  const Step& step = program_->locations[move.from.location].steps[move.step];
  Substitution here(store_, joined(variables_, step.choices), joined(from, choices));
  Terms conditions{here(step.guard), here(policy(move.from.location)[move.step])};
  const Terms reached = here(effect_of(store_, step)(as_terms(variables_)));
  conditions.push_back(store_.pairwise_same(reached, to));
  return store_.all(conditions);
}

// That the segment, as its first two occurrences extrapolate to `turn`, can be taken and ends in `to`. For an inner
// loop this is said of any one of its turns, by a variable that the search for a failure may pick.
Formula Run::is_valid(const Segment& first, const Segment& second, Var turn, const Terms& to, const Policy& policy) {
  const Var inner = store_.fresh(Sort::integer);
  const auto at = [&](std::size_t i, auto part, const Linear& inner_turn) {
    Terms values = extrapolate(part(first.moves[i]), part(second.moves[i]), turn);
    for (std::size_t j = 0; j < values.size() && first.turns != 1; ++j) {
      values[j] = moved_on(values[j], part(first.moves[i])[j], part(first.second_turn[i])[j], inner_turn);
    }
    return values;
  };
  const auto state = [](const Move& move) -> const Terms& { return move.from.values; };
  const auto choices = [](const Move& move) -> const Terms& { return move.choices; };
  if (first.turns == 1) return takes(first.moves[0], at(0, state, 0), at(0, choices, 0), to, policy);

  const Linear turns = Linear(turn) * (second.turns.value() - first.turns.value()) + first.turns.value();
  const Formula in_range = store_.both(!store_.negative(inner), store_.less(inner, turns));
  Terms conditions{store_.less(0, turns)};
  for (std::size_t i = 0; i < first.moves.size(); ++i) {
    const Terms next = i + 1 < first.moves.size() ? at(i + 1, state, inner) : at(0, state, Linear(inner) + 1);
    conditions.push_back(
        store_.implies(in_range, takes(first.moves[i], at(i, state, inner), at(i, choices, inner), next, policy)));
  }
  conditions.push_back(store_.pairwise_same(at(0, state, turns), to));
  return store_.all(conditions);
}

void Run::accelerate(const Policy& policy) {
  // To try every period after every step of a long run would take quadratic time. A long loop is found a little later.
  constexpr std::size_t long_run = 1000;
  constexpr std::size_t stride = 64;
  const bool tries_all = segments_.size() < long_run || segments_.size() % stride == 0;
  const std::size_t most = store_.budget().option(Option::explain_loop_length);
  const std::size_t longest_period = tries_all ? most : std::min(most, stride);
  for (std::size_t period = 1; 2 * period <= segments_.size() && period <= longest_period; ++period) {
    store_.budget().charge(1);
    if (segments_[segments_.size() - period].moves[0].from.location != state_.location || !repeats(period)) continue;
    const auto last = std::span(segments_).last(2 * period);
    const Var turn = store_.fresh(Sort::integer);
    const auto start_of = [&](std::size_t i, const Linear& number) {
      return extrapolate(last[i].moves[0].from.values, last[i + period].moves[0].from.values, number);
    };
    Terms valid;
    Segment loop;
    for (std::size_t i = 0; i < period; ++i) {
      valid.push_back(is_valid(last[i], last[i + period], turn,
                               i + 1 < period ? start_of(i + 1, turn) : start_of(0, Linear(turn) + 1), policy));
      append(loop.moves, last[i].moves);
      append(loop.second_turn, last[i + period].moves);
    }
    if (any_of(last, [](const Segment& segment) { return segment.turns != 1; })) loop.second_turn.clear();
    loop.turns = first_failure(turn, store_.all(valid));
    if (loop.turns && *loop.turns <= 2) continue;
    loop.end = state_ = {state_.location, start_of(0, loop.turns.value_or(1))};
    segments_.resize(segments_.size() - 2 * period);
    return segments_.push_back(std::move(loop));
  }
}

}  // namespace ctlfo::core::ctl
