#include <ctlfo/ctlfo.h>
#include <gmock/gmock.h>
#include <malloc.h>

#include <atomic>
#include <thread>

#include "support/jobs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

Task endless_task() {
  return {{"a.c", "int main() { int n; while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; }"}, "AF terminated"};
}
Task quick_task() { return {example("register.t2"), "forall x. v = x -> EF(v > x)"}; }

TEST(Library, DecidesFunctionsArraysAndProducts) {
  Context context;
  const Sort key = declare_sort(context, "Key");
  const Sort table = array_sort(context, key, Sort::integer);
  const Function next(context, "next", {key}, key);
  const Term k = variable(context, "k", key);
  const Term x = variable(context, "x");
  const Term filled = ctlfo::apply("store", {constant_array(table, number(context, 0)), k, x * x});
  EXPECT_EQ(filled.sort(), table);
  Solver solver(context);
  solver.add(ctlfo::apply("select", filled, next({k})) == 49 && x < 0);
  ASSERT_EQ(solver.check(), Answer::sat);
  EXPECT_EQ(solver.value(x).as_integer(), -7);
  EXPECT_EQ(solver.value(next({k}) == k).as_boolean(), true);
  EXPECT_THROW(solver.value(k), UsageError);
  EXPECT_EQ(solver.check({next({next({k})}) != k}), Answer::unsat);
  EXPECT_THROW(next({x}), UsageError);
  EXPECT_THROW(solver.add(exists({x}, x * x == 2)), UsageError);
  EXPECT_THROW(eliminate_quantifiers(exists({x}, x * x == 2)), UsageError);
  EXPECT_THROW(HornSystem(context).add(next({k}) == k), UsageError);
}

TEST(Library, SolvesHornClausesOverArrays) {
  Context context;
  const Sort numbers = array_sort(context, Sort::integer, Sort::integer);
  const Term a = variable(context, "a", numbers);
  const Term i = variable(context, "i");
  HornSystem system(context);
  const Predicate reached = system.declare("Reached", {numbers});
  system.add(reached({constant_array(numbers, number(context, 1))}));
  system.add(implies(reached({a}), reached({ctlfo::apply("store", {a, i, ctlfo::apply("select", a, i + 1) + 1})})));
  system.add(implies(reached({a}), ctlfo::apply("select", a, i) > 0));
  EXPECT_EQ(system.solve().answer, Answer::sat);
  system.add(implies(reached({a}), ctlfo::apply("select", a, i) < 3));
  EXPECT_EQ(system.solve().answer, Answer::unsat);
}

TEST(Library, MakesSortsAndFunctionsInC) {
  ctlfo_context* const context = ctlfo_context_new();
  std::array<ctlfo_sort, 2> sorts{};
  ctlfo_term one = 0;
  ctlfo_term ones = 0;
  ctlfo_term owner = 0;
  const char* written = nullptr;
  EXPECT_EQ(ctlfo_array_sort(context, CTLFO_INTEGER, CTLFO_INTEGER, sorts.data()), CTLFO_OK);
  EXPECT_EQ(ctlfo_declare_sort(context, "Person", &sorts[1]), CTLFO_OK);
  EXPECT_EQ(ctlfo_constant(context, "1", &one), CTLFO_OK);
  EXPECT_EQ(ctlfo_constant_array(context, sorts[0], one, &ones), CTLFO_OK);
  EXPECT_NE(ctlfo_apply_function(context, "owner", sorts.data(), &one, 1, &owner), CTLFO_OK);
  EXPECT_EQ(ctlfo_apply_function(context, "owner", sorts.data(), &ones, 1, &owner), CTLFO_OK);
  ASSERT_EQ(ctlfo_term_text(context, owner, &written), CTLFO_OK);
  EXPECT_STREQ(written, "(owner ((as const (Array Int Int)) 1))");
  ctlfo_context_free(context);
}

TEST(SolverInterface, GivesModelsCoresAndOptima) {
  Context context;
  Solver solver(context);
  const Term x = variable(context, "x");
  const Term r = variable(context, "r", Sort::real);
  solver.add(3 * x <= 10 && r < x && x > -5);
  EXPECT_EQ(solver.maximize(x).bound.value().as_integer(), 3);
  EXPECT_FALSE(solver.maximize(r).attained);
  EXPECT_FALSE(solver.minimize(r).bound);
  solver.push();
  solver.add(2 * r == 5);
  ASSERT_EQ(solver.check(), Answer::sat);
  EXPECT_EQ(solver.value(r + x).to_string(), "(/ 11.0 2.0)");
  ASSERT_EQ(solver.check({x > 0, x < 3}), Answer::unsat);
  EXPECT_TRUE(solver.core().at(0).is(x < 3));
  solver.pop();
  EXPECT_EQ(solver.check({x < 3}), Answer::sat);
  EXPECT_EQ(number(context, INT64_MIN).as_integer(), INT64_MIN);
  EXPECT_FALSE(number(context, "9223372036854775808").as_integer());
}

TEST(SolverInterface, EliminatesAndInterpolates) {
  Context context;
  const Term x = variable(context, "x");
  const Term y = variable(context, "y");
  const Term z = variable(context, "z");
  EXPECT_TRUE(eliminate_quantifiers(exists({y}, x == 2 * y)).is(ctlfo::apply("mod", x, 2) == 0));
  EXPECT_TRUE(interpolate(x < y && y<0, x> z && z > -3).value().is(x < -1));
  EXPECT_FALSE(interpolate(x<y, x> z));
}

TEST(SolverInterface, MisuseIsAnError) {
  Context context;
  Context other;
  Solver solver(context);
  const Term x = variable(context, "x");
  EXPECT_THROW(solver.add(variable(other, "p", Sort::boolean)), UsageError);
  EXPECT_THROW(x + variable(other, "y"), UsageError);
  EXPECT_THROW(solver.add(x), UsageError);
  EXPECT_THROW(solver.maximize(x * x), UsageError);
  EXPECT_THROW(solver.pop(), UsageError);
  EXPECT_THROW(solver.value(x), UsageError);
  EXPECT_THROW(number(context, "1/0"), UsageError);
  EXPECT_THROW(HornSystem(context).add(HornSystem(context).declare("P", {Sort::integer})({x})), UsageError);
  EXPECT_EQ(solver.check({x > 0}), Answer::sat);
}

TEST(HornInterface, GivesDefinitionsAndACertificateForItsText) {
  Context context(test_options());
  HornSystem system(context);
  const Predicate even = system.declare("even", {Sort::integer});
  const Term x = variable(context, "x");
  for (const Term& constraint :
       {even({number(context, 0)}), implies(even({x}), even({x + 2})), !even({number(context, 7)})}) {
    system.add(constraint);
  }
  const Result result = system.solve();
  ASSERT_EQ(result.answer, Answer::sat);
  EXPECT_EQ(system.interpret(even({number(context, 4)}) && !even({number(context, 5)})).as_boolean(), true);
  EXPECT_EQ(check_horn(context, system.to_text(), {"proof", result.certificate}).answer, Answer::sat);
}

TEST(Builders, AssignSimultaneouslyAndChooseAnew) {
  Context context(test_options());
  ProgramBuilder program(context);
  const Term a = program.variable("a");
  const Term b = program.variable("b");
  const Term bonus = variable(context, "a");
  program.add_initial("loop", a == 0 && b == 1);
  program.add_step("loop", "loop", bonus >= 0, {{a, b + bonus}, {b, a}});
  const auto answer = [&](const Property& property) {
    return verify(context, {program.to_text(), property.text()}).answer;
  };
  const Term k = variable(context, "k");
  EXPECT_EQ(answer(Property::forall(k, implies(Property(k > 0), Property::temporal("EX", a == k && b == 0)))),
            Answer::holds);
  EXPECT_EQ(answer(Property::temporal("AU", Property::at("loop"), Property::terminated())), Answer::fails);
}

TEST(Handles, StayUsableAfterAMove) {
  Context context;
  Solver solver(context);
  // NOLINTBEGIN(bugprone-use-after-move, performance-move-const-arg)
  const Context other = std::move(context);
  Solver same = std::move(solver);
  solver.add(truth(context, false));
  // NOLINTEND(bugprone-use-after-move, performance-move-const-arg)
  EXPECT_EQ(same.check(), Answer::unsat);
}

TEST(Scripts, ReadTheSameInPiecesOfAnySize) {
  const std::u16string script = u"(declare-const x Int) ; \U0001F600\r(assert\u00A0(< x x))\r\n(check-sat)\r(echo)";
  const std::string utf8 = "\xEF\xBB\xBF(declare-const x Int) ; c\r(assert\xE2\x80\xAF(< x x))\r\n(check-sat)\r(echo)";
  for (const std::string& bytes :
       {utf8, std::string(reinterpret_cast<const char*>(script.data()), 2 * script.size())}) {
    for (std::size_t size = 1; size < 9; ++size) {
      std::size_t offset = 0;
      std::string output;
      Context context;
      const auto read = [&] {
        return bytes.substr(std::min(std::exchange(offset, offset + size), bytes.size()), size);
      };
      run_script(context, {"a", read, [&](std::string_view response) { output += response; }, {}});
      EXPECT_THAT(output, ::testing::StartsWith("unsat(error \"a:4:1: error")) << size;
    }
  }
}

TEST(Limits, AHostMayMeasureMemoryItself) {
  Context context({.progress = [](const Progress&) { throw std::bad_alloc(); }, .progress_interval_seconds = 0});
  EXPECT_THAT(verify(context, endless_task()).reason, HasSubstr("memory limit"));
}

TEST(Limits, LeaveTheContextUsable) {
  Context context({.timeout_seconds = 0.05});
  EXPECT_THAT(verify(context, endless_task()).reason, HasSubstr("time limit"));
  context.options() = {.memory_mib = 1};
  EXPECT_THAT(verify(context, endless_task()).reason, HasSubstr("memory limit"));
  context.options() = {};
  EXPECT_EQ(verify(context, quick_task()).answer, Answer::holds);
}

// The sanitizer builds make this a test for leaks at every point where a job can stop.
TEST(Limits, CancellationAtEachOfTheFirstPolls) {
  const char* const wanted = std::getenv("CTLFO_POLLS");
  const int last = wanted == nullptr ? 40 : std::stoi(wanted);
  Context context({.progress_interval_seconds = 0});
  for (int fatal = 1; fatal <= last; ++fatal) {
    int polls = 0;
    context.options().progress = [&](const Progress&) {
      if (++polls == fatal) context.cancel();
    };
    ASSERT_THAT(verify(context, endless_task()).reason, HasSubstr("cancelled"));
    context.options().progress = {};
    ASSERT_EQ(verify(context, quick_task()).answer, Answer::holds);
  }
}

TEST(Limits, ASolverGoesOnAfterACancelledCheck) {
  Context context;
  Solver solver(context);
  const Term x = variable(context, "x");
  solver.add(x > 0);
  solver.push();
  solver.add(x < 0);
  context.cancel();
  EXPECT_EQ(solver.check(), Answer::unknown);
  EXPECT_EQ(solver.check(), Answer::unsat);
  solver.pop();
  EXPECT_EQ(solver.check(), Answer::sat);
}

TEST(Limits, MemoryStaysFlatOverManyJobs) {
  Context context({.detail = Detail::none});
  const Task task = quick_task();
  const auto run = [&](int jobs) {
    for (int i = 0; i < jobs; ++i) ASSERT_EQ(verify(context, task).answer, Answer::holds);
  };
  run(100);
  const std::size_t before = mallinfo2().uordblks;
  run(10'000);
  EXPECT_LE(mallinfo2().uordblks, before + 65'536);
}

void on_a_small_stack(std::function<void()> work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{128} << 10);
  const auto run = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, run, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(Limits, NothingNeedsALargeStack) {
  const auto nested = [](const std::string& before, const std::string& inner, const std::string& after) {
    std::string result = inner;
    for (int i = 0; i < 990; ++i) result = before + result + after;
    return result;
  };
  on_a_small_stack([&] {
    EXPECT_EQ(verified({{"a.c", "int main() { int x = " + nested("(", "1", ")") + "; }"}, "AF x = 1"}).answer,
              Answer::holds);
    EXPECT_EQ(verified({{"a.c", "int x; void f() {" + nested("if (x) ", "x++;", "") + "} int main() {" +
                                    nested("{", "f();", "}") + "}"},
                        "x = 0"})
                  .answer,
              Answer::holds);
    EXPECT_EQ(verified({example("register.t2"), nested("(", "v = v", ")")}).answer, Answer::holds);
    Context context;
    const Term x = variable(context, "x");
    Term deep = x > 0;
    for (int i = 0; i < 240; ++i) deep = x != i && (deep || x == -i);
    Solver solver(context);
    solver.add(deep);
    EXPECT_EQ(solver.check(), Answer::sat);
    EXPECT_THAT(Property(deep).text(), HasSubstr("x = -239"));
  });
}

TEST(Threads, CancellationComesFromAnotherThread) {
  std::atomic<bool> running = false;
  Context context({.threads = 2, .progress = [&](const Progress&) { running = true; }});
  std::thread canceller([&] {
    while (!running) std::this_thread::yield();
    context.cancel();
  });
  EXPECT_THAT(verify(context, endless_task()).reason, HasSubstr("cancelled"));
  canceller.join();
}

TEST(Threads, EightContextsAreIndependentAndDeterministic) {
  const Task task{example("vending.t2"), "forall s. AG(sold = s -> AF(sold > s))"};
  const std::string expected = verified(task).certificate;
  std::array<std::string, 8> certificates;
  {
    std::vector<std::jthread> threads;
    threads.reserve(certificates.size());
    for (std::string& certificate : certificates) {
      threads.emplace_back([&] { certificate = verified(task).certificate; });
    }
  }
  EXPECT_THAT(certificates, ::testing::Each(expected));
}

TEST(CInterface, ReportsErrorsAndOutlivesItsContext) {
  ctlfo_context* context = ctlfo_context_new();
  ctlfo_context* other = ctlfo_context_new();
  ctlfo_result* result = nullptr;
  const ctlfo_task broken{"a.c", "int main( {", "true", nullptr};
  EXPECT_EQ(ctlfo_verify(context, &broken, &result), CTLFO_BAD_INPUT);
  EXPECT_THAT(ctlfo_error_message(context), HasSubstr("a.c:1:11: error"));
  EXPECT_EQ(ctlfo_verify(context, nullptr, &result), CTLFO_MISUSE);
  EXPECT_EQ(ctlfo_set_engine(context, "oracle"), CTLFO_MISUSE);

  ctlfo_term own = 0;
  ctlfo_term foreign = 0;
  ctlfo_solver* solver = nullptr;
  ASSERT_EQ(ctlfo_variable(context, "p", CTLFO_BOOLEAN, &own), CTLFO_OK);
  ASSERT_EQ(ctlfo_variable(other, "p", CTLFO_BOOLEAN, &foreign), CTLFO_OK);
  ASSERT_EQ(ctlfo_solver_new(context, &solver), CTLFO_OK);
  EXPECT_EQ(ctlfo_solver_add(solver, foreign), CTLFO_MISUSE);
  EXPECT_EQ(ctlfo_solver_pop(solver), CTLFO_MISUSE);
  ctlfo_context_free(context);
  ctlfo_context_free(other);
  ctlfo_answer answer = CTLFO_UNKNOWN;
  EXPECT_EQ(ctlfo_solver_check(solver, &own, 1, &answer), CTLFO_OK);
  EXPECT_EQ(answer, CTLFO_SAT);
  ctlfo_solver_free(solver);
}

TEST(CInterface, TakesTheSettingsOfC) {
  ctlfo_context* const context = ctlfo_context_new();
  const char* const macro = "BYTES=4";
  EXPECT_EQ(ctlfo_set_data_model(context, "LP128"), CTLFO_MISUSE);
  ASSERT_EQ(ctlfo_set_data_model(context, "ILP32"), CTLFO_OK);
  ASSERT_EQ(ctlfo_set_macros(context, &macro, 1), CTLFO_OK);
  const ctlfo_task task{"a.c", "int main() { assert(sizeof(long) == BYTES); }", nullptr, nullptr};
  ctlfo_result* result = nullptr;
  ASSERT_EQ(ctlfo_verify(context, &task, &result), CTLFO_OK);
  EXPECT_EQ(ctlfo_result_answer(result), CTLFO_HOLDS);
  ctlfo_result_free(result);
  ctlfo_context_free(context);
}

TEST(CInterface, SolvesAHornSystemBuiltInCode) {
  ctlfo_context* context = ctlfo_context_new();
  ctlfo_horn* horn = nullptr;
  const ctlfo_sort sort = CTLFO_INTEGER;
  std::size_t rank = 0;
  std::array<ctlfo_term, 2> same{};
  ctlfo_term loop = 0;
  ctlfo_result* result = nullptr;
  ASSERT_EQ(ctlfo_horn_new(context, &horn), CTLFO_OK);
  ASSERT_EQ(ctlfo_horn_declare(horn, "rank", &sort, 1, 1, &rank), CTLFO_OK);
  ASSERT_EQ(ctlfo_constant(context, "3", same.data()), CTLFO_OK);
  ASSERT_EQ(ctlfo_constant(context, "5", &same[1]), CTLFO_OK);
  ASSERT_EQ(ctlfo_horn_apply(horn, rank, same.data(), 2, &loop), CTLFO_OK);
  ASSERT_EQ(ctlfo_horn_add(horn, loop), CTLFO_OK);
  ASSERT_EQ(ctlfo_horn_solve(horn, &result), CTLFO_OK);
  EXPECT_EQ(ctlfo_result_answer(result), CTLFO_SAT);
  ctlfo_result_free(result);
  ctlfo_horn_free(horn);
  ctlfo_context_free(context);
}

}  // namespace
}  // namespace ctlfo::testing
