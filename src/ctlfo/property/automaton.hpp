// The automaton of a path formula, by the tableau of Gerth, Peled, Vardi and Wolper (1995) with acceptance on edges
// (Couvreur, 1999). It is part of what is trusted.
//
// A state is a set of formulas that the rest of the computation must satisfy. Each edge is one way to do so: some
// conditions hold now, and the target's formulas hold from the next state on. The laws are
//
//   f U g = g || f && X(f U g)        !(f U g) = !g && (!f || N !(f U g))
//   f W g = g || f && N(f W g)        !(f W g) = !g && (!f || X !(f W g))        !X f = N !f
//
// where N is like X, but true in a terminated state. An *eventuality* is a formula whose law has X on the right, and
// an edge that uses that side *postpones* it. The automaton accepts a finite computation if the last state has an edge
// that needs no step, and an infinite one if no eventuality is postponed for ever.
#pragma once

#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

using AutomatonStateId = Index<struct AutomatonStateTag>;

struct Automaton {
  struct Edge {
    std::vector<SubformulaId> conditions;  // state formulas; in the automaton of a negation, they must be false
    bool needs_step = false;
    std::vector<SubformulaId> postponed;
    AutomatonStateId target;
  };

  struct State {
    std::vector<Edge> edges;
    bool accepts_anything = false;  // it has no formulas
    // Of the strongly connected component that it lies in: its number, whether an accepted run can stay in it, and
    // the eventualities that edges inside it postpone.
    std::size_t component = 0;
    bool may_stay = false;
    std::vector<SubformulaId> eventualities;
  };

  IndexVector<AutomatonStateId, State> states;  // the first is the initial one
};

// For `E f` the automaton of f, and for `A f` that of its negation. No quantifier in f may be over a path formula.
Automaton automaton_of(Store& store, const PropertyGraph& graph, const Subformula& quantified_path);

}  // namespace ctlfo::core::ctl
