// Reads VMT: SMT-LIB whose annotations mark the next values, the initial condition, the transition relation and the
// properties. docs/vmt.md gives the meaning.
#pragma once

#include "ctlfo/symbolic/symbolic_model.hpp"

namespace ctlfo::core::ctl {

SymbolicModel read_vmt(Context& context, const Source& source);

}  // namespace ctlfo::core::ctl
