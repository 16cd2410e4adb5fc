// Reads an integer transition system in the termination competition's format, ARI. docs/ari.md gives the meaning.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

Program read_ari(Context& context, const Source& source);

}  // namespace ctlfo::core::ctl
