// The C preprocessor: macros with and without parameters, and conditionals. Standard headers are not read.
#pragma once

#include "ctlfo/c/lexer.hpp"

namespace ctlfo::core::ctl::c {

// The tokens of the sources, one after the other, with one `end` token.
Tokens preprocess(Store& store, std::span<const Source* const> sources);

}  // namespace ctlfo::core::ctl::c
