// What PDR knows of each predicate, and the solvers in which it asks about one step of derivation.
//
// A lemma of level k holds of all that has a derivation of height k or less; facts have height 0. A reach fact is a
// cube that is derivable in full. The queries are the rules of one more predicate, the goal, without parameters.
#pragma once

#include "horn/pdr/samples.hpp"
#include "lia/core/solver.hpp"
#include "lia/region/cube.hpp"

namespace ctlfo::core::horn {

class Frames {
 public:
  struct Lemma {
    Cube blocked;
    Level level = 0;
    bool subsumed = false;
    std::shared_ptr<Sample> obstacle;  // why it could not be pushed
  };
  // Either all of a cube's ways to be derived are blocked, or the rule and the premise through which one may go.
  struct Predecessor {
    PredicateId predicate;
    Cube cube;
  };
  struct Reached {};
  struct Blocked {};
  using Expansion = std::variant<Blocked, Reached, Predecessor>;

  Frames(Context& context, const Rules& rules, const Interpretation& known);

  PredicateId goal() const { return goal_; }
  IndexRange<PredicateId> predicates() const { return summaries_.ids(); }
  const std::vector<Lemma>& lemmas(PredicateId predicate) const { return summaries_[predicate].lemmas; }
  void add_lemma(PredicateId predicate, Cube blocked, Level level);
  // Moves a lemma up one level, if it holds there.
  bool push(PredicateId predicate, std::size_t lemma);
  // Declares the lemmas above `level` inductive.
  void promote(Level level);

  // The highest level at which a lemma plainly blocks the cube.
  std::optional<Level> blocked_until(PredicateId predicate, const Cube& cube) const;
  // Whether no rule derives a state of the cube from the frames below `level` and, if `inductively`, from outside
  // the cube. If so, core() and consequences() tell what was needed of it.
  bool blocks(PredicateId predicate, const Cube& cube, Level level, bool inductively = true);
  Cube core(PredicateId predicate, const Cube& cube) const;
  Terms consequences(PredicateId predicate) const { return summaries_[predicate].solver.consequences(); }
  // Blocked as by blocks(); Reached adds a reach fact that meets the cube.
  Expansion expand(PredicateId predicate, const Cube& cube, Level level);

  Interpretation invariant() const;
  // Requires the goal to be reached.
  Trace trace();

 private:
  using FactId = Index<struct FactTag>;
  struct Fact {
    PredicateId predicate;
    Formula region;
    std::size_t step;
    std::vector<FactId> premises;
  };
  // One point of a reach fact.
  struct Instance {
    FactId fact;
    Terms values;

    friend bool operator<(const Instance& a, const Instance& b) {
      return std::tie(a.fact, a.values) < std::tie(b.fact, b.values);
    }
  };
  // The variables for a premise. Rules with the same head share them, and so share the premise's lemmas.
  struct Slot {
    PredicateId predicate;
    Vars variables;
    Formula in_use;
    Substitution rename;
  };
  struct Step {
    RuleId rule;
    Formula tag;
    Formula formula;  // over the head's parameters, the slots' variables, and locals
    std::vector<std::size_t> slots;
    Vars variables;
  };
  struct Summary {
    explicit Summary(Context& context) : solver(context) {}
    std::size_t step_taken(Model& model) const;

    Vars parameters;
    Formula known;
    std::vector<Lemma> lemmas;
    std::vector<FactId> facts;
    std::vector<std::pair<PredicateId, std::size_t>> users;  // the heads and slots in which it is a premise

    std::vector<Slot> slots;
    std::vector<Step> steps;
    Solver solver;
    std::size_t levels = 0;  // how many level literals the solver has chained
    std::size_t stale = 0;   // assertions that later ones made redundant
    std::size_t live = 0;
    std::size_t fruitful_step = 0;
  };

  void add_step(RuleId id);
  void load(Summary& head);
  Formula level_literal(Summary& head, Level level);
  void assert_lemma(Summary& head, Slot& slot, const Lemma& lemma);
  void announce(PredicateId predicate, const Lemma& lemma);
  bool meets_reach_fact(PredicateId predicate, const Cube& cube) const;
  std::vector<Instance> premises_of(const Instance& instance);
  void take_sample(PredicateId predicate, Level level);
  Terms assumptions(PredicateId predicate, const Cube& cube, Level level, bool inductively);
  Formula reached(Slot& slot);
  Formula frame(Slot& slot, Level level);
  Expansion descend(PredicateId predicate, std::size_t step, const Cube& cube, Level level, Terms assumed);

  Context& context_;
  Store& store_;
  const Rules& rules_;
  PredicateId goal_;
  IndexVector<PredicateId, Summary> summaries_;
  IndexVector<FactId, Fact> facts_;
  Terms level_literals_;
  Samples samples_;
};

}  // namespace ctlfo::core::horn
