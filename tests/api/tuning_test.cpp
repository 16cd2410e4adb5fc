#include <gtest/gtest.h>

#include "support/jobs.hpp"

namespace ctlfo::testing {
namespace {

Options tuned(std::string_view name, std::uint64_t value) {
  Options options = test_options();
  options.tuning = {{std::string(name), static_cast<std::int64_t>(value)}};
  return options;
}

TEST(Tuning, NoValueInRangeChangesAnAnswer) {
  const Task task{.program = example("server.t2"), .property = "forall i. AG(at(work) && request = i -> AF(ack = i))"};
  for (const TuningOption& option : tuning_options()) {
    for (const std::uint64_t value : {option.least, option.greatest}) {
      EXPECT_EQ(verified(task, tuned(option.name, value)).answer, Answer::holds) << option.name << "=" << value;
    }
  }
}

TEST(Tuning, AnUnknownNameOrAValueOutOfRangeIsRefused) {
  const TuningOption first = tuning_options().at(0);
  EXPECT_THROW(solved("(assert true)", tuned("no_such_option", 1)), UsageError);
  EXPECT_THROW(solved("(assert true)", tuned(first.name, first.greatest + 1)), UsageError);
}

TEST(Tuning, AValueReachesItsEngine) {
  const Task task{example("countdown.t2"), "AG(!terminated)", "n = 2000"};
  const auto trace_length = [&](const Options& options) { return verified(task, options).explanation.trace.size(); };
  EXPECT_LT(trace_length(tuned("explain_run_length", 1)), trace_length(test_options()));
}

}  // namespace
}  // namespace ctlfo::testing
