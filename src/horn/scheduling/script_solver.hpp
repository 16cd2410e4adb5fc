// Carries out an SMT-LIB script of Horn clauses, command by command, as z3 does.
#pragma once

#include "horn/scheduling/solve.hpp"
#include "logic/smtlib/interpreter.hpp"

namespace ctlfo::core::horn {

std::unique_ptr<smtlib::ScriptSolver> make_script_solver(smtlib::ScriptState& state, SolveOptions options);

// The model or the derivation of a solved system, as lines of SMT-LIB.
std::string evidence_text(const System& system, const Outcome& outcome);

}  // namespace ctlfo::core::horn
