#include "ctlfo/property/product.hpp"

namespace ctlfo::core::ctl {

// One edge with one step, inside a component where a run can stay. The eventualities are its first duties.
struct Product::Attempt {
  const std::vector<SubformulaId>& eventualities;
  const Automaton::Edge& edge;
  const Step& step;

  std::size_t duties() const { return eventualities.size() + step.responses.size(); }
  // Invalid for an eventuality.
  DemandId demand(std::size_t duty) const {
    return duty < eventualities.size() ? DemandId() : DemandId(duty - eventualities.size());
  }
};

Product::Product(Store& store, const Program& program, Automaton automaton)
    : store_(store), program_(program), automaton_(std::move(automaton)) {
  for (const DemandId id : program.demands.ids()) {
    if (program.demands[id].strength != Demand::Strength::strong) continue;
    promises_.push_back(store.fresh(Sort::integer, "promise." + std::to_string(promises_.size() + 1)));
    promise_of_.insert(id, promises_.back());
  }
}

// Without a promise.
Formula Product::does_duty(const Attempt& attempt, std::size_t duty) const {
  const DemandId demand = attempt.demand(duty);
  if (!demand.valid()) return Term::truth(!contains(attempt.edge.postponed, attempt.eventualities[duty]));
  const auto& [requests, answers] = attempt.step.responses[demand];
  return promise_of_.contains(demand) ? answers : store_.either(answers, !requests);
}

// The move, having done the duties before `duty`, and all the next ones that it does whatever the values are.
ProductMove Product::going_on_from(const Attempt& attempt, std::size_t duty, ProductMove move) const {
  while (duty < attempt.duties() && does_duty(attempt, duty).is_true()) ++duty;
  move.headway = duty == attempt.duties() ? Headway::completes_round : Headway::waits;
  move.target.duty = duty == attempt.duties() ? 0 : duty;
  return move;
}

std::vector<ProductMove> Product::moves(const ProductState& state, const Automaton::Edge& edge,
                                        std::size_t step) const {
  const Automaton::State& here = automaton_at(state);
  const Attempt attempt{here.eventualities, edge, program_.locations[state.location].steps[step]};
  ProductMove move{step, always, {}, {edge.target, 0, attempt.step.target}, Headway::waits};
  if (automaton_at(move.target).component != here.component) {
    move.headway = Headway::leaves_component;
    move.promises = mapped(promises_at(move.target), [&](Var promise) { return Update{promise, store_.sum(0)}; });
    return {move};
  }
  if (!here.may_stay) return {move};

  for (const auto& [demand, promise] : promise_of_) {
    const Formula is_promised = store_.less_equal(1, promise);
    move.condition = store_.both(move.condition, store_.implies(is_promised, !attempt.step.responses[demand].requests));
  }
  // A run may wait even if it could do its duty: that makes no run wanted that is not, and keeps the guards simple.
  std::vector<ProductMove> moves{going_on_from(attempt, state.duty, move)};
  if (moves[0].headway == Headway::completes_round) return moves;
  const std::size_t duty = moves[0].target.duty;
  const auto add_if = [&](Formula condition, std::vector<Update> promises) {
    ProductMove further{step, store_.both(move.condition, condition), std::move(promises), move.target};
    if (!further.condition.is_false()) moves.push_back(going_on_from(attempt, duty + 1, std::move(further)));
  };
  add_if(does_duty(attempt, duty), {});
  const DemandId demand = attempt.demand(duty);
  if (demand.valid() && promise_of_.contains(demand)) {
    add_if(!attempt.step.responses[demand].requests, {{promise_of_.at(demand), store_.sum(1)}});
  }
  return moves;
}

}  // namespace ctlfo::core::ctl
