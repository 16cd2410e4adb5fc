#include "ctlfo/explain/property_tree.hpp"

namespace ctlfo::core::ctl {

bool says_alive(const Program& program, const PropertyGraph& graph, SubformulaId id) {
  const Subformula& node = graph[id];
  if (node.op == Operator::quantified_path) return graph.is_constant(node.operands[0], true);
  return node.op == Operator::weak_until && graph[node.operands[0]].op == Operator::not_at &&
         graph[node.operands[0]].locations == program.blocked;
}

PropertyTree property_tree(const Store& store, const Program& program, const PropertyGraph& graph,
                           SubformulaId negation) {
  constexpr std::size_t most_parts = 200;
  const Notation notation(store, program);
  const auto is_worth_showing = [&](SubformulaId id) {
    return !graph.is_constant(id, true) && !graph.is_constant(id, false) && !says_alive(program, graph, id);
  };
  PropertyTree tree;
  std::vector<std::pair<SubformulaId, std::size_t>> stack{{negation, 0}};
  while (!stack.empty() && tree.parts.size() < most_parts) {
    const auto [id, depth] = stack.back();
    stack.pop_back();
    if (!tree.positions.insert(id, tree.parts.size())) continue;
    const Subformula& node = graph[id];
    // A path formula is shown whole: no one state decides its parts.
    const auto operands =
        node.op == Operator::quantified_path ? std::vector<SubformulaId>() : filtered(node.operands, is_worth_showing);
    const bool only_wraps =
        operands.size() == 1 && (node.op == Operator::conjunction || node.op == Operator::disjunction);
    if (only_wraps && !tree.positions.contains(operands[0])) {
      stack.emplace_back(operands[0], depth);
      continue;
    }
    tree.parts.push_back({notation.negation(graph, id), depth});
    for (auto operand = operands.rbegin(); operand != operands.rend(); ++operand) {
      stack.emplace_back(*operand, depth + 1);
    }
  }
  return tree;
}

}  // namespace ctlfo::core::ctl
