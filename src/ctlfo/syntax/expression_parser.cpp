#include "ctlfo/syntax/expression_parser.hpp"

#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl {

// The parser recurses, so the depth of its input is limited.
Nesting ExpressionParser::nested() {
  return {depth_, max_nesting, [&] { scanner_.fail("expressions may be nested at most 1000 deep"); }};
}

Property ExpressionParser::number_as_condition(const Value& number) {
  scanner_.source().fail(number.offset,
                         "expected a condition, not a number: compare it with something, as in 'x != 0'");
}

Property ExpressionParser::as_condition(const Value& value) {
  const auto* property = std::get_if<Property>(&value.meaning);
  return property != nullptr ? *property : number_as_condition(value);
}

Term ExpressionParser::as_number(const Value& value) const {
  if (!std::holds_alternative<Term>(value.meaning)) {
    scanner_.source().fail(value.offset, "expected a number, not a condition");
  }
  return std::get<Term>(value.meaning);
}

Term ExpressionParser::multiply(char sign, Term left, Term right, std::size_t offset) {
  const Linear& a = store_.linear(left);
  const Linear& b = store_.linear(right);
  if (sign == '*') {
    if (!a.is_constant() && !b.is_constant()) {
      scanner_.source().fail(offset, "a product of variables is not supported: one factor must be a constant");
    }
    return store_.sum(a.is_constant() ? b * a.constant() : a * b.constant());
  }
  if (!b.is_constant()) {
    scanner_.source().fail(offset, "division by a variable is not supported: the divisor must be a constant");
  }
  if (b.is_zero()) scanner_.source().fail(offset, "division by zero");
  return (sign == '/' ? truncated_quotient : truncated_remainder)(store_, left, b.constant().numerator());
}

// Whether the arrow points both ways; nothing if none comes next.
std::optional<bool> ExpressionParser::accept_arrow() {
  if (scanner_.accept_any({"<->", "<=>", "↔", "⇔"})) return true;
  if (scanner_.accept_any({"->", "=>", "==>", "→", "⇒"})) return false;
  return std::nullopt;
}

bool ExpressionParser::sees_connective() {
  const std::size_t offset = scanner_.offset();
  const bool found = accept_arrow().has_value() || accept_junctor(true) || accept_junctor(false);
  scanner_.rewind(offset);
  return found;
}

ExpressionParser::Value ExpressionParser::implication() {
  const Value left = junction(true);
  const std::optional<bool> is_equivalence = accept_arrow();
  if (!is_equivalence) return left;
  const Nesting nesting = nested();
  const Property premise = as_condition(left);
  const Property conclusion = as_condition(implication());
  return {*is_equivalence ? graph_.iff(premise, conclusion) : graph_.implies(premise, conclusion), left.offset, true};
}

bool ExpressionParser::accept_junctor(bool disjunctive) {
  if (disjunctive) return scanner_.accept_any({"||", "∨", "\\/", "|"}) || scanner_.accept_word("or");
  return scanner_.accept_any({"&&", "∧", "/\\", "&"}) || scanner_.accept_word("and");
}

ExpressionParser::Value ExpressionParser::junction(bool disjunctive) {
  const auto operand = [&] { return disjunctive ? junction(false) : unary(); };
  const Value first = operand();
  std::vector<Property> operands;
  while (accept_junctor(disjunctive)) {
    if (operands.empty()) operands.push_back(as_condition(first));
    operands.push_back(as_condition(operand()));
  }
  if (operands.empty()) return first;
  return {disjunctive ? graph_.any(operands) : graph_.all(operands), first.offset, true};
}

ExpressionParser::Value ExpressionParser::unary() {
  const Nesting nesting = nested();
  const std::size_t offset = scanner_.offset();
  if (scanner_.accept_any({"!", "¬", "~"})) return {!as_condition(unary()), offset};
  if (const auto property = prefixed()) return {*property, offset};
  return comparison();
}

std::optional<std::string_view> ExpressionParser::accept_relation() {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> spellings{{{"<=", "<="},
                                                                                            {">=", ">="},
                                                                                            {"==", "="},
                                                                                            {"!=", "!="},
                                                                                            {"<>", "!="},
                                                                                            {"≤", "<="},
                                                                                            {"≥", ">="},
                                                                                            {"≠", "!="},
                                                                                            {"<", "<"},
                                                                                            {">", ">"},
                                                                                            {"=", "="}}};
  if (scanner_.sees("<->") || scanner_.sees("<=>") || scanner_.sees("=>") || scanner_.sees("==>")) return std::nullopt;
  for (const auto& [spelling, relation] : spellings) {
    if (scanner_.accept(spelling)) return relation;
  }
  return std::nullopt;
}

ExpressionParser::Value ExpressionParser::comparison() {
  const Value left = sum();
  const auto relation = accept_relation();
  if (!relation) return left;
  const Value right = sum();
  if (const std::size_t offset = scanner_.offset(); accept_relation()) {
    scanner_.source().fail(offset, "comparisons cannot be chained: write 'a < b && b < c'");
  }
  if (std::holds_alternative<Property>(left.meaning) && (*relation == "=" || *relation == "!=")) {
    const Property same = graph_.iff(as_condition(left), as_condition(right));
    return {*relation == "=" ? same : !same, left.offset};
  }
  const Linear difference = store_.linear(as_number(left)) - store_.linear(as_number(right));
  const Formula atom = [&] {
    if (*relation == "=" || *relation == "!=") return store_.zero(difference);
    if (*relation == "<=" || *relation == ">") return store_.nonpositive(difference);
    return store_.negative(difference);
  }();
  return {graph_.assertion(atom.negated_if(relation->front() == '!' || relation->front() == '>')), left.offset};
}

ExpressionParser::Value ExpressionParser::sum() {
  const Value first = product();
  std::optional<LinearSum> total;
  bool has_decimal = first.has_decimal;
  while (!scanner_.sees("->")) {
    const int sign = scanner_.accept("+") ? 1 : scanner_.accept_any({"-", "−", "–"}) ? -1 : 0;
    if (sign == 0) break;
    if (!total) total.emplace().add(store_.linear(as_number(first)), 1);
    const Value next = product();
    total->add(store_.linear(as_number(next)), sign);
    has_decimal = has_decimal || next.has_decimal;
  }
  return total ? Value{store_.sum(total->take()), first.offset, false, has_decimal} : first;
}

// Division is exact if an operand is real, and otherwise truncates as always.
Term ExpressionParser::divide_with_reals(char sign, const Value& left, const Value& right, std::size_t offset) {
  const auto is_real = [&](const Value& value) {
    return value.has_decimal || store_.sort(as_number(value)) == Sort::real;
  };
  const Linear& dividend = store_.linear(as_number(left));
  const Linear& divisor = store_.linear(as_number(right));
  const bool can_divide = divisor.is_constant() && !divisor.is_zero();
  if (can_divide && (is_real(left) || is_real(right))) {
    if (sign == '%') scanner_.source().fail(offset, "a remainder needs integers");
    return store_.sum(dividend / divisor.constant());
  }
  if (can_divide && sign == '/' && dividend.is_constant() && !(dividend.constant() / divisor.constant()).is_integer()) {
    scanner_.source().fail(offset, "this would round to an integer: for a fraction write a point, as in '1.0 / 3'");
  }
  return multiply(sign, as_number(left), as_number(right), offset);
}

ExpressionParser::Value ExpressionParser::product() {
  Value left = factor();
  while (!scanner_.sees("/\\")) {
    const std::size_t offset = scanner_.offset();
    char sign = '*';
    if (scanner_.accept("/")) {
      sign = '/';
    } else if (scanner_.accept("%")) {
      sign = '%';
    } else if (!scanner_.accept_any({"*", "×", "·"})) {
      break;
    }
    const Term first = as_number(left);
    const Value right = factor();
    left.meaning = sign != '*' && allows_reals() ? divide_with_reals(sign, left, right, offset)
                                                 : multiply(sign, first, as_number(right), offset);
    left.has_decimal = left.has_decimal || right.has_decimal;
  }
  return left;
}

ExpressionParser::Value ExpressionParser::factor() {
  const std::size_t offset = scanner_.offset();
  if (!scanner_.sees("->") && scanner_.accept_any({"-", "−", "–"})) {
    const Nesting nesting = nested();
    const Value operand = factor();
    return {store_.sum(-store_.linear(as_number(operand))), offset, false, operand.has_decimal};
  }
  if (const std::optional<Rational> decimal = allows_reals() ? scanner_.accept_decimal() : std::nullopt) {
    return {store_.sum(*decimal), offset, false, true};
  }
  if (scanner_.sees_number()) return {store_.sum(scanner_.number()), offset};
  if (scanner_.accept("(")) {
    const Value inner = expression();
    scanner_.expect(")");
    return {inner.meaning, offset, false, inner.has_decimal};
  }
  if (!sees_leaf()) scanner_.fail_expecting("a term or a condition");
  return leaf();
}

}  // namespace ctlfo::core::ctl
