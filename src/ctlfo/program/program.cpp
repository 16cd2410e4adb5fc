#include "ctlfo/program/program.hpp"
#include "horn/analysis/live_variables.hpp"

namespace ctlfo::core::ctl {

std::string display_name(const Program& program, LocationId location) {
  const Location& place = program.locations[location];
  return place.shown_as.empty() ? place.name : place.shown_as;
}

std::string value_text(const Program& program, Var variable, const Rational& value) {
  if (program.memory && value.is_integer()) {
    if (std::optional<std::string> text = program.memory->pointer_text(variable, value.numerator())) return *text;
  }
  const ValueNames* names = program.value_names.find(variable);
  const bool is_named = names != nullptr && value.is_integer() && names->contains(value.numerator());
  return is_named ? names->at(value.numerator()) : value.to_string();
}

Formula at_location(Store& store, const Location& location, Formula formula) {
  Substitution values(store);
  for (const auto& [variable, value] : location.fixed) values.bind(variable, value);
  return values(formula);
}

Step within_ranges(Store& store, const Program& program, Step initial, const Vars& observed) {
  const Terms results = effect_of(store, initial)(as_terms(observed));
  Terms conditions{initial.guard};
  for (const Var variable : variables_of(store, joined(results, conditions))) {
    if (const Formula* range = program.initial_ranges.find(variable)) conditions.push_back(*range);
  }
  initial.guard = store.all(conditions);
  return initial;
}

std::vector<GuardedValue> guarded_values_behind(const Store& store, const Step& step, std::span<const Term> terms) {
  std::vector<GuardedValue> found;
  if (step.guarded.empty()) return found;
  IndexSet<Var> needed = set_of(variables_of(store, terms));
  for (auto each = step.guarded.rbegin(); each != step.guarded.rend(); ++each) {
    if (!needed.contains(each->variable)) continue;
    found.push_back(*each);
    for (const Var variable : variables_of(store, each->known)) needed.insert(variable);
  }
  return found;
}

Substitution effect_of(Store& store, const Step& step) {
  Substitution effect(store);
  for (const auto& [variable, value] : step.updates) effect.bind(variable, value);
  return effect;
}

IndexVector<LocationId, Vars> live_variables(const Store& store, const Program& program, const Vars& observed) {
  if (program.keeps_dead_variables) return IndexVector<LocationId, Vars>(program.locations.size(), program.variables);
  IndexMap<Var, std::size_t> order;
  for (const Var variable : program.variables) order.insert(variable, order.size());
  const auto of_program = [&](const Vars& variables) {
    store.budget().charge(4);
    return filtered(variables, [&](Var variable) { return order.contains(variable); });
  };
  const auto read_by = [&](const Step& step, Terms terms) {
    for (const GuardedValue& each : guarded_values_behind(store, step, Terms(terms))) {
      append(terms, std::array{each.value, each.known, each.is_defined});
    }
    return of_program(variables_of(store, terms));
  };
  horn::LiveVariables<LocationId, Step> analysis(program.locations.size());
  for (const LocationId id : program.locations.ids()) {
    analysis.need(id, of_program(observed));
    for (const Step& step : program.locations[id].steps) {
      analysis.add_edge(id, step.target, step);
      analysis.need(id, read_by(step, {step.guard, step.facts, step.chosen_unknowns.facts}));
      if (step.call) analysis.need(id, read_by(step, step.call->arguments));
      for (const auto& [requests, answers] : step.responses) analysis.need(id, read_by(step, {requests, answers}));
    }
  }
  for (const Procedure& procedure : program.procedures) {
    for (const LocationId exit : procedure.exits) analysis.need(exit, procedure.outputs);
  }
  // After `a[i] > max`, an invariant about all cells needs `max` even if the next step overwrites it.
  for (const Location& location : program.locations) {
    for (const Step& step : location.steps) {
      const auto is_array = [&](Var variable) { return store.is_array(variable); };
      if (step.guarded.empty() || !any_of(read_by(step, {step.guard}), is_array)) continue;
      analysis.need(step.target, of_program(variables_of(store, step.guard)));
    }
  }
  const auto live = analysis.solve([&](const Step& step, Var variable) {
    const auto update = std::ranges::find(step.updates, variable, &Update::variable);
    return update == step.updates.end() ? of_program({variable}) : read_by(step, {update->value});
  });
  IndexVector<LocationId, Vars> result;
  for (const IndexSet<Var>& set : live) {
    Vars variables = mapped(set, [](const auto& entry) { return entry.first; });
    std::sort(variables.begin(), variables.end(), [&](Var a, Var b) { return order.at(a) < order.at(b); });
    result.add(std::move(variables));
  }
  return result;
}

bool has_live_arrays(const Store& store, const Program& program, const Vars& observed) {
  const auto has_array = [&](const Vars& variables) {
    return any_of(variables, [&](Var each) { return store.is_array(each); });
  };
  return has_array(program.variables) && any_of(live_variables(store, program, observed), has_array);
}

}  // namespace ctlfo::core::ctl
