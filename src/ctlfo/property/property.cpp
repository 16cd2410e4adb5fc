#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {
namespace {

Paths dual(Paths paths) {
  if (paths == Paths::current) return paths;
  return paths == Paths::all ? Paths::some : Paths::all;
}

}  // namespace

SubformulaId PropertyGraph::as_quantified_path(Subformula node) {
  const Paths paths = std::exchange(node.paths, Paths::current);
  const Property end = terminated();
  const std::vector operands{add(std::move(node)), paths == Paths::some ? end.holds : end.fails};
  return add({.op = Operator::quantified_path, .paths = paths, .operands = operands});
}

SubformulaId PropertyGraph::add(Subformula node) {
  node.free = variables_of(*store_, node.assertion);
  for (const SubformulaId operand : node.operands) append(node.free, nodes_[operand].free);
  store_->budget().charge(20 + node.free.size());
  store_->budget().retain(sizeof(node) + node.free.size() * sizeof(Var));
  sort_unique(node.free);
  std::erase_if(node.free, [&](Var variable) { return contains(node.bound, variable); });
  const auto is_path_formula = [&](SubformulaId operand) { return nodes_[operand].is_path_formula; };
  node.is_path_formula =
      node.op >= Operator::next ? node.paths == Paths::current : any_of(node.operands, is_path_formula);
  return nodes_.add(std::move(node));
}

Property PropertyGraph::paired(SubformulaId holds, SubformulaId fails) {
  negations_.insert(holds, fails);
  negations_.insert(fails, holds);
  return {holds, fails};
}

// Only a few kinds of node are made as mere parts of another's negation, and so have none yet.
Property PropertyGraph::with_negation(SubformulaId id) {
  if (const SubformulaId* known = negations_.find(id)) return {id, *known};
  const Subformula node = nodes_[id];
  const auto operands = mapped(node.operands, [&](SubformulaId operand) { return with_negation(operand); });
  switch (node.op) {
    case Operator::assertion: return paired(id, assertion(node.assertion).fails);
    case Operator::conjunction: return paired(id, all(operands).fails);
    case Operator::disjunction: return paired(id, any(operands).fails);
    default: assert(node.op == Operator::next); return paired(id, next(node.paths, operands[0]).fails);
  }
}

Property PropertyGraph::assertion(Formula condition) {
  const SubformulaId holds = add({.assertion = condition});
  return paired(holds, add({.assertion = !condition}));
}

Property PropertyGraph::at(const std::vector<LocationId>& locations) {
  const SubformulaId holds = add({.op = Operator::at, .locations = locations});
  return paired(holds, add({.op = Operator::not_at, .locations = locations}));
}

Property PropertyGraph::terminated() {
  const SubformulaId holds = add({.op = Operator::terminated});
  return paired(holds, add({.op = Operator::not_terminated}));
}

// The assertions among the operands become one.
SubformulaId PropertyGraph::junction(Operator op, const std::vector<SubformulaId>& operands) {
  const bool disjunctive = op == Operator::disjunction;
  Terms conditions;
  std::vector<SubformulaId> others;
  for (const SubformulaId operand : operands) {
    if (nodes_[operand].op == Operator::assertion) {
      conditions.push_back(nodes_[operand].assertion.negated_if(disjunctive));
    } else {
      others.push_back(operand);
    }
  }
  const Formula condition = store_->all(conditions);
  if (condition.is_false()) others.clear();
  if (!condition.is_true() || others.empty()) {
    others.insert(others.begin(), add({.assertion = condition.negated_if(disjunctive)}));
  }
  return others.size() == 1 ? others[0] : add({.op = op, .operands = others});
}

Property PropertyGraph::all(const std::vector<Property>& operands) {
  const SubformulaId holds = junction(Operator::conjunction, mapped(operands, [](Property p) { return p.holds; }));
  return paired(holds, junction(Operator::disjunction, mapped(operands, [](Property p) { return p.fails; })));
}

Property PropertyGraph::implies(Property premise, Property conclusion) {
  const Property implication = any({!premise, conclusion});
  implications_.emplace_back(implication.holds, premise);
  return implication;
}

Property PropertyGraph::iff(Property a, Property b) { return all({any({!a, b}), any({a, !b})}); }

Property PropertyGraph::forall(const Vars& variables, Property body) {
  const SubformulaId holds = add({.op = Operator::forall, .operands = {body.holds}, .bound = variables});
  return paired(holds, add({.op = Operator::exists, .operands = {body.fails}, .bound = variables}));
}

Property PropertyGraph::some_path(Property formula) {
  const Property end = terminated();
  const auto quantified = [&](Paths paths, SubformulaId body, SubformulaId ending) {
    return add({.op = Operator::quantified_path, .paths = paths, .operands = {body, ending}});
  };
  const SubformulaId holds = quantified(Paths::some, formula.holds, end.holds);
  return paired(holds, quantified(Paths::all, formula.fails, end.fails));
}

// AX, EX and X are all false in a terminated state.
Property PropertyGraph::next(Paths paths, Property operand) {
  if (paths != Paths::current && nodes_[operand.holds].is_path_formula) {
    return on_paths(paths, next(Paths::current, operand));
  }
  const SubformulaId escape = add({.op = Operator::next, .paths = dual(paths), .operands = {operand.fails}});
  const SubformulaId holds = add({.op = Operator::next, .paths = paths, .operands = {operand.holds}});
  return paired(holds, junction(Operator::disjunction, {terminated().holds, escape}));
}

Property PropertyGraph::binary(Operator op, Paths paths, Property left, Property right) {
  if (paths != Paths::current && (nodes_[left.holds].is_path_formula || nodes_[right.holds].is_path_formula)) {
    return on_paths(paths, binary(op, Paths::current, left, right));
  }
  const SubformulaId broken = junction(Operator::conjunction, {left.fails, right.fails});
  const Operator other = op == Operator::until ? Operator::weak_until : Operator::until;
  const SubformulaId holds = add({.op = op, .paths = paths, .operands = {left.holds, right.holds}});
  return paired(holds, add({.op = other, .paths = dual(paths), .operands = {right.fails, broken}}));
}

Property PropertyGraph::until(Paths paths, Property left, Property right) {
  return binary(Operator::until, paths, left, right);
}
Property PropertyGraph::weak_until(Paths paths, Property left, Property right) {
  return binary(Operator::weak_until, paths, left, right);
}

SubformulaId PropertyGraph::replacing(SubformulaId whole, SubformulaId part, SubformulaId replacement) {
  IndexVector<SubformulaId, SubformulaId> images;
  for (const SubformulaId id : IndexRange<SubformulaId>(whole.raw() + 1)) {
    Subformula node = nodes_[id];
    for (SubformulaId& operand : node.operands) operand = images[operand];
    const bool is_unchanged = node.operands == nodes_[id].operands;
    if (id == part) {
      images.add(replacement);
    } else {
      images.add(is_unchanged ? id : add(std::move(node)));
    }
  }
  return images[whole];
}

}  // namespace ctlfo::core::ctl
