// Facts about the unknowns of a program, beyond those that its steps have when they are made.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

// Linear facts about `&`, `|`, `^` and the shifts: their signs and bounds, and the cases in which they are plain.
void add_facts_for_bit_operations(Store& store, Program& program);

// The program in which each unknown that depends on no choice has its true value. A bit operation has it where its
// operands fit its type. What solves the constraints of the given program solves those of this one. Nothing if there
// is no such unknown.
std::optional<Program> with_exact_operations(Store& store, const Program& program);

}  // namespace ctlfo::core::ctl
