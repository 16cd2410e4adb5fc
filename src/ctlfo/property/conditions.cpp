#include "ctlfo/property/conditions.hpp"

#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::ctl {
namespace {

// No state of an infinite computation is terminated.
StateCondition on_infinite_computations(Context& context, const Program& program, const PropertyGraph& graph,
                                        const WrittenDemand::Condition& condition) {
  StateCondition result{condition.text, {}};
  for (const LocationId id : program.locations.ids()) {
    const auto leaf = [&](const Subformula& node) {
      if (node.op == Operator::at) return Term::truth(contains(node.locations, id));
      if (node.op == Operator::not_at) return Term::truth(!contains(node.locations, id));
      return Term::truth(node.op == Operator::not_terminated);
    };
    const Formula formula = formula_of(context.store, graph, condition.property.holds, leaf);
    result.formulas.add(
        at_location(context.store, program.locations[id], lia::eliminate_quantifiers(context, formula)));
  }
  return result;
}

}  // namespace

Formula formula_of(Store& store, const PropertyGraph& graph, SubformulaId condition,
                   const std::function<Formula(const Subformula&)>& leaf) {
  IndexMap<SubformulaId, Formula> known;
  const std::function<Formula(SubformulaId)> convert = [&](SubformulaId id) {
    if (const Formula* formula = known.find(id)) return *formula;
    const Subformula& node = graph[id];
    assert(node.op < Operator::next);
    const Terms operands = mapped(node.operands, convert);
    switch (node.op) {
      case Operator::assertion: return node.assertion;
      case Operator::conjunction: return known[id] = store.all(operands);
      case Operator::disjunction: return known[id] = store.any(operands);
      case Operator::exists: return known[id] = store.exists(node.bound, operands[0]);
      case Operator::forall: return known[id] = !store.exists(node.bound, !operands[0]);
      default: return leaf(node);
    }
  };
  return convert(condition);
}

void add_demand(Context& context, Program& program, const PropertyGraph& graph, const WrittenDemand& demand) {
  const StateCondition answer = on_infinite_computations(context, program, graph, demand.answer);
  if (!demand.request) return add_justice(program, answer);
  add_compassion(program, on_infinite_computations(context, program, graph, *demand.request), answer);
}

}  // namespace ctlfo::core::ctl
