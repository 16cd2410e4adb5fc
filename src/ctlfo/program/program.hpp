// Integer programs as control-flow graphs of atomic steps. Every reader produces one.
#pragma once

#include <map>

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl {

using LocationId = Index<struct LocationTag>;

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
};

// The unknowns of a step that depend on its own choices. What must hold of every step must hold whatever they are,
// given the facts. But a step that is merely claimed to exist may rely on them only where the facts fix them.
struct ChosenUnknowns {
  std::vector<Unknown> unknowns;
  Formula facts;
  Formula fixed;  // where the facts leave one value, which is the true one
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
};

struct Location {
  std::string name;  // unique, and part of the names in certificates
  std::vector<Step> steps;
  std::size_t line = 0;
  std::vector<Update> fixed;  // the variables of a model that act as the location, with their values
  std::string shown_as;       // for people, if not the name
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
  IndexMap<Var, std::vector<std::string>> value_names;  // of a model's Boolean and enumerated variables
  IndexSet<Var> booleans;
  IndexSet<Var> temporaries;
  // Of a model: the names of the variables whose values are its locations.
  std::optional<std::vector<std::string>> location_variables;

  // Where a path ends that has violated an assumption, and so is no computation.
  std::vector<LocationId> blocked;
  // Where a path ends that has violated an assertion.
  std::vector<LocationId> failed;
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

// The state after the step, as a substitution.
Substitution effect_of(Store& store, const Step& step);

// The variables whose value at each location can influence a guard or one of `observed`, in the program's order.
IndexVector<LocationId, Vars> live_variables(const Store& store, const Program& program, const Vars& observed);

}  // namespace ctlfo::core::ctl
