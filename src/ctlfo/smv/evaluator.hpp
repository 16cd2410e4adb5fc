// The meaning of SMV's expressions.
//
// Definitions and parameters are written out where they are used, and so is a variable that an assignment fixes in
// every state. Some expressions have no value in some states: a `case` without a true condition, a division by zero.
// As in NuSMV that is an error if the types of the variables allow such a state, whether or not it can be reached.
#pragma once

#include "ctlfo/smv/operations.hpp"
#include "ctlfo/smv/symbols.hpp"
#include "ctlfo/symbolic/temporal_operators.hpp"

namespace ctlfo::core::ctl::smv {

class Evaluator {
 public:
  // `symbols` has its constants. The others may be added between calls.
  Evaluator(Context& context, const Source& source, const SyntaxTree& tree, Symbols& symbols);

  using Logic = SpecificationSyntax::Logic;
  // These throw InputError, also for an expression that can be faulty. Temporal operators need a logic that has them.
  Value value(Located expression, Logic logic = Logic::invariant);
  Formula formula(Located expression, Logic logic = Logic::invariant);
  Integer constant(Located expression);
  Range range(Located expression);
  // The whole path that a name with fields and constant indices stands for; nothing for any other expression.
  std::optional<std::string> path(Located expression);
  // The value of a symbol that has a source, which may be faulty.
  Meaning meaning(SymbolId symbol);

  // The value in the next state. It must be about one state.
  Value in_next_state(const Value& value);
  // Whether the condition holds for some values of the variables, within their types.
  bool is_possible(Formula condition);

  // Runs `work`, and puts a TypeError of it at that offset.
  template <class Work>
  auto at(std::size_t offset, Work work) const {
    try {
      return work();
    } catch (const TypeError& error) {
      source_.fail(offset, error.cause);
    }
  }
  Values& values() { return values_; }
  Operations& operations() { return operations_; }

 private:
  struct Fault {
    Var marker;  // the conditions of different faults are told apart by a conjunct with this
    std::size_t offset;
    std::string_view why;
  };
  // Thrown where definitions are nested too deeply for the stack. That one is then evaluated first.
  struct Postponed {
    SymbolId symbol;
  };

  const Expression& syntax(Located located) const { return tree_.expressions[located.expression]; }
  Located operand(Located located, std::size_t position) const {
    return {syntax(located).operands[position], located.instance};
  }
  template <class Work>
  auto with_postponed(Work work);
  void require_no_fault(Formula is_faulty);
  Formula fault(Formula condition, std::size_t offset, std::string_view why);
  Meaning total(PartialValue result, Formula operands_are_faulty, std::size_t offset);

  std::optional<std::string> resolve(Located located);
  std::string through_parameter(std::string path);
  [[noreturn]] void fail_unknown(Located located, const std::string& path) const;
  Meaning of_symbol(SymbolId id, std::size_t offset);
  Meaning of_source(SymbolId id, std::size_t offset);

  Meaning evaluate(Located located);
  Meaning by_form(Located located);
  Meaning of_name(Located located);
  Meaning of_operands(Located located);
  Value combined(const Expression& expression, std::vector<Value> operands);
  Meaning of_chain(Located located);
  Meaning of_cases(Located located);
  Formula of_temporal(const Expression& expression, const std::vector<Value>& operands);
  Formula of_bounded(std::string_view name, const std::vector<Value>& operands);

  Context& context_;
  Store& store_;
  const Source& source_;
  const SyntaxTree& tree_;
  Symbols& symbols_;
  Values values_;
  Operations operations_;
  TemporalTerms temporal_;
  std::optional<Substitution> to_next_;  // made again when variables have been added
  std::size_t next_values_known_ = 0;
  std::vector<Fault> faults_;
  IndexSet<Formula> impossible_faults_;
  Logic logic_ = Logic::invariant;
  std::size_t depth_ = 0;
};

}  // namespace ctlfo::core::ctl::smv
