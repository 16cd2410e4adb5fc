#include "api/job.hpp"
#include "horn/scheduling/script_solver.hpp"
#include "lia/frontend/script_solver.hpp"

namespace ctlfo {

ScriptResult run_script(Context& context, const Script& script) {
  if (!script.read || !script.respond) throw UsageError("a script needs a way to read and a way to respond");
  Job job(*Access::state(context));
  logic::Context own(Access::state(context)->limits);
  job.enter(own);
  logic::Source source(script.name);
  logic::MemoryAccount memory(own.budget.limits());
  bool ended = false;
  logic::smtlib::SexprReader reader(source, own.budget, [&] {
    if (ended) return false;
    const std::string piece = script.read();
    ended = piece.empty();
    source.extend(piece, ended);
    memory.set(source.text().size());
    return true;
  });
  const auto diagnose = [&](const logic::InputError& error) {
    if (script.diagnose) script.diagnose(error.what());
  };
  const auto solve_horn = [&](logic::smtlib::ScriptState& state) {
    return core::horn::make_script_solver(state, job.solve_options());
  };
  const logic::smtlib::ScriptSetup setup{core::lia::make_script_solver,
                                         solve_horn,
                                         script.respond,
                                         diagnose,
                                         script.write_to,
                                         script.check_timeout_seconds,
                                         std::string(version())};
  logic::smtlib::ScriptSummary summary;
  run_or_throw([&] { logic::with_large_stack([&] { summary = logic::smtlib::run_script(own, reader, setup); }); });
  return {summary.had_error, summary.unknown_reason, statistics_of(own)};
}

}  // namespace ctlfo
