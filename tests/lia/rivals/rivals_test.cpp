#include <gtest/gtest.h>

#include "lia/core/solver.hpp"
#include "lia/rivals/rival.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

namespace lia = core::lia;

using Rival = lia::RivalOutcome (*)(Context&, Formula);

struct Tally {
  int cases = 0;
  int solvable = 0;
  int solved = 0;
  int refuted = 0;
};

// Every answer that the rival gives must be that of an enumeration. Without the box, only its solutions can be checked
// that way, and its refutations are compared with the solver's.
Tally compare_with_enumeration(Rival rival, bool is_boxed) {
  constexpr int size = 3;
  Tally tally;
  tally.cases = for_all(300, [&](Tape& tape) {
    Workbench bench;
    std::string conjuncts = is_boxed ? in_box(size) : "";
    for (int count = 1 + tape.below(5); count > 0; --count) conjuncts += random_formula(tape, {}, tape.below(3)) + " ";
    const Formula formula = bench.term("(and true " + conjuncts + ")");
    const bool is_solvable = is_boxed ? bench.some_point(size, [&](Model& point) { return point.holds(formula); })
                                      : lia::find_model(bench.context, formula).has_value();
    tally.solvable += is_solvable ? 1 : 0;
    lia::RivalOutcome outcome;
    bench.context.budget.within(500'000, [&] { outcome = rival(bench.context, formula); });
    if (auto* model = std::get_if<Model>(&outcome)) {
      require(model->holds(formula), "a false solution of ", conjuncts);
      ++tally.solved;
    } else if (std::holds_alternative<lia::NoSolution>(outcome)) {
      require(!is_solvable, "a false refutation of ", conjuncts);
      ++tally.refuted;
    }
  });
  return tally;
}

TEST(Differential, SmtOverFiniteDomainsDecidesWhatIsBounded) {
  const Tally boxed = compare_with_enumeration(lia::solve_over_finite_domains, true);
  EXPECT_GT(boxed.solved, boxed.solvable * 8 / 10);
  EXPECT_GT(boxed.refuted, (boxed.cases - boxed.solvable) / 2);
  const Tally open = compare_with_enumeration(lia::solve_over_finite_domains, false);
  EXPECT_GT(open.solved, open.solvable / 2);
}

// The search is incomplete, and declines some formulas outright.
TEST(Differential, SmtByLocalSearchFindsSolutions) {
  for (const bool is_boxed : {true, false}) {
    const Tally tally = compare_with_enumeration(lia::search_locally, is_boxed);
    EXPECT_GT(tally.solved, tally.solvable / 3);
  }
}

TEST(Differential, SmtInAReducedBasisKeepsTheSolutions) {
  for (const bool is_boxed : {true, false}) compare_with_enumeration(lia::solve_in_reduced_basis, is_boxed);
  // Two slabs, thin and at a slant, whose solutions are far from the origin if there are any.
  int decided = 0;
  const int cases = for_all(100, [&](Tape& tape) {
    Workbench bench;
    std::string slabs = "(and";
    for (int count = 0; count < 2; ++count) {
      const int least = 100 * tape.around_zero(100);
      slabs +=
          text(" (<= ", numeral(least), " (+ (* ", 1000 + tape.below(200), " x) (* ", numeral(-900 - tape.below(200)),
               " y) (* ", 700 + tape.below(200), " z)) ", numeral(least + 1 + tape.below(20)), ")");
    }
    const Formula formula = bench.term(slabs + in_box(100) + ")");
    lia::RivalOutcome outcome = lia::solve_in_reduced_basis(bench.context, formula);
    if (std::holds_alternative<lia::Undecided>(outcome)) return;
    ++decided;
    auto* const model = std::get_if<Model>(&outcome);
    require(model != nullptr ? model->holds(formula) : !lia::find_model(bench.context, formula), slabs);
  });
  EXPECT_GT(decided, cases * 9 / 10);
}

}  // namespace
}  // namespace ctlfo::testing
