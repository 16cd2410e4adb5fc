#include "logic/budget.hpp"

#include <algorithm>
#include <utility>

namespace ctlfo::core::logic {

const char* Interruption::what() const noexcept {
  switch (reason_) {
    case StopReason::time: return "the time limit was reached";
    case StopReason::work: return "the resource limit was reached";
    case StopReason::memory: return "the memory limit was reached";
    case StopReason::nonlinear: return "the products of variables could not be decided";
    case StopReason::number_size: return "a number grew beyond the limit of 2^20 bits";
    case StopReason::cancelled: break;
  }
  return "the job was cancelled";
}

void Limits::end_within(double seconds) {
  constexpr double longest = 1e9;
  const auto end = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                      std::chrono::duration<double>(std::min(seconds, longest)));
  deadline = std::min(end, deadline.value_or(end));
}

Budget::QuotaScope::QuotaScope(Budget& owner, std::uint64_t quota) : budget(owner), outer_end(owner.quota_end_) {
  budget.quota_end_ = std::min(outer_end, budget.work_ + quota);
  budget.next_poll_ = std::min(budget.next_poll_, budget.quota_end_);
}

void Budget::poll() {
  constexpr std::uint64_t poll_interval = 1 << 13;
  next_poll_ = std::min(work_ + poll_interval, quota_end_);
  if (limits_->observer) limits_->observer();
  if (limits_->cancelled != nullptr && limits_->cancelled->load(std::memory_order_relaxed)) {
    throw Interruption(StopReason::cancelled);
  }
  const std::int64_t bytes = limits_->memory_used.load(std::memory_order_relaxed);
  // Giving the memory back takes time too, and must be over by the deadline.
  const std::chrono::nanoseconds clearing(bytes / 2);
  if (limits_->deadline && Limits::Clock::now() + clearing >= *limits_->deadline) throw Interruption(StopReason::time);
  if (bytes > limits_->memory_limit) throw Interruption(StopReason::memory);
  const auto done = static_cast<std::int64_t>(work_ - std::exchange(last_poll_, work_));
  if (limits_->work_left != Limits::unlimited && limits_->work_left.fetch_sub(done) < done) {
    throw Interruption(StopReason::work);
  }
  if (hook_) hook_();
  if (work_ >= quota_end_) throw QuotaSpent();
}

}  // namespace ctlfo::core::logic
