// Makes the expressions of the tree. It gives each its type (C11 6.5), folds integer constants, and notes where the
// unbounded data model departs from gcc.
#pragma once

#include "ctlfo/c/literals.hpp"
#include "ctlfo/c/syntax_tree.hpp"

namespace ctlfo::core::ctl::c {

class ExpressionBuilder {
 public:
  using Node = const Expression*;

  ExpressionBuilder(Store& store, Unit& unit)
      : store_(store),
        unit_(unit),
        types_(unit.types),
        arithmetic_(store, unit.types.model()),
        deviations_(&unit.deviations) {}

  void note_deviations_in(std::vector<Deviation>& deviations) { deviations_ = &deviations; }
  // Annotations compute with mathematical integers, which never wrap around.
  void set_mathematical(bool is_mathematical) { is_mathematical_ = is_mathematical; }

  // For the kinds that need no typing of their own.
  Node add(Expression expression);
  Node constant(Place place, Integer value, const Type* type);
  Node obstacle(Place place, std::string_view construct, const Type* type);
  Node number(const Token& token);
  Node character(const Token& token);
  Node string(std::span<const Token> tokens);

  Node unary(const Token& sign, Node operand);
  Node binary(Place place, std::string_view sign, Node left, Node right);
  // `then` is null in `a ?: b`.
  Node conditional(Place place, Node condition, Node then, Node otherwise);
  Node comma(Place place, Node left, Node right);
  Node cast(Place place, const Type* type, Node operand);
  // `sign` is the operator of a compound assignment, or empty.
  Node assignment(ExpressionKind kind, Place place, std::string_view sign, Node target, Node value);
  Node call(Node function, const std::vector<Node>& arguments);
  Node address(Place place, Node operand);
  Node dereference(const Token& sign, Node pointer);
  Node member(Node object, const Token& name);
  Node size(Place place, const Type* type);

  // The value is converted to the type, as if by assignment.
  void note_conversion(Node value, const Type* type);

 private:
  const Type* operand_type(Node operand);
  const Type* literal_type(const Token& token, const IntegerLiteral& literal);
  const Type* operation_type(Place place, std::string_view sign, Node left, Node right);
  const Type* conditional_type(Node then, Node otherwise);
  Node as_truth(Node operand);
  Value value_of(Node constant);
  Node folded(Place place, const Value& value, const Type* type, std::initializer_list<Node> operands);
  void note_enumeration(Place place, std::string_view sign, Node operand, Node other);
  void note(Place place, std::string_view description);

  Store& store_;
  Unit& unit_;
  Types& types_;
  Arithmetic arithmetic_;
  std::vector<Deviation>* deviations_;
  bool is_mathematical_ = false;
};

}  // namespace ctlfo::core::ctl::c
