// Tokens and scopes.
#include "ctlfo/c/parser/parser.hpp"

#include "ctlfo/c/parser/keywords.hpp"

namespace ctlfo::core::ctl::c {

Parser::Parser(Store& store, const Preprocessed& input, Unit& unit)
    : budget_(store.budget()),
      input_(input),
      tokens_(input.tokens),
      unit_(unit),
      types_(unit.types),
      build_(store, unit),
      scopes_(file_scope + 1) {
  auto& built_in = scopes_.front().names;
  built_in["__builtin_va_list"] = types_.opaque("variable arguments are");
  built_in["__int128_t"] = types_.integer(Rank::int128);
  built_in["__uint128_t"] = types_.integer(Rank::int128, true);
  for (const std::string_view name : {"_Float32", "_Float64", "_Float32x", "_Float64x", "_Float128", "__float128"}) {
    built_in[name] = types_.floating(name);
  }
}

void Parser::run() {
  while (peek().kind != TokenKind::end) {
    if (peek().kind == TokenKind::annotation) peek().place.fail("an assertion belongs inside a function");
    if (is_asm(peek()) && peek(1).is("(")) {
      unit_.obstacle = {take().place, "assembly outside a function is"};
      skip_parentheses();
    } else if (!accept(";") && !accept("__extension__")) {
      declaration();
    }
  }
  if (unit_.main == nullptr) peek().place.fail("the program has no function 'main'");
}

Nesting Parser::nested() {
  return {depth_, max_nesting,
          [&] { peek().place.fail("statements, expressions and types may be nested at most 1000 deep"); }};
}

const Token& Parser::take() {
  budget_.charge(4);
  const Token& token = peek();
  if (token.kind != TokenKind::end) ++next_;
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

const Token& Parser::name(std::string_view what) {
  if (peek().kind != TokenKind::name) fail_expecting(what);
  return take();
}

std::span<const Token> Parser::take_strings() {
  const std::size_t first = next_;
  while (peek().kind == TokenKind::string) take();
  if (next_ == first) fail_expecting("a string");
  return std::span(tokens_).subspan(first, next_ - first);
}

void Parser::skip_parentheses() {
  expect("(");
  for (std::size_t depth = 1; depth > 0; take()) {
    if (peek().kind == TokenKind::end) fail_expecting("')'");
    if (peek().is("(")) ++depth;
    if (peek().is(")")) --depth;
  }
}

void Parser::fail_expecting(std::string_view what) const {
  const Token& token = peek();
  std::string found = in_quotes(token.text);
  const bool is_stray_byte = token.text.size() == 1 && (token.text[0] < ' ' || token.text[0] > '~');
  if (is_stray_byte) found = token.place.file->source->describe(token.place.offset);
  if (token.kind == TokenKind::annotation_end) found = "the end of the annotation";
  if (token.kind == TokenKind::end) found = "the end of the input";
  token.place.fail("expected " + std::string(what) + ", not " + found);
}

const Parser::Meaning* Parser::lookup(std::string_view text) const {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (const auto found = scope->names.find(text); found != scope->names.end()) return &found->second;
  }
  return nullptr;
}

Parser::Scope& Parser::scope_for(const Token& name) {
  return name.place.is_built_in() && scopes_.size() == file_scope + 1 ? scopes_.front() : scopes_.back();
}

void Parser::declare(const Token& name, Meaning meaning) {
  budget_.retain(sizeof(Meaning) + sizeof(Variable));
  const auto [old, is_new] = scope_for(name).names.try_emplace(name.text, meaning);
  const auto* const before = std::get_if<Variable*>(&old->second);
  const auto* const now = std::get_if<Variable*>(&meaning);
  if (!is_new && before != nullptr && (now == nullptr || *now != *before)) {
    name.place.fail(in_quotes(name.text) + " is already declared in this scope");
  }
  old->second = std::move(meaning);
}

}  // namespace ctlfo::core::ctl::c
