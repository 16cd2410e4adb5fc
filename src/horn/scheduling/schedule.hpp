// The lanes of one race: which engine works on which system, with what share of the work.
#pragma once

#include "horn/scheduling/solve.hpp"

namespace ctlfo::core::horn {

class Schedule {
 public:
  // A RivalSolution is for `rival`, which is the problem of that number.
  Schedule(Context& context, SolveOptions options, const System* rival = nullptr, std::size_t rival_problem = 1)
      : context_(context), options_(options), rival_(rival), rival_problem_(rival_problem) {}

  // A lane's weight is its share of the work. The system must outlive the schedule.
  void add(Engine engine, EngineFunction function, const System& system, std::size_t problem, std::uint64_t weight,
           unsigned first_round = 0);
  Outcome run() const;

 private:
  Context& context_;
  SolveOptions options_;
  const System* rival_;
  std::size_t rival_problem_;
  std::vector<Lane> lanes_;
};

}  // namespace ctlfo::core::horn
