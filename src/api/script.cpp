#include "api/job.hpp"
#include "lia/smt_script.hpp"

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
  const core::lia::ScriptSummary summary =
      core::lia::run_script(own, reader, {script.respond, diagnose, std::string(version())});
  return {summary.had_error, summary.unknown_reason, statistics_of(own)};
}

}  // namespace ctlfo
