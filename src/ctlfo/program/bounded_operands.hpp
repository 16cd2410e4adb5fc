// Makes products, divisions and bit operations exact where an operand takes only a few values.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

// Finds the intervals of the operands of each unknown, and adds a fact for each value in a short one, as in
// `rows = 25 -> product = 25 * columns`. Such a fact is true of all numbers, so no answer rests on the intervals.
void add_facts_for_bounded_operands(Store& store, Program& program);

}  // namespace ctlfo::core::ctl
