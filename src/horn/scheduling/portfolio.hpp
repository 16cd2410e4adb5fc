// Runs engines in turns, or side by side, until one has a checked answer.
// A turn is an amount of work, so with one thread the same input gives the same answer.
#pragma once

#include <memory>

#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

struct Lane {
  std::string engine;
  std::size_t problem = 0;   // lanes with the same number look for a solution of the same system
  std::uint64_t turn = 0;    // the work that it may do before another lane runs; less in the first rounds
  unsigned first_round = 0;  // it passes its turns until then
  // Both run in a fork of the job's context. A finding nearly always passes its check, so that gets longer turns.
  std::function<Finding(Context&)> run;
  std::function<Finding(Context&, Finding)> check;
};

struct RaceResult {
  std::optional<std::size_t> winner;
  Finding finding;                   // without a winner, GaveUp
  std::unique_ptr<Context> context;  // the winner's, in which the finding's terms live
};

// Adds the lanes' statistics to the context's, which nobody may use meanwhile.
RaceResult race(Context& context, const std::vector<Lane>& lanes, unsigned threads);

}  // namespace ctlfo::core::horn
