// Systems of ∀∃ Horn constraints with well-foundedness, and their solutions.
#pragma once

#include <map>

#include "horn/system/domain.hpp"

namespace ctlfo::core::horn {

// What the state of a well-founded predicate means at one of its locations.
struct Place {
  std::string name;
  std::vector<std::pair<std::size_t, Var>> variables;  // by position in the state; the other positions are constant
};

struct Predicate {
  std::string name;
  Vars parameters;  // distinct; definitions are over these
  bool well_founded = false;
  // Of a steady predicate (steady.hpp): the well-founded one whose ranks it says do not rise.
  PredicateId steady_in;
  // Of a well-founded predicate that was generated: how certificates name its locations and their variables.
  std::map<Integer, Place> places;
  // Advice to the engines: so many of its last parameters are determined by the others, as the results of a call are.
  std::size_t results = 0;

  // Of a well-founded predicate: the first half of its parameters, over which its ranks are defined.
  std::span<const Var> state() const { return std::span(parameters).first(parameters.size() / 2); }
};

// forall universals. premises && guard -> exists existentials. head
struct Clause {
  Vars universals;
  Terms premises;  // applications
  Formula guard;
  Vars existentials;
  Formula head;         // applications occur in it under `and` and `or` only
  std::string meaning;  // for people
  std::string label;    // in certificates; if it is empty they name the clause after its premise
};

using ClauseId = Index<struct ClauseIdTag>;

struct System {
  IndexVector<PredicateId, Predicate> predicates;
  IndexVector<ClauseId, Clause> clauses;
  // Where some integer parameters are expected to lie. It is advice to the engines, and no part of the meaning.
  IndexMap<Var, Domain> domains;
  // Advice too: for some parameters that are arrays, an index whose cell may end a loop, such as a string's last.
  IndexMap<Var, Term> last_indices;
};

// A well-founded predicate is *located* if each half of its arguments starts with a number, wherever it is applied.
// It then has ranking functions for each such number; otherwise it has one set of them.
using Location = std::optional<Integer>;

// Lexicographic ranking functions over the first half of the predicate's parameters, equally many at each location.
using Ranking = std::map<Location, Terms>;

struct Solution {
  explicit Solution(const System& system)
      : definitions(system.predicates.size(), never),
        rankings(system.predicates.size()),
        witnesses(system.clauses.size()) {}

  IndexVector<PredicateId, Formula> definitions;  // of the ordinary predicates
  IndexVector<PredicateId, Ranking> rankings;     // of the well-founded ones
  IndexVector<ClauseId, Terms> witnesses;         // for each existential, a term over the clause's universals
};

bool has_products(const Store& store, const System& system);
bool has_arrays_or_products(const Store& store, const System& system);

// The applications in a formula.
Terms applications_in(const Store& store, Formula formula);

// For each well-founded predicate, a ranking that has all its locations and no functions yet.
IndexVector<PredicateId, Ranking> empty_rankings(const Store& store, const System& system);
// Gives all locations equally many functions, at least one, by appending zeros.
void pad(Store& store, Ranking& ranking);

// One half of the arguments of a well-founded predicate.
struct RankedState {
  Location location;
  Terms arguments;
};
std::array<RankedState, 2> halves_of(const Store& store, const Ranking& ranking, Formula application);

// For some i, before[i] >= 0 and after[i] <= before[i] - 1, and after[j] <= before[j] for all j < i.
Formula descends(Store& store, const Terms& before, const Terms& after);
// The same, or after[j] <= before[j] for all j.
Formula does_not_rise(Store& store, const Terms& before, const Terms& after);

// The predicate whose ranking gives an application its meaning; invalid for an ordinary predicate.
PredicateId ranked_by(const System& system, PredicateId predicate);

}  // namespace ctlfo::core::horn
