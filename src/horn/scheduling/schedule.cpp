#include "horn/scheduling/schedule.hpp"

namespace ctlfo::core::horn {

void Schedule::add(Engine engine, EngineFunction function, const System& system, std::size_t problem,
                   std::uint64_t weight, unsigned first_round) {
  const std::uint64_t unit = context_.option(Option::schedule_turn);
  if (options_.engine != Engine::automatic && options_.engine != engine) return;
  constexpr std::uint64_t full_weight = 128;
  const auto quota = options_.quota ? std::optional(*options_.quota * weight / full_weight) : std::nullopt;
  const auto run = [function = std::move(function), &system, quota](Context& context) {
    if (!quota) return function(context, system);
    Finding finding = GaveUp();
    context.budget.within(*quota, [&] { finding = function(context, system); });
    return finding;
  };
  const auto check = [&system, rival = rival_](Context& context, Finding finding) {
    return checked(context, std::holds_alternative<RivalSolution>(finding) ? *rival : system, std::move(finding));
  };
  const std::string name(engine_names[static_cast<std::size_t>(engine)]);
  lanes_.push_back({name, problem, weight * unit, first_round, run, check});
}

Outcome Schedule::run() const {
  if (lanes_.empty()) return {GaveUp{"the chosen engine does not apply to these constraints"}};
  RaceResult result = race(context_, lanes_, options_.threads);
  if (!result.winner) return {std::move(result.finding)};
  const Lane& lane = lanes_[*result.winner];
  if (auto* found = std::get_if<RivalSolution>(&result.finding)) {
    return {std::move(found->solution), rival_problem_, lane.engine, std::move(result.context)};
  }
  return {std::move(result.finding), lane.problem, lane.engine, std::move(result.context)};
}

}  // namespace ctlfo::core::horn
