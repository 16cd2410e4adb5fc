// A C translation unit, with its names resolved and its constant expressions folded.
#pragma once

#include "ctlfo/c/lexer.hpp"
#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {

enum class ExpressionKind {
  constant,
  variable,
  nondet,
  string,
  unary,
  binary,
  conditional,
  comma,
  cast,
  assignment,
  postfix,
  call
};

struct Expression {
  ExpressionKind kind = ExpressionKind::constant;
  Token token;  // the operator, or the name
  Value value;  // of a constant; a variable with its type; the type of a cast
  std::vector<Expression> operands;
  std::size_t height = 1;
};

enum class StatementKind {
  block,
  expression,
  declaration,
  branch,
  loop,
  do_loop,
  selection,
  case_label,
  label,
  jump,
  leave,
  repeat,
  exit
};

struct Statement {
  StatementKind kind = StatementKind::block;
  Token token;                           // the first one, or the name of a label
  Value variable;                        // that is declared
  std::optional<Expression> expression;  // a condition, an initialiser, a case's value, a returned value
  std::vector<Statement> parts;          // a loop has its body, then what follows each turn
};

struct Function {
  Token name;
  Type result;
  std::vector<Value> parameters;
  std::optional<Statement> body;
  std::size_t closing_line = 0;
};

struct Unit {
  std::vector<Value> variables;
  std::vector<Statement> globals;  // declarations, with static locals; one without an initialiser is `extern`
  std::map<std::string, Function> functions;
  // What a property may mention.
  std::map<std::string, Var, std::less<>> names;
  std::map<std::string, Integer, std::less<>> constants;
};

}  // namespace ctlfo::core::ctl::c
