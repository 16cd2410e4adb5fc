// The property language.
#pragma once

#include "ctlfo/syntax/expression_parser.hpp"

namespace ctlfo::core::ctl {

class PropertyParser : public ExpressionParser {
 public:
  enum class Temporal { allowed, forbidden };

  PropertyParser(Scanner& scanner, Store& store, PropertyGraph& graph, const Program& program, Temporal temporal)
      : ExpressionParser(scanner, store, graph), program_(program), temporal_(temporal) {}

 protected:
  Value leaf() override;
  std::optional<Property> prefixed() override;
  // What a program variable stands for, once its name has been read.
  virtual Var occurrence(Var variable) { return variable; }

 private:
  Property quantified(bool universal);
  Property temporal(std::string_view name, std::size_t offset, bool bracketed);
  Property bracketed_until(Paths paths);
  Property location();
  [[noreturn]] void fail_unknown(std::string_view name, std::size_t offset) const;

  const Program& program_;
  Temporal temporal_;
  Vars bound_;  // innermost last
};

// Whether a property would not take the word for a variable.
bool is_keyword(std::string_view word);

// The whole source as one property, or as one condition: a property without temporal operators.
Property read_property(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                       PropertyParser::Temporal temporal);

}  // namespace ctlfo::core::ctl
