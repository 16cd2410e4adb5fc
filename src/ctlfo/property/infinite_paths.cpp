// Restricts the operators of a property to the infinite fair paths of a program, which is how SMV reads them.
//
// A state is *alive* if such a path starts in it, and *dead* otherwise; all successors of a dead state are dead. For
// these programs Gen's rules for A excuse a path that ends, and its rules for E ask for a step. What is left to do:
//
//   AX f, A[f U g], A[f W g]   f need not hold in a dead state
//   EX g, E[f U g], E[f W g]   g must hold in a state that is alive
//   A[f U g], E[f W g]         depend on a whole path, so under fairness they become quantified path formulas
//
// Each image is right in the states that are alive. The question "is this state dead?" is put as far inside as
// possible, beside an assertion, where it leaves the prover no real choice.
#include "ctlfo/program/fairness.hpp"
#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

class InfinitePathRestriction {
 public:
  InfinitePathRestriction(PropertyGraph& graph, const Program& program)
      : graph_(graph), has_demands_(!program.demands.empty()), originals_(graph.ids()), alive_(alive_in(program)) {}

  Property run(Property property) {
    for (const SubformulaId id : originals_) images_.add(graph_[id].operands.empty() ? id : image_of(graph_[id]));
    return {when_dead(images_[property.holds], true), when_dead(images_[property.fails], false)};
  }

 private:
  Property alive_in(const Program& program) {
    const Property truth = graph_.assertion(always);
    if (can_always_be_fair(program)) return truth;
    return has_demands_ ? graph_.some_path(truth) : graph_.globally(Paths::some, truth);
  }

  SubformulaId image_of(Subformula node) {
    for (SubformulaId& operand : node.operands) operand = images_[operand];
    const bool is_ctl = node.op >= Operator::next && node.op != Operator::quantified_path && !node.is_path_formula;
    if (!is_ctl) return graph_.add(std::move(node));

    const Paths paths = node.paths;
    if (has_demands_ && depends_on_whole_path(node)) return graph_.as_quantified_path(std::move(node));
    SubformulaId& operand = paths == Paths::all ? node.operands.front() : node.operands.back();
    operand = when_dead(operand, paths == Paths::all);
    return graph_.add(std::move(node));
  }

  // A formula that agrees with the image `id` in the states that are alive, and has this value in the dead ones.
  SubformulaId when_dead(SubformulaId id, bool value) {
    if (graph_.is_constant(alive_.holds, true) || has_value_when_dead(id, value)) return id;
    IndexMap<SubformulaId, SubformulaId>& known = adjusted_[value ? 1 : 0];
    if (const SubformulaId* result = known.find(id)) return *result;
    const Subformula node = graph_[id];
    const Operator decided_by_one = value ? Operator::disjunction : Operator::conjunction;
    const Operator decided_by_all = value ? Operator::conjunction : Operator::disjunction;
    const SubformulaId result =
        node.op == decided_by_all
            ? graph_.junction(node.op, mapped(node.operands, [&](SubformulaId part) { return when_dead(part, value); }))
            : graph_.junction(decided_by_one, {id, value ? alive_.fails : alive_.holds});
    return known[id] = result;
  }

  // Of an image. Every A is true in a dead state, and every E is false there.
  bool has_value_when_dead(SubformulaId id, bool value) {
    IndexMap<SubformulaId, bool>& known = has_value_[value ? 1 : 0];
    if (const bool* answer = known.find(id)) return *answer;
    const Subformula& node = graph_[id];
    const auto has_it = [&](SubformulaId operand) { return has_value_when_dead(operand, value); };
    bool answer = graph_.is_constant(id, value) || node.op == (value ? Operator::not_terminated : Operator::terminated);
    if (node.op >= Operator::next) {
      answer = node.paths == (value ? Paths::all : Paths::some);
    } else if (node.op == (value ? Operator::disjunction : Operator::conjunction)) {
      answer = any_of(node.operands, has_it);
    } else if (!node.operands.empty()) {
      answer = all_of(node.operands, has_it);
    }
    return known[id] = answer;
  }

  PropertyGraph& graph_;
  bool has_demands_;
  IndexRange<SubformulaId> originals_;
  Property alive_;
  IndexVector<SubformulaId, SubformulaId> images_;
  std::array<IndexMap<SubformulaId, SubformulaId>, 2> adjusted_;
  std::array<IndexMap<SubformulaId, bool>, 2> has_value_;
};

Property PropertyGraph::on_infinite_paths(const Program& program, Property property) {
  assert(program.blocked.empty());
  return InfinitePathRestriction(*this, program).run(property);
}

}  // namespace ctlfo::core::ctl
