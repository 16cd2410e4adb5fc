#include <gtest/gtest.h>

#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// Loops in a row, each with a counter of its own. The one at `faulty` does not count down.
Task loops_in_a_row(int count, int faulty) {
  std::string program = "START: begin; FROM: begin; TO: before0;\n";
  for (int i = 0; i < count; ++i) {
    program += text("FROM: before", i, "; k", i, " := nondet(); TO: loop", i, ";\nFROM: loop", i, "; assume(k", i,
                    " > 0); k", i, " := k", i, i == faulty ? " + 1" : " - 1", "; TO: loop", i, ";\nFROM: loop", i,
                    "; assume(k", i, " <= 0); TO: before", i + 1, ";\n");
  }
  return {{"loops.t2", program}, "AF terminated"};
}

std::uint64_t queries_of(const Result& result) {
  return std::ranges::find(result.statistics, "queries", &ctlfo::Statistics::value_type::first)->second;
}

TEST(Likeness, OneUnlikePartAmongManyIsNoticed) {
  const Result proof = verified(loops_in_a_row(200, -1));
  ASSERT_EQ(proof.answer, Answer::holds);
  EXPECT_EQ(verified(loops_in_a_row(200, 150)).answer, Answer::fails);
  ctlfo::Context context(test_options());
  EXPECT_EQ(check(context, loops_in_a_row(200, 150), {"proof", proof.certificate}).answer, Answer::invalid);
  const Result checked = check(context, loops_in_a_row(200, -1), {"proof", proof.certificate});
  EXPECT_EQ(checked.answer, Answer::holds);
  EXPECT_LT(queries_of(checked), 20);
}

}  // namespace
}  // namespace ctlfo::testing
