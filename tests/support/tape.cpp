#include "support/tape.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cstdlib>

namespace ctlfo::testing {
namespace {

int from_environment(const char* name, int fallback) {
  const char* const value = std::getenv(name);
  return value == nullptr ? fallback : std::stoi(value);
}

}  // namespace

int for_all(int cases, const std::function<void(Tape&)>& property) {
  constexpr std::size_t tape_length = 400;
  rc::detail::TestParams parameters;
  parameters.seed = static_cast<std::uint64_t>(from_environment("CTLFO_SEED", 1));
  parameters.maxSuccess = from_environment("CTLFO_CASES", cases);
  const auto tapes = rc::gen::container<std::vector<std::uint8_t>>(
      tape_length, rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>()));
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable(
      [&] {
        Tape tape(*tapes);
        property(tape);
      },
      rc::detail::TestMetadata(), parameters, silent);
  if (result.is<rc::detail::FailureResult>())
    ADD_FAILURE() << "seed " << parameters.seed << ": " << result.get<rc::detail::FailureResult>().description;
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>());
  return parameters.maxSuccess;
}

}  // namespace ctlfo::testing
