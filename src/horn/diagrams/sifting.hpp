// A better order of the variables for one set, by sifting (Rudell, 1993): each variable in turn is moved through all
// places, and left where the diagram was smallest.
//
// It works on a copy in which a node has one child for each value of its variable, and every path meets every variable.
// Exchanging two neighbours then touches only their own nodes. The diagrams themselves keep their order, and are built
// again under the new one.
#pragma once

#include "horn/diagrams/encoding.hpp"

namespace ctlfo::core::horn::diagrams {

// The variables that the set depends on.
Vars sifted_order(Budget& budget, Diagrams& diagrams, Encoding& encoding, const Diagram& set);

}  // namespace ctlfo::core::horn::diagrams
