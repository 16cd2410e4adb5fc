// A harness: C that defines the functions which a program only declares, so that it takes one run.
#pragma once

#include "ctlfo/explain/replay.hpp"

namespace ctlfo::core::ctl {

std::string harness_text(const Program& program, const RunInputs& inputs);

}  // namespace ctlfo::core::ctl
