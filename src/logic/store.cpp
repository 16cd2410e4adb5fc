#include "logic/store.hpp"

#include <algorithm>

#include "logic/sequence.hpp"

namespace ctlfo::core::logic {
namespace {

unsigned own_features(Kind kind, Sort sort) {
  switch (kind) {
    case Kind::choice: return sort == Sort::boolean ? 0 : static_cast<unsigned>(Feature::choice);
    case Kind::floor: return static_cast<unsigned>(Feature::floor);
    case Kind::application: return static_cast<unsigned>(Feature::application);
    case Kind::exists: return static_cast<unsigned>(Feature::quantifier);
    case Kind::operation: return static_cast<unsigned>(Feature::operation);
    default: return 0;
  }
}

// Splits `value` as (form - constant) times a factor, and returns the sign of that factor.
int split_form(Linear& value, Rational& constant) {
  const int sign = value.monomials().front().coefficient.sign();
  value *= value.primitive_factor() * sign;
  constant = -value.constant();
  value.set_constant(0);
  return sign;
}

}  // namespace

Store::Store(Budget& budget) : budget_(&budget), memory_(budget.limits()), table_(256), names_(1) {
  chunks_.push_back(std::make_shared<Chunk>());
  size_ = 1;
}

Store::Store(const Store& other, Budget& budget)
    : budget_(&budget),
      memory_(budget.limits()),
      chunks_(other.chunks_),
      size_(other.size_),
      table_(other.table_),
      names_(other.names_),
      sorts_(other.sorts_),
      operators_(other.operators_),
      operator_numbers_(other.operator_numbers_),
      array_values_(other.array_values_) {
  chunks_.back() = std::make_shared<Chunk>(*chunks_.back());
  memory_.add(table_.size() * sizeof(Slot) + names_.size() * sizeof(std::string));
}

Term Store::append(Node node) {
  const Var var(size_);
  if (node.sort.is_numeric() && node.kind != Kind::sum) node.value = var;
  memory_.add(sizeof(Node) + 6 * sizeof(Slot) + node.children.size() * sizeof(Term) +
              node.value.monomials().capacity() * sizeof(Monomial) + 8 * node.value.spilled_words());
  if (size_ % chunk_size == 0) chunks_.push_back(std::make_shared<Chunk>());
  (*chunks_.back())[size_++ % chunk_size] = std::move(node);
  return var;
}

void Store::grow_table() {
  // A small table costs its rehashing, and a large one its misses in the cache.
  constexpr std::size_t large_table = 1 << 16;
  std::vector<Slot> larger(table_.size() * (table_.size() < large_table ? 4 : 2));
  for (const Slot& slot : table_) {
    if (slot.node == 0) continue;
    std::size_t position = slot.hash & (larger.size() - 1);
    while (larger[position].node != 0) position = (position + 1) & (larger.size() - 1);
    larger[position] = slot;
  }
  table_ = std::move(larger);
}

Term Store::intern(Kind kind, Sort sort, std::span<const Term> children, Linear value, std::uint32_t payload) {
  budget_->charge(9 + children.size() + (value.is_zero() ? 0 : 4 * value.spilled_words()));
  if (size_ * 2 > table_.size()) grow_table();
  std::uint64_t wide = value.hash() + static_cast<std::uint64_t>(kind) + (std::uint64_t{payload} << 8);
  for (const Term child : children) wide = wide * 0x100000001B3ULL + child.raw();
  const auto hash = static_cast<std::uint32_t>(((wide ^ (wide >> 29)) * 0x9E3779B97F4A7C15ULL) >> 32);

  std::size_t position = hash & (table_.size() - 1);
  for (; table_[position].node != 0; position = (position + 1) & (table_.size() - 1)) {
    if (table_[position].hash != hash) continue;
    const Term candidate = Var(table_[position].node);
    const Node& other = node(candidate);
    const bool stands_for_itself = sort.is_numeric() && kind != Kind::sum;
    if (other.kind == kind && other.payload == payload && (stands_for_itself || other.value == value) &&
        std::equal(children.begin(), children.end(), other.children.begin(), other.children.end())) {
      return candidate;
    }
  }
  Node fresh{kind, 0, sort, payload, 0, Children(children.begin(), children.end()), std::move(value)};
  unsigned features = own_features(kind, sort);
  for (const Term child : children) {
    features |= node(child).features;
    fresh.signature |= node(child).signature;
  }
  fresh.features = static_cast<std::uint8_t>(features);
  const Term term = append(std::move(fresh));
  table_[position] = {hash, term.var().raw()};
  return term;
}

Var Store::fresh(Sort sort, std::string name) {
  budget_->charge(8);
  const auto payload = static_cast<std::uint32_t>(name.empty() ? 0 : names_.size());
  memory_.add(name.empty() ? 0 : sizeof(std::string) + name.size());
  if (!name.empty()) names_.push_back(std::move(name));
  return append({Kind::variable, 0, sort, payload, std::uint64_t{1} << (size_ % 64), {}, {}}).var();
}

bool Store::is_integral(const Linear& value) const {
  return value.constant().is_integer() && all_of(value.monomials(), [&](const Monomial& monomial) {
           return monomial.coefficient.is_integer() && sort(monomial.var) == Sort::integer;
         });
}

Term Store::sum(Linear value) {
  const auto& monomials = value.monomials();
  if (monomials.size() == 1 && value.constant().is_zero() && monomials[0].coefficient.is_one()) return monomials[0].var;
  boost::container::small_vector<Term, 8> leaves;
  for (const Monomial& monomial : monomials) leaves.push_back(monomial.var);
  const Sort result = is_integral(value) ? Sort::integer : Sort::real;
  return intern(Kind::sum, result, {leaves.data(), leaves.size()}, std::move(value));
}

Term Store::floor(const Linear& value) {
  std::vector<Monomial> whole_part = filtered(value.monomials(), [&](const Monomial& monomial) {
    return monomial.coefficient.is_integer() && sort(monomial.var) == Sort::integer;
  });
  const Linear whole(std::move(whole_part), value.constant().floor());
  const Linear fraction = value - whole;
  if (fraction.is_constant()) return sum(whole);
  return sum(whole + intern(Kind::floor, Sort::integer, std::array{sum(fraction)}).var());
}

Term Store::choice(Formula condition, Term then, Term otherwise) {
  assert(is_boolean(condition) && is_boolean(then) == is_boolean(otherwise));
  if (condition.negated()) return choice(!condition, otherwise, then);
  if (condition.is_true() || then == otherwise) return then;
  if (is_boolean(then)) return boolean_choice(condition, then, otherwise);
  if (kind(then) == Kind::choice && child(then) == condition) return choice(condition, child(then, 1), otherwise);
  if (kind(otherwise) == Kind::choice && child(otherwise) == condition) {
    return choice(condition, then, child(otherwise, 2));
  }
  const Sort wider = sort(then).fits(sort(otherwise)) ? sort(otherwise) : sort(then);
  assert(sort(otherwise).fits(wider));
  return intern(Kind::choice, wider, std::array{condition, then, otherwise});
}

Formula Store::boolean_choice(Formula condition, Formula then, Formula otherwise) {
  if (then.is_true() || then == condition) return either(condition, otherwise);
  if (then.is_false() || then == !condition) return both(!condition, otherwise);
  if (otherwise.is_true() || otherwise == !condition) return either(!condition, then);
  if (otherwise.is_false() || otherwise == condition) return both(condition, then);
  if (then == !otherwise) return iff(condition, then);
  const bool flip = then.negated();
  return intern(Kind::choice, Sort::boolean, std::array{condition, then.positive(), otherwise.negated_if(flip)})
      .negated_if(flip);
}

Formula Store::atom(Kind kind, Term form, const Rational& constant) {
  if (sort(form) == Sort::integer) {
    if (kind == Kind::equals && !constant.is_integer()) return never;
    if (kind == Kind::below) return atom(Kind::at_most, form, constant.ceiling() - 1);
    return intern(kind, Sort::boolean, std::array{form}, constant.floor());
  }
  return intern(kind, Sort::boolean, std::array{form}, constant);
}

Formula Store::inequality(Linear value, bool strict) {
  if (value.is_constant()) return Term::truth(value.constant().sign() < (strict ? 0 : 1));
  Rational constant;
  const bool upper = split_form(value, constant) > 0;
  return atom(strict == upper ? Kind::below : Kind::at_most, sum(std::move(value)), constant).negated_if(!upper);
}

// Recognises k (t - floor(t)) = r, which is how `mod` reaches the store, as a divisibility.
std::optional<Formula> Store::remainder_test(const Linear& value) {
  for (const auto& [var, coefficient] : value.monomials()) {
    if (kind(var) != Kind::floor) continue;
    const Linear& argument = linear(child(var));
    Linear rest = value;
    rest.substitute(var, argument);
    if (!rest.is_constant() || !is_integral(argument * argument.denominator())) continue;
    const Rational fraction = rest.constant() / coefficient;
    return fraction.sign() < 0 || fraction >= 1 ? never : divides(1, argument - fraction);
  }
  return std::nullopt;
}

Formula Store::zero(Linear value) {
  if (value.is_constant()) return Term::truth(value.constant().is_zero());
  if (const auto test = remainder_test(value)) return *test;
  Rational constant;
  split_form(value, constant);
  return atom(Kind::equals, sum(std::move(value)), constant);
}

Formula Store::compare(Kind kind, Linear value) {
  assert(logic::is_comparison(kind));
  return kind == Kind::equals ? zero(std::move(value)) : inequality(std::move(value), kind == Kind::below);
}

// Most substitutions put a variable or a number in place of a variable, which leaves nothing to normalise.
Formula Store::comparison_with(Kind kind, Term term, const Rational& constant) {
  if (is_variable(term)) return atom(kind, term, constant);
  if (!is_number(term)) return compare(kind, linear(term) - constant);
  const Rational& value = linear(term).constant();
  return Term::truth(value == constant ? kind != Kind::below : kind != Kind::equals && value < constant);
}

Formula Store::same(Term a, Term b) {
  assert(sort(a).fits(sort(b)) || sort(b).fits(sort(a)));
  if (is_boolean(a)) return iff(a, b);
  if (sort(a).is_numeric()) return equal(linear(a), linear(b));
  if (a == b) return always;
  return operation({"=", {sort(a), sort(a)}, Sort::boolean, OperatorKind::equality},
                   std::array{std::min(a, b), std::max(a, b)});
}

Formula Store::divides(const Integer& modulus, const Linear& value) {
  assert(!modulus.is_zero() && is_integral(value * value.denominator()));
  const Integer scale = value.denominator();
  Integer divisor = abs(modulus) * scale;
  const auto reduce = [&](const Linear& term, const Rational& factor) {
    const auto residue = [&](const Rational& number) { return floor_mod((number * factor).numerator(), divisor); };
    const auto reduced = [&](const Monomial& monomial) {
      return Monomial{monomial.var, residue(monomial.coefficient)};
    };
    return Linear(mapped(term.monomials(), reduced), residue(term.constant()));
  };
  Linear term = reduce(value, scale);
  Integer common = divisor;
  for (const Monomial& monomial : term.monomials()) common = gcd(common, monomial.coefficient.numerator());
  if (!(term.constant().numerator() % common).is_zero()) return never;
  if (term.is_constant()) return always;
  divisor /= common;
  term = std::move(term) / common;
  const Integer leading = term.monomials().front().coefficient.numerator();
  if (!leading.is_one() && gcd(leading, divisor).is_one()) term = reduce(term, modular_inverse(leading, divisor));
  const bool odd = divisor == 2 && !term.constant().is_zero();
  if (odd) term.set_constant(0);
  return intern(Kind::divides, Sort::boolean, std::array{sum(std::move(term))}, divisor).negated_if(odd);
}

Formula Store::conjunction(std::span<const Formula> operands, bool negate_operands) {
  // Flattening long operands too would make a deep chain of conjunctions quadratic.
  constexpr std::size_t flatten_limit = 16;
  boost::container::small_vector<Formula, 16> flat;
  for (const Formula each : operands) {
    const Formula operand = each.negated_if(negate_operands);
    assert(is_boolean(operand));
    if (operand.is_false()) return never;
    if (operand.is_true()) continue;
    if (kind(operand) == Kind::conjunction && !operand.negated() && children(operand).size() <= flatten_limit) {
      logic::append(flat, children(operand));
    } else {
      flat.push_back(operand);
    }
  }
  // Operands that come from another conjunction are often in order already.
  const std::span<const Formula> given(flat.data(), flat.size());
  if (std::adjacent_find(given.begin(), given.end(), std::greater_equal()) != given.end()) sort_unique(flat);
  for (std::size_t i = 1; i < flat.size(); ++i) {
    if (flat[i] == !flat[i - 1]) return never;
  }
  if (flat.size() <= 1) return flat.empty() ? always : flat.front();
  return intern(Kind::conjunction, Sort::boolean, {flat.data(), flat.size()});
}

Formula Store::iff(Formula a, Formula b) {
  const bool flip = a.negated() != b.negated();
  const Formula first = std::min(a.positive(), b.positive());
  const Formula second = std::max(a.positive(), b.positive());
  if (first == second) return Term::truth(!flip);
  if (first.is_true()) return second.negated_if(flip);
  return intern(Kind::equivalence, Sort::boolean, std::array{first, second}).negated_if(flip);
}

Formula Store::apply(PredicateId predicate, std::span<const Term> arguments) {
  return intern(Kind::application, Sort::boolean, arguments, {}, predicate.raw());
}

Formula Store::exists(std::span<const Var> variables, Formula body) {
  if (variables.empty() || kind(body) == Kind::truth) return body;
  Terms parts(variables.begin(), variables.end());
  parts.push_back(body);
  return intern(Kind::exists, Sort::boolean, parts);
}

Vars Store::bound_variables(Formula quantifier) const {
  const auto parts = children(quantifier);
  return mapped(parts.first(parts.size() - 1), [](Term variable) { return variable.var(); });
}

Term Store::rebuild(Term term, std::span<const Term> children) {
  const Node& old = node(term);
  assert(children.size() == old.children.size());
  if (std::equal(children.begin(), children.end(), old.children.begin())) return term.positive();
  switch (old.kind) {
    case Kind::sum: {
      LinearSum total(old.value.constant(), 2 * children.size());
      for (std::size_t i = 0; i < children.size(); ++i) {
        total.add(linear(children[i]), old.value.monomials()[i].coefficient);
      }
      return sum(total.take());
    }
    case Kind::floor: return floor(linear(children[0]));
    case Kind::choice: return choice(children[0], children[1], children[2]);
    case Kind::at_most:
    case Kind::below:
    case Kind::equals: return comparison_with(old.kind, children[0], old.value.constant());
    case Kind::operation: return operate(operator_of(term), children);
    case Kind::divides: return divides(old.value.constant().numerator(), linear(children[0]));
    case Kind::conjunction: return all(children);
    case Kind::equivalence: return iff(children[0], children[1]);
    case Kind::application: return apply(predicate(term), children);
    case Kind::exists: {
      const auto variables = mapped(children.first(children.size() - 1), [](Term bound) { return bound.var(); });
      return exists(variables, children.back());
    }
    case Kind::truth:
    case Kind::variable: break;
  }
  return term.positive();
}

}  // namespace ctlfo::core::logic
