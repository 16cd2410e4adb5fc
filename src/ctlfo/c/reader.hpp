// Reads a C program. docs/c.md gives the subset and its meaning.
#pragma once

#include "ctlfo/program.hpp"

namespace ctlfo::core::ctl {

// Each of `macros` is NAME or NAME=VALUE.
Program read_c(Context& context, const Source& source, const std::vector<std::string>& macros);

}  // namespace ctlfo::core::ctl
