// Everything that one thread of one job works in. There is no other shared state in the library.
#pragma once

#include <boost/container/static_vector.hpp>
#include <functional>
#include <string_view>

#include "logic/budget.hpp"
#include "logic/statistics.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic {

// One call on an incremental solver, as the replay benchmark records it.
struct SolverCall {
  enum class Kind { clear, add, push, pop, check, destroy };

  Kind kind;
  const void* solver;
  std::span<const Formula> formulas;
  bool answer;
};

// Something that is no longer in use, and is kept for the memory that it has.
class Spare {
 public:
  Spare() = default;
  Spare(const Spare&) = delete;
  Spare& operator=(const Spare&) = delete;
  virtual ~Spare() = default;
};

class Context {
 public:
  explicit Context(Limits& limits) : budget(limits), store(budget) {}
  // A context for another thread. Every term of `parent` means the same in it; later terms are its own.
  struct Fork {};
  Context(const Context& parent, Fork /*unused*/)
      : budget(parent.budget.limits()), store(parent.store, budget), log_sink(parent.log_sink) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() = default;

  std::uint64_t option(Option which) const { return budget.option(which); }

  // `message` is called only when someone listens.
  template <class Message>
  void log(Message message) const {
    if (log_sink) log_sink(message());
  }

  Budget budget;
  Store store;
  Statistics statistics;
  std::function<void(std::string_view)> log_sink;
  std::function<void(const SolverCall&)> solver_observer;
  // The predicate of the loop on which an engine is stuck, to be reported if it is stopped.
  PredicateId obstacle;
  // Most solvers answer a few small questions, and a new one would spend much of that time on growing its tables.
  boost::container::static_vector<std::unique_ptr<Spare>, 16> spare_solvers;
};

}  // namespace ctlfo::core::logic
