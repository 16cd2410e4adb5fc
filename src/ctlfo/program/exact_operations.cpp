#include "ctlfo/program/exact_operations.hpp"

#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl {
namespace {

Integer bit_value(int position) { return true_value('<', 1, position); }

// What `left & right` is, by the result of `&`, `|` or `^`.
Linear common_bits(const Store& store, const Unknown& unknown) {
  if (unknown.sign == '&') return unknown.variable;
  const Linear missing = store.linear(unknown.left) + store.linear(unknown.right) - Linear(unknown.variable);
  return unknown.sign == '|' ? missing : missing / 2;
}

// A number that divides all values of the term; 0 if they are all 0.
Integer common_divisor(const Store& store, Term term) {
  IndexMap<Term, Integer> divisors;
  const auto is_done = [&](Term node) { return store.is_boolean(node) || divisors.contains(node); };
  post_order(store, term, is_done, [&](Term node) {
    Integer divisor = 1;
    if (store.kind(node) == Kind::choice) {
      divisor = gcd(divisors.at(store.child(node, 1)), divisors.at(store.child(node, 2)));
    }
    if (store.kind(node) == Kind::sum && store.sort(node) == Sort::integer) {
      divisor = store.linear(node).constant().numerator();
      for (const auto& [leaf, factor] : store.linear(node).monomials()) {
        divisor = gcd(divisor, factor.numerator() * divisors.at(leaf));
      }
    }
    divisors.insert(node, divisor);
  });
  return divisors.at(term);
}

Formula facts_of_bitwise(Store& store, const Unknown& unknown) {
  const Linear both = common_bits(store, unknown);
  const Linear& x = store.linear(unknown.left);
  const Linear& y = store.linear(unknown.right);
  const auto is_within = [&](const Linear& value, const Linear& lowest, const Linear& highest) {
    return store.both(store.less_equal(lowest, value), store.less_equal(value, highest));
  };
  Terms facts{store.implies(store.equal(x, y), store.equal(both, x))};
  for (const auto& [own, other] : {std::pair{unknown.left, unknown.right}, {unknown.right, unknown.left}}) {
    const Linear& a = store.linear(own);
    const Linear& b = store.linear(other);
    facts.push_back(store.implies(!store.negative(a), is_within(both, 0, a)));
    facts.push_back(store.implies(store.negative(a), is_within(both, a + b + 1, b)));
    // The bits below a power of two that divides one operand are all 0 in it.
    const Integer low_zeros = gcd(common_divisor(store, other), bit_value(unknown.bits));
    if (!low_zeros.is_one()) facts.push_back(store.implies(is_within(a, 0, low_zeros - 1), store.zero(both)));
  }
  // No bit is set above those of the operands, so the result does not wrap.
  const Integer highest = bit_value(unknown.bits) - 1;
  const Formula operands_fit = store.both(is_within(x, 0, highest), is_within(y, 0, highest));
  if (unknown.sign != '&') facts.push_back(store.implies(operands_fit, is_within(unknown.variable, 0, highest)));
  return store.all(facts);
}

Formula facts_of_shift(Store& store, const Unknown& unknown) {
  const Linear result = unknown.variable;
  const Linear& x = store.linear(unknown.left);
  const Linear& count = store.linear(unknown.right);
  const Formula shifts_natural = store.both(!store.negative(x), store.less(0, count));
  const Formula moves = unknown.sign == '<' ? store.less_equal(x * 2, result)
                                            : store.both(!store.negative(result), store.less_equal(result * 2, x));
  return store.both(store.implies(store.zero(count), store.equal(result, x)), store.implies(shifts_natural, moves));
}

Formula definition_of_bitwise(Store& store, const Unknown& unknown) {
  const Linear& x = store.linear(unknown.left);
  const Linear& y = store.linear(unknown.right);
  const Integer size = bit_value(unknown.bits);
  const auto has_bit = [&](const Linear& value, int position) {
    return !store.divides(2, store.linear(store.floor(value / bit_value(position))));
  };
  const auto if_both = [&](Formula a, Formula b, const Integer& weight) {
    return store.linear(store.choice(store.both(a, b), store.sum(weight), store.sum(0)));
  };
  Linear both = if_both(store.negative(x), store.negative(y), -size);
  for (int i = 0; i < unknown.bits; ++i) both += if_both(has_bit(x, i), has_bit(y, i), bit_value(i));
  const std::array fit{store.less_equal(-size, x), store.less(x, size), store.less_equal(-size, y),
                       store.less(y, size)};
  return store.implies(store.all(fit), store.equal(common_bits(store, unknown), both));
}

Formula definition_of_shift(Store& store, const Unknown& unknown) {
  const Linear& x = store.linear(unknown.left);
  Terms cases;
  for (int count = 0; count < unknown.bits; ++count) {
    const Term value = unknown.sign == '<' ? store.sum(x * bit_value(count)) : store.floor(x / bit_value(count));
    cases.push_back(
        store.implies(store.equal(store.linear(unknown.right), count), store.same(unknown.variable, value)));
  }
  return store.all(cases);
}

// SMT-LIB's quotient truncates if the dividend is not negative.
Formula definition_of_division(Store& store, const Unknown& unknown) {
  const Linear& x = store.linear(unknown.left);
  const Linear& y = store.linear(unknown.right);
  const auto by_divisor = [&](const Linear& dividend) {
    return store.quotient(Sort::integer, store.sum(dividend), unknown.right);
  };
  const Linear& quotient =
      store.linear(store.choice(store.negative(x), store.sum(-store.linear(by_divisor(-x))), by_divisor(x)));
  const Linear value = unknown.sign == '/' ? quotient : x - store.linear(store.product(quotient, y));
  return store.either(store.zero(y), store.equal(unknown.variable, value));
}

Formula definition_of(Store& store, const Unknown& unknown) {
  switch (unknown.sign) {
    case '*':
      return store.same(unknown.variable, store.product(store.linear(unknown.left), store.linear(unknown.right)));
    case '/':
    case '%': return definition_of_division(store, unknown);
    case '<':
    case '>': return definition_of_shift(store, unknown);
    default: return definition_of_bitwise(store, unknown);
  }
}

template <class FactOf>
void add_facts(Store& store, Program& program, FactOf fact_of) {
  for (Location& location : program.locations) {
    for (Step& step : location.steps) {
      for (const Unknown& unknown : step.unknowns) step.facts = store.both(step.facts, fact_of(unknown));
    }
  }
}

}  // namespace

void add_facts_for_bit_operations(Store& store, Program& program) {
  add_facts(store, program, [&](const Unknown& unknown) {
    if (unknown.bits == 0) return always;
    return unknown.sign == '<' || unknown.sign == '>' ? facts_of_shift(store, unknown)
                                                      : facts_of_bitwise(store, unknown);
  });
}

std::optional<Program> with_exact_operations(Store& store, const Program& program) {
  const auto has_unknown = [](const Step& step) { return !step.unknowns.empty(); };
  if (!any_of(program.locations, [&](const Location& location) { return any_of(location.steps, has_unknown); })) {
    return std::nullopt;
  }
  Program exact = program;
  add_facts(store, exact, [&](const Unknown& unknown) { return definition_of(store, unknown); });
  return exact;
}

}  // namespace ctlfo::core::ctl
