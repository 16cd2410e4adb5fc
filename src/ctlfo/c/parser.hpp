// A recursive-descent parser for the integer subset of C. docs/c.md describes the subset.
#pragma once

#include <variant>

#include "ctlfo/c/syntax_tree.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {

Unit parse_unit(Store& store, const Tokens& tokens);
// The value of a constant expression that is all of the tokens.
Integer parse_constant(Store& store, const Tokens& tokens);

class Parser {
 public:
  Parser(Store& store, const Tokens& tokens) : store_(store), factory_(store), tokens_(tokens), scopes_(1) {}

  Unit unit();
  Integer constant();
  void expect_end() const;

 private:
  struct Variable {
    Value value;
    bool is_const = false;
  };
  // A name is a variable, a type, or an enumerator.
  using Meaning = std::variant<Variable, Type, Integer>;
  struct Specifiers {
    Type type;
    bool is_typedef = false;
    bool is_static = false;
    bool is_extern = false;
    bool is_const = false;
  };
  // parser.cpp
  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  Nesting nested();
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& name(std::string_view what);
  [[noreturn]] void fail_expecting(std::string_view what) const;
  const Meaning* lookup(const std::string& text) const;
  Statement statement();
  Statement block();
  Statement for_loop(Statement loop);
  Statement labelled(Statement label);
  Expression parenthesised();

  // declarations.cpp
  bool starts_type(std::size_t ahead = 0) const;
  void skip_attributes();
  Specifiers specifiers();
  void enumeration();
  Type pointers(Type type);
  Statement declaration();
  bool function(const Token& title, Type result);
  Value declare_variable(const Token& title, const Specifiers& declared);
  void declare(const Token& title, const Meaning& meaning);
  void offer_name(const std::string& text, Var variable, int priority);
  void add_global(Statement declared, bool is_extern);

  // expressions.cpp
  Expression expression();
  Expression assignment();
  Expression conditional();
  Expression binary(int least_precedence);
  Expression unary();
  Expression postfix();
  Expression primary();
  Expression identifier();
  Expression node(ExpressionKind kind, const Token& token, std::vector<Expression> operands, Type type = {});
  void require_assignable(const Expression& target) const;

  Store& store_;
  StepFactory factory_;
  const Tokens& tokens_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::vector<std::map<std::string, Meaning>> scopes_;
  std::string function_;  // whose body is being read
  std::map<std::string, int> priorities_;
  IndexMap<Var, std::size_t> global_positions_;
  Unit unit_;
};

}  // namespace ctlfo::core::ctl::c
