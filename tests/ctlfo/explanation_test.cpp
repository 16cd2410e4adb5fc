#include <gmock/gmock.h>

#include "support/jobs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using Entry = TraceEntry::Kind;

TraceEntry first_of(const Result& result, Entry kind) {
  const auto& trace = result.explanation.trace;
  const auto found =
      std::find_if(trace.begin(), trace.end(), [&](const TraceEntry& entry) { return entry.kind == kind; });
  if (found == trace.end()) throw std::runtime_error("the run has no such entry");
  return *found;
}

TEST(Runs, ALongLoopIsOneEntry) {
  const Result result = verified({example("countdown.t2"), "AG(!terminated)", "n = 2000000000000"});
  EXPECT_EQ(first_of(result, Entry::loop).count, "1000000000000");
  EXPECT_EQ(first_of(result, Entry::loop).changes.at(0).value, "0");
  EXPECT_LE(result.explanation.trace.size(), 5U);
}

TEST(Runs, NestedLoopsAreFoldedToo) {
  const Text program{
      "a.c",
      "int main() { int t = 0;\nfor (int i = 0; i < 50000; i++)\n for (int j = 0; j < 40; j++) t++;\nassert(t < 0); }"};
  const Result result = verified({.program = program, .assertions = true});
  ASSERT_EQ(result.answer, Answer::fails);
  EXPECT_LE(result.explanation.trace.size(), 16U);
  EXPECT_EQ(result.explanation.trace.back().text, "assertion_failed");
}

TEST(Proofs, LeaveOutWhatTheRangeOfAVariableAlreadySays) {
  std::string model = "ctlfo 1\n";
  std::string initial = "init true";
  for (int i = 0; i < 14; ++i) {
    model += "var b" + std::to_string(i) + " : bool;\n";
    if (i < 12) initial += " && !b" + std::to_string(i);
  }
  model += initial + ";\naction flip: (b12' <-> !b13) && (b13' <-> b12);\n";
  Options options = test_options();
  options.detail = Detail::full;
  const Result result = verified({{"a.ctlfo", model}, "AG(AF b12)"}, options);
  ASSERT_EQ(result.answer, Answer::holds);
  for (const auto& location : result.explanation.locations) {
    for (const auto& edge : location.edges) EXPECT_THAT(edge.label, ::testing::Not(HasSubstr("true &&")));
  }
}

TEST(Certificates, DeclareTheVariablesThatActAsTheLocation) {
  const Task task{{"a.ctlfo", "ctlfo 1\nvar on : bool;\ninit on;\nnext on' <-> on;\n"}, "AG on"};
  const std::string heading = "(set-info :ctlfo-certificate 2)(set-info :ctlfo-answer holds)";
  const std::string as_data = "(define-fun AG1@state ((on Int)) Bool (= on 1))";
  ctlfo::Context context(test_options());
  EXPECT_THAT(verify(context, task).certificate, HasSubstr("(set-info :ctlfo-locations \"on\")"));
  EXPECT_EQ(check(context, task, {"proof", heading + "(set-info :ctlfo-locations \"\")" + as_data}).answer,
            Answer::holds);
  EXPECT_EQ(check(context, task, {"proof", heading + as_data}).answer, Answer::invalid);
}

TEST(Runs, AnEndlessLoopHasItsCondition) {
  const TraceEntry loop = first_of(verified({example("countdown.t2"), "AF terminated", "n = 7"}), Entry::forever);
  EXPECT_THAT(loop.condition, HasSubstr("n % 2 != 0"));
  EXPECT_EQ(loop.changes.at(0).value, "-2");
  EXPECT_FALSE(
      first_of(verified({{"a.c", "int main() { int x = 1; while (x > 0) x *= 2; }"}, "AF terminated"}), Entry::forever)
          .regular);
}

TEST(Runs, AFailedEFEndsAtThePointOfNoReturn) {
  const Result result = verified({example("register.t2"), "forall k. v = k -> AG(EF(v = k))", "v = 3"});
  EXPECT_EQ(first_of(result, Entry::choice).changes.at(0).value, "3");
  EXPECT_EQ(result.explanation.trace.back().text, "AG(v != k)");
  EXPECT_EQ(result.explanation.trace.back().condition, "v >= 4");
}

TEST(Runs, ProductsGetTheirTrueValue) {
  const Result result = verified({{"a.c", "int x = 5;\nint main() {\nx = x * x;\n}"}, "AG(x < 10)"});
  EXPECT_EQ(first_of(result, Entry::step).changes.at(0).value, "25");
  EXPECT_EQ(result.explanation.locations.at(first_of(result, Entry::step).path.at(0)).name, "a.c:3");
}

TEST(Proofs, ShowRanksAndWitnesses) {
  const Result result = verified({example("countdown.t2"), "exists k. k = n + 5 && AF(n < k - 5 || terminated)"},
                                 {.detail = Detail::full});
  EXPECT_THAT(result.explanation.summary, Contains(HasSubstr("choose k = n + 5")));
  const auto& proof = result.explanation.proof;
  const auto until =
      std::find_if(proof.begin(), proof.end(), [](const Subproof& part) { return part.formula.starts_with("AF"); });
  ASSERT_NE(until, proof.end());
  EXPECT_FALSE(until->facts.at(0).rank.empty());
}

TEST(Vacuity, IsPointedOutAndOnlyThen) {
  const auto warnings = [](const std::string& property, const std::string& assumption = "") {
    return verified({example("server.t2"), property, assumption}).warnings;
  };
  EXPECT_THAT(warnings("forall i. AG(request = i && ack = 0 && request < 0 && i > 0 -> AF(ack = i))"),
              Contains(HasSubstr("never met")));
  EXPECT_THAT(verified({example("register.t2"), "exists x. AG(v = x -> AF(v > x))"}).warnings,
              Contains(HasSubstr("was 'forall x' meant")));
  EXPECT_THAT(warnings("AF(ack = 1)", "ack = 5"), Contains(HasSubstr("no initial state")));
  EXPECT_THAT(warnings("forall i. AG(at(work) && request = i -> AF(ack = i))"), ::testing::IsEmpty());
}

TEST(Inference, ABadInitialStateDoesNotHideTheGoodOnes) {
  Context context(test_options());
  const Inference inference = infer(
      context,
      {{"a.t2", "START: a; FROM: a; TO: b; FROM: b; assume(x > 0); x := x - 1; TO: b;"}, "x >= 2 && AF terminated"});
  EXPECT_EQ(inference.strength, Inference::Strength::exact);
  EXPECT_EQ(inference.condition, "x >= 2");
}

TEST(Hints, AreProvedBeforeUse) {
  Task task{.program = example("lift.t2"),
            .property = "AG(level <= depth)",
            .hints = {"move: wanted <= depth", "move: level = 0"}};
  const Result result = verified(task);
  EXPECT_EQ(result.answer, Answer::holds);
  EXPECT_THAT(result.warnings, ::testing::ElementsAre(HasSubstr("'move: level = 0' could not be proved")));
  ctlfo::Context context;
  EXPECT_EQ(check(context, {task.program, task.property}, {"proof", result.certificate}).answer, Answer::holds);
  task.property = "AG(level = 0)";
  EXPECT_EQ(verified(task).answer, Answer::fails);
}

TEST(Unknown, SaysWhereItIsStuck) {
  const Text collatz{"a.c", "int main() { int n;\nwhile (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; }"};
  EXPECT_THAT(verified({collatz, "AF terminated"}, {.timeout_seconds = 1}).reason,
              HasSubstr("Stuck on the loop through a.c:2, in AF(terminated)"));
}

TEST(Inference, GivesTheWeakestCondition) {
  ctlfo::Context context(test_options());
  const auto exactly = [&](const Task& task, const std::optional<std::vector<std::string>>& parameters = {}) {
    const Inference inference = infer(context, task, parameters);
    return inference.strength == Inference::Strength::exact ? inference.condition : "not exact";
  };
  EXPECT_EQ(exactly({example("countdown.t2"), "AF(n = 4)"}), "n >= 4 && n % 2 = 0");
  EXPECT_EQ(exactly({example("retry.ctlfo"), "delivery"}), "retries > losses");
  EXPECT_EQ(exactly({example("retry.ctlfo"), "delivery"}, {{"retries"}}), "false");
  EXPECT_EQ(exactly({example("retry.ctlfo"), "delivery"}, {{"losses"}}), "losses <= 0");
}

TEST(Inference, ClaimsNoMoreThanItProved) {
  const Task task{example("phases.t2"), "AF(height = 0)"};
  Inference inference;
  // Only the limit ends this job, and a slow machine needs a longer one to get as far.
  for (int seconds = 1; seconds <= 64 && inference.strength == Inference::Strength::unknown; seconds *= 2) {
    ctlfo::Context context({.timeout_seconds = static_cast<double>(seconds)});
    inference = infer(context, task);
  }
  ASSERT_EQ(inference.strength, Inference::Strength::sufficient);
  EXPECT_EQ(verified({task.program, task.property, inference.condition}).answer, Answer::holds);
}

}  // namespace
}  // namespace ctlfo::testing
