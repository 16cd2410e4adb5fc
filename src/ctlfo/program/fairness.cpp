#include "ctlfo/program/fairness.hpp"

#include "lia/elimination/quantifiers.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::ctl {
namespace {

// The steps of one action at one location.
class ActionAtLocation {
 public:
  ActionAtLocation(lia::Regions& regions, const Location& location, ActionId action)
      : regions_(regions), store_(regions.context().store), action_(action) {
    Terms cases;
    for (const Step& step : location.steps) {
      if (step.action != action) continue;
      steps_.push_back(&step);
      cases.push_back(lia::eliminate_exists(regions.context(), step.choices, step.guard));
    }
    enabled_ = store_.any(cases);
  }

  Response response_of(const Step& step) {
    if (step.action == action_) return {always, always};
    return {given_guard(step, enabled_), given_guard(step, also_taken_by(step))};
  }

 private:
  // A step takes every action that has a step with the same outcome.
  Formula also_taken_by(const Step& step) {
    const auto variable_of = [](const Update& update) { return Term(update.variable); };
    Terms cases;
    for (const Step* own : steps_) {
      if (own->target != step.target) continue;
      const Terms changed = joined(mapped(step.updates, variable_of), mapped(own->updates, variable_of));
      const Formula agree = store_.pairwise_same(effect_of(store_, step)(changed), effect_of(store_, *own)(changed));
      cases.push_back(lia::eliminate_exists(regions_.context(), own->choices, store_.both(own->guard, agree)));
    }
    return store_.any(cases);
  }

  // A constant wherever the guard decides it, because a demand that a step surely meets costs nothing later.
  Formula given_guard(const Step& step, Formula formula) {
    if (store_.kind(formula) == Kind::truth) return formula;
    if (!regions_.satisfiable({step.guard, formula})) return never;
    return regions_.satisfiable({step.guard, !formula}) ? formula : always;
  }

  lia::Regions& regions_;
  Store& store_;
  ActionId action_;
  std::vector<const Step*> steps_;
  Formula enabled_;
};

}  // namespace

void add_justice(Program& program, const StateCondition& recurring) {
  program.demands.add({Demand::Strength::weak, {}, "", recurring.text});
  for (const LocationId id : program.locations.ids()) {
    for (Step& step : program.locations[id].steps) step.responses.add({always, recurring.formulas[id]});
  }
}

void add_compassion(Program& program, const StateCondition& request, const StateCondition& answer) {
  program.demands.add({Demand::Strength::strong, {}, request.text, answer.text});
  for (const LocationId id : program.locations.ids()) {
    for (Step& step : program.locations[id].steps) step.responses.add({request.formulas[id], answer.formulas[id]});
  }
}

void add_fair_action(Context& context, Program& program, ActionId action, Demand::Strength strength) {
  program.demands.add({strength, action, "", ""});
  lia::Regions regions(context);
  for (Location& location : program.locations) {
    ActionAtLocation here(regions, location, action);
    for (Step& step : location.steps) step.responses.add(here.response_of(step));
  }
}

bool can_always_be_fair(const Program& program) {
  if (program.computations == Computations::infinite_paths && !program.always_has_step) return false;
  return all_of(program.demands, [](const Demand& demand) { return demand.action.valid(); });
}

}  // namespace ctlfo::core::ctl
