// Engines made of the methods for plain rules, and engines that first make a system easier for another.
#pragma once

#include "horn/pdr/abstractions.hpp"
#include "horn/pdr/pdr.hpp"
#include "horn/scheduling/engine.hpp"
#include "horn/transform/cell_choices.hpp"
#include "horn/transform/linearisation.hpp"

namespace ctlfo::core::horn {

EngineFunction on_plain_rules(std::function<std::optional<Safety>(Context&, const Rules&)> method);
EngineFunction pdr(PdrOptions options);
EngineFunction pdr_over_arrays(bool inlines);
EngineFunction pdr_over_products(std::optional<unsigned> degree);
EngineFunction pdr_for_one_cell(CellUses uses);
EngineFunction bmc();
Finding solve_by_candidates(Context& context, const System& system);

EngineFunction linearised(EngineFunction engine, Summaries summaries = Summaries::convex);
// Tries each choice of cells for a while, and then again for longer.
EngineFunction on_tracked_cells(EngineFunction engine, std::vector<CellChoice> (*choices_for)(Store&, const System&));

}  // namespace ctlfo::core::horn
