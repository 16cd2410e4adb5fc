#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl {
namespace {

Integer bit_by_bit(char sign, Integer a, Integer b) {
  const auto bit = [&](bool x, bool y) {
    if (sign == '^') return x != y;
    return sign == '&' ? x && y : x || y;
  };
  Integer result = 0;
  Integer weight = 1;
  for (; a > 0 || a < -1 || b > 0 || b < -1; a = floor_div(a, 2), b = floor_div(b, 2), weight *= 2) {
    if (bit(floor_mod(a, 2).is_one(), floor_mod(b, 2).is_one())) result += weight;
  }
  return bit(!a.is_zero(), !b.is_zero()) ? result - weight : result;
}

}  // namespace

Integer true_value(char sign, const Integer& a, const Integer& b) {
  if (sign == '*') return a * b;
  if (sign == '/') return b.is_zero() ? Integer(0) : a / b;
  if (sign == '%') return b.is_zero() ? Integer(0) : a % b;
  if (sign != '<' && sign != '>') return bit_by_bit(sign, a, b);
  Integer factor = 1;
  for (Integer i = 0; i < b && i < 4096; i += 1) factor *= 2;
  return sign == '<' ? a * factor : floor_div(a, factor);
}

Term truncated_quotient(Store& store, Term dividend, const Integer& divisor) {
  const Linear fraction = store.linear(dividend) / abs(divisor);
  const Term upward = store.sum(-store.linear(store.floor(-fraction)));
  return store.sum(store.linear(store.choice(store.negative(fraction), upward, store.floor(fraction))) *
                   divisor.sign());
}

Term truncated_remainder(Store& store, Term dividend, const Integer& divisor) {
  return store.sum(store.linear(dividend) - store.linear(truncated_quotient(store, dividend, divisor)) * divisor);
}

Var StepFactory::choose(const std::optional<Integer>& lowest, const std::optional<Integer>& highest) {
  const Var value = store_.fresh(Sort::integer, "nondet");
  choices_.insert(value, store_.both(lowest ? store_.less_equal(*lowest, value) : always,
                                     highest ? store_.less_equal(value, *highest) : always));
  return value;
}

Var StepFactory::choose_array(Sort sort) {
  const Var value = store_.fresh(sort, "nondet");
  choices_.insert(value, always);
  return value;
}

void StepFactory::add_guarded(GuardedValue value) {
  Substitution earlier(store_);
  Terms conditions{value.is_defined};
  for (const Var variable : variables_of(store_, std::array{value.value, value.is_defined})) {
    const GuardedValue* const other = guarded_.find(variable);
    if (other == nullptr) continue;
    earlier.bind(variable, other->value);
    conditions.push_back(other->is_defined);
  }
  value.value = earlier(value.value);
  value.is_defined = earlier(store_.all(conditions));
  guarded_.insert(value.variable, value);
}

bool StepFactory::is_indirect(Term term) const {
  return any_of(variables_of(store_, term), [&](Var variable) {
    const GuardedValue* const each = guarded_.find(variable);
    return unknowns_.contains(variable) ||
           (each != nullptr && !variables_of(store_, std::array{each->value, each->known, each->is_defined}).empty());
  });
}

bool StepFactory::is_chosen(Term term) const {
  return any_of(variables_of(store_, term), [&](Var variable) {
    const Approximation* const known = unknowns_.find(variable);
    return choices_.contains(variable) || (known != nullptr && known->is_chosen);
  });
}

Var StepFactory::unknown(char sign, Term left, Term right, int bits) {
  std::string name = "bits";
  if (sign == '*') name = "product";
  if (sign == '/') name = "quotient";
  if (sign == '%') name = "remainder";
  const Var value = store_.fresh(Sort::integer, name);
  unknowns_.insert(value, {{value, sign, left, right, bits}, is_chosen(left) || is_chosen(right)});
  return value;
}

// The facts fix the product where a factor is at most 2 in size, and bound it by the factors elsewhere.
Term StepFactory::multiply(const Linear& x, const Linear& y) {
  const Var product = unknown('*', store_.sum(x), store_.sum(y));
  Terms facts;
  for (int small = -2; small <= 2; ++small) {
    facts.push_back(store_.implies(store_.equal(x, small), store_.equal(product, y * small)));
    facts.push_back(store_.implies(store_.equal(y, small), store_.equal(product, x * small)));
  }
  for (const int sign : {1, -1}) {
    for (const int other : {1, -1}) {
      const Formula large = store_.both(store_.less_equal(3, x * sign), store_.less_equal(3, y * other));
      facts.push_back(
          store_.implies(large, store_.less_equal((x * sign + y * other) * 3 - 9, Linear(product) * (sign * other))));
    }
  }
  const auto is_small = [&](const Linear& factor) {
    return store_.both(store_.less_equal(-2, factor), store_.less_equal(factor, 2));
  };
  unknowns_[product].facts = store_.all(facts);
  if (unknowns_[product].is_chosen) unknowns_[product].fixed = store_.either(is_small(x), is_small(y));
  return product;
}

// The facts fix the result's sign and bound its size. A zero divisor leaves the result to the program's choice.
Term StepFactory::divide(const Linear& dividend, const Linear& divisor, bool wants_remainder) {
  const Var result = unknown(wants_remainder ? '%' : '/', store_.sum(dividend), store_.sum(divisor));
  Terms facts;
  for (const int sign : {1, -1}) {
    for (const int other : {1, -1}) {
      const Linear x = dividend * sign;
      const Linear y = divisor * other;
      const Linear size = Linear(result) * (wants_remainder ? sign : sign * other);
      const Formula large =
          wants_remainder
              ? store_.both(store_.less(size, y), store_.less_equal(size, x - y))
              : store_.both(store_.less_equal(1, size),
                            store_.choice(store_.equal(y, 1), store_.equal(size, x), store_.less_equal(size * 2, x)));
      const Formula known = store_.choice(store_.less(x, y), store_.equal(size, wants_remainder ? x : 0),
                                          store_.both(!store_.negative(size), large));
      facts.push_back(store_.implies(store_.both(!store_.negative(x), store_.less_equal(1, y)), known));
    }
  }
  unknowns_[result].facts = store_.all(facts);
  if (unknowns_[result].is_chosen) {
    const Formula is_smaller = store_.both(!store_.negative(dividend), store_.less(dividend, divisor));
    unknowns_[result].fixed = store_.any(std::array{store_.equal(divisor, 1), store_.equal(divisor, -1), is_smaller});
  }
  return store_.choice(store_.zero(divisor), choose(), result);
}

Term StepFactory::apply(char sign, Term left, Term right) {
  const Linear& x = store_.linear(left);
  const Linear& y = store_.linear(right);
  if (!is_linear(store_, sign, left, right)) return sign == '*' ? multiply(x, y) : divide(x, y, sign == '%');
  if (sign == '*') return store_.sum(x.is_constant() ? y * x.constant() : x * y.constant());
  if (y.is_zero()) return choose();
  return (sign == '/' ? truncated_quotient : truncated_remainder)(store_, left, y.constant().numerator());
}

Step StepFactory::step(Formula guard, std::vector<Update> updates, LocationId target, std::size_t line) const {
  std::erase_if(updates, [](const Update& update) { return update.value == update.variable; });
  store_.budget().retain(sizeof(Location) + 2 * sizeof(Step) + updates.size() * sizeof(Update));
  Step result{target, guard, std::move(updates), {}, {}, always, line};
  Vars pending = variables_of(
      store_, joined(mapped(result.updates, [](const Update& update) { return update.value; }), std::array{guard}));
  Terms conditions{guard};
  IndexSet<Var> seen;
  while (!pending.empty()) {
    const Var variable = pending.back();
    pending.pop_back();
    if (!seen.insert(variable)) continue;
    if (const Formula* range = choices_.find(variable)) {
      result.choices.push_back(variable);
      conditions.push_back(*range);
    }
    if (const GuardedValue* each = guarded_.find(variable)) {
      result.guarded.push_back(*each);
      append(pending, variables_of(store_, std::array{each->value, each->known, each->is_defined}));
    }
    const Approximation* const known = unknowns_.find(variable);
    if (known == nullptr) continue;
    append(pending, variables_of(store_, std::array{known->unknown.left, known->unknown.right}));
    if (known->is_chosen) {
      ChosenUnknowns& chosen = result.chosen_unknowns;
      chosen.unknowns.push_back(known->unknown);
      chosen.facts = store_.both(chosen.facts, known->facts);
      chosen.fixed = store_.both(chosen.fixed, known->fixed);
    } else {
      result.unknowns.push_back(known->unknown);
      result.facts = store_.both(result.facts, known->facts);
    }
  }
  std::ranges::sort(result.unknowns, {}, &Unknown::variable);
  std::ranges::sort(result.chosen_unknowns.unknowns, {}, &Unknown::variable);
  std::ranges::sort(result.guarded, {}, &GuardedValue::variable);
  result.guard = store_.all(conditions);
  return result;
}

}  // namespace ctlfo::core::ctl
