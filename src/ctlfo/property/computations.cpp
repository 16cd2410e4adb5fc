// Restricts the operators of a property to a program's computations, where those are not all its maximal paths.
//
// A state is *alive* if a computation starts in it. A path that E picks must stay alive, and one that A considers is
// excused when it dies. That is enough for the operators that a finite part of a path decides. EW and AU depend on a
// whole path, so under fairness they become quantified path formulas, whose rules know the demands.
#include "ctlfo/program/fairness.hpp"
#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

class ComputationRestriction {
 public:
  ComputationRestriction(PropertyGraph& graph, const Program& program)
      : graph_(graph), has_demands_(!program.demands.empty()), originals_(graph.ids()), alive_(alive_in(program)) {}

  Property run(Property property) {
    for (const SubformulaId id : originals_) images_.add(graph_[id].operands.empty() ? id : image_of(graph_[id]));
    const Property image{images_[property.holds], images_[property.fails]};
    const bool is_true_when_dead = minds_death(image.holds, Paths::all) && minds_death(image.fails, Paths::some);
    return is_true_when_dead ? image : graph_.any({!alive_, image});
  }

 private:
  Property alive_in(const Program& program) {
    if (!can_always_be_fair(program)) return graph_.some_path(graph_.assertion(always));
    if (program.blocked.empty()) return graph_.assertion(always);
    return graph_.globally(Paths::some, !graph_.at(program.blocked));
  }

  SubformulaId image_of(Subformula node) {
    for (SubformulaId& operand : node.operands) operand = images_[operand];
    const bool is_ctl = node.op >= Operator::next && node.op != Operator::quantified_path && !node.is_path_formula;
    if (!is_ctl) return graph_.add(std::move(node));

    const Paths paths = node.paths;
    if (has_demands_ && depends_on_whole_path(node)) return graph_.as_quantified_path(std::move(node));
    if (operands_mind_death(node, paths)) return graph_.add(std::move(node));
    if (paths == Paths::all) {
      node.operands.back() = graph_.junction(Operator::disjunction, {node.operands.back(), alive_.fails});
      return graph_.add(std::move(node));
    }
    for (SubformulaId& operand : node.operands) {
      operand = graph_.junction(Operator::conjunction, {operand, alive_.holds});
    }
    return graph_.add(std::move(node));
  }

  // Whether the formula is plainly true in each dead state, for `all`, or false there, for `some`. An operator above
  // such a formula need not ask which states are alive, which can be the hardest part of a proof.
  bool minds_death(SubformulaId id, Paths paths) {
    IndexMap<SubformulaId, bool>& known = paths == Paths::all ? true_when_dead_ : false_when_dead_;
    if (const bool* answer = known.find(id)) return *answer;
    const Subformula& node = graph_[id];
    const auto minds = [&](SubformulaId operand) { return minds_death(operand, paths); };
    const Operator decided_by_one = paths == Paths::all ? Operator::disjunction : Operator::conjunction;
    bool answer = false;
    if (node.op == Operator::quantified_path) {
      answer = node.paths == paths;
    } else if (node.op > Operator::next) {
      answer = node.paths == paths && operands_mind_death(node, paths);
    } else if (node.op == decided_by_one) {
      answer = any_of(node.operands, minds);
    } else if (node.op != Operator::next && !node.operands.empty()) {
      answer = all_of(node.operands, minds);
    }
    return known[id] = answer;
  }

  // A dead state has only dead successors. So `A[f W g]` is true there if f is, and `E[f U g]` is false there if g is.
  bool operands_mind_death(const Subformula& node, Paths paths) {
    if (node.op == Operator::next) return minds_death(node.operands[0], paths);
    if (paths == Paths::all) return node.op == Operator::weak_until && minds_death(node.operands[0], paths);
    return node.op == Operator::until && minds_death(node.operands[1], paths);
  }

  PropertyGraph& graph_;
  bool has_demands_;
  IndexRange<SubformulaId> originals_;
  Property alive_;
  IndexVector<SubformulaId, SubformulaId> images_;
  IndexMap<SubformulaId, bool> true_when_dead_;
  IndexMap<SubformulaId, bool> false_when_dead_;
};

Property PropertyGraph::on_computations(const Program& program, Property property) {
  if (program.computations == Computations::infinite_paths) return on_infinite_paths(program, property);
  if (program.blocked.empty() && program.demands.empty()) return property;
  return ComputationRestriction(*this, program).run(property);
}

}  // namespace ctlfo::core::ctl
