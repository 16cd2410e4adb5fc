#include <cerrno>
#include <cstdio>
#include <system_error>
#include <thread>

#include "api/job.hpp"

namespace ctlfo {
namespace {

constexpr std::string_view too_large = "an input may have at most 256 MiB";

[[noreturn]] void refuse(const std::string& name, std::string_view cause) {
  throw InputError(logic::InputError(name, {}, std::string(cause)).what());
}

}  // namespace

std::string_view version() { return CTLFO_VERSION; }

std::string_view to_string(Answer answer) {
  static constexpr std::array<std::string_view, 6> names = {"holds", "fails", "sat", "unsat", "unknown", "invalid"};
  return names.at(static_cast<std::size_t>(answer));
}

Text read_file(const std::string& path) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  Text text{path, {}};
  std::array<char, 1 << 14> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    text.content.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (text.content.size() > logic::max_file_bytes) refuse(path, too_large);
  }
  if (!file || std::ferror(file.get()) != 0)
    refuse(path, "cannot read the file: " + std::generic_category().message(errno));
  return text;
}

logic::Source source_of(const Text& text) {
  if (text.content.size() > logic::max_file_bytes) refuse(text.name, too_large);
  return {text.name, text.content};
}

std::string decoded(const Text& text) { return source_of(text).text(); }

Context::Context(Options options) : state_(std::make_shared<State>()) { state_->options = std::move(options); }
Options& Context::options() { return state_->options; }
void Context::cancel() noexcept { state_->cancelled = true; }

Job::Job(Context::State& state) : state_(state), next_report_(state.options.progress_interval_seconds) {
  constexpr double longest_timeout = 1e9;
  constexpr std::size_t most_mib = std::size_t{1} << 40;
  const Options& options = state.options;
  logic::Limits& limits = state.limits;
  if (options.timeout_seconds && !(*options.timeout_seconds >= 0)) throw UsageError("the timeout must not be negative");
  if (options.timeout_seconds) {
    limits.deadline = start_ + std::chrono::duration_cast<logic::Limits::Clock::duration>(
                                   std::chrono::duration<double>(std::min(*options.timeout_seconds, longest_timeout)));
  }
  if (options.memory_mib)
    limits.memory_limit = static_cast<std::int64_t>(std::min(*options.memory_mib, most_mib) << 20);
  limits.cancelled = &state.cancelled;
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
  limits.memory_limit = std::numeric_limits<std::int64_t>::max();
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
  const Options& options = state_.options;
  return {static_cast<core::horn::Engine>(options.engine),
          options.threads != 0 ? options.threads : std::thread::hardware_concurrency()};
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
  for (const std::string_view name : logic::counter_names)
    statistics.emplace_back(name, counts[static_cast<logic::Counter>(statistics.size())]);
  return statistics;
}

}  // namespace ctlfo
