// The property language.
#pragma once

#include "ctlfo/property/conditions.hpp"
#include "ctlfo/syntax/expression_parser.hpp"

namespace ctlfo::core::ctl {

// How often one piece of text may be written out for different indices.
inline constexpr int most_instances = 100'000;

class PropertyParser : public ExpressionParser {
 public:
  enum class Temporal { allowed, forbidden };

  PropertyParser(Scanner& scanner, Store& store, PropertyGraph& graph, const Program& program, Temporal temporal)
      : ExpressionParser(scanner, store, graph), program_(program), temporal_(temporal) {}

  // A path formula stands under `A`.
  Property property();
  // `P` for justice, or `P, Q` for compassion.
  WrittenDemand demand(Demand::Strength strength);
  // A term whose value is a number.
  Integer constant();
  // `LOWEST..HIGHEST`, which may be empty.
  Range range();

 protected:
  Value expression() override;
  Value leaf() override;
  bool sees_leaf() const override;
  std::optional<Property> prefixed() override;
  bool allows_reals() const override { return program_.has_reals; }
  // What a program variable stands for, once its name has been read.
  virtual Var occurrence(Var variable) { return variable; }
  // Whether the text is read only to find its end, because it stands under a quantifier over no indices.
  bool is_skipping() const { return instances_.is_zero(); }

 private:
  struct BoundName {
    std::string name;
    Term value;  // a variable, or the number of an index
  };

  Sort accept_sort_of_variables();
  Property quantified(bool universal);
  Property quantified_body();
  Property for_each_index(bool universal, const std::vector<std::string>& names);
  std::string with_indices(std::string_view family, std::size_t offset);
  std::optional<Term> designator();
  bool is_declared(std::string_view name) const;
  std::string read_name();
  Value value_of(Term term, std::size_t offset) const;
  bool sees_formula();
  bool sees_operator_letters();
  std::optional<char> accept_binary_operator();
  void require_temporal(std::size_t offset) const;
  template <class Build>
  Property quantifying_paths(std::size_t offset, Build build);
  Property unary_temporal(char letter, Paths paths, Property operand);
  Property binary_temporal(char letter, Paths paths, Property left, Property right);
  Property ctl_operator(std::string_view name, std::size_t offset);
  Property letter_operator(char letter, std::size_t offset);
  Property bracketed(Paths paths);
  Property location();
  [[noreturn]] void fail_unknown(std::string_view name, std::size_t offset) const;

  const Program& program_;
  Temporal temporal_;
  std::vector<BoundName> bound_;  // innermost last
  Integer instances_ = 1;         // of the text that is being read, by the quantifiers over indices around it
  bool is_in_brackets_ = false;   // those of `A[...]`, with no parenthesis in between
};

// Whether a property would not take the word for a variable.
bool is_keyword(std::string_view word);

// The whole source as one property, or as one condition: a property without temporal operators.
Property read_property(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                       PropertyParser::Temporal temporal);
// The whole source as one demand.
WrittenDemand read_demand(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                          Demand::Strength strength);

}  // namespace ctlfo::core::ctl
