// From the syntax tree to steps. Calls are inlined. An assignment is a step, and so is a decision; an expression
// without effects is a term inside the step that uses it.
#pragma once

#include "ctlfo/c/flow_builder.hpp"
#include "ctlfo/c/syntax_tree.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {

class Lowering {
 public:
  Lowering(Store& store, const Unit& unit) : store_(store), unit_(unit), factory_(store), flow_(store, factory_) {}

  Program run();

 private:
  struct Label {
    LocationId location;
    Token first_use;
    bool defined = false;
  };
  struct Cases {
    std::map<Integer, LocationId> targets;
    LocationId otherwise;
    Type type;
  };
  // One inlined call.
  struct Frame {
    const Function* function;
    LocationId end;
    std::optional<Var> result;
    std::map<std::string, Label> labels;
    std::vector<LocationId> breaks;
    std::vector<LocationId> continues;
    std::vector<Cases> switches;
  };
  // lowering.cpp
  Nesting nested(const Token& token);
  std::vector<Update> initial_values();
  void inline_body(const Function& function, std::optional<Var> result);
  void lower(const Statement& statement);
  void lower_branch(const Statement& statement);
  void lower_loop(const Statement& statement);
  void lower_switch(const Statement& statement);
  void lower_case(const Statement& statement);
  void lower_label(const Statement& statement);
  void lower_return(const Statement& statement);
  Label& label(const Token& name);
  void arrive_at(LocationId location);
  void leave_for(LocationId target);

  // evaluation.cpp
  bool has_effects(const Expression& expression) const;
  const Function* definition_of(const Expression& call) const;
  Value value_of(const Expression& expression);
  std::vector<Value> values_of(const std::vector<Expression>& operands);
  // Nothing if the expression is void. Without `used`, a value may be missing anyway.
  std::optional<Value> evaluate(const Expression& expression, bool used);
  void decide(const Expression& condition, LocationId then, LocationId otherwise);
  Value combine(const Token& sign, std::string_view spelling, Value left, Value right);
  std::optional<Value> assign(const Expression& expression, bool used);
  std::optional<Value> select(const Expression& expression, bool used);
  std::optional<Value> call(const Expression& expression, bool used);
  std::optional<Value> call_builtin(const Expression& expression, bool used);
  Update update(const Value& variable, const Value& value);
  Value temporary(Type type);

  Store& store_;
  const Unit& unit_;
  StepFactory factory_;
  FlowBuilder flow_;
  Program program_;
  std::vector<Frame> frames_;
  std::vector<std::pair<Var, std::size_t>> assignments_;  // so far, each with the number of frames around it
  std::size_t depth_ = 0;
};

// The reserved labels of the locations where an assumption or an assertion has been violated.
inline constexpr std::string_view blocked_label = "(blocked)";
inline constexpr std::string_view failed_label = "(failed)";

}  // namespace ctlfo::core::ctl::c
