// What stands behind the public handles, and the frame in which every public call runs.
#pragma once

#include <ctlfo/solver.hpp>
#include <mutex>

#include "horn/scheduling/solve.hpp"
#include "logic/source.hpp"
#include "logic/stack.hpp"

namespace ctlfo {

namespace logic = core::logic;

struct Context::State {
  Options options;
  std::atomic<bool> cancelled = false;
  std::size_t predicates = 0;  // declared so far
  logic::Limits limits;
  // What the last verification has explored, and the hash of the program that it was about.
  core::horn::ExplorationMemo explored;
  std::size_t explored_program = 0;
  // What each value of the public Sort stands for.
  std::vector<logic::Sort> sorts{logic::Sort::boolean, logic::Sort::integer, logic::Sort::real};
  logic::Context terms{limits};  // those built in code; jobs on text have a context of their own
};

struct Access {
  static const std::shared_ptr<Context::State>& state(const Context& context) { return context.state_; }
  static Context context_of(std::shared_ptr<Context::State> state) { return Context(std::move(state)); }
  // Throws UsageError for a term that was moved from.
  static const std::shared_ptr<Context::State>& state(const Term& term);
  static Term wrap(const std::shared_ptr<Context::State>& state, logic::Term term) { return {state, term.raw()}; }
  // Throws UsageError for a term of another context, or one that may not stand where `sort` is expected.
  static logic::Term unwrap(const std::shared_ptr<Context::State>& state, const Term& term,
                            std::optional<Sort> sort = {});
  // The same, and also for a term with a predicate in it.
  static logic::Term unwrap_plain(const std::shared_ptr<Context::State>& state, const Term& term,
                                  std::optional<Sort> sort = {});
};

Sort public_sort(Context::State& state, logic::Sort sort);
// These three throw UsageError.
logic::Sort inner_sort(const Context::State& state, Sort sort);
// `purpose` completes "... needs linear arithmetic".
void require_linear(const logic::Store& store, logic::Term term, std::string_view purpose);
logic::OptionValues tuning_of(const Options& options);

// Puts the options' limits in force for as long as it lives.
class Job {
 public:
  explicit Job(Context::State& state);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  // Lets the context poll, and report to the options' log.
  void enter(logic::Context& context);
  core::horn::SolveOptions solve_options() const;

 private:
  Context::State& state_;
  logic::Limits::Clock::time_point start_ = logic::Limits::Clock::now();
  double next_report_ = 0;
  std::mutex callback_mutex_;
};

// Runs `work`, and returns why a limit stopped it, if one did. Bad input becomes the public InputError.
std::optional<std::string> stopped_reason(const std::function<void()>& work);
// The same, for calls that throw Interrupted.
void run_or_throw(const std::function<void()>& work);

Statistics statistics_of(const logic::Context& context);
inline logic::Source source_of(const Text& text) { return {text.name, text.content}; }

// Runs `work` on a Result in a context of its own, which is gone afterwards.
template <class Work>
Result run_job(Context& context, Work work) {
  Context::State& state = *Access::state(context);
  Job job(state);
  logic::Context own(state.limits);
  job.enter(own);
  Result result;
  const auto reason = stopped_reason([&] { logic::with_large_stack([&] { work(job, own, result); }); });
  if (reason) result = {.reason = *reason};
  result.statistics = statistics_of(own);
  return result;
}

// The same for calls that throw Interrupted.
template <class Work>
void run_job_or_throw(Context& context, Work work) {
  const Result result = run_job(context, [&](Job& /*job*/, logic::Context& own, Result& /*result*/) { work(own); });
  if (!result.reason.empty()) throw Interrupted(result.reason);
}

}  // namespace ctlfo
