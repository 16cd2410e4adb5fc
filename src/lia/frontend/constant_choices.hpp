// Choices among many constants, such as the program counter of an unrolled program, as Boolean structure (Kim, Somenzi
// and Jin, 2009).
//
// A numeric choice is a tree of conditions. Each of its leaves is reached under a *guard*, and exactly one guard holds.
// So `choice = 7` is the disjunction of the guards whose leaves are 7, and the choice needs no column in the simplex.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

// An equivalent formula; the same one unless its choices lead to many different constants.
Formula expand_constant_choices(Store& store, Formula formula);

}  // namespace ctlfo::core::lia
