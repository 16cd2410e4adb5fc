// A property that fails, as a tree of its parts. Each part is the negation of one that the refutation is about.
#pragma once

#include <ctlfo/explanation.hpp>

#include "ctlfo/explain/notation.hpp"

namespace ctlfo::core::ctl {

struct PropertyTree {
  std::vector<PropertyPart> parts;
  IndexMap<SubformulaId, std::size_t> positions;  // by the subformula of the negation
};

PropertyTree property_tree(const Store& store, const Program& program, const PropertyGraph& graph,
                           SubformulaId negation);

// Whether the subformula only says that a computation starts in the state, which goes without saying.
bool says_alive(const Program& program, const PropertyGraph& graph, SubformulaId id);

}  // namespace ctlfo::core::ctl
