#include <gtest/gtest.h>

#include <algorithm>

#include "support/evaluator.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

Task as_text(const FiniteTask& task, Disguise disguise = {}) {
  return {{"random.t2", program_text(task, disguise)}, property_text(task.property, disguise)};
}

// Only a model can have fair actions. Otherwise T2 will do too, with the demands as options.
Task with_fairness(const FiniteTask& finite, Tape& tape) {
  const auto is_fair = [](const FiniteTask::Step& step) { return step.fairness != FiniteTask::Fairness::none; };
  if (std::ranges::any_of(finite.steps, is_fair) || tape.one_in(3)) {
    return {{"random.ctlfo", model_text(finite, tape.pick({"int", "0..3"}))},
            property_text(finite.property, {.modelled = true})};
  }
  Task task = as_text(finite);
  for (const auto& condition : finite.justice) task.justice.push_back(comparison_text(condition));
  for (const auto& [request, answer] : finite.compassion) {
    task.compassion.push_back(comparison_text(request) + ", " + comparison_text(answer));
  }
  return task;
}

Answer expected_for(const FiniteTask& task) { return holds_initially(task) ? Answer::holds : Answer::fails; }

Result require_answer(const Task& task, Answer expected) {
  // Half of the tasks are treated as long programs are, and explained in full.
  Options options = test_options();
  if (task.property.size() % 2 == 0) {
    options.tuning = {{"checker_alike_constraints", 0}, {"fixpoint_sharing_ratio", 0}};
    options.detail = Detail::full;
  }
  Result result;
  try {
    result = verified(task, options);
  } catch (const std::exception& error) {
    result.reason = error.what();
  }
  require(result.answer == expected, to_string(result.answer), " ", result.reason, "\n", task.program.content,
          task.property, "\n", task.assumption, ::testing::PrintToString(task.justice),
          ::testing::PrintToString(task.compassion));
  return result;
}

// Cancelling after a number of polls, unlike a time limit, is the same on every machine.
Result verified_briefly(const Task& task, Engine engine, unsigned threads) {
  Context context({.threads = threads, .engine = engine, .progress_interval_seconds = 0});
  int polls = 0;
  context.options().progress = [&](const Progress&) {
    if (++polls > 300) context.cancel();
  };
  return verify(context, task);
}

TEST(Differential, VerifyAgreesWithTheExplicitStateEvaluator) {
  Peer z3 = Peer::z3();
  for_all(600, [&](Tape& tape) {
    const FiniteTask finite = random_task(tape);
    const Task task = as_text(finite);
    const Result result = require_answer(task, expected_for(finite));
    Context context(test_options());
    require(check(context, task, {"proof", result.certificate}).answer == result.answer, "check refuses\n",
            result.certificate);
    require(result.explanation.trace.empty() == (result.answer == Answer::holds), "no run for\n", task.program.content,
            task.property);
    if (tape.one_in(10)) require(z3.accepts(result.certificate), "z3 refuses\n", result.certificate);
  });
}

TEST(Differential, VerifyAgreesOnPathFormulasUnderFairness) {
  Peer z3 = Peer::z3();
  int proved = 0;
  int decided_by_fairness = 0;
  const int cases = for_all(300, [&](Tape& tape) {
    FiniteTask finite = random_path_task(tape);
    const Task task = with_fairness(finite, tape);
    const Result result = require_answer(task, expected_for(finite));
    Context context(test_options());
    require(check(context, task, {"proof", result.certificate}).answer == result.answer, "check refuses\n",
            result.certificate);
    require(result.explanation.trace.empty() == (result.answer == Answer::holds), "no run for\n", task.program.content,
            task.property);
    if (tape.one_in(10)) require(z3.accepts(result.certificate), "z3 refuses\n", result.certificate);

    finite.justice.clear();
    finite.compassion.clear();
    for (FiniteTask::Step& step : finite.steps) step.fairness = FiniteTask::Fairness::none;
    proved += result.answer == Answer::holds ? 1 : 0;
    decided_by_fairness += result.answer == expected_for(finite) ? 0 : 1;
  });
  RecordProperty("holds", proved);
  RecordProperty("decided_by_fairness", decided_by_fairness);
  EXPECT_GT(proved, cases / 8);
  EXPECT_GT(cases - proved, cases / 8);
  EXPECT_GE(decided_by_fairness, cases / 50);
}

// The model's variables are all left as data, and the simulation engine must often answer by itself.
TEST(Differential, VerifyAgreesWhenControlIsNotListed) {
  int simulated = 0;
  const int cases = for_all(150, [&](Tape& tape) {
    const FiniteTask finite = tape.one_in(2) ? random_task(tape) : random_path_task(tape);
    const Task task{{"random.ctlfo", model_text(finite, "0..3")}, property_text(finite.property, {.modelled = true})};
    Options options = test_options();
    options.tuning = {{"model_listed_locations", 1},
                      {"simulation_samples", 16},
                      {"simulation_attempts", 1},
                      {"simulation_positions", 300},
                      {"model_unlisted_quota", 2'000'000}};
    const Result result = verified(task, options);
    require(result.answer == expected_for(finite), result.reason, "\n", task.program.content, task.property);
    Context context(test_options());
    require(check(context, task, {"proof", result.certificate}).answer == result.answer, "check refuses\n",
            result.certificate);

    options.engine = Engine::simulation;
    const Result alone = verified(task, options);
    require(alone.answer == result.answer || alone.answer == Answer::unknown, task.program.content, task.property);
    // A checked guess is a solution, so the checker has no reason to refuse one.
    require(alone.reason.find("refused") == std::string::npos && alone.reason.find("internal") == std::string::npos,
            alone.reason, "\n", task.program.content, task.property);
    simulated += alone.answer == result.answer ? 1 : 0;
  });
  RecordProperty("simulated", simulated);
  EXPECT_GT(simulated, cases / 3);
}

TEST(Differential, DisguisesChangeNoAnswer) {
  for_all(200, [](Tape& tape) {
    const Disguise disguise{tape.one_in(2), tape.one_in(2), tape.one_in(2), tape.one_in(2)};
    const FiniteTask finite = random_task(tape);
    require_answer(as_text(finite, disguise), expected_for(finite));
  });
}

TEST(Differential, FromOneStateExactlyOnePolarityHolds) {
  for_all(150, [](Tape& tape) {
    FiniteTask finite = random_task(tape);
    finite.initial = {tape.below(FiniteTask::range), tape.below(FiniteTask::range)};
    Task task = as_text(finite);
    const Result positive = verified(task);
    task.property = "!(" + task.property + ")";
    require(positive.answer != Answer::unknown, positive.reason);
    require_answer(task, positive.answer == Answer::holds ? Answer::fails : Answer::holds);
  });
}

TEST(Differential, HornOnGensOutputAgrees) {
  for_all(200, [](Tape& tape) {
    const FiniteTask finite = tape.one_in(3) ? random_path_task(tape) : random_task(tape);
    Context context(test_options());
    const Text system{"generated.smt2", generate(context, with_fairness(finite, tape))};
    const Result result = solve_horn(context, system);
    require(result.answer == (holds_initially(finite) ? Answer::sat : Answer::unsat), to_string(result.answer),
            result.reason, "\n", system.content);
    require(check_horn(context, system, {"proof", result.certificate}).answer == result.answer, "check refuses\n",
            result.certificate);
  });
}

TEST(Differential, InferredConditionsAreExact) {
  for_all(100, [](Tape& tape) {
    FiniteTask finite = random_task(tape);
    finite.initial = {};
    Context context(test_options());
    Task task = as_text(finite);
    const Inference inference = infer(context, task);
    require(inference.strength == Inference::Strength::exact, "not exact\n", task.program.content, task.property);
    std::string good = "false";
    for (int state = 0; state < FiniteTask::range * FiniteTask::range; ++state) {
      if (holds_at(finite, state / FiniteTask::range, state % FiniteTask::range)) {
        good += text(" || a = ", state / FiniteTask::range, " && b = ", state % FiniteTask::range);
      }
    }
    task.property = "(" + inference.condition + ") <-> (" + good + ")";
    require_answer(task, Answer::holds);
  });
}

TEST(Differential, InferredConditionsAreExactUnderFairness) {
  for_all(40, [](Tape& tape) {
    FiniteTask finite = random_path_task(tape);
    finite.initial = {};
    Task task = with_fairness(finite, tape);
    Context context(test_options());
    const Inference inference = infer(context, task);
    require(inference.strength == Inference::Strength::exact, "not exact\n", task.program.content, task.property);
    const int a = tape.below(FiniteTask::range);
    const int b = tape.below(FiniteTask::range);
    task.assumption = text("a = ", a, " && b = ", b);
    task.property = inference.condition;
    require_answer(task, holds_at(finite, a, b) ? Answer::holds : Answer::fails);
  });
}

TEST(Threads, EnginesAloneAndTogetherNeverDisagree) {
  std::array<int, 5> decided{};
  const int cases = for_all(60, [&](Tape& tape) {
    const FiniteTask finite = random_task(tape);
    const std::array<std::pair<Engine, unsigned>, 5> ways{
        {{Engine::fixpoint, 1}, {Engine::cegar, 1}, {Engine::pdr, 1}, {Engine::automatic, 1}, {Engine::automatic, 2}}};
    for (std::size_t i = 0; i < ways.size(); ++i) {
      const Answer answer = verified_briefly(as_text(finite), ways[i].first, ways[i].second).answer;
      require(answer == Answer::unknown || answer == expected_for(finite), "way ", i, " is wrong on\n",
              program_text(finite), property_text(finite.property));
      decided.at(i) += answer == Answer::unknown ? 0 : 1;
    }
  });
  // pdr alone proves only safety properties, which few of the tasks have.
  for (const int count : decided) EXPECT_GT(count, 0);
  EXPECT_GT(decided.back(), cases / 2);
}

}  // namespace
}  // namespace ctlfo::testing
