// Expressions, by precedence climbing, and literals.
#include "ctlfo/c/parser.hpp"

#include "ctlfo/syntax/suggestion.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// 0 for a token that is no binary operator.
int precedence_of(const Token& token) {
  static constexpr std::array<std::string_view, 10> levels = {" || ",    " && ",        " | ",     " ^ ",   " & ",
                                                              " == != ", " < > <= >= ", " << >> ", " + - ", " * / % "};
  if (token.kind != TokenKind::sign) return 0;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (levels[i].find(" " + token.text + " ") != std::string_view::npos) return static_cast<int>(i) + 1;
  }
  return 0;
}

bool is_keyword(const Token& token) {
  return contains(std::array{"if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue",
                             "goto", "return", "int", "void"},
                  token.text);
}

template <class... Parts>
std::vector<Expression> operands_of(Parts... parts) {
  std::vector<Expression> operands;
  (operands.push_back(std::move(parts)), ...);
  return operands;
}

Value read_number(Store& store, const Token& token) {
  std::string_view digits = token.text;
  if (digits.size() > max_digits) token.place.fail("a number may have at most 100000 digits");
  const char marker = digits.size() > 1 && digits[0] == '0' ? static_cast<char>(digits[1] | 0x20) : ' ';
  const int base = marker == 'x' ? 16 : marker == 'b' ? 2 : digits[0] == '0' ? 8 : 10;
  if (digits.find_first_of(base == 16 ? "." : ".eE") != std::string_view::npos) {
    token.place.unsupported("floating-point numbers are");
  }
  digits.remove_prefix(base == 16 || base == 2 ? 2 : 0);
  Type type;
  for (; !digits.empty() && contains(std::string_view("uUlL"), digits.back()); digits.remove_suffix(1)) {
    type.is_unsigned = type.is_unsigned || (digits.back() | 0x20) == 'u';
    if ((digits.back() | 0x20) == 'l') type.bits = 64;
  }
  const std::string_view allowed =
      base == 16 ? "0123456789abcdefABCDEF" : std::string_view("0123456789").substr(0, static_cast<std::size_t>(base));
  if (digits.empty() || digits.find_first_not_of(allowed) != std::string_view::npos) {
    token.place.fail(in_quotes(token.text) + " is not a number");
  }
  const Integer value = Integer::parse(digits, base);
  if (type.is_unsigned && value > type.highest()) type.bits = 64;
  if (type.is_unsigned && value > type.highest()) token.place.fail("this number is too large for any unsigned type");
  return {store.sum(value), type};
}

int read_character(const Token& token) {
  constexpr std::string_view escapes = "n\nt\tr\ra\ab\bf\fv\v\\\\''\"\"??";
  const std::string_view text = std::string_view(token.text).substr(1, token.text.size() - 2);
  if (text.size() == 1) return static_cast<signed char>(text[0]);
  for (std::size_t i = 0; text.size() == 2 && text[0] == '\\' && i < escapes.size(); i += 2) {
    if (escapes[i] == text[1]) return escapes[i + 1];
  }
  const bool hexadecimal = text.starts_with("\\x");
  const std::string_view digits = text.substr(std::min<std::size_t>(hexadecimal ? 2 : 1, text.size()));
  if (!text.starts_with("\\") || digits.empty() || digits.size() > 3 ||
      digits.find_first_not_of(hexadecimal ? "0123456789abcdefABCDEF" : "01234567") != std::string_view::npos) {
    token.place.fail("a character literal must hold one ASCII character or escape");
  }
  return static_cast<signed char>(Integer::parse(digits, hexadecimal ? 16 : 8).small());
}

}  // namespace

Expression Parser::node(ExpressionKind kind, const Token& token, std::vector<Expression> operands, Type type) {
  Expression result{kind, token, {always, type}, std::move(operands)};
  for (const Expression& operand : result.operands) result.height = std::max(result.height, operand.height + 1);
  if (result.height > max_nesting) token.place.fail("an expression may be at most 1000 operators deep");
  const auto is_constant = [](const Expression& operand) { return operand.kind == ExpressionKind::constant; };
  const auto value = [&](std::size_t i) { return result.operands[i].value; };
  // A constant on the left may decide a logical operator, whatever is on the right.
  if (kind == ExpressionKind::binary && is_constant(result.operands[0]) &&
      token.is(as_condition(store_, value(0)).is_true() ? "||" : "&&")) {
    return {ExpressionKind::constant, token, {as_condition(store_, value(0)), {}}, {}};
  }
  if (!all_of(result.operands, is_constant)) return result;
  std::optional<Value> folded;
  if (kind == ExpressionKind::unary) folded = apply_unary(store_, token.text, value(0));
  if (kind == ExpressionKind::binary) folded = apply_binary(store_, factory_, token.text, value(0), value(1));
  if (kind == ExpressionKind::conditional) folded = apply_conditional(store_, value(0), value(1), value(2));
  if (kind == ExpressionKind::cast && type.kind == Type::Kind::integer) folded = convert(store_, value(0), type);
  if (!folded || !store_.is_number(as_number(store_, *folded))) return result;
  return {ExpressionKind::constant, token, {as_number(store_, *folded), folded->type}, {}};
}

Integer Parser::constant() {
  const Place place = peek().place;
  const Expression value = conditional();
  if (value.kind != ExpressionKind::constant) place.fail("expected a constant expression");
  return store_.linear(as_number(store_, value.value)).constant().numerator();
}

Expression Parser::expression() {
  Expression left = assignment();
  while (peek().is(",")) {
    const Token& comma = take();
    left = node(ExpressionKind::comma, comma, operands_of(std::move(left), assignment()));
  }
  return left;
}

void Parser::require_assignable(const Expression& target) const {
  if (target.kind != ExpressionKind::variable) target.token.place.fail("only a variable can be assigned");
  if (std::get<Variable>(*lookup(target.token.text)).is_const) {
    target.token.place.fail(in_quotes(target.token.text) + " is const");
  }
}

Expression Parser::assignment() {
  Expression left = conditional();
  if (peek().kind != TokenKind::sign || !peek().text.ends_with('=')) return left;
  const Nesting nesting = nested();
  require_assignable(left);
  const Token& sign = take();
  return node(ExpressionKind::assignment, sign, operands_of(std::move(left), assignment()));
}

Expression Parser::conditional() {
  Expression condition = binary(1);
  if (!peek().is("?")) return condition;
  const Nesting nesting = nested();
  const Token& sign = take();
  Expression then = expression();
  expect(":");
  return node(ExpressionKind::conditional, sign, operands_of(std::move(condition), std::move(then), conditional()));
}

Expression Parser::binary(int least_precedence) {
  Expression left = unary();
  while (precedence_of(peek()) >= least_precedence) {
    const Token& sign = take();
    left = node(ExpressionKind::binary, sign, operands_of(std::move(left), binary(precedence_of(sign) + 1)));
  }
  return left;
}

Expression Parser::unary() {
  const Nesting nesting = nested();
  const Token& sign = peek();
  if (sign.is("*") || sign.is("&")) sign.place.unsupported("pointers are");
  if (sign.is("sizeof")) sign.place.unsupported("'sizeof' is");
  if (accept("+") || accept("-") || accept("!") || accept("~")) {
    return node(ExpressionKind::unary, sign, operands_of(unary()));
  }
  if (accept("++") || accept("--")) {
    Expression target = unary();
    require_assignable(target);
    const Token compound{TokenKind::sign, sign.text.substr(1) + "=", sign.place, sign.line};
    return node(ExpressionKind::assignment, compound,
                operands_of(std::move(target), Expression{.value = {store_.sum(1), {}}}));
  }
  if (!sign.is("(") || !starts_type(1)) return postfix();
  take();
  const Type type = pointers(specifiers().type);
  if (type.kind == Type::Kind::pointer) sign.place.unsupported("pointers are");
  expect(")");
  return node(ExpressionKind::cast, sign, operands_of(unary()), type);
}

Expression Parser::postfix() {
  Expression operand = primary();
  if (peek().is("++") || peek().is("--")) {
    require_assignable(operand);
    operand = node(ExpressionKind::postfix, take(), operands_of(std::move(operand)));
  }
  if (peek().is("[")) peek().place.unsupported("arrays are");
  if (peek().is(".") || peek().is("->")) peek().place.unsupported("structures and unions are");
  return operand;
}

Expression Parser::identifier() {
  const Token& word = take();
  const Meaning* meaning = lookup(word.text);
  if (meaning == nullptr && accept("(")) {
    std::vector<Expression> arguments;
    while (!accept(")")) {
      arguments.push_back(assignment());
      if (!peek().is(")") && !accept(",")) fail_expecting("',' or ')'");
    }
    return node(ExpressionKind::call, word, std::move(arguments));
  }
  if (meaning == nullptr) {
    if (unit_.functions.contains(word.text)) word.place.unsupported("function pointers are");
    std::vector<std::string_view> known;
    for (const auto& scope : scopes_) {
      for (const auto& [text, other] : scope) {
        if (std::holds_alternative<Variable>(other)) known.push_back(text);
      }
    }
    word.place.fail(in_quotes(word.text) + " is not declared" + suggestion(word.text, known));
  }
  if (const auto* number = std::get_if<Integer>(meaning)) {
    return {ExpressionKind::constant, word, {store_.sum(*number), {}}, {}};
  }
  if (std::holds_alternative<Type>(*meaning)) {
    word.place.fail("expected an expression, not the type " + in_quotes(word.text));
  }
  const Value variable = std::get<Variable>(*meaning).value;
  if (variable.type.kind == Type::Kind::pointer) word.place.unsupported("pointers are");
  return {ExpressionKind::variable, word, variable, {}};
}

Expression Parser::primary() {
  const Token& token = peek();
  if (token.kind == TokenKind::name && !is_keyword(token)) return identifier();
  if (token.is("(") && peek(1).is("{")) token.place.unsupported("statement expressions are");
  if (token.is("(")) return parenthesised();
  if (accept("?")) return {ExpressionKind::nondet, token, {}, {}};
  if (token.kind == TokenKind::number) return {ExpressionKind::constant, token, read_number(store_, take()), {}};
  if (token.kind == TokenKind::character) {
    return {ExpressionKind::constant, token, {store_.sum(read_character(take())), {}}, {}};
  }
  if (token.kind != TokenKind::string) fail_expecting("an expression");
  while (peek().kind == TokenKind::string) take();
  return {ExpressionKind::string, token, {}, {}};
}

}  // namespace ctlfo::core::ctl::c
