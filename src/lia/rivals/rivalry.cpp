#include "lia/rivals/rivalry.hpp"

#include "lia/core/clause_pool.hpp"
#include "lia/rivals/rival.hpp"
#include "logic/turns.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

struct Rival {
  std::string_view name;
  std::function<RivalOutcome(Context&, Formula)> search;
};

// A rival must first read the formula, and a turn should repay that. On a small problem, turns can be short.
std::uint64_t shortest_turn(const Store& store) { return 100 * std::max<std::uint64_t>(store.size(), 1000); }

// Turns double, so that a rival to which the problem is easy does not wait long for the others.
std::uint64_t next_turn(const Budget& budget, std::uint64_t shortest) {
  return std::min(std::max(shortest, budget.work()), budget.option(Option::rival_turn));
}

// Lane 0 is the solver's own search, and each other lane a rival in a fork of the context.
class Rivalry {
 public:
  struct Dismissed {};

  Rivalry(Context& context, Solver& solver, std::span<const Formula> assumptions)
      : context_(context),
        solver_(solver),
        formulas_(joined(solver.assertions(), assumptions)),
        takes_refutations_(assumptions.empty()),
        shortest_turn_(shortest_turn(context.store)),
        pool_(context.store) {
    const unsigned threads = context.budget.limits().threads;
    for (unsigned copy = 1; copy < threads; ++copy) {
      rivals_.push_back(
          {"a copy of the solver", [this, copy](Context& own, Formula /*all*/) { return as_copy(own, copy); }});
    }
    if (threads > 1) solver.join(pool_, /*takes_clauses=*/takes_refutations_ && !solver.has_scopes());
    // The solver's search will go on changing the context, so it is forked now.
    while (contexts_.size() < rivals_.size()) contexts_.push_back(std::make_unique<Context>(context, Context::Fork()));
    turns_.emplace(std::vector<unsigned>(rivals_.size() + 1), [this](std::size_t lane) { run_rival(lane); });
    turns_->begin(threads);
  }
  Rivalry(const Rivalry&) = delete;
  Rivalry& operator=(const Rivalry&) = delete;
  ~Rivalry() {
    solver_.leave_pool();
    dismiss_all();
    turns_->end();
    for (const auto& own : contexts_) {
      own->statistics.count(Counter::work, own->budget.work());
      context_.statistics += own->statistics;
    }
  }

  // For each lane, at each poll of its budget.
  void poll(std::size_t lane, const Budget& budget, std::uint64_t& end_of_turn) {
    if (budget.work() >= end_of_turn) {
      turns_->yield(lane);
      end_of_turn = budget.work() + next_turn(budget, shortest_turn_);
    }
    if (turns_->is_dismissed(lane)) throw Dismissed();
  }

  // After lane 0 has been dismissed.
  RivalryResult result() {
    const std::lock_guard lock(mutex_);
    context_.log([&] { return "answered by " + std::string(winner_.value()); });
    if (!values_) return {std::nullopt, false};
    Model model(context_.store);
    for (const auto& [variable, value] : *values_) model.set(variable, value);
    return {std::move(model), false};
  }

 private:
  using Values = std::vector<std::pair<Var, Rational>>;

  void dismiss_all() {
    for (std::size_t lane = 0; lane <= rivals_.size(); ++lane) turns_->dismiss(lane);
  }

  RivalOutcome as_copy(Context& own, unsigned number) {
    Solver copy(own);
    for (const Formula formula : formulas_) copy.add(formula);
    copy.vary(number);
    copy.join(pool_, /*takes_clauses=*/true);
    if (!copy.check()) return NoSolution();
    return copy.model();
  }

  void compete(const Rival& rival, Context& own) {
    const Formula formula = own.store.all(formulas_);
    RivalOutcome outcome = rival.search(own, formula);
    std::optional<Values> values;
    if (auto* model = std::get_if<Model>(&outcome)) {
      values = mapped(variables_of(own.store, formula), [&](Var v) { return std::pair(v, model->value(v)); });
    }
    if (!values && !(std::holds_alternative<NoSolution>(outcome) && takes_refutations_)) return;
    const std::lock_guard lock(mutex_);
    if (winner_) return;
    winner_ = rival.name;
    values_ = std::move(values);
    dismiss_all();
  }

  // A rival that meets a limit just ends. If the limit is the whole job's, lane 0 meets it too.
  void run_rival(std::size_t lane) {
    Context& own = *contexts_[lane - 1];
    std::uint64_t end_of_turn = next_turn(own.budget, shortest_turn_);
    own.budget.on_poll([&] { poll(lane, own.budget, end_of_turn); });
    try {
      compete(rivals_[lane - 1], own);
    } catch (const Dismissed&) {
      return;
    } catch (const std::exception& error) {
      own.log([&] { return std::string(rivals_[lane - 1].name) + " gave up: " + error.what(); });
    }
  }

  Context& context_;
  Solver& solver_;
  const Terms formulas_;
  const bool takes_refutations_;
  const std::uint64_t shortest_turn_;
  ClausePool pool_;
  std::vector<Rival> rivals_{{"local search", search_locally},
                             {"a reduced basis", solve_in_reduced_basis},
                             {"finite domains", solve_over_finite_domains}};
  std::vector<std::unique_ptr<Context>> contexts_;
  std::optional<Turns> turns_;
  std::mutex mutex_;  // for what follows
  std::optional<std::string_view> winner_;
  std::optional<Values> values_;
};

// Has a budget call a function at each poll, for as long as it lives.
class PollHook {
 public:
  PollHook(Budget& budget, std::function<void()> hook) : budget_(budget) { budget.on_poll(std::move(hook)); }
  PollHook(const PollHook&) = delete;
  PollHook& operator=(const PollHook&) = delete;
  ~PollHook() { budget_.on_poll({}); }

 private:
  Budget& budget_;
};

}  // namespace

RivalryResult check_with_rivals(Context& context, Solver& solver, std::span<const Formula> assumptions) {
  const auto has_operation = [&](Formula formula) { return context.store.has(formula, Feature::operation); };
  std::optional<Rivalry> rivalry;
  const std::uint64_t delay = std::min(shortest_turn(context.store), context.option(Option::rival_delay));
  std::uint64_t end_of_turn = context.budget.work() + delay;
  const auto poll = [&] {
    if (!rivalry && context.budget.work() >= end_of_turn) {
      if (solver.has_met_operations() || any_of(assumptions, has_operation)) return;
      rivalry.emplace(context, solver, assumptions);
    }
    if (rivalry) rivalry->poll(0, context.budget, end_of_turn);
  };
  try {
    const PollHook hook(context.budget, std::ref(poll));
    if (!solver.check(assumptions)) return {};
  } catch (const Rivalry::Dismissed&) {
    return rivalry->result();
  }
  rivalry.reset();
  return {solver.model()};
}

}  // namespace ctlfo::core::lia
