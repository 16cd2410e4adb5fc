// Puts a path formula under `A` or `E`. `A f` is `!E !f`, so only E is treated. As much of it as possible becomes CTL,
// which needs no automaton, by these equivalences for a state formula s:
//
//   E s = s      E(f || g) = E f || E g      E(s && f) = s && E f      E(exists v. f) = exists v. E f
//   E X f = EX E f      E(s U f) = E[s U E f]      E(s W f) = E[s W E f]
//
// They hold under fairness too, since whether a computation is fair does not depend on how it starts.
#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

class PathQuantifier {
 public:
  explicit PathQuantifier(PropertyGraph& graph) : graph_(graph) {}

  Property some(Property formula) {
    if (!is_path_formula(formula)) return formula;
    if (const Property* known = quantified_.find(formula.holds)) return *known;
    const Property result = reduced(formula);
    quantified_.insert(formula.holds, result);
    carry_implication_over(formula, result);
    return result;
  }

 private:
  bool is_path_formula(Property formula) const { return graph_[formula.holds].is_path_formula; }
  std::vector<Property> operands_of(const Subformula& node) {
    return mapped(node.operands, [&](SubformulaId operand) { return graph_.with_negation(operand); });
  }
  Property exists(const Vars& variables, Property body) {
    return variables.empty() ? body : !graph_.forall(variables, !body);
  }

  Property reduced(Property formula) {
    const Subformula node = graph_[formula.holds];
    const std::vector<Property> operands = operands_of(node);
    const auto each_on_some_path = [&] { return mapped(operands, [&](Property operand) { return some(operand); }); };
    switch (node.op) {
      case Operator::disjunction: return graph_.any(each_on_some_path());
      case Operator::conjunction: {
        const auto paths = filtered(operands, [&](Property operand) { return is_path_formula(operand); });
        if (paths.size() == 1) return graph_.all(each_on_some_path());
        auto parts = filtered(operands, [&](Property operand) { return !is_path_formula(operand); });
        parts.push_back(by_automaton(graph_.all(paths)));
        return graph_.all(parts);
      }
      case Operator::exists: return exists(node.bound, some(operands[0]));
      case Operator::next: return graph_.next(Paths::some, some(operands[0]));
      case Operator::until:
      case Operator::weak_until:
        if (is_path_formula(operands[0])) return by_automaton(formula);
        return graph_.binary(node.op, Paths::some, operands[0], some(operands[1]));
      default: return by_automaton(formula);
    }
  }

  Property by_automaton(Property formula) {
    Vars variables;
    const Property body = without_quantifiers(formula, variables);
    return exists(variables, graph_.some_path(body));
  }

  // Moves `exists` outward, from the operands that a computation has to satisfy at most once, into `variables`.
  Property without_quantifiers(Property formula, Vars& variables) {
    if (!first_quantified(formula.holds).valid()) return formula;
    const Subformula node = graph_[formula.holds];
    std::vector<Property> operands = operands_of(node);
    if (node.op == Operator::forall) throw UnmovableQuantifier{node.bound[0]};
    if (node.op == Operator::until || node.op == Operator::weak_until) {
      const Var repeated = first_quantified(operands[0].holds);
      if (repeated.valid()) throw UnmovableQuantifier{repeated};
      return graph_.binary(node.op, Paths::current, operands[0], without_quantifiers(operands[1], variables));
    }
    // Two occurrences of one quantifier may need different values.
    if (node.op == Operator::exists && contains(variables, node.bound[0])) throw UnmovableQuantifier{node.bound[0]};
    append(variables, node.bound);
    for (Property& operand : operands) operand = without_quantifiers(operand, variables);
    switch (node.op) {
      case Operator::conjunction: return graph_.all(operands);
      case Operator::disjunction: return graph_.any(operands);
      case Operator::next: return graph_.next(Paths::current, operands[0]);
      default: return operands[0];
    }
  }

  // A variable that is quantified over a path formula; invalid if there is none.
  Var first_quantified(SubformulaId id) {
    const Subformula& node = graph_[id];
    if (!node.is_path_formula) return {};
    if (!node.bound.empty()) return node.bound[0];
    if (const Var* known = first_quantified_.find(id)) return *known;
    Var found;
    for (const SubformulaId operand : node.operands) {
      if (!found.valid()) found = first_quantified(operand);
    }
    return first_quantified_[id] = found;
  }

  // `A(p -> f)` has become `p -> A f`, which may be vacuous like any other implication.
  void carry_implication_over(Property formula, Property result) {
    auto& implications = graph_.implications_;
    const auto found = std::ranges::find(implications, formula.fails, &std::pair<SubformulaId, Property>::first);
    if (found == implications.end() || is_path_formula(found->second)) return;
    const Property premise = found->second;
    implications.emplace_back(result.fails, premise);
  }

  PropertyGraph& graph_;
  IndexMap<SubformulaId, Property> quantified_;
  IndexMap<SubformulaId, Var> first_quantified_;
};

Property PropertyGraph::on_paths(Paths paths, Property formula) {
  assert(paths != Paths::current);
  return paths == Paths::some ? PathQuantifier(*this).some(formula) : !PathQuantifier(*this).some(!formula);
}

}  // namespace ctlfo::core::ctl
