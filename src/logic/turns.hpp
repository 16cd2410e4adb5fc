// Lets several pieces of work, the *lanes*, run in turns or side by side.
//
// Each lane has a thread, the first the caller's, which is what lets it be suspended and resumed wherever it charges
// its budget. But only a given number run at once. With one, they run in a fixed order, so the outcome is
// deterministic.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "logic/stack.hpp"

namespace ctlfo::core::logic {

class Turns {
 public:
  // Each lane passes its turns until its first round. `work` runs a lane on its own thread, and must not throw.
  Turns(std::span<const unsigned> first_rounds, std::function<void(std::size_t lane)> work);

  // Hands out the first turns, and returns the lane that the caller's thread stands for.
  std::size_t begin(unsigned threads);
  // The caller's lane is over. Waits until the others are.
  void end();

  // For the lane itself: lets the next one run, and waits for another turn.
  void yield(std::size_t lane);
  // For the lane itself: how many turns it has been offered.
  unsigned round(std::size_t lane) const { return runners_[lane].round; }
  // A dismissed lane is not started. One that runs already should look at this after each poll, and end.
  void dismiss(std::size_t lane) { runners_[lane].dismissed = true; }
  bool is_dismissed(std::size_t lane) const { return runners_[lane].dismissed; }
  // After end(): whether the system had no room for some lane's thread.
  bool lacked_memory() const { return lacked_memory_; }

 private:
  struct Runner {
    std::optional<Thread> thread;
    std::condition_variable wake;
    bool has_turn = false;
    unsigned first_round = 0;
    unsigned round = 0;
    std::atomic<bool> dismissed = false;
  };

  // These two require the lock.
  void wake_next();
  bool start(std::size_t lane);
  void leave();

  std::function<void(std::size_t)> work_;
  std::vector<Runner> runners_;
  std::mutex mutex_;
  std::condition_variable idle_;
  std::deque<std::size_t> waiting_;
  std::optional<std::size_t> callers_lane_;
  std::size_t running_ = 0;
  bool lacked_memory_ = false;
};

}  // namespace ctlfo::core::logic
