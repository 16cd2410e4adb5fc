// Reads a C program: the preprocessor makes tokens, the parser a typed tree, and the lowering steps. docs/c.md gives
// the meaning.
#pragma once

#include "ctlfo/c/settings.hpp"
#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

Program read_c(Context& context, const Source& source, c::Settings settings);

}  // namespace ctlfo::core::ctl
