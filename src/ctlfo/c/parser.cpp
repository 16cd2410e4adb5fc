// Tokens, scopes and statements.
#include "ctlfo/c/parser.hpp"

namespace ctlfo::core::ctl::c {

Unit parse_unit(Store& store, const Tokens& tokens) { return Parser(store, tokens).unit(); }

Integer parse_constant(Store& store, const Tokens& tokens) {
  Parser parser(store, tokens);
  Integer value = parser.constant();
  parser.expect_end();
  return value;
}

Nesting Parser::nested() {
  return {depth_, max_nesting,
          [&] { peek().place.fail("statements and expressions may be nested at most 1000 deep"); }};
}

const Token& Parser::take() {
  store_.budget().charge(4);
  store_.budget().retain(sizeof(Expression));
  const Token& token = peek();
  next_ += token.kind == TokenKind::end ? 0 : 1;
  return token;
}

bool Parser::accept(std::string_view spelling) {
  if (!peek().is(spelling)) return false;
  take();
  return true;
}

void Parser::expect(std::string_view spelling) {
  if (!accept(spelling)) fail_expecting(in_quotes(spelling));
}

void Parser::expect_end() const {
  if (peek().kind != TokenKind::end) fail_expecting("an operator");
}

const Token& Parser::name(std::string_view what) {
  if (peek().kind != TokenKind::name) fail_expecting(what);
  return take();
}

void Parser::fail_expecting(std::string_view what) const {
  const Token& token = peek();
  const std::string found = token.kind == TokenKind::end ? "the end of the input"
                            : token.text.size() == 1 && (token.text[0] < ' ' || token.text[0] > '~')
                                ? token.place.source->describe(token.place.offset)
                                : in_quotes(token.text);
  token.place.fail("expected " + std::string(what) + ", not " + found);
}

const Parser::Meaning* Parser::lookup(const std::string& text) const {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (const auto found = scope->find(text); found != scope->end()) return &found->second;
  }
  return nullptr;
}

Unit Parser::unit() {
  while (peek().kind != TokenKind::end) {
    if (!accept(";")) declaration();
  }
  const auto main = unit_.functions.find("main");
  if (main == unit_.functions.end() || !main->second.body) peek().place.fail("the program has no function 'main'");
  return std::move(unit_);
}

Expression Parser::parenthesised() {
  expect("(");
  Expression inner = expression();
  expect(")");
  return inner;
}

// In the current scope, which the caller opens.
Statement Parser::block() {
  Statement result{StatementKind::block, peek()};
  expect("{");
  while (!accept("}")) {
    if (peek().kind == TokenKind::end) result.token.place.fail("this '{' is never closed");
    result.parts.push_back(statement());
  }
  return result;
}

Statement Parser::for_loop(Statement loop) {
  scopes_.emplace_back();
  expect("(");
  Statement whole{StatementKind::block, loop.token};
  whole.parts.push_back(statement());
  if (!peek().is(";")) loop.expression = expression();
  expect(";");
  Statement after_turn{StatementKind::expression, peek()};
  if (!peek().is(")")) after_turn.expression = expression();
  expect(")");
  loop.parts.push_back(statement());
  loop.parts.push_back(std::move(after_turn));
  whole.parts.push_back(std::move(loop));
  scopes_.pop_back();
  return whole;
}

// A label stands alone, before the statement that it marks, so that a long run of labels does not nest.
Statement Parser::labelled(Statement label) {
  expect(":");
  Statement whole{StatementKind::block, label.token};
  whole.parts.push_back(std::move(label));
  while (peek().is("case")) {
    whole.parts.push_back({StatementKind::case_label, take()});
    whole.parts.back().expression = Expression{.value = {store_.sum(constant()), {}}};
    expect(":");
  }
  if (!peek().is("}")) whole.parts.push_back(statement());
  return whole;
}

Statement Parser::statement() {
  const Nesting nesting = nested();
  if (starts_type() && !peek(1).is(":")) return declaration();
  Statement result{StatementKind::expression, peek()};
  const auto starts = [&](std::string_view keyword, StatementKind kind) {
    const bool found = accept(keyword);
    if (found) result.kind = kind;
    return found;
  };
  if (peek().is("{")) {
    scopes_.emplace_back();
    result = block();
    scopes_.pop_back();
    return result;
  }
  if (starts("for", StatementKind::loop)) return for_loop(std::move(result));
  if (starts("if", StatementKind::branch) || starts("while", StatementKind::loop) ||
      starts("switch", StatementKind::selection)) {
    result.expression = parenthesised();
    result.parts.push_back(statement());
    if (result.kind == StatementKind::branch && accept("else")) result.parts.push_back(statement());
    return result;
  }
  if (starts("case", StatementKind::case_label)) result.expression = Expression{.value = {store_.sum(constant()), {}}};
  if (result.expression || starts("default", StatementKind::case_label)) return labelled(std::move(result));
  if (peek().kind == TokenKind::name && peek(1).is(":")) return labelled({StatementKind::label, take()});
  if (starts("do", StatementKind::do_loop)) {
    result.parts.push_back(statement());
    expect("while");
    result.expression = parenthesised();
  } else if (starts("goto", StatementKind::jump)) {
    result.token = name("a label");
  } else if (!starts("break", StatementKind::leave) && !starts("continue", StatementKind::repeat)) {
    starts("return", StatementKind::exit);
    if (!peek().is(";")) result.expression = expression();
  }
  expect(";");
  return result;
}

}  // namespace ctlfo::core::ctl::c
