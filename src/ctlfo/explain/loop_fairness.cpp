#include "ctlfo/explain/loop_fairness.hpp"

namespace ctlfo::core::ctl {
namespace {

std::string how_demand_is_met(const Program& program, DemandId id, std::vector<TakenStep>& turn) {
  const Demand& demand = program.demands[id];
  std::optional<std::size_t> answered;
  std::optional<std::size_t> unrequested;
  bool is_requested = false;
  for (std::size_t i = turn.size(); i-- > 0;) {
    const Response& response = turn[i].step->responses[id];
    if (turn[i].values(response.answers).is_true()) answered = i;
    const bool requests = turn[i].values(response.requests).is_true();
    if (!requests) unrequested = i;
    is_requested = is_requested || requests;
  }
  const auto number = [](std::size_t position) { return "step " + std::to_string(position + 1); };
  if (!demand.action.valid()) {
    if (answered) return demand.answer + " holds before " + number(*answered);
    return is_requested ? demand.answer + " holds in later turns" : demand.request + " never holds";
  }
  const std::string& name = program.actions[demand.action];
  if (answered) return name + " is taken in " + number(*answered);
  if (!is_requested) return name + " is never enabled";
  const bool is_excused = demand.strength == Demand::Strength::weak && unrequested;
  return name + (is_excused ? " is disabled before " + number(*unrequested) : " is served in later turns");
}

}  // namespace

std::vector<std::string> how_demands_are_met(const Program& program, std::vector<TakenStep>& turn) {
  std::vector<std::string> lines;
  for (const DemandId id : program.demands.ids()) lines.push_back(how_demand_is_met(program, id, turn));
  return lines;
}

std::vector<StarvedAction> starved_actions(Context& context, const Program& program, std::vector<TakenStep>& turn) {
  IndexVector<ActionId, std::size_t> times_enabled(program.actions.size(), 0);
  IndexSet<ActionId> taken;
  for (TakenStep& each : turn) {
    if (each.step->action.valid()) taken.insert(each.step->action);
    IndexSet<ActionId> enabled;
    for (const Step& step : program.locations[each.location].steps) {
      if (!step.action.valid() || enabled.contains(step.action)) continue;
      const Formula guard = each.values(step.guard);
      if (guard.is_true() || (!guard.is_false() && lia::find_model(context, guard))) enabled.insert(step.action);
    }
    for (const auto& entry : enabled) ++times_enabled[entry.first];
  }
  std::vector<StarvedAction> starved;
  for (const ActionId id : program.actions.ids()) {
    if (times_enabled[id] > 0 && !taken.contains(id)) starved.push_back({id, times_enabled[id] == turn.size()});
  }
  return starved;
}

}  // namespace ctlfo::core::ctl
