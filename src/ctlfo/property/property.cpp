#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {
namespace {

Paths dual(Paths paths) { return paths == Paths::all ? Paths::some : Paths::all; }

}  // namespace

SubformulaId PropertyGraph::add(Subformula node) {
  node.free = variables_of(*store_, node.assertion);
  for (const SubformulaId operand : node.operands) append(node.free, nodes_[operand].free);
  store_->budget().charge(20 + node.free.size());
  store_->budget().retain(sizeof(node) + node.free.size() * sizeof(Var));
  sort_unique(node.free);
  std::erase_if(node.free, [&](Var variable) { return contains(node.bound, variable); });
  return nodes_.add(std::move(node));
}

Property PropertyGraph::assertion(Formula condition) {
  return {add({.assertion = condition}), add({.assertion = !condition})};
}

Property PropertyGraph::at(const std::vector<LocationId>& locations) {
  return {add({.op = Operator::at, .locations = locations}), add({.op = Operator::not_at, .locations = locations})};
}

Property PropertyGraph::terminated() {
  return {add({.op = Operator::terminated}), add({.op = Operator::not_terminated})};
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
  return {junction(Operator::conjunction, mapped(operands, [](Property p) { return p.holds; })),
          junction(Operator::disjunction, mapped(operands, [](Property p) { return p.fails; }))};
}

Property PropertyGraph::implies(Property premise, Property conclusion) {
  const Property implication = any({!premise, conclusion});
  implications_.emplace_back(implication.holds, premise);
  return implication;
}

Property PropertyGraph::iff(Property a, Property b) { return all({any({!a, b}), any({a, !b})}); }

Property PropertyGraph::forall(const Vars& variables, Property body) {
  return {add({.op = Operator::forall, .operands = {body.holds}, .bound = variables}),
          add({.op = Operator::exists, .operands = {body.fails}, .bound = variables})};
}

// Both AX and EX are false in a terminated state.
Property PropertyGraph::next(Paths paths, Property operand) {
  const SubformulaId escape = add({.op = Operator::next, .paths = dual(paths), .operands = {operand.fails}});
  return {add({.op = Operator::next, .paths = paths, .operands = {operand.holds}}),
          junction(Operator::disjunction, {terminated().holds, escape})};
}

Property PropertyGraph::binary(Operator op, Paths paths, Property left, Property right) {
  const SubformulaId broken = junction(Operator::conjunction, {left.fails, right.fails});
  const Operator other = op == Operator::until ? Operator::weak_until : Operator::until;
  return {add({.op = op, .paths = paths, .operands = {left.holds, right.holds}}),
          add({.op = other, .paths = dual(paths), .operands = {right.fails, broken}})};
}

Property PropertyGraph::until(Paths paths, Property left, Property right) {
  return binary(Operator::until, paths, left, right);
}
Property PropertyGraph::weak_until(Paths paths, Property left, Property right) {
  return binary(Operator::weak_until, paths, left, right);
}

// A state is alive if some path from it avoids `blocked`. A path that E picks must stay alive, and one that A
// considers is excused when it dies.
Property PropertyGraph::avoiding(const std::vector<LocationId>& blocked, Property property) {
  const std::size_t original = nodes_.size();
  const Property alive = globally(Paths::some, !at(blocked));
  IndexVector<SubformulaId, SubformulaId> images;
  for (const SubformulaId id : IndexRange<SubformulaId>(original)) {
    Subformula node = nodes_[id];
    for (SubformulaId& operand : node.operands) operand = images[operand];
    if (node.op >= Operator::next && node.paths == Paths::all) {
      node.operands.back() = junction(Operator::disjunction, {node.operands.back(), alive.fails});
    } else if (node.op >= Operator::next) {
      for (SubformulaId& operand : node.operands) operand = junction(Operator::conjunction, {operand, alive.holds});
    }
    images.add(node.operands.empty() ? id : add(std::move(node)));
  }
  return any({!alive, {images[property.holds], images[property.fails]}});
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
