#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

std::string display_name(const Program& program, LocationId location) {
  const Location& place = program.locations[location];
  return place.shown_as.empty() ? place.name : place.shown_as;
}

std::string value_text(const Program& program, Var variable, const Rational& value) {
  const std::vector<std::string>* names = program.value_names.find(variable);
  const bool named = names != nullptr && value.is_integer() && value >= 0 && value < static_cast<int>(names->size());
  return named ? (*names)[static_cast<std::size_t>(value.numerator().small())] : value.to_string();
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

Substitution effect_of(Store& store, const Step& step) {
  Substitution effect(store);
  for (const auto& [variable, value] : step.updates) effect.bind(variable, value);
  return effect;
}

IndexVector<LocationId, Vars> live_variables(const Store& store, const Program& program, const Vars& observed) {
  IndexMap<Var, std::size_t> order;
  for (const Var variable : program.variables) order.insert(variable, order.size());
  IndexVector<LocationId, IndexSet<Var>> live(program.locations.size());
  IndexVector<LocationId, std::vector<std::pair<LocationId, const Step*>>> incoming(program.locations.size());
  std::vector<std::pair<LocationId, Var>> pending;
  const auto need = [&](LocationId location, const Vars& variables) {
    store.budget().charge(4);
    for (const Var variable : variables) {
      if (order.contains(variable) && live[location].insert(variable)) pending.emplace_back(location, variable);
    }
  };
  for (const LocationId id : program.locations.ids()) {
    need(id, observed);
    for (const Step& step : program.locations[id].steps) {
      incoming[step.target].emplace_back(id, &step);
      need(id, variables_of(store, std::array{step.guard, step.facts, step.chosen_unknowns.facts}));
    }
  }
  while (!pending.empty()) {
    const LocationId location = pending.back().first;
    const Var variable = pending.back().second;
    pending.pop_back();
    for (const auto& [source, step] : incoming[location]) {
      const auto update = std::find_if(step->updates.begin(), step->updates.end(),
                                       [&](const Update& u) { return u.variable == variable; });
      need(source, update == step->updates.end() ? Vars{variable} : variables_of(store, update->value));
    }
  }
  IndexVector<LocationId, Vars> result;
  for (const IndexSet<Var>& set : live) {
    Vars variables = mapped(set, [](const auto& entry) { return entry.first; });
    std::sort(variables.begin(), variables.end(), [&](Var a, Var b) { return order.at(a) < order.at(b); });
    result.add(std::move(variables));
  }
  return result;
}

}  // namespace ctlfo::core::ctl
