// Whole jobs: Gen against the size of the property, and the examples of data/ under `auto` and under `cegar`.
#include "workload.hpp"

namespace ctlfo::bench {
namespace {

void gen(benchmark::State& state) {
  Task task{read_file(CTLFO_DATA_DIR "/lift.t2"), "level = 0"};
  for (int depth = 0; depth < state.range(0); ++depth) {
    task.property = "A[level >= 0 U (level = depth <-> EX(" + task.property.append("))]");
  }
  Context context;
  while (state.KeepRunning()) state.counters["bytes"] = static_cast<double>(generate(context, task).size());
  state.SetComplexityN(state.range(0));
}

// `cegar` may not finish, so it gets a number of polls; `solved` counts the tasks that it does.
void verify_all(benchmark::State& state, const Text& program, Engine engine) {
  constexpr int most_polls = 2000;
  const std::vector<Task> tasks = tasks_of(program);
  Context context({.engine = engine, .detail = Detail::none, .progress_interval_seconds = 0});
  int polls = 0;
  context.options().progress = [&](const Progress&) {
    if (++polls > most_polls) context.cancel();
  };
  while (state.KeepRunning()) {
    for (const Task& task : tasks) {
      polls = 0;
      Result result = verify(context, task);
      result.statistics.insert(result.statistics.end(),
                               {{"tasks", 1}, {"solved", result.answer == Answer::unknown ? 0 : 1}});
      report(state, result.statistics);
    }
  }
}

bool register_examples() {
  for (const Text& program : examples({".t2", ".c", ".ctlfo"})) {
    benchmark::RegisterBenchmark(("verify/" + program.name).c_str(), verify_all, program, Engine::automatic)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
  for (const Text& program : examples({".t2"})) {
    benchmark::RegisterBenchmark(("cegar/" + program.name).c_str(), verify_all, program, Engine::cegar)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}

BENCHMARK(gen)->RangeMultiplier(4)->Range(1, 64)->Complexity();
const bool registered = register_examples();

}  // namespace
}  // namespace ctlfo::bench
