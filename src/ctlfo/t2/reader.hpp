// Reads the input language of the T2 prover.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

Program read_t2(Context& context, const Source& source);

}  // namespace ctlfo::core::ctl
