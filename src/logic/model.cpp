#include "logic/model.hpp"

#include <stdexcept>

#include "logic/walk.hpp"

namespace ctlfo::core::logic {

Rational Model::known(Term term) const {
  const Rational& value = values_.at(term.positive());
  return term.negated() ? Rational(static_cast<int>(value.is_zero())) : value;
}

Model Model::of_scalar_variables() const {
  Model result(*store_);
  for (const auto& [term, value] : values_) {
    if (store_->kind(term) == Kind::variable && !store_->is_array(term)) result.set(term.var(), value);
  }
  return result;
}

Rational Model::of_operation(Term node) const {
  const Store& store = *store_;
  const std::vector<Rational> operands = mapped(store.children(node), [&](Term child) { return known(child); });
  switch (store.operator_kind(node)) {
    case OperatorKind::equality: return static_cast<int>(operands[0] == operands[1]);
    case OperatorKind::select: return store.array_value(operands[0]).at(operands[1]);
    case OperatorKind::store: {
      ArrayValue changed = store.array_value(operands[0]);
      changed.set(operands[1], operands[2]);
      return store.number_of(changed);
    }
    case OperatorKind::constant_array: return store.number_of({operands[0], {}});
    case OperatorKind::product:
      store.budget().charge(operands[0].numerator().words() * operands[1].numerator().words());
      return operands[0] * operands[1];
    case OperatorKind::quotient:
      if (operands[1].is_zero()) return 0;
      if (store.sort(node) == Sort::real) return operands[0] / operands[1];
      return (operands[0] / abs(operands[1])).floor() * operands[1].sign();
    case OperatorKind::function: break;
  }
  const Table* table = tables_.find(store.operator_of(node));
  return table != nullptr && table->contains(operands) ? table->at(operands) : 0;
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
    case Kind::operation: return operations_ == Operations::opaque ? 0 : of_operation(node);
    case Kind::application:
    case Kind::exists: break;
  }
  throw std::logic_error("a model cannot evaluate a predicate or a quantifier");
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

Term Model::constant(Term term, Store& store) { return constant_of(store, store.sort(term), value(term)); }

// It recurses on the sort, whose depth the reader limits.
Term constant_of(Store& store, Sort sort, const Rational& value) {
  if (sort == Sort::boolean) return Term::truth(!value.is_zero());
  if (sort.is_numeric()) return store.sum(value);
  if (!store.sorts().is_array(sort)) throw std::logic_error("an uninterpreted sort has no constants");
  const ArrayValue array = store.array_value(value);
  const Sort index_sort = store.sorts().index_of(sort);
  const Sort element_sort = store.sorts().element_of(sort);
  Term result = store.constant_array(sort, constant_of(store, element_sort, array.usual));
  for (const auto& [index, element] : array.exceptions) {
    result = store.store(result, constant_of(store, index_sort, index), constant_of(store, element_sort, element));
  }
  return result;
}

Term with_operations_evaluated(Store& store, Term term) {
  Model empty(store);
  return transform(store, term, Feature::operation, [&](Term /*old*/, Term node) {
    const bool is_ground = store.kind(node) == Kind::operation && store.signature(node) == 0;
    assert(!is_ground || store.operator_kind(node) != OperatorKind::function);
    return is_ground ? empty.constant(node, store) : node;
  });
}

}  // namespace ctlfo::core::logic
