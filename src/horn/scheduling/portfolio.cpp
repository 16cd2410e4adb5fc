#include "horn/scheduling/portfolio.hpp"

#include "logic/turns.hpp"

namespace ctlfo::core::horn {
namespace {

class Race {
 public:
  Race(Context& context, const std::vector<Lane>& lanes)
      : parent_(context),
        lanes_(lanes),
        is_checking_(lanes.size()),
        turns_(mapped(lanes, [](const Lane& lane) { return lane.first_round; }),
               [this](std::size_t lane) { work(lane); }) {}

  RaceResult run(unsigned threads) {
    work(turns_.begin(threads));
    turns_.end();
    parent_.statistics += statistics_;
    if (turns_.lacked_memory() && !stop_reason_) stop_reason_ = Interruption(StopReason::memory).what();
    if (!result_.winner) result_.finding = GaveUp{stop_reason_.value_or(reason_), obstacle_};
    return std::move(result_);
  }

 private:
  struct Dismissed {};

  // Short turns at first, so that an easy answer does not wait for a hopeless lane.
  std::uint64_t turn_of(std::size_t lane) const {
    const auto first_full_round = static_cast<unsigned>(parent_.option(Option::schedule_short_rounds));
    constexpr std::uint64_t for_checking = 16;
    if (is_checking_[lane] != 0) return lanes_[lane].turn * for_checking;
    return lanes_[lane].turn >> (first_full_round - std::min(turns_.round(lane), first_full_round));
  }

  Finding compete(std::size_t lane, std::unique_ptr<Context>& context) {
    context = std::make_unique<Context>(parent_, Context::Fork());
    Budget& budget = context->budget;
    budget.on_poll([this, lane, &budget, end = turn_of(lane)]() mutable {
      if (budget.work() >= end) {
        turns_.yield(lane);
        end = budget.work() + turn_of(lane);
      }
      if (turns_.is_dismissed(lane)) throw Dismissed();
    });
    Finding finding = lanes_[lane].run(*context);
    is_checking_[lane] = 1;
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
  }

  // Ends the lanes of one problem, or all.
  void dismiss(std::optional<std::size_t> problem) {
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      if (!problem || lanes_[lane].problem == *problem) turns_.dismiss(lane);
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
  std::vector<std::uint8_t> is_checking_;  // by lane
  Turns turns_;
  std::mutex mutex_;  // for all that follows
  Statistics statistics_;
  std::string reason_ = "no engine found a proof";
  std::optional<std::string> stop_reason_;
  std::optional<std::pair<std::size_t, PredicateId>> obstacle_;
  RaceResult result_{std::nullopt, GaveUp(), nullptr};
};

}  // namespace

RaceResult race(Context& context, const std::vector<Lane>& lanes, unsigned threads) {
  return Race(context, lanes).run(threads);
}

}  // namespace ctlfo::core::horn
