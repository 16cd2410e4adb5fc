#include "ctlfo/symbolic/symbolic_model.hpp"

#include "horn/rules/rules.hpp"
#include "lia/frontend/cases.hpp"

namespace ctlfo::core::ctl {
namespace {

// A relation that is mostly one disjunction, as that of a translated program is, gets a step for each disjunct. The
// equations of a disjunct then become updates, which spares every solver that meets them a search.
Terms cases_of(Store& store, Formula relation) {
  Terms conjuncts = conjuncts_of(store, relation);
  const std::size_t whole = lia::node_count(store, relation);
  const auto is_most_of_it = [&](Formula conjunct) {
    return store.kind(conjunct) == Kind::conjunction && 2 * lia::node_count(store, conjunct) > whole;
  };
  const auto found = std::ranges::find_if(conjuncts, is_most_of_it);
  if (found == conjuncts.end()) return {relation};
  const Terms options = disjuncts_of(store, std::exchange(*found, always));
  const Formula shared = store.all(conjuncts);
  return mapped(options, [&](Formula option) { return store.both(shared, option); });
}

class StepBuilder {
 public:
  StepBuilder(Store& store, const SymbolicModel& model)
      : store_(store), model_(model), is_state_(set_of(model.program.variables)) {}

  std::vector<Step> steps_of(const Transition& transition) {
    Substitution assigned(store_);
    for (const auto& [variable, value] : transition.assignments) assigned.bind(variable, assigned(value));
    const Terms next_values = mapped(model_.next, [&](const auto& entry) { return assigned(entry.second); });
    std::vector<Step> steps;
    for (const Formula option : cases_of(store_, assigned(transition.relation))) {
      Step step = step_of(option, next_values);
      if (step.guard.is_false()) continue;
      step.line = transition.line;
      step.action = transition.action;
      for (const auto& [requests, answers] : model_.responses) {
        step.responses.add({assigned(requests), assigned(answers)});
      }
      step.choices = choices_of(step);
      steps.push_back(std::move(step));
    }
    return steps;
  }

 private:
  Step step_of(Formula guard, Terms next_values) {
    Vars open = mapped(model_.next, [](const auto& entry) { return entry.second; });
    horn::solve_for_locals(store_, open, guard, next_values);
    Step step{.target = LocationId(0), .guard = guard};
    auto value = next_values.begin();
    for (const auto& [variable, next] : model_.next) {
      if (*value != variable) step.updates.push_back({variable, *value});
      ++value;
    }
    store_.budget().retain(sizeof(Step) + step.updates.size() * sizeof(Update));
    return step;
  }

  Vars choices_of(const Step& step) const {
    Terms terms = mapped(step.updates, [](const Update& update) { return update.value; });
    terms.push_back(step.guard);
    for (const auto& [requests, answers] : step.responses) append(terms, std::array{requests, answers});
    return filtered(variables_of(store_, terms), [&](Var variable) { return !is_state_.contains(variable); });
  }

  Store& store_;
  const SymbolicModel& model_;
  IndexSet<Var> is_state_;
};

}  // namespace

Var add_auxiliary_variable(Store& store, SymbolicModel& model, const std::string& name) {
  const Var variable = store.fresh(Sort::boolean, name);
  model.program.variables.push_back(variable);
  model.program.temporaries.insert(variable);
  model.next.insert(variable, store.fresh(Sort::boolean, "next." + name));
  return variable;
}

Program program_of(Store& store, SymbolicModel model) {
  Location location{.name = "state"};
  StepBuilder builder(store, model);
  for (const Transition& transition : model.transitions) append(location.steps, builder.steps_of(transition));
  if (!location.steps.empty()) location.line = location.steps.front().line;

  Program program = std::move(model.program);
  const LocationId only = program.locations.add(std::move(location));
  program.initial = {{.target = only, .guard = model.initial}};
  program.location_variables.emplace();
  program.is_symbolic_model = true;
  program.has_signs_in_names = true;
  return program;
}

}  // namespace ctlfo::core::ctl
