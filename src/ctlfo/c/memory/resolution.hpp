// Replaces the placeholders and the effects of a graph by terms and updates over the variables of a layout.
#pragma once

#include "ctlfo/c/memory/layout.hpp"

namespace ctlfo::core::ctl::c {

struct ResolvedMemory {
  Layout layout;
  std::vector<Update> initial_values;  // of the counters, the extents and the zeroed arrays
  Terms observed;                      // for those of the memory
  Var invalid_value;                   // what a property reads where there is no object, if it can
};

// A cell of an array may start as any number, which is no value of its type. Such a cell counts as 0. With
// `proofs_read_whole`, a proof about signed cells may take the number as it is, which is simpler. That is sound only if
// the question does not nest claims about all runs and about some run.
ResolvedMemory resolve_memory(Store& store, FlowGraph& graph, const Memory& memory, Arithmetic& arithmetic,
                              bool proofs_read_whole);

}  // namespace ctlfo::core::ctl::c
