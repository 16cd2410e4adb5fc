// From a flow graph whose memory is resolved to the locations and steps of a program.
#pragma once

#include "ctlfo/c/flow_graph.hpp"

namespace ctlfo::core::ctl::c {

// Fills in the locations, the labels, the procedures and the initial step, which begins with `initial`. Paths fail at
// the labels in `failures`. Reports the first refusal that can be reached.
void add_steps(Store& store, Arithmetic& arithmetic, FlowGraph& graph, const std::vector<Update>& initial,
               std::span<const std::string_view> failures, Program& program);

}  // namespace ctlfo::core::ctl::c
