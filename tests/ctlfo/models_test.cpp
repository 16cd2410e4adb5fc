// Models of n processes: how they are written, and that their cost does not follow their number of locations.
#include <gmock/gmock.h>

#include "support/jobs.hpp"
#include "support/peer.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

Task on_model(const std::string& items, const std::string& property) {
  return {{"m.ctlfo", "ctlfo 2\n" + items}, property};
}

Task with_size(const std::string& name, const std::string& property, int size) {
  Task task{example(name), property};
  task.macros = {text("N=", size)};
  return task;
}

TEST(Families, ABlockIsItsItemsForEachIndex) {
  const std::string grid = R"(
      const rows = 2;
      var cell[rows][3] : 0..1;
      init forall r in 0..rows-1. forall c in 0..2. cell[r][c] = 0;
      for r in 0..rows-1 { for c in r..2 {
        condition is_set: cell[r][c] = 1;
        fair action set: !is_set[r][c] && cell[r][c]' = 1;
      } }
      for unused in 1..0 { action never: cell[9][9]' = 0; // }
      }
      action wait: forall c in 1..0. cell[c][c + 7]' = 1;
      for r in 0..1 { property full: AF(forall c in 0..2. cell[r][c] = 1); })";
  EXPECT_EQ(verified(on_model(grid, "full[0]")).answer, Answer::holds);
  EXPECT_EQ(verified(on_model(grid, "full[1]")).answer, Answer::fails);
  EXPECT_EQ(verified(on_model(grid, "AG(is_set[0][0] -> AX(cell[0][0] = 1))")).answer, Answer::holds);
  const Result first_step = verified(on_model(grid, "AX(!is_set[1][2])"));
  EXPECT_EQ(first_step.explanation.trace.at(1).action, "set[1][2]");
}

// A condition with quantifiers over indices, and whether it holds of the array `a`, given the indices that are bound.
struct IndexedCondition {
  std::string text;
  std::function<bool(std::vector<int>)> holds;
};

IndexedCondition random_condition(Tape& tape, const std::vector<int>& a, int bound) {
  const int size = static_cast<int>(a.size());
  if (bound == 3 || (bound > 0 && tape.one_in(3))) {
    const int first = tape.below(bound);
    const int second = tape.below(bound);
    const int shift = tape.below(size);
    return {text("a[i", first, "] < a[(i", second, " + ", shift, ") % ", size, "] + i", first),
            [=](std::vector<int> i) { return a[i[first]] < a[(i[second] + shift) % size] + i[first]; }};
  }
  const bool is_universal = tape.one_in(2);
  const bool starts_at_outer = bound > 0 && tape.one_in(2);
  const int highest = tape.below(size + 1) - 1;
  const IndexedCondition body = random_condition(tape, a, bound + 1);
  const std::string lowest = starts_at_outer ? text("(i", bound - 1, " + 1)") : "0";
  return {text(is_universal ? "(forall i" : "(exists i", bound, " in ", lowest, "..", highest, ": ", body.text, ")"),
          [=](std::vector<int> i) {
            for (i.push_back(starts_at_outer ? i.back() + 1 : 0); i.back() <= highest; ++i.back()) {
              if (body.holds(i) != is_universal) return !is_universal;
            }
            return is_universal;
          }};
}

TEST(Differential, QuantifiersOverIndicesAgreeWithLoops) {
  for_all(200, [](Tape& tape) {
    std::vector<int> a(1 + tape.below(4));
    std::string items = text("var a[", a.size(), "] : int;");
    for (std::size_t i = 0; i < a.size(); ++i) items += text("init a[", i, "] = ", a[i] = tape.below(5), ";");
    const IndexedCondition condition = random_condition(tape, a, 0);
    const Answer expected = condition.holds({}) ? Answer::holds : Answer::fails;
    require(verified(on_model(items, condition.text)).answer == expected, items, condition.text);
    const std::string named = items + "condition c: " + condition.text + ";";
    require(verified(on_model(named, "c")).answer == expected, named);
  });
}

TEST(Families, MistakesAreNamed) {
  for (const auto& [items, advice] : std::vector<std::pair<std::string, std::string>>{
           {"var a[2] : int; init a[2] = 0;", "m.ctlfo:2:22: error: there is no 'a[2]'"},
           {"var a[2] : int; init a = 0;", "'a' needs an index"},
           {"var a[2], x : int; init a[x] = 0;", "an index cannot depend on a variable"},
           {"var a[0] : int;", "from 1 to 100,000 elements"},
           {"var a[1000][1000] : int;", "from 1 to 100,000 elements"},
           {"var a[2], a : int;", "'a' is taken"},
           {"init forall i, j in 0..999. i = j;", "more than 100,000 instances"},
           {"for i in 0..999 { for j in 0..999 { } }", "more than 100,000 instances"},
           {"for i in 0..1 { var x : int; }", "a declaration belongs outside 'for'"},
           {"for i in 0..1 { for i in 0..1 { } }", "'i' is taken"},
           {"for i in 1..0 { init true;", "expected '}'"},
           {"for i in 0..1 { condition c: true; condition c: true; }", "there already is a condition 'c[0]'"},
           {"var x : int; condition c: x' = 1;", "belongs in 'next'"}}) {
    const Task task = on_model(items, "true");
    EXPECT_THAT(refusal([&] { verified(task); }), ::testing::HasSubstr(advice)) << items;
  }
  EXPECT_THAT(refusal([] {
                verified({{"m.ctlfo", "ctlfo 1 var a[2] : int;"}, "true"});
              }),
              ::testing::HasSubstr("needs the version line 'ctlfo 2'"));
}

TEST(Families, AConstantCanBeSetFromOutside) {
  EXPECT_EQ(verified(with_size("ticket.ctlfo", "EF(drawn - called = 3)", 3)).answer, Answer::holds);
  EXPECT_EQ(verified(with_size("ticket.ctlfo", "EF(drawn - called = 3)", 2)).answer, Answer::fails);
  for (const auto& [setting, advice] : std::vector<std::pair<std::string, std::string>>{
           {"M=3", "-D sets 'M'"}, {"N", "expected '='"}, {"N=two", "expected a number"}}) {
    Task task{example("ticket.ctlfo"), "true"};
    task.macros = {setting};
    EXPECT_THAT(refusal([&] { verified(task); }), ::testing::HasSubstr(advice));
  }
}

TEST(RealVariables, LieBetweenTheIntegers) {
  const std::string tank = R"(
      var level : real; var fills : int;
      init level = 0 && fills = 0;
      action fill: level <= 9 && level' >= level + 0.25 && level' <= level + 1.0 / 3 && fills' = fills + 1;)";
  for (const auto& [property, answer] : std::vector<std::pair<std::string, Answer>>{
           {"AF(terminated) && AG(level <= 9 + 1.0 / 3)", Answer::holds},
           {"AG(level <= 9.3)", Answer::fails},
           {"AG(level / 2 <= fills / 6.0)", Answer::holds},
           {"AG(level / 2 <= fills / 6)", Answer::fails},
           {"AX(forall v. level != v)", Answer::holds},
           {"AX(forall real v. level != v)", Answer::fails},
           {"forall real v. AG(level = v && v <= 9 -> AF(level > v))", Answer::holds},
           {"G(F(level > 9))", Answer::holds}}) {
    const Result result = verified(on_model(tank, property));
    EXPECT_EQ(result.answer, answer) << property << result.reason;
    Context context(test_options());
    EXPECT_EQ(check(context, on_model(tank, property), {"proof", result.certificate}).answer, answer) << property;
    EXPECT_TRUE(Peer::z3().accepts(result.certificate)) << property;
  }
  for (const auto& [property, advice] :
       std::vector<std::pair<std::string, std::string>>{{"level < 1 / 2", "write a point"},
                                                        {"level % 2 = 0", "a remainder needs integers"},
                                                        {"level / 0.0 = 0", "division by zero"},
                                                        {"forall i in 0..0.5: true", "expected an integer"}}) {
    const Task task = on_model(tank, property);
    EXPECT_THAT(refusal([&] { verified(task); }), ::testing::HasSubstr(advice));
  }
}

TEST(UnlistedControl, ConstraintsGrowWithTheText) {
  Context context;
  const auto size_for = [&](int processes) {
    return generate(context, with_size("commit.ctlfo", "ends", processes)).size();
  };
  // There are twice as many actions, each over twice as many variables.
  EXPECT_LT(size_for(24), 5 * size_for(12));
}

TEST(UnlistedControl, AHintMayNameTheOneLocationOrAValuation) {
  for (const char* hint : {"state: decision = commit -> site[0] != working",
                           "decision=open,site[0]=working,site[1]=working,site[2]=working,site[3]=working: true"}) {
    Task task = with_size("commit.ctlfo", "agreement", 4);
    task.hints = {hint};
    const Result result = verified(task);
    EXPECT_EQ(result.answer, Answer::holds) << hint;
    EXPECT_THAT(result.warnings, ::testing::IsEmpty()) << hint;
  }
}

TEST(UnlistedControl, IdleBooleansCostLittle) {
  const auto work_with = [](int count) {
    const Result result =
        verified(on_model(text("var b[", count, "] : bool; var x : int; init x = 0; next x' = x + 1;"), "AG(x >= 0)"));
    EXPECT_EQ(result.answer, Answer::holds);
    return std::ranges::find(result.statistics, "work", [](const auto& counter) { return counter.first; })->second;
  };
  EXPECT_LT(work_with(200), 20 * work_with(12));
}

TEST(UnlistedControl, SimulationAloneAnswersForManyProcesses) {
  for (const auto& [task, answer] :
       std::vector<std::pair<Task, Answer>>{{with_size("ticket.ctlfo", "exclusive", 7), Answer::holds},
                                            {with_size("ticket.ctlfo", "never_full", 20), Answer::fails},
                                            {with_size("commit.ctlfo", "ends", 10), Answer::holds},
                                            {with_size("commit.ctlfo", "can_commit", 12), Answer::holds}}) {
    const Result result = verified(task, test_options(Engine::simulation));
    EXPECT_EQ(result.answer, answer) << task.property << result.reason;
    Context context(test_options());
    EXPECT_EQ(check(context, task, {"proof", result.certificate}).answer, answer) << task.property;
  }
}

}  // namespace
}  // namespace ctlfo::testing
