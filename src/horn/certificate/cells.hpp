// Definitions that say something of every cell of an array, and how a constraint is checked without their quantifiers.
#pragma once

#include <functional>

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// forall index. body
struct EveryCell {
  Var index;
  Formula body;
};

// Nothing unless the definition has that form, with one integer variable.
std::optional<EveryCell> as_every_cell(const Store& store, Formula definition);

// What stands for an application whose definition is of every cell, at one index.
using AtCell = std::function<Formula(Formula application, Term index)>;

// A clause that implies the given one. Each such application in the head is taken at an arbitrary index, which is a new
// universal variable. Each in the premises is taken at those indices, and at all that the clause reads or writes.
Clause at_cells(Store& store, const Solution& solution, Clause clause, const AtCell& at_cell);

}  // namespace ctlfo::core::horn
