#include "logic/turns.hpp"

#include <algorithm>

namespace ctlfo::core::logic {

Turns::Turns(std::span<const unsigned> first_rounds, std::function<void(std::size_t)> work)
    : work_(std::move(work)), runners_(first_rounds.size()) {
  for (std::size_t lane = 0; lane < runners_.size(); ++lane) {
    runners_[lane].first_round = first_rounds[lane];
    waiting_.push_back(lane);
  }
}

std::size_t Turns::begin(unsigned threads) {
  const std::lock_guard lock(mutex_);
  for (unsigned i = 0; i < std::max(threads, 1U); ++i) wake_next();
  return callers_lane_.value();
}

void Turns::end() {
  leave();
  std::unique_lock lock(mutex_);
  idle_.wait(lock, [&] { return running_ == 0; });
  lock.unlock();
  for (Runner& runner : runners_) runner.thread.reset();
}

void Turns::leave() {
  const std::lock_guard lock(mutex_);
  --running_;
  wake_next();
  if (running_ == 0) idle_.notify_one();
}

void Turns::yield(std::size_t lane) {
  std::unique_lock lock(mutex_);
  Runner& runner = runners_[lane];
  runner.has_turn = false;
  --running_;
  waiting_.push_back(lane);
  wake_next();
  runner.wake.wait(lock, [&] { return runner.has_turn; });
}

void Turns::wake_next() {
  while (!waiting_.empty()) {
    const std::size_t lane = waiting_.front();
    Runner& runner = runners_[lane];
    waiting_.pop_front();
    if (runner.round++ < runner.first_round && !runner.dismissed) {
      waiting_.push_back(lane);
      continue;
    }
    const bool has_started = runner.thread || lane == callers_lane_;
    if (!has_started && (runner.dismissed || !start(lane))) continue;
    ++running_;
    runner.has_turn = true;
    return runner.wake.notify_one();
  }
}

// Most races end in the first lane's first turn, and so start no thread.
bool Turns::start(std::size_t lane) {
  if (!callers_lane_) {
    callers_lane_ = lane;
    return true;
  }
  try {
    runners_[lane].thread.emplace([this, lane] {
      work_(lane);
      leave();
    });
    return true;
  } catch (const std::bad_alloc&) {
    lacked_memory_ = true;
    return false;
  }
}

}  // namespace ctlfo::core::logic
