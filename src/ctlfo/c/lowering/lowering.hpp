// From the typed tree to steps. Calls are inlined. An assignment is a step, and so is a decision; an expression without
// effects is a term inside the step that uses it.
//
// Only variables of integer type are state. An expression of another type may be evaluated for its effects, and stored
// in a plain variable, which is a step that changes nothing. Reading such a value and writing to memory are refused, so
// what is left out can never influence what is kept. A refusal counts only if control can reach it.
#pragma once

#include <set>
#include <unordered_map>

#include "ctlfo/c/library.hpp"
#include "ctlfo/c/lowering/flow_builder.hpp"
#include "ctlfo/c/syntax_tree.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {

class Lowering {
 public:
  Lowering(Store& store, Unit& unit, const Settings& settings)
      : store_(store),
        unit_(unit),
        settings_(settings),
        arithmetic_(store, settings.data_model),
        flow_(store, arithmetic_) {}

  Program run();

 private:
  using Operands = std::span<const Expression* const>;
  struct Label {
    LocationId location;
    Place first_use;
    bool is_defined = false;
  };
  struct Case {
    Integer last;  // gcc allows a range
    LocationId target;
  };
  struct Switch {
    IntegerType type;
    std::map<Integer, Case> cases;  // by their first value
    LocationId otherwise;
  };
  // One inlined call.
  struct Frame {
    const Function* function;
    LocationId end;
    std::optional<Value> result;
    std::map<std::string_view, Label> labels;
    std::vector<LocationId> breaks;
    std::vector<LocationId> continues;
    std::vector<Switch> switches;
  };

  // lowering.cpp: the program as a whole
  void create_variables();
  void offer_names();
  void set_initial_values();
  Term initial_value(const Variable& global);
  Value temporary(IntegerType type);
  Value error_number();
  Update update(const Value& variable, const Value& value);
  Nesting nested(const Place& place);
  // These go on at a location that nothing reaches, with a value that does not matter.
  Value refuse(const Place& place, const std::string& cause);
  Value refuse(const Obstacle& obstacle) { return refuse(obstacle.place, obstacle.construct + " not supported"); }
  Value refuse_type(const Place& place, const Type* type);
  void warn(const Place& place, const std::string& message);
  void arrive_at(LocationId location);
  void leave_for(LocationId target);

  // statements.cpp
  void inline_body(const Function& function, const std::optional<Value>& result);
  void lower(const Statement& statement);
  void lower_declaration(const Statement& statement);
  void lower_branch(const Statement& statement);
  void lower_loop(const Statement& statement);
  void lower_switch(const Statement& statement);
  void lower_case(const Statement& statement);
  void lower_label(const Statement& statement);
  void lower_return(const Statement& statement);
  void lower_break_or_continue(const Statement& statement);
  Label& label(const Statement& statement);

  // expressions.cpp
  bool has_effects(const Expression& expression) const;
  // Nothing if the expression is void. Without `used`, a value may be missing anyway.
  std::optional<Value> evaluate(const Expression& expression, bool used);
  Value value_of(const Expression& expression);
  std::vector<Value> values_of(Operands operands);
  void discard(Operands operands);
  void discard(const Initialiser& initialiser);
  std::optional<Value> variable_of(const Expression& object);
  Value refuse_object(const Expression& object);
  std::optional<Value> object(const Expression& expression, bool used);
  std::optional<Value> operation(const Expression& expression, bool used);
  void decide(const Expression& condition, LocationId then, LocationId otherwise);
  // Goes on where the condition holds. Elsewhere the path ends, at a location with the label.
  void require(const Expression& condition, std::string_view label);
  Value combine(const Expression& expression, Value left, Value right);
  Value kept(const Value& value);
  std::optional<Value> assign(const Expression& expression, bool used);
  std::optional<Value> select(const Expression& expression, bool used);
  std::optional<Value> statement_expression(const Expression& expression, bool used);

  // calls.cpp
  static const Function* definition_of(const Expression& call);
  static Behaviour behaviour_of_call(const Expression& call);
  std::optional<Value> call(const Expression& expression, bool used);
  std::optional<Value> call_defined(const Expression& expression, const Function& function, bool used);
  void pass_arguments(const Expression& expression, const Function& function);
  void inline_assertion(const Function& function, const std::optional<Value>& result);
  std::optional<Value> call_undefined(const Expression& expression, const Function& function, bool used);
  std::optional<Value> call_library(const Expression& expression, Behaviour behaviour, bool used);
  Value input(const Expression& expression, Behaviour behaviour);
  Value compute(const Expression& expression, Behaviour behaviour);
  Value scan(const Expression& expression);
  std::optional<Value> character_classes(const Expression& expression);
  void end_path(const Place& place, bool fails);

  Store& store_;
  Unit& unit_;
  const Settings& settings_;
  Arithmetic arithmetic_;
  FlowBuilder flow_;
  Program program_;
  std::unordered_map<const Variable*, Value> variables_;
  std::optional<Value> error_number_;
  IndexMap<Var, Term> initial_values_;
  std::vector<Frame> frames_;
  std::vector<std::pair<Var, std::size_t>> assignments_;  // so far, each with the number of frames around it
  std::set<std::string> warned_;
  std::size_t depth_ = 0;
};

}  // namespace ctlfo::core::ctl::c
