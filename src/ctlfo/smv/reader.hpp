// Reads a model in the language of NuSMV, with nuXmv's `integer` and `real`. docs/smv.md gives the meaning.
#pragma once

#include "ctlfo/symbolic/symbolic_model.hpp"

namespace ctlfo::core::ctl {

SymbolicModel read_smv(Context& context, const Source& source);

}  // namespace ctlfo::core::ctl
