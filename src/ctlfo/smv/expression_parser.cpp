#include "ctlfo/smv/expression_parser.hpp"

namespace ctlfo::core::ctl::smv {

// Loosest first.
enum class ExpressionParser::Level : std::uint8_t {
  implication,
  equivalence,
  choice,
  disjunction,
  conjunction,
  until,
  comparison,
  membership,
  set_union,
  range,
  shift,
  sum,
  product,
  concatenation,
  operand,
};

const Token& ExpressionParser::take() {
  budget_.charge(4);
  const Token& token = peek();
  if (token.kind != Token::Kind::end) ++position_;
  return token;
}

bool ExpressionParser::accept(std::string_view spelling) {
  if (!peek().is(spelling)) return false;
  take();
  return true;
}

void ExpressionParser::expect(std::string_view spelling) {
  if (!accept(spelling)) fail_expecting(in_quotes(spelling));
}

void ExpressionParser::fail_expecting(std::string_view what) const {
  const Token& found = peek();
  std::string description = found.kind == Token::Kind::end ? "the end of the input" : in_quotes(found.text);
  if (found.kind == Token::Kind::keyword) description = "the keyword " + description;
  source_.fail(found.offset, "expected " + std::string(what) + ", not " + description);
}

std::string ExpressionParser::text_since(std::size_t position) const {
  std::string text;
  for (std::size_t i = position; i < position_; ++i) {
    const bool follows_space = i > position && tokens_[i].offset > tokens_[i - 1].offset + tokens_[i - 1].text.size();
    text.append(follows_space ? " " : "").append(tokens_[i].text);
  }
  return text;
}

Nesting ExpressionParser::nested() {
  return {depth_, max_nesting, [&] { source_.fail(peek().offset, "an expression may be nested at most 1000 deep"); }};
}

ExpressionId ExpressionParser::add(Form form, const Token& token, std::vector<ExpressionId> operands) {
  budget_.retain(2 * sizeof(Expression) + operands.size() * sizeof(ExpressionId));
  return tree_.expressions.add({form, token.text, token.offset, std::move(operands)});
}

std::optional<ExpressionParser::Level> ExpressionParser::level_of(const Token& token) const {
  using enum Level;
  constexpr std::array<std::pair<std::string_view, Level>, 28> levels{
      {{"->", implication},   {"<->", equivalence}, {"?", choice},        {"|", disjunction},   {"xor", disjunction},
       {"xnor", disjunction}, {"&", conjunction},   {"U", until},         {"V", until},         {"S", until},
       {"T", until},          {"=", comparison},    {"!=", comparison},   {"<", comparison},    {">", comparison},
       {"<=", comparison},    {">=", comparison},   {"in", membership},   {"union", set_union}, {"..", range},
       {"<<", shift},         {">>", shift},        {"+", sum},           {"-", sum},           {"*", product},
       {"/", product},        {"mod", product},     {"::", concatenation}}};
  if (is_in_brackets_ && token.is("U")) return std::nullopt;
  const auto* const found = std::ranges::find_if(levels, [&](const auto& entry) { return token.is(entry.first); });
  return found == levels.end() ? std::nullopt : std::optional(found->second);
}

ExpressionId ExpressionParser::expression() {
  const bool was_in_brackets = std::exchange(is_in_brackets_, false);
  const ExpressionId result = binary(Level::implication);
  is_in_brackets_ = was_in_brackets;
  return result;
}

Written ExpressionParser::written() {
  const std::size_t start = position_;
  const ExpressionId formula = expression();
  return {formula, text_since(start), tokens_[start].offset};
}

ExpressionId ExpressionParser::range() {
  const ExpressionId lowest = binary(Level::shift);
  if (!peek().is("..")) fail_expecting("'..'");
  return continued(lowest, Level::range);
}

// An expression whose operators bind at least as tightly as `least`.
ExpressionId ExpressionParser::binary(Level least) {
  const Nesting nesting = nested();
  const bool is_temporal = least <= Level::comparison && sees_temporal_prefix();
  ExpressionId left = is_temporal ? temporal_prefix() : prefixed();
  for (auto level = level_of(peek()); level && *level >= least; level = level_of(peek())) {
    left = continued(left, *level);
  }
  return left;
}

// At an operator of that level. `->` and `?:` group to the right, and all others to the left.
ExpressionId ExpressionParser::continued(ExpressionId left, Level level) {
  const Token& sign = take();
  if (level == Level::choice) {
    const ExpressionId then = expression();
    expect(":");
    const ExpressionId otherwise = binary(Level::choice);
    return add(Form::cases, sign,
               {left, then, add(Form::truth, {Token::Kind::keyword, "TRUE", sign.offset}), otherwise});
  }
  const Level tighter = level == Level::implication ? level : static_cast<Level>(static_cast<int>(level) + 1);
  const ExpressionId right = binary(tighter);
  if (level == Level::range) return add(Form::range, sign, {left, right});
  return add(level == Level::until ? Form::temporal : Form::binary, sign, {left, right});
}

// Negations in front of a temporal operator apply to all that it does.
bool ExpressionParser::sees_temporal_prefix() const {
  std::size_t ahead = 0;
  while (ahead <= max_nesting && peek(ahead).is("!")) ++ahead;
  constexpr std::array<std::string_view, 19> operators{"EX",  "AX",  "EF", "AF", "EG", "AG", "E", "A", "EBF", "ABF",
                                                       "EBG", "ABG", "X",  "F",  "G",  "Y",  "Z", "H", "O"};
  return peek(ahead).kind == Token::Kind::keyword && contains(operators, peek(ahead).text);
}

// `1..5`, after a bounded operator of CTL.
std::vector<ExpressionId> ExpressionParser::numbers_of_steps() {
  const auto number = [&] {
    if (peek().kind != Token::Kind::integer) fail_expecting("a number of steps");
    return add(Form::integer, take());
  };
  const ExpressionId least = number();
  expect("..");
  return {least, number()};
}

ExpressionId ExpressionParser::temporal_prefix() {
  const Nesting nesting = nested();
  const Token& word = take();
  if (word.is("!")) return add(Form::prefix, word, {temporal_prefix()});
  if (word.is("E") || word.is("A")) return until_in_brackets(word);
  std::vector<ExpressionId> bounds;
  if (word.text.size() == 3) {
    bounds = numbers_of_steps();
  } else if (contains(std::string_view("FGHO"), word.text[0]) && accept("[")) {
    bounds = list_until("]");
    if (bounds.size() != 2) source_.fail(word.offset, "expected two bounds, as in 'F [0, 5] p'");
  }
  const ExpressionId operand = sees_temporal_prefix() ? temporal_prefix() : binary(Level::comparison);
  return add(Form::temporal, word, joined(std::vector{operand}, bounds));
}

// `[f U g]` or `[f BU 1..5 g]`
ExpressionId ExpressionParser::until_in_brackets(const Token& quantifier) {
  expect("[");
  const bool was_in_brackets = std::exchange(is_in_brackets_, true);
  const ExpressionId left = binary(Level::implication);
  std::vector<ExpressionId> bounds;
  if (accept("BU")) {
    bounds = numbers_of_steps();
  } else {
    expect("U");
  }
  const ExpressionId right = binary(Level::implication);
  is_in_brackets_ = was_in_brackets;
  expect("]");
  const Token name{Token::Kind::keyword, quantifier.is("E") ? "EU" : "AU", quantifier.offset};
  return add(Form::temporal, name, joined(std::vector{left, right}, bounds));
}

ExpressionId ExpressionParser::prefixed() {
  if (!peek().is("!") && !peek().is("-")) return with_selectors(primary());
  const Nesting nesting = nested();
  const Token& sign = take();
  return add(Form::prefix, sign, {prefixed()});
}

ExpressionId ExpressionParser::with_selectors(ExpressionId base) {
  if (!peek().is(".") && !peek().is("[")) return base;
  const Nesting nesting = nested();
  const Token& sign = take();
  if (sign.is(".")) {
    const bool is_part = peek().kind == Token::Kind::name || peek().kind == Token::Kind::integer;
    if (!is_part) fail_expecting("a name");
    return with_selectors(add(Form::field, take(), {base}));
  }
  std::vector operands{base, expression()};
  if (accept(":")) operands.push_back(expression());
  expect("]");
  const Form form = operands.size() == 2 ? Form::index : Form::bits;
  return with_selectors(add(form, sign, std::move(operands)));
}

ExpressionId ExpressionParser::name(std::string_view what) {
  if (peek().kind != Token::Kind::name) fail_expecting(what);
  return add(Form::name, take());
}

ExpressionId ExpressionParser::path() { return with_selectors(peek().is("self") ? primary() : name("a name")); }

std::vector<ExpressionId> ExpressionParser::list_until(std::string_view closing) {
  std::vector<ExpressionId> items;
  if (closing == ")" && accept(closing)) return items;
  do {
    items.push_back(expression());
  } while (accept(","));
  expect(closing);
  return items;
}

ExpressionId ExpressionParser::primary() {
  const Token& token = peek();
  switch (token.kind) {
    case Token::Kind::integer: return add(Form::integer, take());
    case Token::Kind::real: return add(Form::real, take());
    case Token::Kind::word: return add(Form::word, take());
    case Token::Kind::keyword: return keyword_expression();
    case Token::Kind::name:
      take();
      return accept("(") ? add(Form::call, token, list_until(")")) : add(Form::name, token);
    default: break;
  }
  if (accept("{")) return add(Form::set, token, list_until("}"));
  if (accept("[")) return add(Form::array, token, list_until("]"));
  if (!accept("(")) fail_expecting("an expression");
  const ExpressionId inner = expression();
  expect(")");
  return inner;
}

ExpressionId ExpressionParser::keyword_expression() {
  const Token& word = peek();
  if (word.is("TRUE") || word.is("FALSE")) return add(Form::truth, take());
  if (word.is("self")) return add(Form::name, take());
  if (word.is("case")) return cases();
  if (!word.is("next") && !word.is("signed") && !word.is("unsigned")) fail_expecting("an expression");
  take();
  if (!word.is("next") && accept("word")) {
    expect("[");
    const ExpressionId width = expression();
    expect("]");
    expect("(");
    const ExpressionId operand = expression();
    expect(")");
    return add(Form::cast, word, {width, operand});
  }
  expect("(");
  return add(Form::call, word, list_until(")"));
}

ExpressionId ExpressionParser::cases() {
  const Token& word = take();
  std::vector<ExpressionId> operands;
  do {
    operands.push_back(expression());
    expect(":");
    operands.push_back(expression());
    expect(";");
  } while (!accept("esac"));
  return add(Form::cases, word, std::move(operands));
}

}  // namespace ctlfo::core::ctl::smv
