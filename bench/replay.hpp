// The calls that the Horn engines make on their solvers while they verify the examples of data/.
#pragma once

#include <deque>

#include "lia/core/solver.hpp"
#include "workload.hpp"

namespace ctlfo::bench {

struct RecordedCall {
  logic::SolverCall::Kind kind;
  std::size_t solver;  // numbered from 0 in each job
  logic::Terms formulas;
  bool answer;
};

struct RecordedJob {
  Workspace space;
  std::vector<RecordedCall> calls;
  std::size_t solvers = 0;
};

std::deque<RecordedJob>& recorded_jobs();

// Makes the job's calls on solvers of type `Adapter`. False if an answer differs from the recorded one.
template <class Adapter, class Environment>
bool replay(const RecordedJob& job, Environment& environment) {
  using Kind = logic::SolverCall::Kind;
  std::vector<std::optional<Adapter>> solvers(job.solvers);
  bool agrees = true;
  for (const RecordedCall& call : job.calls) {
    std::optional<Adapter>& slot = solvers[call.solver];
    Adapter& solver = slot ? *slot : slot.emplace(environment);
    switch (call.kind) {
      case Kind::clear: solver.clear(); break;
      case Kind::add: solver.add(call.formulas[0]); break;
      case Kind::push: solver.push(); break;
      case Kind::pop: solver.pop(); break;
      case Kind::check: agrees = std::optional<bool>(solver.check(call.formulas)) != !call.answer && agrees; break;
      case Kind::destroy: slot.reset(); break;
    }
  }
  return agrees;
}

}  // namespace ctlfo::bench
