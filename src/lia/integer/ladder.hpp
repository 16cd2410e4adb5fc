// Integer reasoning as a ladder of tactics, cheapest first: divisibility, patching, the Omega test on a quota, the
// cube test, cuts, and branching. The Omega test's quota grows without bound, which makes the ladder complete.
#pragma once

#include <variant>

#include "lia/integer/tactics.hpp"

namespace ctlfo::core::lia {

class IntegerLadder {
 public:
  struct Integral {};
  struct Infeasible {
    Literals reasons;
  };
  // The search should decide `column <= bound`.
  struct Branch {
    Column column;
    Integer bound;
  };
  using Verdict = std::variant<Integral, Infeasible, Cut, Branch>;

  IntegerLadder(Context& context, Columns& columns) : context_(context), columns_(columns) {}

  // Forgets how hard the previous problem was.
  void restart() { schedule_ = {}; }
  // Requires the simplex to hold a rational solution.
  Verdict climb();

 private:
  struct Schedule {
    std::uint64_t rounds = 0;
    std::uint64_t omega_round = 3;
    std::uint64_t omega_pause = 4;
    unsigned omega_failures = 0;
  };

  std::vector<Column> fractional() const;
  std::vector<Column> bounded_columns_near(std::span<const Column> seeds) const;
  Verdict run_omega(std::span<const Column> seeds);
  std::optional<Verdict> try_omega(std::span<const Column> seeds);
  Branch choose_branch(std::span<const Column> candidates) const;

  Context& context_;
  Columns& columns_;
  Schedule schedule_;
};

}  // namespace ctlfo::core::lia
