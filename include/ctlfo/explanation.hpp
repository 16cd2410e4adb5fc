// Why an answer is what it is, in the user's own names. Conditions and terms are in the syntax of properties.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ctlfo {

struct Binding {
  std::string name;
  std::string value;
};

// One line of the run that violates a property.
struct TraceEntry {
  enum class Kind {
    initial,     // the first state; `changes` has its values
    choice,      // a quantified variable gets the value in `changes`
    step,        // the program takes one step, along `path`; `text` names the calls that it makes
    loop,        // it goes round `path` `count` times; `changes` has the values afterwards
    forever,     // it goes on for ever within `condition`; `changes` has what one turn of `path` adds
    conclusion,  // `text` holds here; `condition`, if any, holds here and in all that follows
  };

  Kind kind = Kind::step;
  std::vector<std::size_t> path;  // positions in Explanation::locations; the last is where the entry ends
  std::vector<Binding> changes;
  std::string count;
  std::string condition;
  std::string text;
  bool regular = true;  // false if later turns of an endless run may differ from the one in `path`

  struct Step {
    std::size_t from = 0;
    std::size_t to = 0;
    std::string action;
    std::vector<Binding> changes;
    std::vector<Binding> inputs;
    std::size_t line = 0;
    std::optional<std::size_t> process;
  };
  std::string action;                  // of a model's step, if it has a name
  std::vector<Step> turn;              // of a loop: its first turn, in which an inner loop appears once
  std::vector<std::string> fairness;   // of an endless loop: how it meets each demand
  std::vector<Binding> inputs;         // of a step of a model that has inputs
  std::size_t line = 0;                // of the source: where it happens; 0 if there is no such line
  std::optional<std::size_t> process;  // that takes a step: a position in Explanation::processes

  // The next two need Detail::full.
  // Another run, from the state before this entry. One path cannot show that `AG p || AG q` fails, but two can.
  std::vector<TraceEntry> branch;
  std::vector<std::size_t> failing_parts;  // in the state after this entry: positions in Explanation::parts
};

// A subformula of a property that fails.
struct PropertyPart {
  std::string formula;
  std::size_t depth = 0;
  std::vector<Binding> values;  // of a quantifier: those for which it fails
};

// What the proof knows of one subformula at one location.
struct ProofFact {
  std::size_t location = 0;
  std::string invariant;
  std::vector<std::string> rank;  // lexicographic
  std::vector<Binding> witnesses;
};

// The subformulas of what was proved, in negation normal form, parents before their children.
struct Subproof {
  std::string formula;
  std::size_t depth = 0;
  std::vector<ProofFact> facts;
};

struct Explanation {
  struct Edge {
    std::size_t target = 0;
    std::string label;
  };
  struct Location {
    std::string name;
    std::size_t line = 0;  // 0 if it has none
    std::vector<Edge> edges;
    std::string source;  // of a C program: the text of that line
  };

  std::vector<Location> locations;
  std::vector<TraceEntry> trace;       // for `fails`
  std::vector<std::string> summary;    // of the proof; for `fails`, advice on fairness
  std::vector<Subproof> proof;         // with Detail::full, like the edges
  bool is_model = false;               // then the `changes` say all that the locations do
  std::vector<std::string> processes;  // of a model that has several
  std::vector<PropertyPart> parts;     // for `fails`, with Detail::full; parents before their children
};

}  // namespace ctlfo
