#include "ctlfo/smv/operations.hpp"

#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

Integer power(int base, const Integer& exponent) {
  Integer result = 1;
  for (Integer i = 0; i < exponent; i += 1) result *= base;
  return result;
}

const Value& as_word(const Value& value) {
  if (!value.is_word()) throw TypeError{"expected a word, not " + type_text(value)};
  return value;
}

Value word_of(bool is_signed, Bits bits) {
  if (bits.size() > widest_word) throw TypeError{"a word may have at most 1024 bits"};
  return {is_signed ? Value::Type::signed_word : Value::Type::unsigned_word, std::move(bits), {}};
}

}  // namespace

Formula Operations::as_formula(const Value& value) {
  if (value.type != Value::Type::boolean) throw TypeError{"expected a Boolean, not " + type_text(value)};
  return value.term();
}

const Linear& Operations::as_number(const Value& value) const {
  if (!value.is_number()) throw TypeError{"expected a number, not " + type_text(value)};
  return store_.linear(value.term());
}

Integer Operations::as_constant(const Value& value) const {
  if (value.type != Value::Type::integer) throw TypeError{"expected an integer, not " + type_text(value)};
  if (!store_.is_number(value.term())) throw TypeError{"expected a constant"};
  return store_.linear(value.term()).constant().numerator();
}

std::size_t Operations::as_width(const Value& value) const {
  const Integer width = as_constant(value);
  if (width < 1 || width > widest_word) throw TypeError{"a word has from 1 to 1024 bits"};
  return static_cast<std::size_t>(width.small());
}

Value Operations::integer(std::string_view digits) {
  return Value::scalar(Value::Type::integer, store_.sum(Integer::parse(digits)));
}

// 2.5, 25e-1 or f'5/2
Value Operations::real(std::string_view literal) {
  if (const std::size_t slash = literal.find('/'); slash != std::string_view::npos) {
    const Integer denominator = Integer::parse(literal.substr(slash + 1));
    if (denominator.is_zero()) throw TypeError{"this fraction divides by zero"};
    return Value::scalar(Value::Type::real,
                         store_.sum(Rational(Integer::parse(literal.substr(2, slash - 2)), denominator)));
  }
  const std::size_t letter = std::min(literal.find_first_of("eE"), literal.size());
  std::string digits(literal.substr(0, letter));
  Integer exponent = 0;
  if (letter < literal.size()) {
    exponent = Integer::parse(literal.substr(literal.find_first_of("0123456789", letter)));
    if (exponent > 1000) throw TypeError{"an exponent may be at most 1000"};
    if (literal[letter + 1] == '-') exponent = -exponent;
  }
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  const Rational number(Integer::parse(digits) * power(10, exponent), power(10, -exponent));
  return Value::scalar(Value::Type::real, store_.sum(number));
}

// 0, then u or s if wanted, the letter of the base, the width if the base is not ten, `_` and the digits: 0ub4_1010.
Value Operations::word(std::string_view literal) {
  const TypeError malformed{"expected a word constant, such as 0ub4_1010 or 0sd8_100"};
  const bool is_signed = literal[1] == 's';
  literal.remove_prefix(is_signed || literal[1] == 'u' ? 2 : 1);
  const std::size_t bar = literal.find('_');
  const std::size_t base_number =
      literal.empty() ? std::string_view::npos : std::string_view("bodhBODH").find(literal[0]);
  if (bar == std::string_view::npos || base_number == std::string_view::npos) throw TypeError(malformed);
  const int base = std::array{2, 8, 10, 16}.at(base_number % 4);
  Integer value = 0;
  int digits = 0;
  for (const char c : literal.substr(bar)) {
    if (c == '_') continue;
    const int digit = is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10;
    if (digit >= base || ++digits > widest_word) throw TypeError(malformed);
    value = value * base + digit;
  }
  const std::string_view written_width = literal.substr(1, bar - 1);
  if (digits == 0 || !all_of(written_width, is_digit) || (written_width.empty() && base == 10)) {
    throw TypeError(malformed);
  }
  const Integer width = written_width.empty() ? Integer(digits * std::array{1, 3, 0, 4}.at(base_number % 4))
                                              : Integer::parse(written_width);
  if (width < 1 || width > widest_word) throw TypeError{"a word has from 1 to 1024 bits"};
  // A signed decimal has no sign bit of its own, but its negation may be the least word.
  const Integer greatest = is_signed && base == 10 ? power(2, width - 1) : power(2, width) - 1;
  if (value > greatest) throw TypeError{"this constant does not fit its width"};
  return word_of(is_signed, Words::constant(value, static_cast<std::size_t>(width.small())));
}

Value Operations::prefix(std::string_view sign, const Value& operand) {
  if (operand.is_word()) {
    return word_of(operand.is_signed(),
                   sign == "!" ? Words::complement(operand.terms) : words_.negative(operand.terms));
  }
  return sign == "!" ? Value::boolean(!as_formula(operand))
                     : Value::scalar(operand.type, store_.sum(-as_number(operand)));
}

PartialValue Operations::binary(std::string_view sign, const Value& left, const Value& right) {
  if (contains(std::array{"&", "|", "xor", "xnor", "->", "<->"}, sign)) return {logical(sign, left, right)};
  if (sign == "=" || sign == "!=") return {Value::boolean(values_.equal(left, right).negated_if(sign == "!="))};
  if (sign == "<" || sign == ">=") return {Value::boolean(less(left, right).negated_if(sign == ">="))};
  if (sign == ">" || sign == "<=") {
    return {
        Value::boolean(less(right, left).negated_if(sign == "<="))};  // NOLINT(readability-suspicious-call-argument)
  }
  if (sign == "in") return {Value::boolean(values_.is_subset(left, right))};
  if (sign == "union") {
    const auto parts_of = [](const Value& set) {
      return set.type == Value::Type::any_of ? set.elements : std::vector{set};
    };
    return {{Value::Type::any_of, {}, joined(parts_of(left), parts_of(right))}};
  }
  if (sign == "::") return {word_of(false, joined(as_word(right).terms, as_word(left).terms))};
  if (sign == "<<" || sign == ">>") return shift(sign == "<<", as_word(left), right);
  return left.is_word() ? word_arithmetic(sign, left, values_.converted(right, left)) : arithmetic(sign, left, right);
}

// On Booleans, or on words bit by bit.
Value Operations::logical(std::string_view sign, const Value& left, const Value& right) {
  if (!left.is_word()) as_formula(left);
  Value result = values_.converted(right, left);
  for (std::size_t i = 0; i < left.terms.size(); ++i) {
    const Formula a = left.terms[i];
    Formula& b = result.terms[i];
    if (sign == "&") {
      b = store_.both(a, b);
    } else if (sign == "|" || sign == "->") {
      b = store_.either(a.negated_if(sign == "->"), b);
    } else {
      b = store_.iff(a, b).negated_if(sign == "xor");
    }
  }
  return result;
}

Formula Operations::less(const Value& left, const Value& right) {
  if (left.is_word()) return words_.less(left.terms, values_.converted(right, left).terms, left.is_signed());
  return store_.less(as_number(left), as_number(right));
}

// What is not linear becomes so once the value of `factor` is known, so it is written out for each value.
Term Operations::by_values_of(Term factor, const std::function<Term(const Rational&)>& result_for,
                              std::string_view refusal) {
  if (store_.is_number(factor)) return result_for(store_.linear(factor).constant());
  const std::optional<Range> range = bounds_.of(factor);
  if (!range || range->size() > most_cases_of_factor) throw TypeError{std::string(refusal)};
  Term result = result_for(range->highest);
  for (Integer value = range->highest - 1; value >= range->lowest; value -= 1) {
    result = store_.choice(store_.equal(store_.linear(factor), value), result_for(value), result);
  }
  return result;
}

PartialValue Operations::arithmetic(std::string_view sign, const Value& left, const Value& right) {
  const Linear& a = as_number(left);
  const Linear& b = as_number(right);
  const bool is_real = left.type == Value::Type::real || right.type == Value::Type::real;
  const auto number = [&](Term term) {
    return Value::scalar(is_real ? Value::Type::real : Value::Type::integer, term);
  };
  if (sign == "+" || sign == "-") return {number(store_.sum(sign == "+" ? a + b : a - b))};
  if (sign == "*") {
    const auto cases_of = [&](Term factor) {
      if (store_.is_number(factor)) return Integer(0);
      const std::optional<Range> range = bounds_.of(factor);
      return range ? range->size() : Integer(most_cases_of_factor + 1);
    };
    const bool splits_left = cases_of(left.term()) < cases_of(right.term());
    const auto multiple = [&](const Rational& factor) { return store_.sum((splits_left ? b : a) * factor); };
    return {number(by_values_of(splits_left ? left.term() : right.term(), multiple,
                                "a product of variables is supported only if one factor has at most 4096 values"))};
  }
  if (sign == "mod" && is_real) throw TypeError{"'mod' is for integers"};
  const auto divided_by = [&](const Rational& divisor) {
    if (divisor.is_zero()) return store_.sum(0);
    if (is_real) return store_.sum(a / divisor);
    // Where the dividend cannot be negative, rounding down is rounding toward zero.
    const std::optional<Range> range = bounds_.of(left.term());
    const bool is_natural = range && range->lowest >= 0 && divisor.sign() > 0;
    const Term quotient =
        is_natural ? store_.floor(a / divisor) : truncated_quotient(store_, left.term(), divisor.numerator());
    return sign == "/" ? quotient : store_.sum(a - store_.linear(quotient) * divisor);
  };
  const Term result = by_values_of(right.term(), divided_by,
                                   "a division by a variable is supported only if that has at most 4096 values");
  return {number(result), store_.zero(b), "the divisor can be zero"};
}

PartialValue Operations::word_arithmetic(std::string_view sign, const Value& left, const Value& right) {
  const bool is_signed = left.is_signed();
  if (sign == "+") return {word_of(is_signed, words_.sum(left.terms, right.terms))};
  if (sign == "-") return {word_of(is_signed, words_.difference(left.terms, right.terms))};
  if (sign == "*") return {word_of(is_signed, words_.product(left.terms, right.terms))};
  const auto [quotient, remainder] = words_.divide(left.terms, right.terms, is_signed);
  return {word_of(is_signed, sign == "/" ? quotient : remainder), !store_.any(right.terms), "the divisor can be zero"};
}

PartialValue Operations::shift(bool is_left, const Value& word, const Value& amount) {
  if (amount.type != Value::Type::integer && amount.type != Value::Type::unsigned_word) {
    throw TypeError{"a word is shifted by an integer or an unsigned word, not by " + type_text(amount)};
  }
  const auto amount_is = [&](int places) {
    if (!amount.is_word()) return store_.equal(as_number(amount), places);
    const bool fits = places < power(2, static_cast<int>(amount.terms.size()));
    return fits ? store_.pairwise_same(amount.terms, Words::constant(places, amount.terms.size())) : never;
  };
  Bits result = word.terms;
  Terms allowed;
  for (int places = 0; places <= static_cast<int>(word.terms.size()); ++places) {
    const Bits moved =
        Words::shifted(word.terms, is_left ? places : -places, word.is_signed() ? word.terms.back() : never);
    result = words_.choice(allowed.emplace_back(amount_is(places)), moved, result);
  }
  return {word_of(word.is_signed(), result), !store_.any(allowed),
          "the shift can be negative, or longer than the word"};
}

Value Operations::bits(const Value& word, const Value& highest, const Value& lowest) {
  const Integer from = as_constant(lowest);
  const Integer to = as_constant(highest);
  if (from < 0 || to < from || to >= static_cast<int>(as_word(word).terms.size())) {
    throw TypeError{"these are no bits of " + type_text(word) + ": write [highest : lowest]"};
  }
  return word_of(false, {word.terms.begin() + from.small(), word.terms.begin() + to.small() + 1});
}

PartialValue Operations::element(const Value& array, const Value& index) {
  if (array.type != Value::Type::array) throw TypeError{"expected an array, not " + type_text(array)};
  if (index.type != Value::Type::integer && !index.is_word()) {
    throw TypeError{"an index is an integer, not " + type_text(index)};
  }
  const Term number = index.is_word() ? words_.to_integer(index.terms, index.is_signed()) : index.term();
  const Linear position = store_.linear(number) - store_.linear(array.term());
  const auto last = static_cast<int>(array.elements.size()) - 1;
  Terms conditions;
  for (int i = 0; i < last; ++i) conditions.push_back(store_.equal(position, i));
  const Formula is_outside = store_.either(store_.negative(position), store_.less(last, position));
  return {values_.first_of(conditions, array.elements), is_outside, "the index can be outside the array"};
}

Value Operations::cast(bool is_signed, const Value& width, const Value& operand) {
  if (operand.type != Value::Type::integer) throw TypeError{"expected an integer, not " + type_text(operand)};
  return word_of(is_signed, words_.of_integer(operand.term(), as_width(width)));
}

std::optional<Value> Operations::unary_function(std::string_view function, const Value& operand) {
  const auto whole = [](Term term) { return Value::scalar(Value::Type::integer, term); };
  if (function == "abs") {
    const Linear& number = as_number(operand);
    return Value::scalar(operand.type, store_.choice(store_.negative(number), store_.sum(-number), operand.term()));
  }
  if (function == "floor") return whole(store_.floor(as_number(operand)));
  if (function == "toint") {
    if (operand.type == Value::Type::integer) return operand;
    if (!operand.is_word()) as_formula(operand);
    return whole(words_.to_integer(operand.terms, operand.is_signed()));
  }
  if (function == "bool") {
    if (operand.type == Value::Type::integer) return Value::boolean(!store_.zero(as_number(operand)));
    const bool is_one_bit = operand.type == Value::Type::unsigned_word && operand.terms.size() == 1;
    return Value::boolean(is_one_bit ? operand.term() : as_formula(operand));
  }
  if (function == "word1") return word_of(false, {as_formula(operand)});
  if (function == "signed" || function == "unsigned") return word_of(function == "signed", as_word(operand).terms);
  if (function == "sizeof") return whole(store_.sum(static_cast<int>(as_word(operand).terms.size())));
  return std::nullopt;
}

std::optional<Value> Operations::binary_function(std::string_view function, const Value& first, const Value& second) {
  if (function == "min" || function == "max") {
    return values_.first_of({less(first, second).negated_if(function == "max")}, {first, second});
  }
  if (function == "extend") {
    const Integer more = as_constant(second);
    if (more < 0 || more > widest_word) throw TypeError{"a word is extended by 0 to 1024 bits"};
    const std::size_t width = as_word(first).terms.size() + static_cast<std::size_t>(more.small());
    return word_of(first.is_signed(), Words::extended(first.terms, width, first.is_signed()));
  }
  if (function == "resize") {
    const std::size_t width = as_width(second);
    Bits bits = Words::extended(as_word(first).terms, std::max(width, first.terms.size()), first.is_signed());
    // A signed word keeps its sign when it shrinks.
    if (first.is_signed()) bits[width - 1] = bits.back();
    bits.resize(width);
    return word_of(first.is_signed(), bits);
  }
  if (function == "uwconst" || function == "swconst") {
    const bool is_signed = function == "swconst";
    const Integer values = power(2, static_cast<int>(as_width(second)));
    const Integer lowest = is_signed ? -values / 2 : 0;
    const Integer number = as_constant(first);
    if (number < lowest || number >= lowest + values) throw TypeError{"this constant does not fit its width"};
    return word_of(is_signed, Words::constant(number, as_width(second)));
  }
  return std::nullopt;
}

Value Operations::call(std::string_view function, const std::vector<Value>& arguments) {
  if (function == "count" && !arguments.empty()) {
    LinearSum total;
    for (const Value& argument : arguments) {
      total.add(store_.linear(words_.to_integer({as_formula(argument)}, false)), 1);
    }
    return Value::scalar(Value::Type::integer, store_.sum(total.take()));
  }
  std::optional<Value> result;
  if (arguments.size() == 1) result = unary_function(function, arguments[0]);
  if (arguments.size() == 2) result = binary_function(function, arguments[0], arguments[1]);
  if (result) return *result;
  throw TypeError{"the function " + in_quotes(function) + " of " + counted(arguments.size(), "argument") +
                  " is not supported"};
}

}  // namespace ctlfo::core::ctl::smv
