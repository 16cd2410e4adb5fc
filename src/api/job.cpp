#include "api/job.hpp"

#include <thread>

namespace ctlfo {

logic::OptionValues tuning_of(const Options& options) {
  logic::OptionValues values;
  try {
    for (const auto& [name, value] : options.tuning) values.set(name, value);
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
  return values;
}

Job::Job(Context::State& state) : state_(state), next_report_(state.options.progress_interval_seconds) {
  constexpr std::size_t most_mib = std::size_t{1} << 40;
  const Options& options = state.options;
  logic::Limits& limits = state.limits;
  if (options.timeout_seconds && !(*options.timeout_seconds >= 0)) throw UsageError("the timeout must not be negative");
  limits.options = tuning_of(options);
  if (options.timeout_seconds) limits.end_within(*options.timeout_seconds);
  if (options.memory_mib) {
    limits.memory_limit = static_cast<std::int64_t>(std::min(*options.memory_mib, most_mib) << 20);
  }
  limits.cancelled = &state.cancelled;
  limits.threads = options.threads != 0 ? options.threads : std::max(std::thread::hardware_concurrency(), 1U);
  if (!options.progress) return;
  limits.observer = [this] {
    const std::lock_guard lock(callback_mutex_);
    const double seconds = std::chrono::duration<double>(logic::Limits::Clock::now() - start_).count();
    if (seconds < next_report_) return;
    next_report_ = seconds + state_.options.progress_interval_seconds;
    state_.options.progress({seconds, static_cast<std::size_t>(state_.limits.memory_used.load())});
  };
}

Job::~Job() {
  state_.terms.log_sink = {};
  state_.cancelled = false;
  logic::Limits& limits = state_.limits;
  limits.deadline.reset();
  limits.memory_limit = logic::Limits::unlimited;
  limits.cancelled = nullptr;
  limits.observer = {};
}

void Job::enter(logic::Context& context) {
  context.budget.poll_soon();
  if (!state_.options.log) return;
  context.log_sink = [this](std::string_view message) {
    const std::lock_guard lock(callback_mutex_);
    state_.options.log(message);
  };
}

core::horn::SolveOptions Job::solve_options() const {
  return {static_cast<core::horn::Engine>(state_.options.engine), state_.limits.threads};
}

std::optional<std::string> stopped_reason(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const logic::InputError& error) {
    throw InputError(error.what());
  } catch (const logic::Interruption& interruption) {
    return interruption.what();
  } catch (const std::bad_alloc&) {
    return logic::Interruption(logic::StopReason::memory).what();
  }
}

void run_or_throw(const std::function<void()>& work) {
  if (const auto reason = stopped_reason(work)) throw Interrupted(*reason);
}

Statistics statistics_of(const logic::Context& context) {
  logic::Statistics counts = context.statistics;
  counts.count(logic::Counter::work, context.budget.work());
  Statistics statistics;
  for (const std::string_view name : logic::counter_names) {
    statistics.emplace_back(name, counts[static_cast<logic::Counter>(statistics.size())]);
  }
  return statistics;
}

}  // namespace ctlfo
