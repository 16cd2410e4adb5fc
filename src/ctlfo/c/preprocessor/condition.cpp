#include "ctlfo/c/preprocessor/condition.hpp"

#include "ctlfo/c/literals.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// Both types have 64 bits, and in two's complement most operators are the same for both.
struct Word {
  std::uint64_t bits = 0;
  bool is_unsigned = false;

  static Word truth(bool value) { return {value ? 1U : 0U}; }
  bool holds() const { return bits != 0; }
  std::int64_t as_signed() const { return static_cast<std::int64_t>(bits); }
  bool is_negative() const { return !is_unsigned && as_signed() < 0; }
};

// A negative count shifts the other way, as in gcc.
Word shifted(Word value, Word count, bool leftward) {
  const std::uint64_t distance = count.is_negative() ? -count.bits : count.bits;
  if (leftward != count.is_negative()) return {distance < 64 ? value.bits << distance : 0, value.is_unsigned};
  const std::uint64_t fill = value.is_negative() ? ~std::uint64_t{0} : 0;
  return {distance < 64 ? ((value.bits ^ fill) >> distance) ^ fill : fill, value.is_unsigned};
}

std::uint64_t quotient(Word a, Word b) {
  if (a.is_unsigned || b.is_unsigned) return a.bits / b.bits;
  return b.as_signed() == -1 ? -a.bits : static_cast<std::uint64_t>(a.as_signed() / b.as_signed());
}

Word combined(std::string_view sign, Word a, Word b) {
  const bool is_unsigned = a.is_unsigned || b.is_unsigned;
  const bool less = is_unsigned ? a.bits < b.bits : a.as_signed() < b.as_signed();
  const bool equal = a.bits == b.bits;
  if (sign == "||") return Word::truth(a.holds() || b.holds());
  if (sign == "&&") return Word::truth(a.holds() && b.holds());
  if (sign == "==" || sign == "!=") return Word::truth(equal == (sign == "=="));
  if (sign == "<" || sign == ">=") return Word::truth(less == (sign == "<"));
  if (sign == "<=" || sign == ">") return Word::truth((less || equal) == (sign == "<="));
  if (sign == "<<" || sign == ">>") return shifted(a, b, sign == "<<");
  switch (sign[0]) {
    case '|': return {a.bits | b.bits, is_unsigned};
    case '^': return {a.bits ^ b.bits, is_unsigned};
    case '&': return {a.bits & b.bits, is_unsigned};
    case '+': return {a.bits + b.bits, is_unsigned};
    case '-': return {a.bits - b.bits, is_unsigned};
    case '*': return {a.bits * b.bits, is_unsigned};
    case '/': return {b.holds() ? quotient(a, b) : 0, is_unsigned};
    default: return {b.holds() ? a.bits - quotient(a, b) * b.bits : 0, is_unsigned};
  }
}

Word word_of(const Integer& value, bool is_unsigned) {
  const Integer half = std::int64_t{1} << 32;
  const auto high = static_cast<std::uint64_t>(floor_div(value, half).small());
  return {high << 32 | static_cast<std::uint64_t>(floor_mod(value, half).small()), is_unsigned};
}

// Each method's `counts` is false in an operand that `&&`, `||` or `?:` skips, where dividing by zero is no error.
class ConditionParser {
 public:
  explicit ConditionParser(const Tokens& tokens) : next_(tokens.begin()) {}

  bool whole() {
    const Word value = conditional(true);
    if (next_->kind != TokenKind::end) next_->place.fail("expected an operator, not " + in_quotes(next_->text));
    return value.holds();
  }

 private:
  Nesting nested() {
    return {depth_, max_nesting, [&] { next_->place.fail("a condition may be nested at most 1000 deep"); }};
  }

  bool accept(std::string_view sign) {
    if (!next_->is(sign)) return false;
    ++next_;
    return true;
  }

  void expect(std::string_view sign) {
    if (!accept(sign)) next_->place.fail("expected " + in_quotes(sign) + " in this condition");
  }

  Word conditional(bool counts) {
    const Word condition = binary(1, counts);
    if (!accept("?")) return condition;
    const Nesting nesting = nested();
    const Word then = conditional(counts && condition.holds());
    expect(":");
    const Word otherwise = conditional(counts && !condition.holds());
    return {condition.holds() ? then.bits : otherwise.bits, then.is_unsigned || otherwise.is_unsigned};
  }

  Word binary(int least_precedence, bool counts) {
    Word left = unary(counts);
    while (precedence_of(*next_) >= least_precedence) {
      const Token& sign = *next_++;
      const bool is_decided = sign.is(left.holds() ? "||" : "&&");
      const Word right = binary(precedence_of(sign) + 1, counts && !is_decided);
      if (counts && !right.holds() && (sign.is("/") || sign.is("%"))) sign.place.fail("division by zero in '#if'");
      left = combined(sign.text, left, right);
    }
    return left;
  }

  Word unary(bool counts) {
    const Nesting nesting = nested();
    if (accept("+")) return unary(counts);
    if (accept("-")) return combined("-", {}, unary(counts));
    if (accept("~")) return combined("^", {~std::uint64_t{0}}, unary(counts));
    if (accept("!")) return Word::truth(!unary(counts).holds());
    if (!accept("(")) return operand();
    const Word inner = conditional(counts);
    expect(")");
    return inner;
  }

  Word operand() {
    const Token& token = *next_;
    if (token.kind == TokenKind::end) token.place.fail("this condition is incomplete");
    ++next_;
    if (token.kind == TokenKind::name) return Word::truth(token.is("true"));
    if (token.kind == TokenKind::character) {
      return word_of(read_character_literal(token), is_among(encoding_prefix(token), {"u", "U"}));
    }
    if (token.kind != TokenKind::number || is_floating_literal(token)) {
      token.place.fail("expected an integer, not " + in_quotes(token.text));
    }
    const IntegerLiteral literal = read_integer_literal(token);
    const Integer highest = std::numeric_limits<std::int64_t>::max();
    if (literal.value > highest * 2 + 1) token.place.fail("this number is too large for '#if'");
    return word_of(literal.value, literal.has_u || literal.value > highest);
  }

  Tokens::const_iterator next_;
  std::size_t depth_ = 0;
};

}  // namespace

bool evaluate_condition(const Tokens& tokens) { return ConditionParser(tokens).whole(); }

}  // namespace ctlfo::core::ctl::c
