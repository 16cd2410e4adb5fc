#include "logic/model.hpp"

#include <stdexcept>

#include "logic/walk.hpp"

namespace ctlfo::core::logic {

Rational Model::known(Term term) const {
  const Rational& value = values_.at(term.positive());
  return term.negated() ? Rational(static_cast<int>(value.is_zero())) : value;
}

Rational Model::compute(Term node) const {
  const Store& store = *store_;
  const auto operand = [&](std::size_t position) { return known(store.child(node, position)); };
  const auto truth = [](bool value) { return Rational(static_cast<int>(value)); };
  switch (store.kind(node)) {
    case Kind::truth: return 1;
    case Kind::variable: return 0;
    case Kind::sum: {
      Rational total = store.linear(node).constant();
      for (const auto& [var, coefficient] : store.linear(node).monomials()) total += coefficient * values_.at(var);
      return total;
    }
    case Kind::floor: return operand(0).floor();
    case Kind::choice: return operand(operand(0).is_zero() ? 2 : 1);
    case Kind::at_most: return truth(operand(0) <= store.constant(node));
    case Kind::below: return truth(operand(0) < store.constant(node));
    case Kind::equals: return truth(operand(0) == store.constant(node));
    case Kind::divides: return truth((operand(0) / store.constant(node)).is_integer());
    case Kind::conjunction:
      return truth(all_of(store.children(node), [&](Term child) { return !known(child).is_zero(); }));
    case Kind::equivalence: return truth(operand(0) == operand(1));
    case Kind::application:
    case Kind::operation:
    case Kind::exists: break;
  }
  throw std::logic_error("a model cannot evaluate a predicate, a quantifier, or an operation that has no value");
}

Rational Model::value(Term term) {
  post_order(
      *store_, term, [&](Term node) { return values_.contains(node); },
      [&](Term node) { values_.insert(node, compute(node)); });
  return known(term);
}

Rational Model::evaluate(const Linear& term) {
  Rational total = term.constant();
  for (const auto& [var, coefficient] : term.monomials()) total += coefficient * value(var);
  return total;
}

Term Model::constant(Term term, Store& store) {
  return store.is_boolean(term) ? Term::truth(holds(term)) : store.sum(value(term));
}

}  // namespace ctlfo::core::logic
