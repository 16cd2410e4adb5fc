// Integer programs as control-flow graphs of atomic steps. Every reader produces one.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "ctlfo/layer.hpp"
#include "horn/system/domain.hpp"

namespace ctlfo::core::ctl {

using horn::Domain;
using horn::Range;

using LocationId = Index<struct LocationTag>;
using ActionId = Index<struct ActionTag>;
using DemandId = Index<struct DemandTag>;
using ProcedureId = Index<struct ProcedureTag>;

struct Update {
  Var variable;
  Term value;
};

// A value that the state determines but the theory cannot express, such as a product of variables.
struct Unknown {
  Var variable;
  char sign;  // one of * / % & | ^, or < and > for the shifts
  Term left;
  Term right;
  int bits = 0;  // of the type in which a bit operation computes
};

// The unknowns of a step that depend on its own choices. What must hold of every step must hold whatever they are,
// given the facts. But a step that is merely claimed to exist may rely on them only where the facts fix them.
struct ChosenUnknowns {
  std::vector<Unknown> unknowns;
  Formula facts;
  Formula fixed;  // where the facts leave one value, which is the true one
};

// A value that C defines only under a condition, as that of a read through a pointer. What must hold of every step must
// hold of all values that meet `known`. A step that is merely claimed to exist may use the value only where it is
// defined.
struct GuardedValue {
  Var variable;
  Term value;          // where it is defined; it mentions no other guarded value
  Formula known;       // it may mention earlier ones
  Formula is_defined;  // and so are the earlier ones on which it depends; it mentions none
};

// A function whose calls are not inlined. Its locations are those that its entry leads to without entering a call.
struct Procedure {
  std::string name;
  LocationId entry;
  std::vector<LocationId> exits;
  Vars inputs;   // its parameters, and the variables outside it that it uses
  Vars outputs;  // its result, and the variables outside it that it changes
};

// A call of a procedure is two steps. One *enters* it, and what follows ends at its exit. The other *passes over* it,
// and is possible where some run of the procedure leads from the arguments to the results.
struct Call {
  ProcedureId procedure;
  bool passes_over = false;
  Terms arguments;  // for the inputs, if it passes over
  Vars results;     // for the outputs; they are among the step's choices
};

// A call of a function that gives the program an arbitrary value.
struct Input {
  std::string function;
  Var value;  // a choice of this step or of a later one, unless the value is not used
  Formula is_called;
};

// A demand of fairness. Each step may *request* it and may *answer* it. An infinite computation meets a weak demand if
// infinitely many of its steps answer it or do not request it. It meets a strong one if infinitely many answer it, or
// only finitely many request it.
struct Demand {
  enum class Strength { weak, strong };

  Strength strength = Strength::weak;
  ActionId action;  // if it is a fair action, which is requested where it is enabled
  // For people, if it is no action. Justice has no request: every step requests it.
  std::string request;
  std::string answer;
};

// What one step does about one demand.
struct Response {
  Formula requests;
  Formula answers;
};

// All its terms are over the state before the step, its choices and its unknowns.
struct Step {
  LocationId target;
  Formula guard;
  std::vector<Update> updates;  // other variables keep their values
  Vars choices;                 // the program picks them: nondet()
  // An answer must hold whatever these are, given the facts. Each comes after those in its operands.
  std::vector<Unknown> unknowns;
  Formula facts;
  std::size_t line = 0;
  ChosenUnknowns chosen_unknowns;
  ActionId action;  // of a model, if the step comes from one
  IndexVector<DemandId, Response> responses;
  std::vector<GuardedValue> guarded;  // each after those that it mentions
  std::optional<Call> call;
  std::vector<Input> inputs;        // in the order of the calls
  std::vector<std::string> enters;  // the inlined functions whose bodies begin with it
};

struct Location {
  std::string name;  // unique, and part of the names in certificates
  std::vector<Step> steps;
  std::size_t line = 0;
  std::vector<Update> fixed;  // the variables of a model that act as the location, with their values
  std::string shown_as;       // for people, if not the name
  std::string source;         // of C: the text of the line
  std::string violation;      // of C: what has gone wrong, if a path ends here for that
};

// Which paths are computations, provided that they are fair.
enum class Computations {
  maximal_paths,
  infinite_paths,  // as in SMV: a path that ends does not count, so no state that counts is terminated
};

using ValueNames = std::map<Integer, std::string>;

// How a program with memory shows it.
class MemoryNotation {
 public:
  MemoryNotation() = default;
  MemoryNotation(const MemoryNotation&) = delete;
  MemoryNotation& operator=(const MemoryNotation&) = delete;
  virtual ~MemoryNotation() = default;

  virtual std::string cell_name(Var array, const Integer& index) const = 0;
  // Nothing unless the variable, or each cell of it, is a pointer.
  virtual std::optional<std::string> pointer_text(Var variable, const Integer& address) const = 0;
};

// A part of memory that a property names, as "queue.slots[i]" does.
struct Designator {
  Vars indices;
  std::optional<Term> value;  // over them and the state; nothing if the part is a structure or an array
};

// A function that the program calls and does not define, so that a harness must.
struct ExternalFunction {
  enum class Role { input, assumption, assertion, error };

  std::string name;
  std::string result_type;  // in C
  Role role = Role::input;
};

struct Program {
  Vars variables;
  IndexVector<LocationId, Location> locations;
  // The initial states are those that one of these steps reaches from any state.
  std::vector<Step> initial;
  // A range in which a variable lies before that step. Each mentions its own variable alone, and can be met.
  IndexMap<Var, Formula> initial_ranges;

  // What properties may mention. A name without a variable is ambiguous.
  std::map<std::string, Var, std::less<>> names;
  std::map<std::string, std::vector<LocationId>, std::less<>> labels;
  std::map<std::string, Integer, std::less<>> constants;
  std::map<std::string, Term, std::less<>> definitions;  // conditions or numbers, over the variables
  // By their text without the indices, as in "queue.slots[]". Only those that the question mentions are here.
  std::map<std::string, Designator, std::less<>> designators;
  // Names that take indices. With them, as in "queue[2]", they are among the names or the definitions.
  std::set<std::string, std::less<>> families;
  // Whether names may have signs in them, as SMV's `p[1].rx-done` has. A property then means the longest that fits.
  bool has_signs_in_names = false;
  IndexMap<Var, ValueNames> value_names;  // of a model's Boolean and enumerated variables
  IndexSet<Var> booleans;                 // integers that stand for truth values
  IndexSet<Var> temporaries;
  // What a run shows beside the variables, each under the name of a variable that occurs nowhere else: values that the
  // state determines, and those that a step's choices do.
  std::vector<Update> derived;
  std::vector<Update> inputs;
  IndexMap<Var, std::size_t> lines;  // of SMV, whose steps have none: where a variable gets its next value
  bool has_reals = false;            // only a model may
  // Whether all locations have all variables as their state, so that each argument of a rank has one sort.
  bool keeps_dead_variables = false;
  IndexMap<Var, Domain> domains;  // of the integer variables that have a finite type
  // Of a model: the names of the variables whose values are its locations.
  std::optional<std::vector<std::string>> location_variables;
  // Of a model with too many locations to list at once, which then has one: how many it may have at most.
  std::optional<Integer> unlisted_locations;
  bool is_code = false;            // of C: each statement has its own location
  bool is_symbolic_model = false;  // of SMV or VMT: it has one location, and a step may be any formula

  IndexVector<ProcedureId, Procedure> procedures;
  bool has_optional_procedures = false;  // some are not recursive
  std::shared_ptr<const MemoryNotation> memory;
  IndexMap<Var, Term> last_indices;  // of the arrays that stand for one object
  std::vector<ExternalFunction> externals;

  IndexVector<ActionId, std::string> actions;  // their names
  IndexVector<DemandId, Demand> demands;
  Computations computations = Computations::maximal_paths;
  bool always_has_step = false;  // if the reader knows that every state has a successor
  // Whether Gen says `AF terminated` as "no path is infinite", which never asks where a step is possible. The released
  // certificates of T2, C and `.ctlfo` programs are for the general rule.
  bool has_direct_termination = false;

  // Where a path ends that has violated an assumption, and so is no computation.
  std::vector<LocationId> blocked;
  // Where a path ends that has violated an assertion, or the rule of C that is asked about.
  std::vector<LocationId> failed;
  // Where a path ends that may or may not have violated that rule.
  std::vector<LocationId> doubtful;
  bool allocates = false;  // with `malloc` or its kin
  // Why answers may be out of reach: the first thing that was approximated, with its place.
  std::string approximation;
  std::vector<std::string> warnings;  // of the reader
};

std::string display_name(const Program& program, LocationId location);
std::string value_text(const Program& program, Var variable, const Rational& value);

// What the formula says at the location.
Formula at_location(Store& store, const Location& location, Formula formula);
// The initial step, with those ranges in its guard that can matter to it or to the values of `observed` after it.
Step within_ranges(Store& store, const Program& program, Step initial, const Vars& observed);

// The guarded values of the step on which the terms depend, at first or second hand.
std::vector<GuardedValue> guarded_values_behind(const Store& store, const Step& step, std::span<const Term> terms);

// The state after the step, as a substitution.
Substitution effect_of(Store& store, const Step& step);

// The variables whose value at each location can influence a guard, a demand or one of `observed`, in the program's
// order; or all variables, if the program keeps the dead ones.
IndexVector<LocationId, Vars> live_variables(const Store& store, const Program& program, const Vars& observed);
bool has_live_arrays(const Store& store, const Program& program, const Vars& observed);

}  // namespace ctlfo::core::ctl
