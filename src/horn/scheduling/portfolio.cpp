#include "horn/scheduling/portfolio.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>

#include "logic/stack.hpp"

namespace ctlfo::core::horn {
namespace {

class Race {
 public:
  Race(Context& context, const std::vector<Lane>& lanes) : parent_(context), lanes_(lanes), runners_(lanes.size()) {}

  RaceResult run(unsigned threads) {
    std::unique_lock lock(mutex_);
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) waiting_.push_back(lane);
    for (unsigned i = 0; i < threads; ++i) wake_next();
    lock.unlock();
    work(callers_lane_.value());
    lock.lock();
    idle_.wait(lock, [&] { return running_ == 0; });
    lock.unlock();
    for (Runner& runner : runners_) runner.thread.reset();
    parent_.statistics += statistics_;
    if (!result_.winner) result_.finding = GaveUp{stop_reason_.value_or(reason_), obstacle_};
    return std::move(result_);
  }

 private:
  struct Runner {
    std::optional<Thread> thread;
    std::condition_variable wake;
    bool has_turn = false;
    bool is_checking = false;
    unsigned round = 0;
    std::atomic<bool> dismissed = false;
  };
  struct Dismissed {};

  // Requires the lock.
  void wake_next() {
    while (!waiting_.empty()) {
      const std::size_t lane = waiting_.front();
      Runner& runner = runners_[lane];
      waiting_.pop_front();
      if (runner.round++ < lanes_[lane].first_round && !runner.dismissed) {
        waiting_.push_back(lane);
        continue;
      }
      if (!runner.thread && lane != callers_lane_ && (runner.dismissed || !start(lane))) continue;
      ++running_;
      runner.has_turn = true;
      return runner.wake.notify_one();
    }
  }

  // Most races end in the first lane's first turn, and so start no thread.
  bool start(std::size_t lane) {
    if (!callers_lane_) {
      callers_lane_ = lane;
      return true;
    }
    try {
      runners_[lane].thread.emplace([this, lane] { work(lane); });
      return true;
    } catch (const std::bad_alloc&) {
      stop_reason_ = Interruption(StopReason::memory).what();
      return false;
    }
  }

  // Short turns at first, so that an easy answer does not wait for a hopeless lane.
  std::uint64_t turn_of(std::size_t lane) const {
    const auto first_full_round = static_cast<unsigned>(parent_.option(Option::schedule_short_rounds));
    constexpr std::uint64_t for_checking = 16;
    if (runners_[lane].is_checking) return lanes_[lane].turn * for_checking;
    return lanes_[lane].turn >> (first_full_round - std::min(runners_[lane].round, first_full_round));
  }

  void yield(std::size_t lane) {
    std::unique_lock lock(mutex_);
    Runner& runner = runners_[lane];
    runner.has_turn = false;
    --running_;
    waiting_.push_back(lane);
    wake_next();
    runner.wake.wait(lock, [&] { return runner.has_turn; });
  }

  Finding compete(std::size_t lane, std::unique_ptr<Context>& context) {
    context = std::make_unique<Context>(parent_, Context::Fork());
    Budget& budget = context->budget;
    budget.on_poll([this, lane, &budget, end = turn_of(lane)]() mutable {
      if (budget.work() >= end) {
        yield(lane);
        end = budget.work() + turn_of(lane);
      }
      if (runners_[lane].dismissed) throw Dismissed();
    });
    Finding finding = lanes_[lane].run(*context);
    runners_[lane].is_checking = true;
    return lanes_[lane].check ? lanes_[lane].check(*context, std::move(finding)) : finding;
  }

  void work(std::size_t lane) {
    std::unique_ptr<Context> context;
    Finding finding = GaveUp();
    std::optional<StopReason> stop;
    try {
      finding = compete(lane, context);
    } catch (const Dismissed&) {
      finding = GaveUp();
    } catch (const Interruption& interruption) {
      stop = interruption.reason();
    } catch (const std::bad_alloc&) {
      stop = StopReason::memory;
    } catch (const std::exception& error) {
      finding = GaveUp{"internal error in " + lanes_[lane].engine + ": " + error.what()};
    }
    const std::lock_guard lock(mutex_);
    if (stop) stop_reason_ = Interruption(*stop).what();
    if (stop == StopReason::time || stop == StopReason::work || stop == StopReason::cancelled) dismiss(std::nullopt);
    if (context) {
      context->statistics.count(Counter::work, context->budget.work());
      statistics_ += context->statistics;
      const bool open = !std::holds_alternative<Hopeless>(finding) && context->obstacle.valid();
      if (open && (!obstacle_ || lanes_[lane].problem < obstacle_->first)) {
        obstacle_ = {lanes_[lane].problem, context->obstacle};
      }
    }
    record(lane, std::move(finding), std::move(context));
    --running_;
    wake_next();
    if (running_ == 0) idle_.notify_one();
  }

  // Ends the lanes of one problem, or all.
  void dismiss(std::optional<std::size_t> problem) {
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      if (!problem || lanes_[lane].problem == *problem) runners_[lane].dismissed = true;
    }
  }

  void record(std::size_t lane, Finding finding, std::unique_ptr<Context> context) {
    if (const auto* gave_up = std::get_if<GaveUp>(&finding)) {
      if (gave_up->reason.empty()) return;
      parent_.log([&] { return lanes_[lane].engine + " gave up: " + gave_up->reason; });
      reason_ = lanes_[lane].engine + ": " + gave_up->reason;
    } else if (std::holds_alternative<Hopeless>(finding)) {
      dismiss(lanes_[lane].problem);
    } else if (!result_.winner) {
      context->budget.on_poll({});
      result_ = {lane, std::move(finding), std::move(context)};
      dismiss(std::nullopt);
    }
  }

  Context& parent_;
  const std::vector<Lane>& lanes_;
  std::vector<Runner> runners_;
  std::mutex mutex_;
  std::condition_variable idle_;
  std::deque<std::size_t> waiting_;
  std::optional<std::size_t> callers_lane_;
  std::size_t running_ = 0;
  Statistics statistics_;
  std::string reason_ = "no engine found a proof";
  std::optional<std::string> stop_reason_;
  std::optional<std::pair<std::size_t, PredicateId>> obstacle_;
  RaceResult result_{std::nullopt, GaveUp(), nullptr};
};

}  // namespace

RaceResult race(Context& context, const std::vector<Lane>& lanes, unsigned threads) {
  return Race(context, lanes).run(std::max(threads, 1U));
}

}  // namespace ctlfo::core::horn
