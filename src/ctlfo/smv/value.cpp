#include "ctlfo/smv/value.hpp"

namespace ctlfo::core::ctl::smv {

using Type = Value::Type;

std::string type_text(const Value& value) {
  switch (value.type) {
    case Type::boolean: return "a Boolean";
    case Type::integer: return "an integer";
    case Type::real: return "a real";
    case Type::symbolic: return "a symbolic value";
    case Type::unsigned_word: return "an unsigned word of " + counted(value.terms.size(), "bit");
    case Type::signed_word: return "a signed word of " + counted(value.terms.size(), "bit");
    case Type::array: return "an array of " + counted(value.elements.size(), "element");
    default: return "a set";
  }
}

Terms terms_in(const Value& value) {
  Terms terms = value.terms;
  for (const Value& element : value.elements) append(terms, terms_in(element));
  return terms;
}

Value substituted(Value value, Substitution& substitution) {
  value.terms = substitution(value.terms);
  for (Value& element : value.elements) element = substituted(std::move(element), substitution);
  return value;
}

Value Values::converted(const Value& value, const Value& like) {
  store_.budget().charge(4);
  if (value.type == Type::integer && like.type == Type::real) return Value::scalar(Type::real, value.term());
  if (value.type == Type::integer && like.type == Type::symbolic) {
    const Linear& number = store_.linear(value.term());
    const Term code = store_.choice(store_.less(number, codes_.first), value.term(), store_.sum(number + codes_.count));
    return Value::scalar(Type::symbolic, code);
  }
  const bool has_same_shape = value.type == like.type && value.terms.size() == like.terms.size() &&
                              value.elements.size() == like.elements.size();
  if (!has_same_shape || value.is_set()) throw TypeError{"expected " + type_text(like) + ", not " + type_text(value)};
  Value result{value.type, value.terms, {}};
  for (std::size_t i = 0; i < value.elements.size(); ++i) {
    result.elements.push_back(in_common_type(value.elements[i], like.elements[i]));
  }
  return result;
}

// `value`, in the type that can hold both.
Value Values::in_common_type(const Value& value, const Value& other) {
  const bool is_wider = other.type == Type::integer && (value.type == Type::real || value.type == Type::symbolic);
  return is_wider ? value : converted(value, other);
}

Formula Values::equal(const Value& a, const Value& b) {
  if (a.is_set() || b.is_set()) throw TypeError{"a set cannot be compared: write 'in'"};
  const Value right = in_common_type(b, a);
  const Value left = in_common_type(a, b);
  if (a.type != Type::array) return store_.pairwise_same(left.terms, right.terms);
  Terms equations;
  for (std::size_t i = 0; i < a.elements.size(); ++i) equations.push_back(equal(a.elements[i], b.elements[i]));
  return store_.all(equations);
}

Value Values::choice(Formula condition, const Value& then, const Value& otherwise) {
  const Value second = in_common_type(otherwise, then);
  Value result = in_common_type(then, otherwise);
  if (result.type == Type::array && result.term() != second.term()) {
    throw TypeError{"these arrays have different indices"};
  }
  for (std::size_t i = 0; i < result.terms.size(); ++i) {
    result.terms[i] = store_.choice(condition, result.terms[i], second.terms[i]);
  }
  for (std::size_t i = 0; i < result.elements.size(); ++i) {
    result.elements[i] = choice(condition, result.elements[i], second.elements[i]);
  }
  return result;
}

Value Values::first_of(const Terms& conditions, std::vector<Value> values) {
  assert(conditions.size() + 1 == values.size());
  if (any_of(values, [](const Value& value) { return value.is_set(); })) {
    return {Type::by_case, conditions, std::move(values)};
  }
  Value result = std::move(values.back());
  for (std::size_t i = conditions.size(); i-- > 0;) result = choice(conditions[i], values[i], result);
  return result;
}

Formula Values::by_cases(const Value& set, const std::function<Formula(const Value&)>& of_element) {
  Formula result = of_element(set.elements.back());
  for (std::size_t i = set.terms.size(); i-- > 0;) {
    result = store_.choice(set.terms[i], of_element(set.elements[i]), result);
  }
  return result;
}

Formula Values::for_all_members(const Value& set, const std::function<Formula(const Value&)>& condition) {
  const auto of_element = [&](const Value& element) { return for_all_members(element, condition); };
  if (set.type == Type::any_of) return store_.all(mapped(set.elements, of_element));
  return set.type == Type::by_case ? by_cases(set, of_element) : condition(set);
}

Formula Values::has_member(const Value& set, const Value& value) {
  const auto is_in = [&](const Value& element) { return has_member(element, value); };
  if (set.type == Type::any_of) return store_.any(mapped(set.elements, is_in));
  if (set.type == Type::by_case) return by_cases(set, is_in);
  if (set.type != Type::range) return equal(value, set);

  const auto bound = [&](std::size_t i) {
    return store_.linear(in_common_type(Value::scalar(Type::integer, set.terms[i]), value).term());
  };
  const Formula is_between = store_.both(store_.less_equal(bound(0), store_.linear(value.term())),
                                         store_.less_equal(store_.linear(value.term()), bound(1)));
  if (value.type == Type::real) {
    return store_.both(is_between, store_.same(value.term(), store_.floor(store_.linear(value.term()))));
  }
  if (value.type != Type::symbolic) return is_between;
  const Domain symbols({{codes_.first, codes_.first + codes_.count - 1}});
  return store_.both(is_between, !symbols.membership(store_, value.term()));
}

Formula Values::is_subset(const Value& part, const Value& whole) {
  return for_all_members(part, [&](const Value& member) {
    if (member.type != Type::range) return has_member(whole, member);
    Terms each;
    const Integer highest = store_.linear(member.terms[1]).constant().numerator();
    for (Integer number = store_.linear(member.terms[0]).constant().numerator(); number <= highest; number += 1) {
      each.push_back(has_member(whole, Value::scalar(Type::integer, store_.sum(number))));
    }
    return store_.all(each);
  });
}

std::optional<Domain> Values::constants_in(const Value& set, const Value& like) {
  if (like.type != Type::integer && like.type != Type::real && like.type != Type::symbolic) return std::nullopt;
  const auto number_of = [&](const Value& member) -> std::optional<Integer> {
    const Term term = converted(member, like).term();
    const bool is_whole_number = store_.is_number(term) && store_.sort(term) == Sort::integer;
    return is_whole_number ? std::optional(store_.linear(term).constant().numerator()) : std::nullopt;
  };
  std::vector<Range> ranges;
  if (set.type == Type::range) {
    const Integer lowest = store_.linear(set.terms[0]).constant().numerator();
    const Integer highest = store_.linear(set.terms[1]).constant().numerator();
    if (like.type != Type::symbolic) return Domain({{lowest, highest}});
    return Domain({{lowest, std::min(highest, codes_.first - 1)},
                   {std::max(lowest, codes_.first) + codes_.count, highest + codes_.count}});
  }
  if (set.type == Type::by_case) return std::nullopt;
  if (set.type != Type::any_of) {
    const std::optional<Integer> number = number_of(set);
    return number ? std::optional(Domain({{*number, *number}})) : std::nullopt;
  }
  for (const Value& element : set.elements) {
    const std::optional<Domain> part = constants_in(element, like);
    if (!part) return std::nullopt;
    append(ranges, part->ranges());
  }
  return Domain(std::move(ranges));
}

Value Values::any_member(const Value& set, const Value& like, const std::string& name, Terms& picks_allowed) {
  if (!set.is_set()) return converted(set, like);
  if (const std::optional<Domain> constants = constants_in(set, like)) {
    const Var pick = store_.fresh(Sort::integer, name);
    picks_allowed.push_back(constants->membership(store_, pick));
    return Value::scalar(like.type, pick);
  }
  if (set.type == Type::range) throw TypeError{"expected " + type_text(like) + ", not a range of integers"};
  std::vector<Value> members =
      mapped(set.elements, [&](const Value& element) { return any_member(element, like, name, picks_allowed); });
  Terms conditions = set.terms;
  while (conditions.size() + 1 < members.size()) conditions.push_back(store_.fresh(Sort::boolean, name));
  return first_of(conditions, std::move(members));
}

}  // namespace ctlfo::core::ctl::smv
