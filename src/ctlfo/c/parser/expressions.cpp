// Expressions (C11 6.5), by precedence climbing. ExpressionBuilder gives them their types.
#include "ctlfo/c/library.hpp"
#include "ctlfo/c/parser/keywords.hpp"
#include "ctlfo/c/parser/parser.hpp"
#include "ctlfo/syntax/suggestion.hpp"

namespace ctlfo::core::ctl::c {

Parser::Node Parser::constant_expression() {
  const Place place = peek().place;
  const Node value = conditional();
  if (!value->is(ExpressionKind::constant)) place.fail("expected a constant expression");
  return value;
}

Parser::Node Parser::expression() {
  Node left = assignment();
  while (peek().is(",")) {
    const Place place = take().place;
    left = build_.comma(place, left, assignment());
  }
  return left;
}

Parser::Node Parser::assignment() {
  const Node left = conditional();
  if (peek().kind != TokenKind::sign || !peek().text.ends_with('=')) return left;
  const Nesting nesting = nested();
  const Token& sign = take();
  return build_.assignment(ExpressionKind::assignment, sign.place, sign.text.substr(0, sign.text.size() - 1), left,
                           assignment());
}

Parser::Node Parser::conditional() {
  const Node condition = in_annotation_ ? implication() : binary(1);
  if (!peek().is("?")) return condition;
  const Nesting nesting = nested();
  const Place place = take().place;
  const Node then = peek().is(":") ? nullptr : expression();
  expect(":");
  return build_.conditional(place, condition, then, conditional());
}

// In annotations. `==>` binds to the right, and more tightly than `<==>`.
Parser::Node Parser::implication() {
  const auto negated = [&](Node operand) { return build_.unary({.text = "!", .place = operand->place}, operand); };
  const auto side = [&] {
    std::vector<Node> chain{binary(1)};
    while (accept("==>")) chain.push_back(binary(1));
    Node conclusion = chain.back();
    for (auto premise = chain.rbegin() + 1; premise != chain.rend(); ++premise) {
      conclusion = build_.binary((*premise)->place, "||", negated(*premise), conclusion);
    }
    return conclusion;
  };
  Node left = side();
  while (accept("<==>")) left = build_.binary(left->place, "==", negated(left), negated(side()));
  return left;
}

Parser::Node Parser::binary(int least_precedence) {
  // In annotations all comparisons bind alike, and `a < b <= c` is `a < b && b <= c`.
  const auto precedence = [&] {
    return precedence_of(in_annotation_ && is_comparison(peek().text) ? Token{TokenKind::sign, false, false, false, "<"}
                                                                      : peek());
  };
  Node left = unary();
  Node compared = nullptr;
  while (precedence() >= least_precedence) {
    const int own = precedence();
    const Token& sign = take();
    const Node right = binary(own + 1);
    const bool is_link = in_annotation_ && is_comparison(sign.text);
    if (is_link && compared != nullptr) {
      left = build_.binary(sign.place, "&&", left, build_.binary(sign.place, sign.text, compared, right));
    } else {
      left = build_.binary(sign.place, sign.text, left, right);
    }
    compared = is_link ? right : nullptr;
  }
  return left;
}

Parser::Node Parser::increment(ExpressionKind kind, const Token& sign, Node target) {
  return build_.assignment(kind, sign.place, sign.text.substr(1), target,
                           build_.constant(sign.place, 1, types_.plain_int()));
}

Parser::Node Parser::size_or_alignment() {
  const Token& keyword = take();
  const Type* type = nullptr;
  if (peek().is("(") && starts_type(1) && !peek(1).is("__extension__")) {
    const Token& opening = take();
    type = type_name();
    expect(")");
    if (peek().is("{")) type = cast_or_literal(opening, type)->type;
  } else {
    const Node operand = unary();
    if (!keyword.is("sizeof")) {
      return build_.obstacle(keyword.place, "the alignment of an expression is", types_.size_type());
    }
    type = operand->type;
  }
  if (keyword.is("sizeof") || type->is(TypeKind::opaque)) return build_.size(keyword.place, type);
  // gcc's own keyword gives the alignment that it prefers, which for 8 bytes is 8 even where members get only 4.
  const bool prefers_more =
      !keyword.is("_Alignof") && type->is_arithmetic() && type->size == 8 && type->aligned_to == 0;
  return build_.constant(keyword.place, static_cast<std::int64_t>(prefers_more ? 8 : alignment_of(type)),
                         types_.size_type());
}

// After a type in parentheses.
Parser::Node Parser::cast_or_literal(const Token& opening, const Type* type) {
  if (!peek().is("{")) return build_.cast(opening.place, type, unary());
  Variable& object = unit_.unnamed_variables.emplace_back(Variable{"literal", opening.place, type, function_});
  object.is_static = scope_ == nullptr;
  object.is_addressed = true;
  if (!object.is_static) scopes_.back().locals.push_back(&object);
  initialise(object);
  return postfix(build_.add(
      {.kind = ExpressionKind::compound_literal, .place = opening.place, .type = object.type, .variable = &object}));
}

Parser::Node Parser::unary() {
  const Nesting nesting = nested();
  const Token& sign = peek();
  if (sign.kind == TokenKind::name) {
    if (accept("__extension__")) return unary();
    if (is_among(sign.text, {"sizeof", "_Alignof", "__alignof", "__alignof__"})) return size_or_alignment();
  }
  if (sign.kind != TokenKind::sign) return postfix(primary());
  if (accept("+") || accept("-") || accept("!") || accept("~")) return build_.unary(sign, unary());
  if (accept("++") || accept("--")) return increment(ExpressionKind::assignment, sign, unary());
  if (accept("*")) return build_.dereference(sign, unary());
  if (accept("&")) return build_.address(sign.place, unary());
  if (accept("&&")) {
    label_name();
    return build_.obstacle(sign.place, "the address of a label is", types_.pointer_to(types_.none()));
  }
  if (!sign.is("(") || !starts_type(1) || peek(1).is("__extension__")) return postfix(primary());
  take();
  const Type* const type = type_name();
  expect(")");
  return cast_or_literal(sign, type);
}

Parser::Node Parser::postfix(Node operand) {
  while (true) {
    const Token& sign = peek();
    if (accept("++") || accept("--")) {
      operand = increment(ExpressionKind::postfix, sign, operand);
    } else if (accept("[")) {
      operand = build_.dereference(sign, build_.binary(sign.place, "+", operand, expression()));
      expect("]");
    } else if (accept(".") || accept("->")) {
      const Node object = sign.is(".") ? operand : build_.dereference(sign, operand);
      operand = build_.member(object, name("the name of a member"));
    } else if (accept("(")) {
      std::vector<Node> arguments;
      while (!accept(")")) {
        arguments.push_back(assignment());
        if (!peek().is(")") && !accept(",")) fail_expecting("',' or ')'");
      }
      operand = build_.call(operand, arguments);
    } else {
      return operand;
    }
  }
}

// A call needs no declaration, as in C89. The function then returns an `int`, unless its name or a later declaration
// says more.
Parser::Node Parser::undeclared(const Token& word) {
  if (word.text.starts_with('\\')) {
    if (word.is("\\true") || word.is("\\false")) {
      return build_.constant(word.place, word.is("\\true") ? 1 : 0, types_.plain_int());
    }
    word.place.fail(in_quotes(word.text) + " is not supported in an annotation");
  }
  if (is_among(word.text, {"__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"})) {
    const std::string_view text = function_ != nullptr ? function_->name : "";
    return build_.add(
        {ExpressionKind::string, word.place, text, types_.array_of(types_.integer(Rank::plain_char), text.size() + 1)});
  }
  if (peek().is("(")) {
    const Type* const result = implicit_result(word.text, types_);
    const Function& function = function_named(word, types_.add({.kind = TypeKind::function, .target = result}));
    return build_.add(
        {.kind = ExpressionKind::function, .place = word.place, .type = function.type, .function = &function});
  }
  std::vector<std::string_view> known;
  for (const Scope& scope : std::span(scopes_).subspan(file_scope)) {
    for (const auto& [text, meaning] : scope.names) {
      if (std::holds_alternative<Variable*>(meaning)) known.push_back(text);
    }
  }
  std::ranges::sort(known);
  word.place.fail(in_quotes(word.text) + " is not declared" + suggestion(word.text, known));
}

Parser::Node Parser::identifier() {
  const Token& word = take();
  const Meaning* const meaning = lookup(word.text);
  if (meaning == nullptr) return undeclared(word);
  if (const auto* enumerator = std::get_if<Enumerator>(meaning)) {
    return build_.constant(word.place, enumerator->value, enumerator->type);
  }
  if (Function* const* function = std::get_if<Function*>(meaning)) {
    return build_.add(
        {.kind = ExpressionKind::function, .place = word.place, .type = (*function)->type, .function = *function});
  }
  if (std::holds_alternative<const Type*>(*meaning)) {
    word.place.fail("expected an expression, not the type " + in_quotes(word.text));
  }
  Variable* const variable = std::get<Variable*>(*meaning);
  variable->is_mentioned = true;
  return build_.add(
      {.kind = ExpressionKind::variable, .place = word.place, .type = variable->type, .variable = variable});
}

Parser::Node Parser::parenthesised() {
  expect("(");
  const Node inner = expression();
  expect(")");
  return inner;
}

// A last statement that is an expression gives the value, and becomes the operand.
Parser::Node Parser::statement_expression() {
  const Place place = take().place;
  if (function_ == nullptr) place.fail("a statement expression belongs inside a function");
  Statement* const body = scoped_block();
  expect(")");
  Expression result{.kind = ExpressionKind::statements, .place = place, .type = types_.none(), .statement = body};
  // Labels stand in a block of their own with the statement that they mark.
  const Statement* const last = body->parts.empty() ? body : body->parts.back();
  if (last->text != "{" && !last->parts.empty() && last->parts[0]->kind == StatementKind::label) {
    body->parts.pop_back();
    append(body->parts, last->parts);
  }
  if (!body->parts.empty() && body->parts.back()->kind == StatementKind::expression &&
      body->parts.back()->expression != nullptr) {
    result.operands = {body->parts.back()->expression};
    result.type = types_.decayed(result[0].type);
    body->parts.pop_back();
  }
  return build_.add(std::move(result));
}

Parser::Node Parser::primary() {
  const Token& token = peek();
  if (token.kind == TokenKind::name && (keyword_of(token) == Keyword::none || lookup(token.text) != nullptr)) {
    const Node special = peek(1).is("(") ? extension() : nullptr;
    return special != nullptr ? special : identifier();
  }
  if (token.is("(")) return peek(1).is("{") ? statement_expression() : parenthesised();
  if (accept("?")) return build_.add({ExpressionKind::nondet, token.place, token.text, types_.plain_int()});
  if (token.kind == TokenKind::number) return build_.number(take());
  if (token.kind == TokenKind::character) return build_.character(take());
  if (token.kind != TokenKind::string) fail_expecting("an expression");
  return build_.string(take_strings());
}

}  // namespace ctlfo::core::ctl::c
