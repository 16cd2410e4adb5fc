// An SMV file as it is written. Texts point into its source.
#pragma once

#include <map>

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl::smv {

using ExpressionId = Index<struct ExpressionTag>;
using SpecificationId = Index<struct SpecificationTag>;

struct Expression {
  enum class Form : std::uint8_t {
    name,   // `self` too
    field,  // operand.text
    index,  // operand[operand]
    bits,   // operand[operand : operand]
    truth,
    integer,
    real,
    word,
    call,    // text(operands); `next` too
    cast,    // text word[operand](operand)
    prefix,  // ! or -
    binary,
    cases,  // conditions and values in turn; `c ? a : b` has TRUE as its second condition
    set,
    range,
    array,
    member,    // element number `position` of an array of `size` elements. Nobody writes this
    temporal,  // its formulas, and then its two bounds if it has any. `E[f U g]` has the text EU
  };

  Form form = Form::name;
  std::string_view text;
  std::size_t offset = 0;
  std::vector<ExpressionId> operands;
  std::size_t position = 0;
  std::size_t size = 0;
};

struct TypeSyntax {
  enum class Form : std::uint8_t {
    boolean,
    integer,
    real,
    range,
    enumeration,
    unsigned_word,
    signed_word,
    instance,
    process
  };

  Form form = Form::boolean;
  std::string_view module;
  std::size_t offset = 0;
  std::vector<ExpressionId> operands;    // a range, the values, the width or the arguments
  std::vector<ExpressionId> dimensions;  // ranges, outermost first, if it is an array of all that
};

struct VariableSyntax {
  enum class Role : std::uint8_t { state, input, frozen };

  ExpressionId name;
  Role role = Role::state;
  TypeSyntax type;
};

struct DefinitionSyntax {
  ExpressionId name;
  ExpressionId value;
};

struct AssignmentSyntax {
  enum class Time : std::uint8_t { initial, next, always };

  Time time = Time::always;
  ExpressionId variable;
  ExpressionId value;
};

// A formula with its text, for people.
struct Written {
  ExpressionId formula;
  std::string text;
  std::size_t offset = 0;
};

struct FairnessSyntax {
  std::optional<Written> request;
  Written answer;
};

struct SpecificationSyntax {
  enum class Logic : std::uint8_t { ctl, ltl, invariant, unsupported };

  Logic logic = Logic::ctl;
  std::string_view keyword;
  std::string name;  // empty if it has none
  Written written;
};

struct Module {
  std::string_view name;
  std::size_t offset = 0;
  std::vector<ExpressionId> parameters;
  std::vector<VariableSyntax> variables;
  std::vector<DefinitionSyntax> definitions;
  std::vector<ExpressionId> constants;
  std::vector<ExpressionId> included;  // by ISA
  std::vector<AssignmentSyntax> assignments;
  std::vector<Written> initial;
  std::vector<Written> invariants;
  std::vector<Written> transitions;
  std::vector<FairnessSyntax> fairness;
  std::vector<SpecificationId> specifications;
};

struct SyntaxTree {
  IndexVector<ExpressionId, Expression> expressions;
  std::map<std::string_view, Module> modules;
  IndexVector<SpecificationId, SpecificationSyntax> specifications;  // in the order of the text
};

SyntaxTree parse(const Source& source, Budget& budget);

}  // namespace ctlfo::core::ctl::smv
