#include "replay.hpp"

#include <map>

#include "ctlfo/property/gen.hpp"
#include "ctlfo/verification/question.hpp"
#include "horn/scheduling/solve.hpp"

namespace ctlfo::bench {
namespace {

namespace ctl = core::ctl;

// Runs both engines on the proof and the refutation, in the job's own context so that the terms stay.
void record(const Task& task, RecordedJob& job) {
  constexpr std::uint64_t quota = 500'000;
  logic::Context& context = job.space.context;
  const logic::Source source(task.program.name, task.program.content);
  const ctl::Question question = ctl::read_question(context, {source, ctl::language_of(source), task.property});
  std::map<const void*, std::size_t> numbers;
  context.solver_observer = [&](const logic::SolverCall& call) {
    const auto [number, fresh] = numbers.emplace(call.solver, job.solvers);
    const bool ends = call.kind == logic::SolverCall::Kind::destroy;
    if (!fresh || !ends) {
      job.calls.push_back({call.kind, number->second, {call.formulas.begin(), call.formulas.end()}, call.answer});
    }
    job.solvers += fresh && !ends ? 1 : 0;
    if (ends) numbers.erase(number);
  };
  for (const auto generate : {ctl::generate_proof, ctl::generate_refutation}) {
    const core::horn::System system =
        generate(context.store, question.program, question.graph, question.property).system;
    for (const auto engine : {core::horn::solve_by_fixpoints, core::horn::solve_by_skolem_functions}) {
      context.budget.within(quota, [&] { core::horn::checked(context, system, engine(context, system)); });
    }
  }
  context.solver_observer = {};
}

void replay_ctlfo(benchmark::State& state) {
  std::deque<RecordedJob>& jobs = recorded_jobs();
  while (state.KeepRunning()) {
    for (RecordedJob& job : jobs) {
      job.space.context.statistics = {};
      if (!replay<core::lia::Solver>(job, job.space.context)) state.SkipWithError("an answer differs");
      const logic::Statistics& counts = job.space.context.statistics;
      report(state, {{"queries", counts[logic::Counter::queries]},
                     {"pivots", counts[logic::Counter::pivots]},
                     {"conflicts", counts[logic::Counter::conflicts]},
                     {"big_operations", counts[logic::Counter::big_operations]}});
    }
  }
}

// A context, a solver, and one question on three variables, through the public interface.
void first_query_ctlfo(benchmark::State& state) {
  while (state.KeepRunning()) {
    Context context;
    Solver solver(context);
    const Term x = variable(context, "x");
    const Term y = variable(context, "y");
    const Term z = variable(context, "z");
    solver.add(x + y <= z && x > 2 * y && z < 10 && y > 0);
    if (solver.check() != Answer::sat) state.SkipWithError("a wrong answer");
  }
}

BENCHMARK(replay_ctlfo)->Unit(benchmark::kMillisecond);
BENCHMARK(first_query_ctlfo)->Unit(benchmark::kMicrosecond);

}  // namespace

std::deque<RecordedJob>& recorded_jobs() {
  static std::deque<RecordedJob> jobs;
  if (!jobs.empty()) return jobs;
  for (const Text& program : examples({".t2", ".c"})) {
    for (const Task& task : tasks_of(program)) record(task, jobs.emplace_back());
  }
  return jobs;
}

}  // namespace ctlfo::bench
