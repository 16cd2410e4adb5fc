#include "horn/cegar/play.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

std::string node_name(const System& system, NodeId node) {
  const bool is_predicate = node.raw() < system.predicates.size();
  return is_predicate ? system.predicates[node].name : "node " + std::to_string(node.raw());
}

std::string describe(Store& store, const System& system, const Game& game, Counterexample& counterexample) {
  std::string text = "start";
  for (std::size_t i = 0; i < counterexample.play.size(); ++i) {
    PlayStep& step = counterexample.play[i];
    if (i == counterexample.cycle_start) text += ", and from here unranked";
    if (step.node.raw() >= system.predicates.size()) continue;
    std::string values;
    for (const Var parameter : game.nodes[step.node].parameters) {
      values += (values.empty() ? "" : " ") + smtlib::to_text(store, step.model.constant(parameter, store));
    }
    text += ", " + node_name(system, step.node) + "(" + values + ")";
  }
  return counterexample.cycle_start ? text : text + ", and a constraint is false";
}

}  // namespace ctlfo::core::horn
