// The grammar of terms and conditions that properties, T2 programs and models share. A parenthesis may open either,
// so one parser reads both and checks kinds as it combines them. Each language supplies its own leaves.
#pragma once

#include <variant>

#include "ctlfo/property/property.hpp"
#include "ctlfo/syntax/scanner.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl {

class ExpressionParser {
 public:
  ExpressionParser(Scanner& scanner, Store& store, PropertyGraph& graph)
      : scanner_(scanner), store_(store), graph_(graph) {}
  ExpressionParser(const ExpressionParser&) = delete;
  ExpressionParser& operator=(const ExpressionParser&) = delete;
  virtual ~ExpressionParser() = default;

  Property condition() { return as_condition(expression()); }
  Term term() { return as_number(implication()); }

 protected:
  struct Value {
    std::variant<Term, Property> meaning;
    std::size_t offset = 0;
    bool has_bare_connective = false;  // a binary one, outside all parentheses
    bool has_decimal = false;          // which makes a term real even if its value is whole
  };

  // All that parentheses may enclose.
  virtual Value expression() { return implication(); }
  // A leaf of which nothing has been read yet. By default it starts with a name.
  virtual Value leaf() = 0;
  virtual bool sees_leaf() const { return !scanner_.peek_name().empty(); }
  // An operator that binds like `!`, with its operands, if one comes next.
  virtual std::optional<Property> prefixed() { return std::nullopt; }
  // `sign` is one of * / %. By default one factor, and any divisor, must be a constant.
  virtual Term multiply(char sign, Term left, Term right, std::size_t offset);
  virtual bool allows_reals() const { return false; }
  // By default an error.
  virtual Property number_as_condition(const Value& number);

  Value implication();
  Value unary();
  bool sees_connective();
  Property as_condition(const Value& value);
  Term as_number(const Value& value) const;
  Scanner& scanner() const { return scanner_; }
  Store& store() const { return store_; }
  PropertyGraph& graph() const { return graph_; }

 private:
  Nesting nested();
  std::optional<bool> accept_arrow();
  Value junction(bool disjunctive);
  bool accept_junctor(bool disjunctive);
  std::optional<std::string_view> accept_relation();
  Value comparison();
  Value sum();
  Value product();
  Term divide_with_reals(char sign, const Value& left, const Value& right, std::size_t offset);
  Value factor();

  Scanner& scanner_;
  Store& store_;
  PropertyGraph& graph_;
  std::size_t depth_ = 0;
};

}  // namespace ctlfo::core::ctl
