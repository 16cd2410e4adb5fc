// Reads Horn constraints: CHC-COMP's SMT-LIB dialect with its ∀∃ extensions, and Z3's `rule` and `query`.
#pragma once

#include "horn/system.hpp"
#include "logic/source.hpp"

namespace ctlfo::core::horn {

struct HornScript {
  System system;
  bool wants_model = false;
  bool wants_proof = false;
};

HornScript read_system(Context& context, const Source& source);

}  // namespace ctlfo::core::horn
