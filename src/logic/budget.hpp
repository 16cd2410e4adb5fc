// Limits on time, memory and work. Every loop charges its work to a budget, which now and then looks at the clock
// and the memory, and stops the job by an exception. Work, unlike time, is the same in every run, so quotas count it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "logic/options.hpp"

namespace ctlfo::core::logic {

enum class StopReason { time, work, memory, number_size, nonlinear, cancelled };

class Interruption : public std::exception {
 public:
  explicit Interruption(StopReason reason) : reason_(reason) {}
  StopReason reason() const { return reason_; }
  const char* what() const noexcept override;

 private:
  StopReason reason_;
};

// What all threads of one job share.
struct Limits {
  using Clock = std::chrono::steady_clock;

  static constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

  // Brings the deadline forward to that long from now, unless it is sooner already.
  void end_within(double seconds);

  std::optional<Clock::time_point> deadline;
  std::atomic<std::int64_t> work_left = unlimited;
  std::int64_t memory_limit = unlimited;
  std::atomic<std::int64_t> memory_used = 0;
  const std::atomic<bool>* cancelled = nullptr;
  std::function<void()> observer;  // runs at each poll, on any of the job's threads
  OptionValues options;
  unsigned threads = 1;  // how many may run at once
};

// The bytes that one arena or table holds, counted against the job for as long as the account lives.
class MemoryAccount {
 public:
  explicit MemoryAccount(Limits& limits) : limits_(&limits) {}
  MemoryAccount(const MemoryAccount& other) : limits_(other.limits_) { add(other.bytes_); }
  MemoryAccount& operator=(const MemoryAccount&) = delete;
  ~MemoryAccount() { limits_->memory_used.fetch_sub(reported_, std::memory_order_relaxed); }

  void add(std::size_t bytes) { set(bytes_ + bytes); }
  void set(std::size_t bytes) {
    constexpr std::int64_t granularity = 1 << 14;
    bytes_ = bytes;
    const std::int64_t change = static_cast<std::int64_t>(bytes) - reported_;
    if (change < granularity && change > -granularity) return;
    limits_->memory_used.fetch_add(change, std::memory_order_relaxed);
    reported_ += change;
  }

 private:
  Limits* limits_;
  std::size_t bytes_ = 0;
  std::int64_t reported_ = 0;
};

// One thread's share of a job. A unit of work is about as costly as updating one entry of a simplex row.
class Budget {
 public:
  explicit Budget(Limits& limits) : limits_(&limits), retained_(limits) {}

  void charge(std::uint64_t work) {
    work_ += work;
    if (work_ >= next_poll_) [[unlikely]] {
      poll();
    }
  }
  // Counts memory that stays in use until the work ends, such as a program's, and has no account of its own.
  void retain(std::size_t bytes) { retained_.add(bytes); }
  // Looks at the limits at the next charge.
  void poll_soon() {
    last_poll_ = work_;
    next_poll_ = 0;
  }
  std::uint64_t work() const { return work_; }
  std::uint64_t option(Option which) const { return limits_->options[which]; }
  Limits& limits() const { return *limits_; }

  // `hook` runs at each poll. A portfolio suspends or ends an engine there.
  void on_poll(std::function<void()> hook) { hook_ = std::move(hook); }

  // Runs `attempt`, and abandons it once it has done `quota` work. False when it was abandoned.
  template <class Attempt>
  bool within(std::uint64_t quota, Attempt attempt) {
    const QuotaScope scope(*this, quota);
    try {
      attempt();
      return true;
    } catch (const QuotaSpent&) {
      if (work_ >= scope.outer_end) throw;
      return false;
    }
  }

 private:
  struct QuotaSpent {};
  struct QuotaScope {
    QuotaScope(Budget& owner, std::uint64_t quota);
    QuotaScope(const QuotaScope&) = delete;
    QuotaScope& operator=(const QuotaScope&) = delete;
    ~QuotaScope() { budget.quota_end_ = outer_end; }

    Budget& budget;
    std::uint64_t outer_end;
  };

  void poll();

  Limits* limits_;
  MemoryAccount retained_;
  std::function<void()> hook_;
  std::uint64_t work_ = 0;
  std::uint64_t last_poll_ = 0;
  std::uint64_t next_poll_ = 0;
  std::uint64_t quota_end_ = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace ctlfo::core::logic
