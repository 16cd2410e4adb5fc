// A C translation unit as a typed tree: names are resolved, each expression has its type, and integer constant
// expressions are folded. The tree holds all of C. What cannot be verified is refused by the lowering alone.
#pragma once

#include <map>

#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {

struct Expression;
struct Statement;

// A part of an object, and the value that an initialiser gives it. Parts that have none are zero.
struct InitialValue {
  std::uint64_t bit_offset = 0;
  const Type* type = nullptr;
  const Expression* value = nullptr;
  std::optional<std::uint64_t> width;  // of a bit-field
};
using Initialiser = std::vector<InitialValue>;

// Something that the tree records but does not describe, such as an attribute that changes the meaning.
struct Obstacle {
  Place place;
  std::string construct;  // as in "inline assembly is"
};

// A place where the unbounded data model may give another value than gcc does.
struct Deviation {
  Place place;
  std::string_view description;
};

struct Function;

struct Variable {
  std::string_view name;
  Place place;
  const Type* type = nullptr;
  const Function* function = nullptr;  // in which it is declared, unless it is global
  bool is_outermost = false;           // a parameter, or declared in the function's outermost block
  bool is_static = false;              // it lasts as long as the program: a global, or a static local
  bool is_defined = false;             // some declaration of it is not `extern`
  bool is_mentioned = false;
  mutable bool is_addressed = false;  // `&` is applied to it
  // Of a parameter in a prototype that a body follows: the function's own.
  const Variable* stands_for = nullptr;
  std::optional<Initialiser> initialiser;
  std::optional<Obstacle> obstacle;
};

struct Function {
  std::string_view name;
  Place place;
  const Type* type = nullptr;
  bool is_declared = true;  // false if it is only called
  bool is_from_system_header = false;
  bool never_returns = false;
  std::optional<Obstacle> obstacle;               // to any call
  std::optional<Obstacle> obstacle_without_body;  // to taking any value for its result
  std::vector<const Variable*> parameters;
  const Statement* body = nullptr;
  std::map<std::string_view, const Statement*> label_scopes;
  Place closing_brace;
  std::vector<Deviation> deviations;
};

enum class ExpressionKind {
  constant,  // an integer, or an integer cast to a pointer
  floating,
  string,
  variable,
  function,
  nondet,  // `?`
  unary,
  binary,
  conditional,  // with two operands for gcc's `a ?: b`
  comma,
  size,  // of an array of variable length, which is the `operation_type`
  cast,
  assignment,  // compound ones too, and `++x` as `x += 1`
  postfix,     // `x++`, with the operands of `x += 1`
  call,        // the function, then the arguments
  address,
  dereference,  // `a[i]` is `*(a + i)`, with the sign "["
  member,       // `p->m` is `(*p).m`
  compound_literal,
  statements,  // gcc's `({ ... })`; the operand, if any, is its last expression
  obstacle,
};

struct Expression {
  ExpressionKind kind = ExpressionKind::constant;
  Place place;            // of the operator, or the name
  std::string_view text;  // the operator, without the `=` of an assignment; or a literal's content
  const Type* type = nullptr;
  std::vector<const Expression*> operands;
  const Type* operation_type = nullptr;  // in which a binary operator or a compound assignment computes
  Integer value;                         // of a constant
  bool has_overflowed = false;           // a signed operation that was folded into the constant left its range
  const Variable* variable = nullptr;    // also the object of a compound literal
  const Function* function = nullptr;
  const Member* member = nullptr;
  const Statement* statement = nullptr;
  std::size_t height = 1;

  bool is(ExpressionKind wanted) const { return kind == wanted; }
  const Expression& operator[](std::size_t position) const { return *operands[position]; }
};

enum class StatementKind {
  block,
  expression,
  declaration,
  length,      // the variable gets the length of an array
  annotation,  // `//@ assert`
  branch,
  loop,
  do_loop,
  selection,
  case_label,
  label,
  jump,
  leave,
  repeat,
  exit,
  obstacle,
};

struct Statement {
  StatementKind kind = StatementKind::block;
  Place place;
  std::string_view text;                   // the keyword; the name of a label; the construct that is an obstacle
  const Expression* expression = nullptr;  // a condition, a case's value, a returned value
  const Expression* last_case = nullptr;   // of gcc's `case 1 ... 5`
  const Variable* variable = nullptr;      // that is declared
  std::vector<const Statement*> parts;     // a loop has its body, then what follows each turn
  // A *scope* is a block in braces or the whole of a `for`.
  bool is_scope = false;
  const Statement* outer_scope = nullptr;  // within its function
  std::vector<const Variable*> locals;  // of a scope: those that are not static, with parameters and compound literals
};

// Owns all the nodes. They never move, and none owns another, so that freeing them does not recurse.
struct Unit {
  explicit Unit(DataModel model) : types(model) {}

  Types types;
  std::deque<Variable> variables;          // in the order of their first declarations
  std::deque<Variable> unnamed_variables;  // compound literals, the lengths of arrays, and the parameters of prototypes
  std::deque<Function> functions;
  std::deque<Expression> expressions;
  std::deque<Statement> statements;
  std::deque<std::string> texts;

  const Function* main = nullptr;
  std::map<std::string, Integer, std::less<>> enumerators;  // the program's own, which a property may mention
  std::optional<Obstacle> obstacle;                         // to running the program at all
  std::vector<Deviation> deviations;                        // outside all functions
};

}  // namespace ctlfo::core::ctl::c
