#include "horn/simulation/expression.hpp"

namespace ctlfo::core::horn::simulation {
namespace {

// A product of these two fits a word.
constexpr Value largest_factor = Value{1} << 12;
constexpr Value largest_result = Value{1} << 48;

Value cut_off(Value value, Value limit) { return std::clamp(value, -limit, limit); }

Value word_of(const Rational& number, Value limit) {
  const Integer whole = number.floor();
  return whole.is_small() ? cut_off(whole.small(), limit) : whole.sign() * limit;
}

// Sums are computed without their fractions, which occur only under a floor.
Linear without_fractions(const Linear& sum) { return sum * sum.denominator(); }

bool is_moderate(const Linear& sum) {
  const auto is_small_factor = [](const Rational& factor) {
    return factor == Integer(word_of(factor, largest_factor));
  };
  const Linear whole = without_fractions(sum);
  return is_small_factor(sum.denominator()) && value_of(whole.constant()).has_value() &&
         all_of(whole.monomials(), [&](const Monomial& monomial) { return is_small_factor(monomial.coefficient); });
}

}  // namespace

std::optional<Value> value_of(const Rational& number) {
  const Value word = word_of(number, largest_value);
  return number == Integer(word) ? std::optional(word) : std::nullopt;
}

bool can_be_compiled(const Store& store, std::span<const Term> terms) {
  bool is_possible = true;
  pre_order(store, terms, [&](Term node) {
    const Kind kind = store.kind(node);
    if (kind == Kind::application || kind == Kind::exists || kind == Kind::operation) is_possible = false;
    if (kind == Kind::variable && !store.is_boolean(node) && store.sort(node) != Sort::integer) is_possible = false;
    if (kind == Kind::sum && !is_moderate(store.linear(node))) is_possible = false;
    if (is_arithmetic_atom(kind) && !value_of(store.constant(node))) is_possible = false;
    return is_possible;
  });
  return is_possible;
}

Expression::Expression(const Store& store, Term term, const Vars& inputs) : budget_(&store.budget()) {
  IndexMap<Term, std::uint32_t> numbers;
  const auto operand_of = [&](Term child) { return Operand{numbers.at(child.positive()), child.negated() ? -1 : 1}; };
  const auto compile = [&](Term node) {
    Instruction instruction{store.kind(node), store.is_boolean(node), 0, {}};
    if (instruction.kind == Kind::variable) {
      assert(contains(inputs, node.var()));
      instruction.constant = static_cast<Value>(position_in(inputs, node.var()));
    } else if (instruction.kind == Kind::sum) {
      const Linear sum = without_fractions(store.linear(node));
      instruction.constant = word_of(sum.constant(), largest_result);
      for (const auto& [variable, coefficient] : sum.monomials()) {
        instruction.operands.push_back({numbers.at(variable), word_of(coefficient, largest_factor)});
      }
    } else {
      for (const Term child : store.children(node)) instruction.operands.push_back(operand_of(child));
    }
    if (instruction.kind == Kind::floor) {
      instruction.constant = word_of(store.linear(store.child(node)).denominator(), largest_result);
    }
    if (is_arithmetic_atom(instruction.kind)) instruction.constant = word_of(store.constant(node), largest_result);
    numbers.insert(node, static_cast<std::uint32_t>(instructions_.size()));
    instructions_.push_back(std::move(instruction));
  };
  post_order(
      store, term, [&](Term node) { return numbers.contains(node); }, compile);
  root_ = operand_of(term);
  results_.resize(instructions_.size());
}

Value Expression::value(const Values& inputs) const {
  const Value result = evaluate(inputs);
  return instructions_[root_.instruction].is_boolean ? static_cast<Value>(result > 0) : result;
}

Value Expression::evaluate(const Values& inputs) const {
  budget_->charge(instructions_.size() / 2 + 1);
  for (std::size_t i = 0; i < instructions_.size(); ++i) results_[i] = execute(instructions_[i], inputs);
  return read(root_);
}

// A conjunction that holds is as near to failing as its nearest operand. One that fails needs all its failures mended.
Value Expression::conjoin(const Instruction& instruction) const {
  Value nearest = largest_result;
  Value missing = 0;
  for (const Operand& operand : instruction.operands) {
    const Value result = read(operand);
    nearest = std::min(nearest, result);
    missing = cut_off(missing + std::min<Value>(result, 0), largest_result);
  }
  return missing < 0 ? missing : nearest;
}

Value Expression::execute(const Instruction& instruction, const Values& inputs) const {
  const auto operand = [&](std::size_t i) { return read(instruction.operands[i]); };
  const auto truth = [](bool holds) { return holds ? Value{1} : Value{-1}; };
  const Value constant = instruction.constant;
  switch (instruction.kind) {
    case Kind::variable: {
      const Value input = inputs[static_cast<std::size_t>(constant)];
      return instruction.is_boolean ? truth(input != 0) : input;
    }
    case Kind::sum: {
      Value sum = constant;
      for (const Operand& each : instruction.operands) sum = cut_off(sum + read(each), largest_result);
      return sum;
    }
    case Kind::floor: return floor_div(Integer(operand(0)), Integer(constant)).small();
    case Kind::choice: return operand(0) > 0 ? operand(1) : operand(2);
    case Kind::at_most: return constant - operand(0) + static_cast<Value>(operand(0) <= constant);
    case Kind::equals: return operand(0) == constant ? 1 : -std::abs(operand(0) - constant);
    case Kind::divides: return truth(operand(0) % constant == 0);
    case Kind::conjunction: return conjoin(instruction);
    case Kind::equivalence: return truth((operand(0) > 0) == (operand(1) > 0));
    default: assert(instruction.kind == Kind::truth); return 1;
  }
}

}  // namespace ctlfo::core::horn::simulation
