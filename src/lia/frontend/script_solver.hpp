// Carries out an SMT-LIB script of linear arithmetic.
#pragma once

#include "lia/layer.hpp"
#include "logic/smtlib/interpreter.hpp"

namespace ctlfo::core::lia {

std::unique_ptr<smtlib::ScriptSolver> make_script_solver(smtlib::ScriptState& state);

}  // namespace ctlfo::core::lia
