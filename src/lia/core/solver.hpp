// The incremental solver for quantifier-free arithmetic, with functions and arrays.
//
// It is built for streams of small, similar questions. What pop() and past assumptions leave behind is kept while it
// may be asked about again, and swept out by re-encoding the live assertions once it outweighs them.
#pragma once

#include <memory>

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

class ClausePool;

struct Supremum {
  Rational value;
  bool attained = true;
};

// After an Interruption, or a quota that ran out inside one of its calls, a solver must be cleared before further use.
class Solver {
 public:
  explicit Solver(Context& context);
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  void clear();
  void add(Formula formula);
  void push();
  void pop();
  const Terms& assertions() const;
  bool has_scopes() const;
  // Whether it has been given a function, an array or a product.
  bool has_met_operations() const;

  // Makes the search differ from that of a solver with another number.
  void vary(unsigned number);
  // Until it leaves, its search gives the pool its short clauses. Those that it takes must follow from its assertions
  // outside all scopes. It may join during a check, and must leave before its next change.
  void join(ClausePool& pool, bool takes_clauses);
  void leave_pool();

  // Whether the assertions and the assumptions have a common solution.
  bool check(std::span<const Formula> assumptions = {});
  bool check(Formula assumption) { return check(std::array{assumption}); }
  // After true, and until the next change.
  Model model() const;
  // After false: assumptions that suffice for it, in their given order.
  Terms core() const;

  // Makes each check keep the consequences of its assumptions that its arithmetic reasoning used: sums of assumed
  // inequalities by their Farkas coefficients. They are the candidates for an interpolant.
  void keep_consequences();
  Terms consequences() const;

  // After true: a bound on `objective` for all solutions of what was checked. It is the supremum over the reals of the
  // atoms that follow from the assertions and the assumptions without search; nothing if those leave it unbounded. The
  // objective's variables must occur in what was checked. Invalidates the model.
  std::optional<Supremum> local_supremum(const Linear& objective);

 private:
  struct State;
  void sweep_if_cluttered();

  std::unique_ptr<State> state_;
};

// One question, with a solver of its own.
std::optional<Model> find_model(Context& context, Formula formula);

}  // namespace ctlfo::core::lia
