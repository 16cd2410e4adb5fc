// Instantiates the modules of an SMV file, from `main` down, and declares what they have.
#pragma once

#include "ctlfo/smv/evaluator.hpp"

namespace ctlfo::core::ctl::smv {

// Symbols that have only the symbolic constants of the modules that are in use. Those are global.
Symbols symbolic_constants_of(const Source& source, const SyntaxTree& tree);
// Adds all others. `evaluator` works on these symbols, and gives the bounds of types their values.
void instantiate(Store& store, const Source& source, const SyntaxTree& tree, Symbols& symbols, Evaluator& evaluator);

}  // namespace ctlfo::core::ctl::smv
