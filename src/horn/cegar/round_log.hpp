// What `--verbose` shows of the engine: for each round the candidate, the counterexample and what was learnt from it.
// A round is one message, so that the rounds of searches that run side by side do not mix.
#pragma once

#include "horn/cegar/play.hpp"

namespace ctlfo::core::horn {

class RoundLog {
 public:
  // Takes the context's log over while it lives, which keeps the solvers' own messages out of it.
  RoundLog(Context& context, const System& system);
  RoundLog(const RoundLog&) = delete;
  RoundLog& operator=(const RoundLog&) = delete;
  ~RoundLog();

  // Starts a round. Shows only the prover's moves that have changed since the round before.
  void candidate(std::string_view kind, const Game& instance);
  void counterexample(const Game& instance, Counterexample& found);
  // Shows the regions that have changed, as "learnt: WHAT NODE where REGION".
  void learnt(std::string_view what, const IndexVector<NodeId, Formula>& before,
              const IndexVector<NodeId, Formula>& after);
  void note(std::string_view text);
  void end_round();

 private:
  std::string name(NodeId node) const;

  Context& context_;
  const System& system_;
  std::function<void(std::string_view)> sink_;
  std::string round_;
  std::size_t rounds_ = 0;
  std::map<std::pair<NodeId, std::size_t>, std::string> shown_;  // the last line about each move
};

}  // namespace ctlfo::core::horn
