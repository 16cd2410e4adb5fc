// The store's terms for the theories beyond linear arithmetic: functions, arrays and products.
#include "logic/sequence.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic {

OperatorId Store::declare(const OperatorSignature& signature) {
  const auto [known, is_new] = operator_numbers_.try_emplace(signature, OperatorId(operators_.size()));
  if (is_new) operators_.add(signature);
  return known->second;
}

Term Store::operation(const OperatorSignature& signature, std::span<const Term> arguments) {
  assert(std::ranges::equal(arguments, signature.parameters,
                            [&](Term term, Sort wanted) { return sort(term).fits(wanted); }));
  return intern(Kind::operation, signature.result, arguments, {}, declare(signature).raw());
}

Term Store::operate(OperatorId function, std::span<const Term> arguments) {
  const Sort result = operators_[function].result;
  switch (operators_[function].kind) {
    case OperatorKind::equality: return same(arguments[0], arguments[1]);
    case OperatorKind::select: return select(arguments[0], arguments[1]);
    case OperatorKind::store: return store(arguments[0], arguments[1], arguments[2]);
    case OperatorKind::product: return product(linear(arguments[0]), linear(arguments[1]));
    case OperatorKind::quotient: return quotient(result, arguments[0], arguments[1]);
    default: return intern(Kind::operation, result, arguments, {}, function.raw());
  }
}

Term Store::select(Term array, Term index) {
  const auto surely_differs = [&](Term other) {
    return sort(index).is_numeric() && linear(index).monomials() == linear(other).monomials();
  };
  for (; is_operation(array, OperatorKind::store); array = child(array)) {
    budget_->charge(2);
    if (child(array, 1) == index) return child(array, 2);
    if (!surely_differs(child(array, 1))) break;
  }
  if (is_operation(array, OperatorKind::constant_array)) return child(array);
  const Sort whole = sort(array);
  return operation({"select", {whole, sorts_.index_of(whole)}, sorts_.element_of(whole), OperatorKind::select},
                   std::array{array, index});
}

Term Store::store(Term array, Term index, Term element) {
  if (is_operation(array, OperatorKind::store) && child(array, 1) == index) array = child(array);
  const bool changes_nothing = is_operation(element, OperatorKind::select) && !element.negated() &&
                               child(element) == array && child(element, 1) == index;
  if (changes_nothing) return array;
  const Sort whole = sort(array);
  return operation({"store", {whole, sorts_.index_of(whole), sorts_.element_of(whole)}, whole, OperatorKind::store},
                   std::array{array, index, element});
}

Term Store::constant_array(Sort sort, Term element) {
  return operation({"const", {sorts_.element_of(sort)}, sort, OperatorKind::constant_array}, std::array{element});
}

// The factors are sorted and grouped to the left, so the second operand of a product is never one.
Term Store::product_of_leaves(Term a, Term b) {
  Terms factors;
  for (Term rest : {a, b}) {
    for (; is_operation(rest, OperatorKind::product); rest = child(rest)) factors.push_back(child(rest, 1));
    factors.push_back(rest);
  }
  std::ranges::sort(factors);
  Term result = factors[0];
  for (const Term factor : std::span(factors).subspan(1)) {
    const Sort wider = sort(result) == Sort::integer ? sort(factor) : Sort::real;
    result = operation({"*", {wider, wider}, wider, OperatorKind::product}, std::array{result, factor});
  }
  return result;
}

Term Store::product(const Linear& a, const Linear& b) {
  LinearSum total(-(a.constant() * b.constant()));
  total.add(a, b.constant());
  total.add(b, a.constant());
  for (const Monomial& x : a.monomials()) {
    for (const Monomial& y : b.monomials()) {
      total.add(product_of_leaves(x.var, y.var).var(), x.coefficient * y.coefficient);
    }
  }
  return sum(total.take());
}

Term Store::quotient(Sort sort, Term dividend, Term divisor) {
  if (!is_number(divisor)) {
    return operation({sort == Sort::integer ? "div" : "/", {sort, sort}, sort, OperatorKind::quotient},
                     std::array{dividend, divisor});
  }
  const Rational& by = linear(divisor).constant();
  if (by.is_zero()) return sum(0);
  return sum(sort == Sort::integer ? linear(floor(linear(dividend) / abs(by))) * by.sign() : linear(dividend) / by);
}

Rational Store::number_of(const ArrayValue& value) const {
  const std::size_t before = array_values_.bytes();
  Rational number = array_values_.number_of(value);
  budget_->retain(array_values_.bytes() - before);
  budget_->charge(10 + 2 * value.exceptions.size());
  return number;
}

}  // namespace ctlfo::core::logic
