// From the typed tree to a flow graph, and through the resolution of its memory to a program. Calls are inlined unless
// they are of procedures. An assignment is a step, and so is a decision; an expression without effects is a term inside
// the step that uses it.
//
// An integer or a pointer whose address is never taken is a *plain* variable. All else lives in memory. The value of an
// array, a structure or a function is its address. A floating-point number may be computed and stored, which changes
// nothing that is kept. Any other use of one is refused, and a refusal counts only if control can reach it.
#pragma once

#include <set>
#include <unordered_map>

#include "ctlfo/c/library.hpp"
#include "ctlfo/c/lowering/call_graph.hpp"
#include "ctlfo/c/lowering/flow_builder.hpp"
#include "ctlfo/c/lowering/leaves.hpp"
#include "ctlfo/c/memory/resolution.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {

const Expression& without_casts(const Expression& expression);

class Lowering {
 public:
  Lowering(Store& store, Unit& unit, const Settings& settings)
      : store_(store),
        unit_(unit),
        settings_(settings),
        call_graph_(store.budget(), unit, settings.concern != Concern::property && !settings.inlines_all),
        arithmetic_(store, settings.data_model),
        flow_(store) {}

  // `owner` keeps the unit alive.
  Program run(std::shared_ptr<const void> owner);

 private:
  using Operands = std::span<const Expression* const>;
  struct Label {
    LocationId location;
    Place first_use;
    bool is_defined = false;
  };
  struct Jump {
    LocationId target;
    const Statement* scope;  // around the target
  };
  struct Case {
    Integer last;  // gcc allows a range
    LocationId target;
  };
  struct Switch {
    IntegerType type;
    const Statement* scope;
    std::map<Integer, Case> cases;  // by their first value
    LocationId otherwise;
  };
  // One inlined call, or the body of a procedure.
  struct Frame {
    const Function* function;
    LocationId end;
    std::optional<Value> result;  // the variable for it; for a structure, the address at which it is wanted
    std::map<std::string_view, Label> labels;
    std::vector<Jump> breaks;
    std::vector<Jump> continues;
    std::vector<Switch> switches;
    const Statement* scope = nullptr;  // the innermost that control is in
    Vars stack_blocks;                 // the pointers that `alloca` has set
  };
  // What an expression that can be assigned stands for: a plain variable, or else a place in memory.
  struct Lvalue {
    const Type* type;
    Place place;
    std::optional<Value> variable;
    Term address;
    bool is_named = false;               // see Access
    std::uint64_t first_bit = 0;         // of a bit-field
    std::optional<std::uint64_t> width;  // the same
  };
  // What one step changes.
  struct Writes {
    std::vector<Update> updates;
    std::vector<Effect> effects;
  };
  struct PendingProcedure {
    const Function* function;
    std::optional<Value> result;
  };

  // lowering.cpp: the program as a whole
  void create_variables();
  void offer_names();
  void list_externals();
  void finish(std::shared_ptr<const void> owner);
  void add_memory_variables(const ResolvedMemory& resolved);
  Value add_variable(std::string name, IntegerType type);
  Value temporary(IntegerType type, std::string name = "tmp");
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
  void take(Writes writes, const Place& place);

  // initial_values.cpp
  void set_initial_values();
  void make_arbitrary_at_start(Var variable, IntegerType type, Formula also = always);
  std::optional<Term> initial_value(const Variable& global);
  void initialise_statics(LocationId entry);
  Writes initialisation(const Variable& variable, bool follows_label);
  void add_text(const Lvalue& array, const Expression& text, Writes& writes);

  // designators.cpp: the parts of memory that the question names
  void observe(std::string_view text);
  std::optional<Lvalue> follow_selector(std::string_view& rest, const Lvalue& whole, std::string& shape, Vars& indices);
  void offer(const std::string& shape, const Vars& indices, const Lvalue& part);

  // scopes.cpp: the lives of objects
  static bool is_in_memory(const Variable& variable);
  static bool is_zeroed_first(const Variable& variable);
  ObjectId object_of(const Variable& variable);
  Term address_of(const Variable& variable);
  Term address_of_text(const Expression& text);
  Value temporary_object(const Type* type, const Place& place);
  void allocate(ObjectId object, Var pointer, Term bytes);
  void enter(const Statement& scope);
  void leave_scope();
  void change_scope(const Statement* wanted);
  void jump(const Jump& to);

  // statements.cpp
  void inline_body(const Function& function, const std::optional<Value>& result);
  void lower(const Statement& statement);
  void lower_block(const Statement& statement);
  void lower_declaration(const Statement& statement);
  void lower_length(const Variable& length);
  void lower_branch(const Statement& statement);
  void lower_loop(const Statement& statement);
  void lower_switch(const Statement& statement);
  void lower_case(const Statement& statement);
  void lower_label(const Statement& statement);
  void lower_goto(const Statement& statement);
  void lower_return(const Statement& statement);
  void lower_break_or_continue(const Statement& statement);
  Label& label(const Statement& statement);

  // expressions.cpp
  bool has_effects(const Expression& expression) const;
  // Nothing if the expression is void. Without `used`, a value may be missing anyway.
  std::optional<Value> evaluate(const Expression& expression, bool used);
  Value value_of(const Expression& expression);
  std::vector<Value> values_of(Operands operands);
  std::vector<Value> lazy_values_of(const Expression& expression);
  void discard(Operands operands);
  void decide(const Expression& condition, LocationId then, LocationId otherwise);
  // Goes on where the condition holds. Elsewhere the path ends, at a location with the label.
  void require(const Expression& condition, std::string_view label);
  Value kept(const Value& value);
  std::optional<Value> operation(const Expression& expression, bool used);
  std::optional<Value> assign(const Expression& expression, bool used);
  std::optional<Value> assign_other(const Expression& expression, bool used);
  std::optional<Value> select(const Expression& expression, bool used);
  std::optional<Value> statement_expression(const Expression& expression, bool used);

  // operators.cpp
  bool checks_operations() const { return settings_.concern >= Concern::overflow; }
  bool checks_memory() const { return settings_.concern >= Concern::memory_safety; }
  void check(Formula condition, std::string_view label);
  void check_range(const Value& value);
  Value converted(const Value& value, IntegerType type);
  std::optional<Value> as_pointer_operation(const Expression& expression);
  Value combine(const Expression& expression, const Value& left, const Value& right);
  Value combine_numbers(std::string_view sign, Value left, Value right, IntegerType type, const Place& place);
  Value combine_pointers(const Expression& expression, const Value& left, const Value& right);
  Value exact_product(const Value& a, const Value& b, const Place& place);
  Value size_of_type(const Type* type, const Place& place);
  IntegerType address_type() const { return {arithmetic_.word_bits(), true, true}; }
  IntegerType number_type(const Type* type) const {
    return type->is(TypeKind::integer) ? type->integer : address_type();
  }

  // objects.cpp: reading and writing
  Lvalue lvalue_of(const Expression& object);
  Lvalue lvalue_of(const Variable& variable, const Place& place);
  Lvalue member_of(const Lvalue& whole, const Member& member);
  Lvalue part_of(const Lvalue& whole, std::uint64_t bit_offset, const Type* type, std::optional<std::uint64_t> width);
  Access access_to(const Lvalue& object, const Leaf& leaf);
  Value read(const Lvalue& object);
  // Returns the value that the object gets.
  Value write(const Lvalue& object, const Value& value, Writes& writes);
  void write_opaque(const Lvalue& object, Writes& writes);
  std::optional<Value> object(const Expression& expression, bool used);
  Value address(const Expression& object);
  void note_pointee(const Expression& value, const Type* type);

  // blocks.cpp
  // What is done to one leaf of an object, which may be copied from another address.
  using LeafAction = std::function<void(const Lvalue& to, std::optional<Term> from, const Leaf& leaf, Writes& writes)>;
  // A small object is added to the writes. A large one takes steps of its own, after the writes so far.
  void copy(const Lvalue& to, Term from, Writes& writes);
  LeafAction copying();
  const Type* element_type(Operands pointers, const Expression& size);
  void for_each_index(Term count, bool descends, const Place& place, const std::function<void(const Linear&)>& body);
  void for_each_leaf(const Lvalue& object, std::optional<Term> from, Writes& writes, const LeafAction& act);
  void for_each_element(const Lvalue& first, std::optional<Term> from, Term bytes, bool descends,
                        const LeafAction& act);
  void for_each_in_block(const Lvalue& first, std::optional<Term> from, Term bytes, bool may_overlap,
                         const LeafAction& act);
  std::vector<Value> all_kept(std::vector<Value> values, const Place& place);
  Value copy_block(const Expression& call, bool may_overlap);
  Value fill_block(const Expression& call);

  // allocation.cpp
  Value exact_size(const Expression& size);
  Value size_argument(const Expression& size);
  Value new_block(std::string_view function, const Value& bytes, const Place& place);
  Value allocation(const Expression& call, std::string_view name);
  void release(Term pointer, const Place& place);
  void check_for_leaks(bool at_end_of_main);
  Value live_blocks();

  // calls.cpp
  const Function* definition_of(const Function& function) const;
  const Function& string_function(std::string_view name) const;
  static Behaviour behaviour_of_call(const Function& function);
  std::optional<Value> call(const Expression& expression, bool used);
  std::optional<Value> call(const Expression& expression, const Function& function, bool used);
  std::optional<Value> call_through_pointer(const Expression& expression, bool used);
  std::optional<Value> call_defined(Operands arguments, const Place& place, const Function& function, bool used);
  std::vector<std::optional<Update>> parameter_values(Operands arguments, const Function& function);
  void receive_parameters(const Function& function);
  void inline_assertion(const Function& function, const std::optional<Value>& result);
  void call_procedure(const Function& function, std::vector<Update> arguments, const std::optional<Value>& result);
  void lower_procedures();

  // library_calls.cpp: the functions that the program does not define
  std::optional<Value> call_undefined(const Expression& expression, const Function& function, bool used);
  std::optional<Value> call_library(const Expression& expression, const Function& function, bool used);
  std::optional<Value> call_on_memory(const Expression& expression, std::string_view name);
  std::optional<Value> output(const Expression& expression, std::string_view name, bool used);
  std::optional<Value> noted_input(const Function& function, const std::optional<Value>& value);
  Value chosen_input(const Expression& expression, const Function& function);
  Value compute(const Expression& expression, const Function& function);
  Value scan(const Expression& expression);
  std::optional<Value> character_classes(const Expression& expression);
  std::string_view label_of_failure(std::string_view function) const;
  void end_path(const Place& place, bool fails);

  Store& store_;
  Unit& unit_;
  const Settings& settings_;
  CallGraph call_graph_;
  Arithmetic arithmetic_;
  FlowBuilder flow_;
  Memory memory_;
  Program program_;

  // The integers and pointers. For one in memory it is used only to pass a parameter, as it is for a structure.
  std::unordered_map<const Variable*, Value> variables_;
  std::unordered_map<const Variable*, ObjectId> objects_;
  std::map<std::string_view, const Variable*> named_;  // what a name in a property means; null if it is ambiguous
  std::set<const Variable*> set_with_memory_;  // statics that the question names, or whose initialiser reads memory
  std::vector<Designator*> designators_;       // for each of the memory's observed terms
  std::unordered_map<const Expression*, ObjectId> texts_;
  std::vector<std::variant<const Variable*, const Expression*>> static_literals_;  // compound ones and strings, so far
  std::optional<Value> error_number_;
  std::optional<Value> live_blocks_;
  IndexMap<Var, Term> initial_values_;

  std::vector<Frame> frames_;
  IndexVector<ProcedureId, PendingProcedure> procedures_;
  bool is_in_procedure_ = false;
  bool is_observing_ = false;      // what is read is read by the question, and not by the program
  Formula is_evaluated_ = always;  // where the operand at hand is not skipped by `&&`, `||` or `?:`
  ObjectId last_allocation_;
  std::vector<std::pair<Var, std::size_t>> assignments_;  // so far, each with the number of frames around it
  std::set<std::string> warned_;
  std::size_t depth_ = 0;
};

}  // namespace ctlfo::core::ctl::c
