// A system in which the prover makes every choice, read as a search for one tree.
//
// An application of a predicate is a *goal*. Its clauses offer *ways* to meet it: each has a guard, picks values for
// some variables, and leaves further goals. The constraints for "some run fails" have this form, with one goal after
// each step and two after a call.
#pragma once

#include "horn/rules/rules.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {

// Its terms are over the predicate's parameters and its choices.
struct GoalWay {
  Formula guard;
  Vars choices;
  std::vector<Atom> subgoals;  // in the order in which to try them
  Terms ranks;                 // the applications of well-founded predicates; a cycle of ways must have none
  Terms witnesses;             // for each existential of the predicate's clauses, in order
};

struct Goal {
  Vars parameters;
  std::vector<ClauseId> clauses;  // that have it as their premise
  std::vector<GoalWay> ways;
};

// Predicates keep their numbers. The root stands for the clauses without a premise.
struct Goals {
  IndexVector<PredicateId, Goal> goals;
  PredicateId root;
};

// A universal variable that no premise has is taken for a choice too. That is right if the clause's guard fixes it, and
// otherwise the checker refuses the result. Nothing if the clauses have another form.
std::optional<Goals> goals_of(Store& store, const System& system);

using TreeNodeId = Index<struct TreeNodeTag>;

// Goals with numbers for their arguments, and how each is met. The first is the root. Subtrees may be shared, and a
// way without ranks may lead back.
struct GoalNode {
  PredicateId predicate;
  std::size_t way = 0;
  std::vector<Rational> arguments;
  std::vector<Rational> choices;
  std::vector<TreeNodeId> children;  // for each subgoal
};
using GoalTree = IndexVector<TreeNodeId, GoalNode>;

// The values of the node's parameters and choices.
Model model_at(const Store& store, const Goals& goals, const GoalNode& node);

}  // namespace ctlfo::core::horn
