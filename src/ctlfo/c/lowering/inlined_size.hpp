// Refuses a program that inlining would blow up, in time that is linear in its text.
#pragma once

#include "ctlfo/c/syntax_tree.hpp"

namespace ctlfo::core::ctl::c {

// Recursion and depth are left for the lowering to refuse.
void check_inlined_size(const Unit& unit);

}  // namespace ctlfo::core::ctl::c
