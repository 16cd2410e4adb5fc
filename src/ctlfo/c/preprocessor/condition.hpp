// The condition of an `#if`, which computes in `intmax_t` and `uintmax_t` whatever the data model (C11 6.10.1).
#pragma once

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

// Macros and `defined` have been replaced, and the last token is an `end`.
bool evaluate_condition(const Tokens& tokens);

}  // namespace ctlfo::core::ctl::c
