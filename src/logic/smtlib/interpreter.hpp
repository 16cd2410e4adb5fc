// Runs an SMT-LIB 2.6 script. The interpreter has what all logics share: options, scopes, definitions and responses.
// It leaves declarations, assertions and checks to a ScriptSolver, of which there is one for arithmetic and one for
// Horn clauses.
#pragma once

#include <memory>

#include "logic/context.hpp"
#include "logic/smtlib/script_options.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::logic::smtlib {

// What a solver shares with the interpreter.
struct ScriptState {
  Context& context;
  TermReader terms;
  const ScriptOptions& options;
};

struct CheckResult {
  std::optional<bool> satisfiable;
  std::string reason;    // why that is not known
  std::string evidence;  // to be printed after the answer
};

// Each method may throw InputError, and then leaves the solver as it was.
class ScriptSolver {
 public:
  ScriptSolver() = default;
  ScriptSolver(const ScriptSolver&) = delete;
  ScriptSolver& operator=(const ScriptSolver&) = delete;
  virtual ~ScriptSolver() = default;

  // These get the whole command: a `declare-...`; an `assert` or a `rule`; a `check-sat...` or a `query`.
  virtual void declare(Sexpr command) = 0;
  virtual void add(Sexpr command) = 0;
  virtual CheckResult check(Sexpr command) = 0;
  // A `minimize`, a `maximize` or an `assert-soft`.
  virtual void add_objective(Sexpr command) { command[0].fail("an objective is not supported with Horn clauses"); }
  // The response to any other `get-...`. `last` is the answer of the last check, unless the assertions have changed.
  virtual std::string inspect(Sexpr command, std::optional<bool> last) = 0;

  virtual void push() = 0;
  virtual void pop() = 0;
  // There are no open scopes.
  virtual void forget_assertions() = 0;
};

struct ScriptSetup {
  using MakeSolver = std::function<std::unique_ptr<ScriptSolver>(ScriptState&)>;

  // A script starts with the first, if there is one, and changes to the second when it turns out to have Horn clauses.
  MakeSolver arithmetic;
  MakeSolver horn;
  // Each response, without its final newline, as soon as it is known.
  std::function<void(std::string_view)> respond;
  // Each error, which is also answered as `(error "...")`.
  std::function<void(const InputError&)> diagnose;
  // Text for "stderr" or a file, where the script has sent an output channel. Without it, that is unsupported.
  std::function<void(std::string_view channel, std::string_view text)> write_to;
  std::optional<double> check_seconds;  // the limit of each check, until the script sets its own
  std::string version;
};

struct ScriptSummary {
  bool had_error = false;
  std::optional<std::string> unknown_reason;  // of the last `unknown`
};

// An error in a command is reported and the script goes on; one in the bracketing ends it, and so does a limit of the
// whole job. Once an assertion has been refused, nothing is called satisfiable until that assertion's scope is popped.
ScriptSummary run_script(Context& context, SexprReader& reader, const ScriptSetup& setup);

// The same for a solver that only records. Every error and every limit is thrown, and `at_end` gets the last solver.
void read_script(Context& context, SexprReader& reader, const ScriptSetup::MakeSolver& make_solver,
                 const std::function<void(ScriptSolver&)>& at_end);

// For solvers. The formulas that a `check-sat` or a `check-sat-assuming` assumes.
std::vector<Sexpr> assumptions_of(Sexpr check);
// Fails unless the last check gave that answer.
void require_answer(Sexpr command, std::optional<bool> last, bool satisfiable);

}  // namespace ctlfo::core::logic::smtlib
