// The same calls on libz3, used as well as we know how: one context, terms translated beforehand, the plain incremental
// solver, solvers kept in a pool, and a scope in place of each reset.
#include <z3++.h>

#include "logic/walk.hpp"
#include "replay.hpp"

namespace ctlfo::bench {
namespace {

class Z3Job {
 public:
  Z3Job(z3::context& context, std::vector<z3::solver>& idle, const RecordedJob& job)
      : context_(context), idle_(idle), store_(job.space.store) {
    for (const RecordedCall& call : job.calls) {
      for (const logic::Formula formula : call.formulas) translate(formula);
    }
  }

  const z3::expr& operator[](logic::Term term) const { return terms_.at(term.raw()); }
  z3::context& context() const { return context_; }

  z3::solver take_solver() {
    if (idle_.empty()) {
      // z3 does not end on a few of the queries. Cutting them short only flatters it.
      constexpr unsigned resource_limit = 20'000;
      idle_.emplace_back(context_, z3::solver::simple()).set("rlimit", resource_limit);
    }
    const z3::solver solver = idle_.back();
    idle_.pop_back();
    return solver;
  }
  void give_back(const z3::solver& solver) { idle_.push_back(solver); }
  void count_unanswered() { ++unanswered_; }
  std::uint64_t take_unanswered() { return std::exchange(unanswered_, 0); }

 private:
  z3::expr number(const logic::Rational& value, bool real) {
    return real ? context_.real_val(value.to_string().c_str()) : context_.int_val(value.to_string().c_str());
  }

  z3::expr cast(logic::Term term, bool real) {
    return real && (*this)[term].is_int() ? z3::to_real((*this)[term]) : (*this)[term];
  }

  z3::expr build(logic::Term node) {
    using logic::Kind;
    const bool real = store_.sort(store_.is_comparison(node) ? store_.child(node) : node) == logic::Sort::real;
    const auto child = [&](std::size_t i) { return cast(store_.child(node, i), real); };
    z3::expr_vector parts(context_);
    switch (store_.kind(node)) {
      case Kind::truth: return context_.bool_val(true);
      case Kind::variable:
        return context_.constant(context_.int_symbol(static_cast<int>(node.raw())), store_.is_boolean(node)
                                                                                        ? context_.bool_sort()
                                                                                    : real ? context_.real_sort()
                                                                                           : context_.int_sort());
      case Kind::sum:
        parts.push_back(number(store_.linear(node).constant(), real));
        for (const auto& [variable, coefficient] : store_.linear(node).monomials()) {
          parts.push_back(number(coefficient, real) * cast(variable, real));
        }
        return z3::sum(parts);
      case Kind::floor: return {context_, Z3_mk_real2int(context_, cast(store_.child(node), true))};
      case Kind::choice: return z3::ite(child(0), child(1), child(2));
      case Kind::at_most: return child(0) <= number(store_.constant(node), real);
      case Kind::below: return child(0) < number(store_.constant(node), real);
      case Kind::equals: return child(0) == number(store_.constant(node), real);
      case Kind::divides: return z3::mod(child(0), number(store_.constant(node), false)) == 0;
      case Kind::equivalence: return child(0) == child(1);
      default:
        for (const logic::Term conjunct : store_.children(node)) parts.push_back((*this)[conjunct]);
        return z3::mk_and(parts);
    }
  }

  void translate(logic::Formula formula) {
    logic::post_order(
        store_, formula, [&](logic::Term node) { return terms_.contains(node.raw()); },
        [&](logic::Term node) {
          const z3::expr term = build(node);
          terms_.emplace(node.raw(), term);
          if (term.is_bool()) terms_.emplace((!node).raw(), !term);
        });
  }

  z3::context& context_;
  std::vector<z3::solver>& idle_;
  std::uint64_t unanswered_ = 0;
  const logic::Store& store_;
  std::unordered_map<std::uint32_t, z3::expr> terms_;
};

class Z3Solver {
 public:
  explicit Z3Solver(Z3Job& job) : job_(job), solver_(job.take_solver()) { push(); }
  Z3Solver(const Z3Solver&) = delete;
  Z3Solver& operator=(const Z3Solver&) = delete;
  ~Z3Solver() {
    Z3_solver_pop(job_.context(), solver_, depth_);
    job_.give_back(solver_);
  }

  void clear() {
    solver_.pop(std::exchange(depth_, 0));
    push();
  }
  void add(logic::Formula formula) { solver_.add(job_[formula]); }
  void push() {
    solver_.push();
    ++depth_;
  }
  void pop() {
    solver_.pop();
    --depth_;
  }
  std::optional<bool> check(const logic::Terms& assumptions) {
    z3::expr_vector assumed(job_.context());
    for (const logic::Formula assumption : assumptions) assumed.push_back(job_[assumption]);
    const z3::check_result result = solver_.check(assumed);
    if (result != z3::unknown) return result == z3::sat;
    job_.count_unanswered();
    return std::nullopt;
  }

 private:
  Z3Job& job_;
  z3::solver solver_;
  unsigned depth_ = 0;
};

void replay_z3(benchmark::State& state) {
  z3::context context;
  std::vector<z3::solver> idle;
  std::deque<Z3Job> translated;
  for (const RecordedJob& job : recorded_jobs()) translated.emplace_back(context, idle, job);
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < translated.size(); ++i) {
      if (!replay<Z3Solver>(recorded_jobs()[i], translated[i])) state.SkipWithError("an answer differs");
      report(state, {{"unanswered", translated[i].take_unanswered()}});
    }
  }
}

void first_query_z3(benchmark::State& state) {
  while (state.KeepRunning()) {
    z3::context context;
    z3::solver solver(context, z3::solver::simple());
    const z3::expr x = context.int_const("x");
    const z3::expr y = context.int_const("y");
    const z3::expr z = context.int_const("z");
    solver.add(x + y <= z && x > 2 * y && z < 10 && y > 0);
    if (solver.check() != z3::sat) state.SkipWithError("a wrong answer");
  }
}

BENCHMARK(replay_z3)->Unit(benchmark::kMillisecond);
BENCHMARK(first_query_z3)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace ctlfo::bench
