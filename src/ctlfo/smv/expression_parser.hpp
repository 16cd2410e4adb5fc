// SMV's expressions, with the precedences of NuSMV's grammar. Tightest first:
//
//   a.b  a[i]  a[h:l]      !  -      ::      *  /  mod      +  -      <<  >>      a..b      union      in
//   =  !=  <  >  <=  >=      prefix temporal operators      U  V  S  T      &      |  xor  xnor      ?:      <-> ->
//
// So `AF x = 1 & y` is `(AF (x = 1)) & y`, and `!x = y` is `(!x) = y`.
#pragma once

#include "ctlfo/smv/lexer.hpp"
#include "ctlfo/smv/syntax_tree.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::smv {

class ExpressionParser {
 public:
  ExpressionParser(const Source& source, Budget& budget, SyntaxTree& tree)
      : source_(source), budget_(budget), tree_(tree), tokens_(tokens_of(source, budget)) {}

  ExpressionId expression();
  Written written();
  // `LOWEST..HIGHEST`
  ExpressionId range();
  // A name with its fields and indices.
  ExpressionId path();
  // A name alone.
  ExpressionId name(std::string_view what);
  // Up to and including `closing`.
  std::vector<ExpressionId> list_until(std::string_view closing);

  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(position_ + ahead, tokens_.size() - 1)]; }
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  [[noreturn]] void fail_expecting(std::string_view what) const;
  std::size_t position() const { return position_; }
  // The tokens from that position up to the current one, without comments, and with single spaces.
  std::string text_since(std::size_t position) const;

 private:
  enum class Level : std::uint8_t;
  using Form = Expression::Form;

  Nesting nested();
  ExpressionId add(Form form, const Token& token, std::vector<ExpressionId> operands = {});
  std::optional<Level> level_of(const Token& token) const;
  ExpressionId binary(Level least);
  ExpressionId continued(ExpressionId left, Level level);
  bool sees_temporal_prefix() const;
  std::vector<ExpressionId> numbers_of_steps();
  ExpressionId temporal_prefix();
  ExpressionId until_in_brackets(const Token& quantifier);
  ExpressionId prefixed();
  ExpressionId with_selectors(ExpressionId base);
  ExpressionId primary();
  ExpressionId keyword_expression();
  ExpressionId cases();

  const Source& source_;
  Budget& budget_;
  SyntaxTree& tree_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::size_t depth_ = 0;
  bool is_in_brackets_ = false;  // those of `E[f U g]`, with no parenthesis in between
};

}  // namespace ctlfo::core::ctl::smv
