// Statements (C11 6.8), and assertions in comments.
#include "ctlfo/c/parser/keywords.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {

Statement& Parser::add(StatementKind kind, const Token& first) {
  budget_.retain(sizeof(Statement));
  return unit_.statements.emplace_back(Statement{kind, first.place, first.text});
}

void Parser::open_scope(Statement& scope) {
  scope.is_scope = true;
  scope.outer_scope = std::exchange(scope_, &scope);
}

// In the current scope of names, which the caller opens.
Statement* Parser::block() {
  Statement& result = add(StatementKind::block, peek());
  Statement* const outer = scope_;
  open_scope(result);
  expect("{");
  while (accept("__label__")) {
    do {
      const Token& label = name("a label");
      scopes_.back().local_labels[label.text] =
          unit_.texts.emplace_back(std::string(label.text) + "." + std::to_string(next_));
    } while (accept(","));
    expect(";");
  }
  while (!accept("}")) {
    if (peek().kind == TokenKind::end) result.place.fail("this '{' is never closed");
    result.parts.push_back(peek().kind == TokenKind::annotation ? annotation() : statement());
  }
  result.locals = scopes_.back().locals;
  scope_ = outer;
  return &result;
}

Statement* Parser::scoped_block() {
  scopes_.emplace_back();
  Statement* const result = block();
  scopes_.pop_back();
  return result;
}

std::string_view Parser::label_name() {
  const std::string_view written = name("a label").text;
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (const auto found = scope->local_labels.find(written); found != scope->local_labels.end()) return found->second;
  }
  return written;
}

const Statement* Parser::for_loop(const Token& keyword) {
  scopes_.emplace_back();
  expect("(");
  Statement& whole = add(StatementKind::block, keyword);
  Statement* const outer = scope_;
  open_scope(whole);
  Statement& loop = add(StatementKind::loop, keyword);
  whole.parts = {statement(), &loop};
  if (!peek().is(";")) loop.expression = expression();
  expect(";");
  Statement& after_turn = add(StatementKind::expression, peek());
  if (!peek().is(")")) after_turn.expression = expression();
  expect(")");
  loop.parts = {statement(), &after_turn};
  whole.locals = scopes_.back().locals;
  scope_ = outer;
  scopes_.pop_back();
  return &whole;
}

bool Parser::starts_label() const { return peek().is("case") || (peek().kind == TokenKind::name && peek(1).is(":")); }

// A label stands alone, before the statement that it marks, so that a long run of labels does not nest.
const Statement* Parser::labelled() {
  Statement& whole = add(StatementKind::block, peek());
  while (starts_label()) {
    const bool is_case = peek().is("case") || peek().is("default");
    Statement& label = add(is_case ? StatementKind::case_label : StatementKind::label, peek());
    if (accept("case")) {
      label.expression = constant_expression();
      label.last_case = accept("...") ? constant_expression() : label.expression;
    } else if (!accept("default")) {
      label.text = label_name();
      function_->label_scopes[label.text] = scope_;
    }
    expect(":");
    whole.parts.push_back(&label);
  }
  if (!peek().is("}")) whole.parts.push_back(statement());
  return &whole;
}

// An empty template without outputs, such as the barrier `asm volatile("" ::: "memory")`, does nothing.
const Statement* Parser::assembly() {
  Statement& result = add(StatementKind::obstacle, take());
  result.text = "inline assembly is";
  while (peek().kind == TokenKind::name) take();
  const bool has_no_operands = peek(2).is(")") || (peek(2).is(":") && peek(3).is(":") && peek(4).is(":"));
  if (peek(1).is("\"\"") && has_no_operands) result.kind = StatementKind::block;
  skip_parentheses();
  expect(";");
  return &result;
}

// `assert CONDITION;` or `assert NAME: CONDITION;`, once or more, in the annotation language ACSL.
const Statement* Parser::annotation() {
  Statement& whole = add(StatementKind::block, take());
  in_annotation_ = true;
  build_.set_mathematical(true);
  while (peek().kind != TokenKind::annotation_end) {
    Statement& assertion = add(StatementKind::annotation, peek());
    expect("assert");
    if (peek().kind == TokenKind::name && peek(1).is(":")) next_ += 2;
    assertion.expression = expression();
    if (peek().kind != TokenKind::annotation_end) expect(";");
    whole.parts.push_back(&assertion);
  }
  take();
  in_annotation_ = false;
  build_.set_mathematical(false);
  return &whole;
}

const Statement* Parser::keyword_statement() {
  if (peek().is("else")) fail_expecting("a statement");
  const Token& keyword = take();
  if (keyword.is("for")) return for_loop(keyword);
  if (keyword.is("if") || keyword.is("while") || keyword.is("switch")) {
    const StatementKind unless_branch = keyword.is("while") ? StatementKind::loop : StatementKind::selection;
    Statement& result = add(keyword.is("if") ? StatementKind::branch : unless_branch, keyword);
    result.expression = parenthesised();
    result.parts.push_back(statement());
    if (keyword.is("if") && accept("else")) result.parts.push_back(statement());
    return &result;
  }
  Statement& result = add(keyword.is("break") ? StatementKind::leave : StatementKind::repeat, keyword);
  if (keyword.is("do")) {
    result.kind = StatementKind::do_loop;
    result.parts.push_back(statement());
    expect("while");
    result.expression = parenthesised();
  } else if (keyword.is("goto") && accept("*")) {
    result = {StatementKind::obstacle, keyword.place, "a computed 'goto' is", expression()};
  } else if (keyword.is("goto")) {
    result = {StatementKind::jump, peek().place, label_name()};
  } else if (keyword.is("return")) {
    result.kind = StatementKind::exit;
    if (!peek().is(";")) result.expression = expression();
    if (result.expression != nullptr) build_.note_conversion(result.expression, function_->type->target);
  } else if (keyword.is("default")) {
    fail_expecting("':'");
  }
  expect(";");
  return &result;
}

const Statement* Parser::statement() {
  const Nesting nesting = nested();
  assert(function_ != nullptr);
  // To a compiler an annotation is a comment, so it cannot be all of a loop's body or a branch's arm.
  if (peek().kind == TokenKind::annotation) {
    Statement& pair = add(StatementKind::block, peek());
    pair.parts.push_back(annotation());
    if (!peek().is("}")) pair.parts.push_back(statement());
    return &pair;
  }
  if (starts_label()) return labelled();
  if (peek().is("{")) return scoped_block();
  if (keyword_of(peek()) == Keyword::statement) return keyword_statement();
  if (is_asm(peek()) && lookup(peek().text) == nullptr) return assembly();
  Statement& result = add(StatementKind::expression, peek());
  const bool is_extended_expression = peek().is("__extension__") && !starts_type(1);
  if ((starts_type() && !is_extended_expression) || peek().is("_Static_assert")) return declaration();
  if (!peek().is(";")) result.expression = expression();
  expect(";");
  return &result;
}

}  // namespace ctlfo::core::ctl::c
